import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { settle } from '../src/call/testing/sites';
import { pass } from '../src/sip/testing/network';
import { fuzz, mutationsOf } from '../src/xml/testing/mutations';
import { parseConfig } from './config';
import { openWorld, uri } from './focus/testing/world';
import { parseLenientJson } from './lenient-json';

afterEach(() => void vi.useRealTimers());

it('reads a damaged configuration, or says what is wrong with it', () => {
  const sample = `{ // A comment
    "port": 9000, "domain": "a.test", "limits": { "connections": 5 },
    "iceServers": [{ "urls": ["stun:a.test"] }], /* and another */
    "kiosks": { "rooms": { "a": { "pin": "1234", "allow": ["bob"], } } }
  }`;
  const read = (text: string) => parseConfig(parseLenientJson(Buffer.from(text)));
  fuzz([sample], read, (error) => (error as Error).constructor === Error);
});

// An exception in any timer or promise of the proxy or the focus fails the run.
it('keeps a conference going whatever another participant sends', { timeout: 30_000 }, async () => {
  vi.useFakeTimers();
  const { meet, open, network, focus } = openWorld();
  const [alice, bob, carol] = await meet('alice', 'bob', 'carol');
  await open('dave');
  void carol.meeting.invite(uri('dave'));
  await pass();
  const samples = carol.line.sent.filter((text) => !text.startsWith('REGISTER'));
  const socket = network.line().connect();
  const answers: string[] = [];
  socket.addEventListener('message', ({ data }) => answers.push(String(data).slice(0, 11)));

  for (const [index, text] of fc.sample(mutationsOf(...samples), { seed: 1, numRuns: 400 }).entries()) {
    const fresh = text
      .replace('z9hG4bK', `z9hG4bK${index}x`)
      .replace(/^CSeq: \d+/m, `CSeq: ${index + 100}`)
      .replace(/^Content-Length: \d+\r\n/m, '');
    socket.send(fresh);
    await pass(20);
  }
  await settle();

  expect(answers).toEqual(expect.arrayContaining(['SIP/2.0 200', 'SIP/2.0 400']));
  expect([alice, bob].map(({ phone }) => phone.call?.state.phase.type)).toEqual(['connected', 'connected']);
  const erin = await open('erin');
  await erin.join(uri('meet-other'));
  expect(erin.roster()).toEqual(['erin connected host']);
  focus.close();
});
