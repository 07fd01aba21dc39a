import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { select } from '../layout/select';
import { MAX_ATTEMPTS, OPTIONS_TIMEOUT_MS } from './messages';
import { MAX_MESSAGE_BYTES } from './read-message';
import { on, room } from './testing/advertisements';
import { activeSite, joinedSites, OPTIONS, Site, written } from './testing/peers';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const advertisement = (sequence: number, header = {}) =>
  written(sequence, { kind: 'advertisement', info: room(3) }, header);
const configure = (sequence: number, advertisementSequence: number, pairs: string[], ack?: number) =>
  written(sequence, { kind: 'configure', advertisementSequence, ack, encodings: on(...pairs) });
const response = (sequence: number, configureSequence: number, code: number) =>
  written(sequence, { kind: 'configureResponse', configureSequence, code });

describe('options', () => {
  it('time out to idle, and are still taken late', () => {
    const site = new Site();
    site.endpoint.start();
    expect(site.endpoint.state).toBe('options');
    vi.advanceTimersByTime(OPTIONS_TIMEOUT_MS);
    expect(site.endpoint.state).toBe('idle');
    expect(site.reply(written(1, OPTIONS))).toMatchObject([{ code: 200 }]);
    expect(site.reply(written(2, OPTIONS))).toEqual([]);
    expect(site.endpoint.state).toBe('active');
  });

  it('fail without a common major version', () => {
    const site = new Site();
    expect(site.reply(written(1, OPTIONS, { version: '2.0' }))).toMatchObject([{ code: 401 }]);
    expect(site.endpoint.state).toBe('idle');
  });

  it.each([
    [401, '1.0'],
    [200, '3.0'],
  ])('fail on a response %i in version %s', (code, version) => {
    const { endpoint, problems } = new Site({ initiator: true });
    endpoint.receive(
      written(1, { kind: 'optionsResponse', code, agreedVersion: version, extensions: [] }, { version }),
    );
    expect([endpoint.state, problems.length, vi.getTimerCount()]).toEqual(['idle', 1, 0]);
  });

  it('keep advertisements from a peer that is no consumer', () => {
    const { alice, bob } = joinedSites({ consumer: false });
    alice.endpoint.advertise(room(1));
    alice.endpoint.start();
    expect(alice.endpoint.peer).toEqual({ provider: true, consumer: false });
    expect(alice.sent).toHaveLength(1);
    expect(new Site({ consumer: false }).reply(advertisement(1))).toEqual([]);
    expect(activeSite({ consumer: false }).reply(advertisement(1))).toMatchObject([{ code: 400 }]);
    expect(bob.endpoint.advertisement).toBeNull();
  });
});

describe('a consumer', () => {
  function established() {
    const site = activeSite();
    site.endpoint.once('advertisement', () => site.endpoint.configure(on('VC0:enc1')));
    site.reply(advertisement(1));
    site.reply(response(2, 1, 200));
    return site;
  }

  it.each([
    ['oversized', advertisement(3) + ' '.repeat(MAX_MESSAGE_BYTES), 300],
    ['oversized and binary', new TextEncoder().encode(advertisement(3) + ' '.repeat(MAX_MESSAGE_BYTES)), 300],
    ['too deep', advertisement(3).replace('<individual>', '<a>'.repeat(99)), 300],
    ['cut off', advertisement(3).slice(0, 900), 301],
    ['with a DTD', advertisement(3).replace('\n', '<!DOCTYPE a>'), 301],
    ['not UTF-8', Buffer.from(advertisement(3).replace('Alice', 'Zoë'), 'latin1'), 301],
    ['in another version', advertisement(3, { version: '2.0' }), 401],
    ['from another participant', advertisement(3, { clueId: 'other' }), 403],
  ])('refuses an advertisement that is %s, and carries on', (_, data, code) => {
    const site = established();
    expect(site.reply(data)).toMatchObject([{ kind: 'ack', code, advertisementSequence: 3 }]);
    expect(site.endpoint.receiving).toEqual(on('VC0:enc1'));
    expect(site.reply(advertisement(4))).toMatchObject([{ code: 200 }]);
  });

  it.each([
    [2, 3],
    [9, 10],
    [9, 3],
  ])('answers sequence number %i with 402 and then takes %i', (wrong, next) => {
    const site = established();
    expect(site.reply(advertisement(wrong))).toMatchObject([{ code: 402 }]);
    expect(site.reply(advertisement(next))).toMatchObject([{ code: 200 }]);
  });

  it('sends only the latest wish, and no wish twice', () => {
    const site = established();
    for (const pair of ['VC0:enc1', 'VC1:enc1', 'VC1:enc2', 'VC2:enc1']) site.endpoint.configure(on(pair));
    expect(site.take()).toMatchObject([{ encodings: on('VC1:enc1') }]);
    expect(site.reply(response(3, 2, 200))).toMatchObject([{ encodings: on('VC2:enc1') }]);
  });

  it('does not repeat a refused configure, even when a listener insists', () => {
    const site = established();
    site.endpoint.on('problem', () => site.endpoint.configure(on('VC1:enc1')));
    site.endpoint.configure(on('VC1:enc1'));
    expect(site.reply(response(3, 2, 303))).toEqual([]);
    expect(site.endpoint.receiving).toEqual(on('VC0:enc1'));
  });

  it('gives up on silence, but believes a late answer', () => {
    const site = established();
    site.endpoint.configure([]);
    vi.runAllTimers();
    expect(site.take()).toHaveLength(MAX_ATTEMPTS);
    site.reply(response(3, 2, 200));
    expect(site.endpoint.receiving).toEqual([]);
  });

  it('survives listeners that throw, and keeps its media when closed', () => {
    const site = established();
    site.endpoint.on('advertisement', () => JSON.parse('{'));
    expect(site.reply(advertisement(3))).toMatchObject([{ code: 200 }]);
    expect(site.problems).toHaveLength(1);
    site.endpoint.configure([]);
    site.endpoint.close();
    expect(site.reply(advertisement(4))).toEqual([]);
    expect([site.endpoint.state, site.endpoint.receiving, vi.getTimerCount()]).toEqual([
      'idle',
      on('VC0:enc1'),
      0,
    ]);
  });
});

