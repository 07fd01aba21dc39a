import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Catalogue } from '../../../src/clue/catalogue';
import type { ClueInfo } from '../../../src/clue/model';
import { checkReferences } from '../../../src/clue/references';
import { room } from '../../../src/clue/testing/advertisements';
import { describeWithStandards, exampleInfo, schemaErrors } from '../../../src/clue/testing/standards';
import { writeDocument } from '../../../src/clue/write-message';
import { assignEncodings } from '../../../src/layout/assign';
import { advertise } from './advertise';
import { partOf, sourcesOf } from './part';
import { fillVoices } from './places';

const part = (info: ClueInfo, number = 1, anonymous = false, name = 'Zoë') =>
  partOf(info, { number, name, anonymous, secret: 'k' }, true);
const written = (info: ClueInfo) =>
  writeDocument({ kind: 'advertisement', version: '1.0', sequence: 1, info });

it.each([
  [3, 'Room'],
  [40, '&'.repeat(500)],
])('fits 25 sites of %i cameras into one message', (cameras, name) => {
  const offered = room(cameras, name);
  const parts = Array.from({ length: 24 }, (_, index) => part(offered, index, false, name));
  const info = advertise(parts, [])!;
  checkReferences(info);
  expect(parts[0]?.pictures.map(({ length }) => length)).toEqual(cameras === 3 ? [3, 1, 1] : [1, 1, 1, 1]);
  expect(info.encodingGroups.map(({ encodingIds }) => encodingIds.length)).toEqual([9, 4]);
  expect(Buffer.byteLength(written(info))).toBeLessThan(262_144);
});

it.each([65_536, 262_144])('leaves sites out of %i bytes, but not one that is received', (maxBytes) => {
  const parts = Array.from({ length: 49 }, (_, index) => part(room(40, 'Room'), index));
  const received = parts.at(-1)!.captures[0]!.id;
  const info = advertise(parts, [{ captureId: received, encodingId: 'video1' }], maxBytes)!;
  checkReferences(info);
  expect(Buffer.byteLength(written(info))).toBeLessThan(maxBytes);
  expect(info.captures.map(({ id }) => id)).toEqual(expect.arrayContaining([received, 'speakers-1-1']));
});

it('says nothing of an anonymous site', () => {
  const offered = JSON.parse(JSON.stringify(room(3, 'Zoë')).replaceAll('VC', 'Zoe')) as ClueInfo;
  expect(written(advertise([part(offered)], [])!)).toMatch(/s1-Zoe0[^]*Zoë/);
  expect(written(advertise([part(offered, 1, true)], [])!)).not.toMatch(/Zo[eë]|person|camera/i);
});

it('lets the latest speakers be heard, each in the place that it had', () => {
  const heard = fc.property(fc.array(fc.subarray([0, 1, 2, 3, 4, 5], { maxLength: 4 })), (rounds) => {
    const spoke = new Map<number, number>();
    let places: (number | undefined)[] = [];
    rounds.forEach((speaking, time) => {
      for (const site of speaking) spoke.set(site, time);
      const next = fillVoices(places, [0, 1, 2, 3, 4, 5], 4, (site) => spoke.get(site) ?? -Infinity);
      expect(next).toEqual(expect.arrayContaining(speaking));
      places.forEach((site, place) => expect([-1, place]).toContain(next.indexOf(site)));
      places = next;
    });
  });
  fc.assert(heard, { seed: 1 });
});

describeWithStandards("the RFCs' rooms in a conference", () => {
  it('offer only what they can send at once, in a valid advertisement', async () => {
    const rooms = ['rfc8846-s27', 'rfc8846-s28', 'rfc8847-s10.3', 'rfc8847-s10.6'].map(exampleInfo);
    const parts = rooms.map((info, index) => {
      const made = part(info, index, index === 1);
      const catalogue = new Catalogue(info);
      const captures = catalogue.resolve(sourcesOf(made).map(({ captureId }) => captureId));
      expect(assignEncodings(catalogue, captures, {})).not.toBeNull();
      expect(made.pictures.slice(0, 2).map(({ length }) => length)).toEqual([3, 1]);
      expect(made.voice).toBeDefined();
      return made;
    });
    const infos = [parts, [part(room(0, 'Phone'))]].map((others) => advertise(others, [])!);
    infos.forEach(checkReferences);
    expect(await schemaErrors(infos.map(written))).toEqual([]);
  });
});
