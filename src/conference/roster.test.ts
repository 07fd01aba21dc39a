import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { describeWithStandards, example } from '../clue/testing/standards';
import { changesBetween, statusOf } from './changes';
import type { ConferenceState, EndpointStatus } from './model';
import { Roster } from './roster';
import {
  CONFERENCE_NAMESPACE,
  DISCONNECTION_METHODS,
  ENDPOINT_STATUSES,
  JOINING_METHODS,
  MEDIA_STATUSES,
} from './schema';
import { writeConferenceInfo } from './write';

const standard = (path: string) =>
  readFileSync(new URL(`../../../shared/standards/${path}`, import.meta.url), 'utf8');
const uri = fc.constantFrom('sip:a@x', 'sip:b@x', 'sip:c@x;p=1&2', 'tel:+1');
const words = fc.constantFrom('Zoë', '<b>&"', '会議 😀', '');
const byEntity = { selector: ({ entity }: { entity: string }) => entity, maxLength: 3 };
const medium = fc.record(
  {
    id: fc.constantFrom('1', '2'),
    type: words,
    label: words,
    sourceId: words,
    status: fc.constantFrom(...MEDIA_STATUSES),
  },
  { requiredKeys: ['id'] },
);
const endpoint = fc.record(
  {
    entity: uri,
    displayText: words,
    referredBy: uri,
    status: fc.constantFrom(...ENDPOINT_STATUSES),
    joiningMethod: fc.constantFrom(...JOINING_METHODS),
    disconnectionMethod: fc.constantFrom(...DISCONNECTION_METHODS),
    media: fc.uniqueArray(medium, { selector: ({ id }) => id, maxLength: 2 }),
  },
  { requiredKeys: ['entity', 'media'] },
);
const user = fc.record(
  {
    entity: uri,
    displayText: words,
    roles: fc.subarray(['host', 'participant']),
    endpoints: fc.uniqueArray(endpoint, byEntity),
  },
  { requiredKeys: ['entity', 'roles', 'endpoints'] },
);
const states: fc.Arbitrary<ConferenceState[]> = fc.array(
  fc.record(
    {
      entity: uri,
      subject: words,
      active: fc.boolean(),
      locked: fc.boolean(),
      users: fc.uniqueArray(user, byEntity),
    },
    { requiredKeys: ['entity', 'users'] },
  ),
  { minLength: 2, maxLength: 5 },
);
const documentsOf = (all: ConferenceState[]) =>
  all.map((state, index) => writeConferenceInfo(state, index, all[index - 1]));
const sorted = (state: ConferenceState) => ({
  ...state,
  users: state.users.toSorted((a, b) => a.entity.localeCompare(b.entity)),
});

const conference = (statuses: Record<string, EndpointStatus>): ConferenceState => ({
  entity: 'sip:c@x',
  users: Object.entries(statuses).map(([entity, status]) => ({
    entity,
    roles: [],
    endpoints: [{ entity, status, media: [] }],
  })),
});
const xml = (state: string, version: number | string, body = '') =>
  `<conference-info xmlns="${CONFERENCE_NAMESPACE}" entity="sip:c@x" state="${state}" version="${version}">${body}</conference-info>`;