describe('a provider', () => {
  function established() {
    const site = activeSite();
    site.endpoint.advertise(room(3));
    site.reply(configure(1, 1, ['VC0:enc1', 'VC2:enc2', 'VC1:enc3'], 200));
    return site;
  }

  it('executes no part of a refused configure', () => {
    const site = established();
    expect(site.reply(configure(2, 1, ['VC1:enc1', 'VC0:enca1']))).toMatchObject([
      { code: 303, configureSequence: 2 },
    ]);
    expect(site.reply(configure(3, 7, []))).toMatchObject([{ code: 400 }]);
    expect(site.reply(configure(3, 1, []))).toMatchObject([{ code: 402 }]);
    expect(site.endpoint.sending).toHaveLength(3);
  });

  it('stops what a new advertisement lacks, and expires the old one', () => {
    const site = established();
    site.endpoint.advertise(room(1));
    expect(site.endpoint.sending).toEqual(on('VC0:enc1'));
    expect(site.reply(configure(2, 1, [], 200))).toEqual([]);
    expect(site.reply(configure(3, 1, []))).toMatchObject([{ code: 404 }]);
    site.endpoint.advertise(null);
    expect(site.endpoint.sending).toEqual([]);
  });

  it('sends nothing equal, empty, oversized or invalid, and wastes no sequence number', () => {
    const site = activeSite({ maxSendBytes: 3000 });
    for (const info of [null, room(3), { ...room(1), people: [] }, room(1), room(1)])
      site.endpoint.advertise(info);
    expect(site.take()).toMatchObject([{ sequence: 1, info: room(1) }]);
    expect(site.problems).toEqual([
      expect.stringMatching(/accepts 3000/),
      expect.stringMatching(/unknown person/),
    ]);
  });

  it('advertises a bounded number of times to a peer that refuses or is silent', () => {
    const site = activeSite();
    site.endpoint.advertise(room(1));
    site.endpoint.receive(written(1, { kind: 'ack', code: 402, advertisementSequence: 1 }));
    vi.runAllTimers();
    expect(site.take()).toHaveLength(MAX_ATTEMPTS);
  });
});

describe('two endpoints', () => {
  it('settle over a synchronous channel with re-entrant listeners', () => {
    const { alice, bob } = joinedSites();
    bob.endpoint.on('advertisement', (info) => {
      bob.endpoint.configure(select(info, { screens: 3 }).encodings);
      bob.endpoint.advertise(room(1));
    });
    alice.endpoint.on('change', () => alice.endpoint.advertise(room(3)));
    alice.endpoint.start();
    expect(alice.endpoint.sending).toEqual(on('VC0:enc1', 'VC1:enc2', 'VC2:enc3', 'AC0:enca1'));
    expect(bob.endpoint.receiving).toEqual(alice.endpoint.sending);
    expect(alice.endpoint.advertisement).toEqual(room(1));
    expect([...alice.problems, ...bob.problems]).toEqual([]);
  });

  it('agree on the last wish however messages and wishes interleave', () => {
    const action = fc.tuple(fc.constantFrom('advertise', 'choose', 'toAlice', 'toBob', 'wait'), fc.nat(3));
    fc.assert(
      fc.property(fc.array(action, { maxLength: 25, size: 'max' }), (actions) => {
        const toAlice: string[] = [];
        const toBob: string[] = [];
        const alice = new Site({ initiator: true, send: (text) => toBob.push(text) }).endpoint;
        const bob = new Site({ send: (text) => toAlice.push(text) }).endpoint;
        let screens = 1;
        const wish = () => (bob.advertisement ? select(bob.advertisement, { screens }).encodings : []);
        const deliver = (queue: string[], to: typeof bob) =>
          queue.splice(0, 1).forEach((text) => to.receive(text));
        bob.on('advertisement', () => bob.configure(wish()));
        alice.start();
        for (const [name, amount] of actions) {
          if (name === 'advertise') alice.advertise(amount > 0 ? room(amount) : null);
          else if (name === 'toAlice') deliver(toAlice, alice);
          else if (name === 'toBob') deliver(toBob, bob);
          else if (name === 'wait') vi.advanceTimersByTime(amount * 5000);
          else {
            screens = amount + 1;
            bob.configure(wish());
          }
        }
        while (toAlice.length + toBob.length > 0) {
          deliver(toAlice, alice);
          deliver(toBob, bob);
        }
        expect([alice.state, bob.state]).toEqual(['active', 'active']);
        expect([alice.sending, bob.receiving]).toEqual([wish(), wish()]);
        alice.close();
        bob.close();
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});
