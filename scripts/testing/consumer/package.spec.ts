/** A user's own suite, which scripts/check-package.js runs against the installed package. */
import { parseConfig } from 'triptych';
import { describeRoom, parseDocument, select, writeDocument } from 'triptych/clue';
import { expect, launchOptions, test } from 'triptych/playwright';

test.use({ launchOptions: launchOptions() });

test('a room is described, read back and laid out', () => {
  const info = describeRoom({ name: 'Boardroom', cameras: 3, microphone: true })!;
  const document = parseDocument(writeDocument({ kind: 'clueInfo', id: 'room', info }));
  if (document.kind !== 'clueInfo') throw new Error(`Read as ${document.kind}`);
  expect(select(document.info, { screens: 3 }).screens.map((ids) => ids.length)).toEqual([1, 1, 1]);
  // @ts-expect-error -- which shows that the types are more than `any`
  expect(parseConfig({}).prot).toBeUndefined();
});

test('two tabs see each other', async ({ openSite }) => {
  const alice = await openSite({ user: 'alice', room: 'dual' });
  const bob = await openSite({ user: 'bob', screens: 2 });
  await alice.call('bob');
  await bob.answer();
  expect(await bob.liveWall(2)).toHaveLength(2);
});
