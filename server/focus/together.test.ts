import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { settle } from '../../src/call/testing/sites';
import { MAX_CHAT_LENGTH, sendText } from '../../src/sip/instant-message';
import { statusOf, type MessageParts } from '../../src/sip/message';
import { callUp, openWorld, type Person, uri } from './testing/world';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function listen(person: Person) {
  const heard: string[] = [];
  person.phone.on('chat', (_call, author, text) => heard.push(`${author.name}: ${text}`));
  return heard;
}

async function say(person: Person, text: string) {
  const taken = sendText(person.phone.call!.session.dialog, text);
  await settle();
  return taken;
}

async function page({ agent }: Person, to: string, parts: MessageParts) {
  const status = new Promise((done) =>
    agent.send(agent.newRequest('MESSAGE', uri(to), parts), { final: (outcome) => done(statusOf(outcome)) }),
  );
  await settle();
  return status;
}

const plain = (content: string) => ({ body: { type: 'text/plain', content } });
const hands = ({ meeting }: Person) =>
  meeting.state.participants.filter(({ handRaised }) => handRaised).map(({ user }) => user);

test('chat reaches all the others under its author’s name, which nobody can forge', async () => {
  const world = openWorld();
  const [ann, bob] = await world.meet('ann', 'bob');
  const [shy, eve] = [await world.open('shy'), await world.open('eve')];
  await shy.join(uri('meet-weekly'), { anonymous: true });
  const heard = [ann, bob].map(listen);
  await say(ann, 'Grüße\r\n\r\nBYE');
  await say(shy, 'who am I');
  expect(
    await page(bob, 'meet-weekly', {
      ...plain('outside the dialog'),
      headers: [['Referred-By', `<${uri('eve')}>`]],
    }),
  ).toBe(200);
  expect(await page(eve, 'meet-weekly', plain('let me in'))).toBe(403);
  expect(await page(eve, 'ann', plain('psst'))).toBe(480);
  expect(heard).toEqual([
    ['Anonymous 3: who am I', 'BOB Smith: outside the dialog'],
    ['ANN Smith: Grüße\r\n\r\nBYE', 'Anonymous 3: who am I'],
  ]);
});

test('chat that is too long, too fast or not text is refused, and the conference goes on', async () => {
  const [ann, bob] = await openWorld().meet('ann', 'bob');
  const heard = listen(bob);
  expect(await page(ann, 'meet-weekly', plain('x'.repeat(MAX_CHAT_LENGTH + 1)))).toBe(413);
  expect(await page(ann, 'meet-weekly', { body: { type: 'text/html', content: '<b>' } })).toBe(415);
  for (let count = 0; count < 30; count++) void sendText(ann.phone.call!.session.dialog, 'again');
  await settle();
  expect(heard).toHaveLength(20);
  expect(bob.roster()).toEqual(['ann connected host', 'bob connected']);
});

test('in a two-party call the author is always the other side', async () => {
  const world = openWorld();
  const [ann, bob] = [await world.open('ann'), await world.open('bob')];
  await callUp(ann, bob);
  const heard = listen(bob);
  void sendText(ann.phone.call!.session.dialog, 'hello', { uri: uri('boss'), name: 'Boss' });
  await settle();
  expect(heard).toEqual(['ANN Smith: hello']);
});

test('only its owner raises a hand, and the host may lower it', async () => {
  const [ann, bob, cat] = await openWorld().meet('ann', 'bob', 'cat');
  bob.meeting.setHand(uri('bob'), true);
  ann.meeting.setHand(uri('cat'), true);
  await settle();
  cat.meeting.setHand(uri('bob'), false);
  await settle();
  expect(hands(cat)).toEqual(['bob']);
  expect([ann.told(), bob.told()]).toEqual([['hand-raised bob'], []]);
  ann.meeting.setHand(uri('bob'), false);
  await settle();
  expect(hands(cat)).toEqual([]);
});

test('the focus holds back the sound of those whom the host mutes, until they speak up', async () => {
  const world = openWorld();
  const [ann, bob, cat] = await world.meet('ann', 'bob', 'cat');
  const voicesAtHost = () => {
    const peer = world.focusPeers[0]!;
    return [...peer.feeds].filter(([mid, { kind }]) => kind === 'audio' && peer.carrying(mid)).length;
  };
  bob.meeting.setVoice(uri('cat'), false);
  await settle();
  expect(voicesAtHost()).toBe(2);
  ann.meeting.setVoice(uri('meet-weekly'), false);
  await settle();
  expect(voicesAtHost()).toBe(0);
  expect(cat.roster()).toEqual(['ann connected host', 'bob muted-via-focus', 'cat muted-via-focus']);
  bob.meeting.setVoice(uri('bob'), true);
  await settle();
  expect(voicesAtHost()).toBe(1);
});