describe('the roster', () => {
  it('replays partial documents to the state that was written', () => {
    const replays = fc.property(states, (all) => {
      const roster = new Roster();
      documentsOf(all).forEach((document, index) => {
        expect(roster.apply(document)).toBe('applied');
        expect(sorted(roster.state!)).toEqual(sorted(all[index]!));
      });
    });
    fc.assert(replays, { seed: 1, numRuns: 50 });
  });

  it('writes only the users that changed', () => {
    const document = writeConferenceInfo(
      conference({ a: 'connected', b: 'on-hold' }),
      2,
      conference({ a: 'connected', b: 'connected', c: 'connected' }),
    );
    expect(document.match(/<user [^>]*/g)).toEqual([
      '<user entity="b" state="full"',
      '<user entity="c" state="deleted"/',
    ]);
  });

  it('keeps to version order, afresh in each subscription', () => {
    const roster = new Roster();
    const apply = (state: string, version: number) => roster.apply(xml(state, version));
    expect([
      apply('partial', 1),
      apply('full', 5),
      apply('full', 5),
      apply('partial', 7),
      apply('partial', 6),
    ]).toEqual(['gap', 'applied', 'stale', 'gap', 'applied']);
    roster.reset();
    expect(roster.state).not.toBeNull();
    expect([apply('partial', 7), apply('full', 0), apply('deleted', 9)]).toEqual([
      'gap',
      'applied',
      'applied',
    ]);
    expect(roster.state).toMatchObject({ active: false, users: [] });
  });

  it('merges and deletes at every level, and changes nothing on a bad document', () => {
    const roster = new Roster();
    roster.apply(
      xml(
        'full',
        1,
        '<users><user entity="a"><display-text>A</display-text><endpoint entity="1"><status>connected</status><media id="m"/></endpoint><endpoint entity="2"/></user></users>',
      ),
    );
    const update = (status: string) =>
      `<users state="partial"><user entity="a" state="partial"><endpoint entity="2" state="deleted"/><endpoint entity="1" state="partial"><status>${status}</status><media id="n"/></endpoint></user></users>`;
    expect(() => roster.apply(xml('partial', 2, update('asleep')))).toThrow(
      /<status> has the value "asleep"/,
    );
    expect(() => roster.apply(xml('full', 'two'))).toThrow(/version "two"/);
    expect(roster.state?.users[0]?.endpoints).toHaveLength(2);
    roster.apply(xml('partial', 2, update('on-hold')));
    expect(roster.state?.users).toEqual([
      {
        entity: 'a',
        displayText: 'A',
        roles: [],
        endpoints: [{ entity: '1', status: 'on-hold', media: [{ id: 'm' }, { id: 'n' }] }],
      },
    ]);
    roster.apply(xml('partial', 3, '<users state="deleted"/>'));
    expect(roster.state?.users).toEqual([]);
  });

  it('announces who joined, is on hold, is back and left', () => {
    const before = conference({
      a: 'alerting',
      b: 'connected',
      c: 'on-hold',
      d: 'connected',
      e: 'alerting',
      f: 'on-hold',
      g: 'connected',
    });
    const after = conference({
      a: 'connected',
      b: 'on-hold',
      c: 'connected',
      d: 'disconnected',
      e: 'disconnected',
      g: 'muted-via-focus',
    });
    expect(changesBetween(null, after)).toEqual([{ type: 'established' }]);
    expect(
      changesBetween(before, after).map(
        (change) => 'user' in change && `${change.user.entity} ${change.type}`,
      ),
    ).toEqual(['a joined', 'b on-hold', 'c back', 'd left', 'f left']);
  });
});

describeWithStandards('conference-info in the standards', () => {
  it('is what we write', async () => {
    const result = await validateXML({
      xml: fc
        .sample(states, { seed: 2, numRuns: 10 })
        .flatMap(documentsOf)
        .map((contents, index) => ({ fileName: `${index}.xml`, contents })),
      schema: standard('xsd/conference-info.xsd'),
      preload: [{ fileName: 'xml.xsd', contents: standard('xsd/xml.xsd') }],
    });
    expect(result.errors).toEqual([]);
  });

  it('gives rosters for the examples of RFC 4575', () => {
    const roster = new Roster();
    roster.apply(example('rfc4575-s7.1'));
    expect(roster.state?.users.map(statusOf)).toEqual(['disconnected', 'connected']);
    expect(roster.apply(example('rfc4575-s7.2'))).toBe('gap');
    roster.apply(example('rfc4575-s7.1').replace('version="1"', 'version="4"'));
    expect(roster.apply(example('rfc4575-s7.2'))).toBe('applied');
    expect(roster.state?.users.map(({ entity }) => entity)).toEqual(['sip:bob@example.com']);
  });

  it('refuses TS 34.229-1 A.5.3 as printed, and reads it mended', () => {
    const bodies =
      standard('3gpp/ts-34.229-1-conference-messages.txt').match(/<\?xml[^]*?<\/conference-info>/g) ?? [];
    expect(bodies).toHaveLength(2);
    bodies.forEach((printed, index) => {
      const roster = new Roster();
      const mended = printed
        .replace(/">\s*entity=[^]*?state=/, '" entity="sip:final@x" state=')
        .replace(/<\/user>\s*<\/user>/, '</user></users>')
        .replace('<media id="2">', '</media>$&');
      expect(roster.apply(mended)).toBe('applied');
      expect(() => roster.apply(printed)).toThrow(/^line \d+: expected <\//);
      expect(roster.state?.users[0]?.endpoints[0]?.media).toHaveLength(index + 1);
    });
  });
});
