import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { bodyOf, headerOf, pass, responseTo, summary, withBody } from '../sip/testing/network';
import { chooser, connect, inCall, offering, settle, twoSites, type Site } from './testing/sites';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const WALL = ['AC0', 'VC0', 'VC1', 'VC2'];
const PLAIN = ['audio', 'video'];
const isReoffer = (text: string) => summary(text) === 'INVITE' && headerOf(text, 'To')!.includes('tag=');

/** Makes something in the path answer the site's re-offers itself. */
function refuseReoffers(site: Site, status: number) {
  site.line.outgoing = (text) => {
    if (!isReoffer(text)) return text;
    site.line.inject(responseTo(text, status));
    return null;
  };
}

describe('a CLUE call', () => {
  test('brings each room all of the other, without crossing offers, and retires the basic lines', async () => {
    const { alice, bob } = await inCall();
    expect([alice.gets(), bob.gets()]).toEqual([WALL, WALL]);
    expect([alice.call.state.clue, bob.call.state.clue]).toEqual(['active', 'active']);
    expect(alice.line.story()).toEqual(['INVITE', 'ACK', 'INVITE', 'ACK', '200 INVITE', 'INVITE', 'ACK']);
    expect(bodyOf(alice.line.lastSent('INVITE')).match(/^m=\w+ 0 /gm)).toEqual(['m=audio 0 ', 'm=video 0 ']);
    expect([...alice.problems, ...bob.problems]).toEqual([]);
  });

  test('never stops the m-line that the transport hangs on, and tells another make of device `inactive`', async () => {
    const { alice, bob } = await twoSites();
    bob.line.outgoing = alice.line.outgoing = (text) =>
      withBody(text, (sdp) => sdp.replace('s=Triptych', 's=-'));
    await connect(alice, bob);
    expect(bodyOf(alice.line.lastSent('INVITE'))).toMatch(/m=audio 9 [^]*?a=inactive[^]*?m=video 0 /);
    const own = await inCall();
    for (const site of [alice, bob, own.alice, own.bob]) {
      expect([site.peer.slots[0]!.direction, site.gets()]).toEqual(['inactive', WALL]);
    }
  });

  test('has the DTLS client send options', async () => {
    const { alice, bob } = await inCall();
    expect(bob.clueSent[0]).toMatch(/\boptions xmlns/);
    expect(alice.clueSent[0]).toMatch(/\boptionsResponse xmlns/);
  });

  test('changes the view with no SIP message', async () => {
    const { alice, bob } = await inCall();
    const before = alice.line.sent.length + bob.line.sent.length;
    alice.call.wish({ choose: chooser(3, ['SV-single']) });
    await settle();
    expect(alice.gets()).toEqual(['AC0', 'VC1']);
    expect(bob.peer.feeds.size).toBe(2);
    expect(alice.line.sent.length + bob.line.sent.length).toBe(before);
  });

  test('sends nothing while it rings, and nothing on an encoding that is not configured', async () => {
    const { alice, bob } = await twoSites();
    alice.dial('bob');
    await pass();
    expect(alice.peer.feeds.size + bob.peer.feeds.size).toBe(0);
    const sent: string[] = [];
    alice.peer.onSend = (_, { type }) => sent.push(type);
    bob.call.wish({ choose: () => [] });
    bob.call.answer();
    await settle();
    expect(bodyOf(alice.line.lastSent('INVITE'))).toContain('a=label:enc3');
    expect(sent).toEqual(['basic', 'basic']);
  });

  test.each([
    [{ provider: true, consumer: false }, PLAIN, [...WALL, ...PLAIN]],
    [{ provider: false, consumer: true }, [...WALL, ...PLAIN], PLAIN],
  ])('works with a site that has the roles %o', async (roles, itGets, otherGets) => {
    const { alice, bob } = await inCall({ roles });
    expect([alice.gets(), bob.gets()]).toEqual([itGets, otherGets]);
  });

  test('fault 21: a site without devices watches and listens, and joins in when they arrive', async () => {
    const { alice, bob } = await inCall({ cameras: 0, microphone: false, screens: 3 });
    expect([alice.gets(), bob.gets()]).toEqual([WALL, []]);
    alice.call.wish(offering('alice', 1));
    await settle();
    expect(bob.gets()).toEqual(['AC0', 'VC0']);
  });

  test('reuses m-lines as cameras come and go', async () => {
    const { alice, bob } = await inCall();
    for (const cameras of [0, 3, 1, 2, 0, 3]) {
      alice.call.wish(offering('alice', cameras));
      await settle();
      expect(bob.gets()).toEqual(WALL.slice(0, cameras + 1));
    }
    expect(alice.peer.slots).toHaveLength(13);
  });

  test('keeps its media when the channel fails', async () => {
    const { alice, bob } = await inCall();
    alice.peer.channels.get(2)!.close();
    await settle();
    expect([alice.gets(), bob.gets()]).toEqual([WALL, WALL]);
    expect(alice.call.state.clue).toBe('off');
  });

  test('answers a bad message with its code, and the media goes on', async () => {
    const { alice, bob } = await inCall();
    const configure = alice.clueSent.findLast((text) => /\bconfigure xmlns/.test(text))!;
    alice.peer.channels
      .get(2)!
      .send(configure.replace(/sequenceNr>(\d+)/, (_, n) => `sequenceNr>${+n + 1}`).slice(0, -20));
    await settle();
    expect(bob.clueSent.at(-1)).toMatch(/responseCode>301</);
    expect(alice.gets()).toEqual(WALL);
  });
});

