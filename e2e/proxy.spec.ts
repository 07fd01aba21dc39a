import { expect, test } from './support/fixture';
import { nameColour, type Rgb } from './support/pictures';
import type { StockPhone } from './support/stock/driver';

const COLOURS = { red: [220, 30, 30], blue: [30, 30, 220] } satisfies Record<string, Rgb>;

async function expectMedia(phone: StockPhone, colour: keyof typeof COLOURS, frequency: number) {
  await expect.poll(async () => nameColour((await phone.picture())?.colour, COLOURS)).toBe(colour);
  const frames = async () => (await phone.picture())?.frames ?? 0;
  await expect.poll(frames).toBeGreaterThan(await frames());
  await expect
    .poll(async () => {
      const sound = await phone.sound();
      return { audible: sound.level > 0.05, inTune: Math.abs(sound.frequency - frequency) < 15 };
    })
    .toEqual({ audible: true, inTune: true });
}

test('two stock JsSIP phones call, hold and hang up through the proxy', async ({ openStock }) => {
  const alice = await openStock({ user: 'alice', colour: COLOURS.red, frequency: 440, register: false });
  const bob = await openStock({ user: 'bob', colour: COLOURS.blue, frequency: 880 });

  await alice.call('bob');
  await bob.answer();
  await expectMedia(alice, 'blue', 880);
  await expectMedia(bob, 'red', 440);
  expect(bob.wire.requests('received', 'INVITE')[0]?.header('Record-Route')).toContain(';lr');

  await bob.hold();
  await alice.waitFor('held');
  await expect.poll(async () => (await bob.sound()).level).toBeLessThan(0.01);
  await bob.resume();
  await alice.waitFor('connected');
  await expectMedia(bob, 'red', 440);

  await bob.hangUp();
  await alice.waitFor('idle');
  expect(await alice.cause()).toBe('Terminated');
});

test('every device of a user rings, and the others stop when one answers', async ({
  openStock,
  startServer,
}) => {
  const server = await startServer();
  const alice = await openStock({ user: 'alice', server });
  const desk = await openStock({ user: 'bob', server });
  const laptop = await openStock({ user: 'Bob', server, colour: COLOURS.blue, frequency: 880 });

  await alice.call('bob');
  await desk.waitFor('ringing');
  await laptop.answer();
  await desk.waitFor('idle');
  expect(desk.wire.requests('received', 'CANCEL')[0]?.header('Reason')).toContain('completed elsewhere');
  await expectMedia(alice, 'blue', 880);
});

test('ringing stops when the caller closes the tab', async ({ openStock }) => {
  const alice = await openStock({ user: 'alice' });
  const bob = await openStock({ user: 'bob' });

  await alice.call('bob');
  await bob.waitFor('ringing');
  await alice.page.close();
  await bob.waitFor('idle');
  expect(await bob.cause()).toBe('Canceled');
});