describe('offers that go wrong', () => {
  test('fault 1: crossing offers get 491, are rolled back and retried, and both take effect', async () => {
    const { alice, bob } = await inCall({ cameras: 1, screens: 3 }, { cameras: 1, screens: 3 });
    alice.call.wish(offering('alice', 3));
    bob.call.wish(offering('bob', 2));
    // The called side tries again after a random 0 to 2 s, and the caller after 2.1 s at the earliest.
    await pass(2100);
    for (const { line } of [alice, bob])
      expect(line.story().filter((entry) => entry.startsWith('491'))).toEqual(['491 INVITE']);
    expect([alice.gets(), bob.gets()]).toEqual([WALL.slice(0, 3), ['AC0', 'VC-speaker']]);
    await settle();
    expect([alice.gets(), bob.gets()]).toEqual([WALL.slice(0, 3), WALL]);
    expect([...alice.problems, ...bob.problems]).toEqual([]);
  });

  test.each([
    [488, { type: 'offer-refused', status: 488 }],
    [513, { type: 'offer-too-large' }],
  ])(
    'fault 17: after %i to the encodings, the basic call stays and the cause is named',
    async (status, problem) => {
      const { alice, bob } = await twoSites();
      refuseReoffers(alice, status);
      refuseReoffers(bob, status);
      await connect(alice, bob);
      expect([alice.gets(), bob.gets()]).toEqual([PLAIN, PLAIN]);
      expect([alice.problems, bob.problems]).toEqual([[problem], [problem]]);
    },
  );

  test('fault 17: a server that drops the socket on a large offer is not sent it again', async () => {
    const { alice, bob } = await twoSites({}, { roles: { provider: false, consumer: true } });
    alice.line.outgoing = (text) => (isReoffer(text) ? (alice.line.cut(1009), null) : text);
    await connect(alice, bob);
    expect(alice.problems).toEqual([{ type: 'offer-too-large' }]);
    expect([alice.gets(), bob.gets()]).toEqual([PLAIN, PLAIN]);
    alice.call.hangUp();
    await pass();
    expect(bob.call.state.phase).toEqual({ type: 'ended', cause: { type: 'hung-up', by: 'remote' } });
  });

  test.each([
    ['ICE', /a=ice-.*\r\n/g],
    ['DTLS encryption', /a=fingerprint.*\r\n/g],
    ['rtcp-mux', /a=rtcp-mux\r\n/g],
  ])('fault 16: an offer without %s gets 488 and a message that names it', async (name, lines) => {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) => withBody(text, (sdp) => sdp.replace(lines, ''));
    alice.dial('bob');
    await pass();
    const detail = `the other side does not support ${name}`;
    expect(bob.line.story()).toEqual(['488 INVITE']);
    expect(bob.call.state.phase).toEqual({ type: 'ended', cause: { type: 'incompatible', detail } });
    expect(headerOf(alice.line.lastReceived('488 INVITE'), 'Warning')).toContain(name);
  });

  test('an unusable re-offer gets 488 and changes nothing', async () => {
    const { alice, bob } = await inCall({ cameras: 1 });
    alice.line.outgoing = (text) => (isReoffer(text) ? withBody(text, () => 'nonsense') : text);
    alice.call.wish(offering('alice', 2));
    await settle();
    expect(bob.problems).toEqual([{ type: 'bad-description', detail: 'the description is not SDP' }]);
    expect(bob.call.state.phase.type).toBe('connected');
    expect(bob.gets()).toEqual(['AC0', 'VC-speaker']);
  });
});

describe('other CLUE devices', () => {
  test('may use another stream id', async () => {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) => withBody(text, (sdp) => sdp.replace('a=dcmap:2 ', 'a=dcmap:7 '));
    await connect(alice, bob);
    expect([...bob.peer.channels.keys()]).toEqual([7]);
    expect([alice.gets(), bob.gets()]).toEqual([WALL, WALL]);
  });

  test('may send SDP long before the advertisement, or long after it', async () => {
    for (const slow of ['channel', 'sip'] as const) {
      const { alice, bob } = await twoSites();
      alice.dial('bob');
      await pass();
      if (slow === 'sip') alice.line.latency = bob.line.latency = () => 150;
      bob.call.answer();
      await pass(slow === 'sip' ? 0 : 45);
      if (slow === 'channel') alice.peer.channels.get(2)!.later = (deliver) => void setTimeout(deliver, 900);
      await settle();
      expect([alice.gets(), bob.gets()]).toEqual([WALL, WALL]);
    }
  });

  test('may have labels that never match, which leaves the basic picture', async () => {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) => withBody(text, (sdp) => sdp.replaceAll('a=label:', 'a=label:other-'));
    await connect(alice, bob);
    expect([alice.gets(), bob.gets()]).toEqual([[...WALL, ...PLAIN], PLAIN]);
    expect(bob.problems).toEqual([]);
  });

  test('may leave the feature tag out of a response, which means a normal call', async () => {
    const { alice, bob } = await twoSites({}, { roles: { provider: false, consumer: true } });
    bob.line.outgoing = (text) => text.replace(';+sip.clue', '');
    await connect(alice, bob);
    expect(alice.call.state.clue).toBe('off');
    expect([alice.gets(), bob.gets()]).toEqual([PLAIN, PLAIN]);
  });
});
