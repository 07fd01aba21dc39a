import { basicLinesRetired, expectSound, expectWall } from '../e2e/support/rooms';
import { FirefoxSite, launchFirefox } from './support/firefox';
import { test as base, expect } from './support/fixture';

const test = base.extend<{ fox: FirefoxSite }>({
  fox: async ({ core }, use) => {
    const browser = await launchFirefox(core.folder);
    try {
      const fox = await FirefoxSite.open(browser, { user: 'fox', room: 'dual', demo: true, height: 90 });
      await use(fox);
      expect(fox.errors, 'uncaught errors in Firefox').toEqual([]);
    } finally {
      await browser.close();
    }
  },
});

test('Firefox and Chromium call and hold each other with CLUE, and meet in a conference', async ({
  signIn,
  fox,
}) => {
  const ann = await signIn({ user: 'ann', room: 'dual' });
  const seeEachOther = () =>
    Promise.all([expectWall(ann, [['fox:0'], ['fox:1']]), fox.expectCameras('ann', [0, 1])]);

  for (const [caller, called, target] of [
    [fox, ann, 'ann'],
    [ann, fox, 'fox'],
  ] as const) {
    await test.step(`a call to ${target}`, async () => {
      await caller.call(target);
      await called.press('Answer');
      await Promise.all([fox.waitFor('clue', 'active'), ann.waitFor('clue', 'active')]);
      await seeEachOther();
      await basicLinesRetired(ann);

      await caller.press('Hold');
      await called.waitFor('call', 'held');
      await expectSound(ann, false);
      await caller.press('Resume');
      await called.waitFor('call', 'connected');
      await seeEachOther();
      await Promise.all([expectSound(ann), expectSound(fox)]);
      await caller.press('Hang up');
      await called.waitFor('call', 'idle');
    });
  }

  await fox.call('meet-browsers');
  await ann.join('meet-browsers');
  await seeEachOther();
  await Promise.all([expectSound(ann), expectSound(fox)]);
  await fox.press('Hang up');
  await ann.hangUp();
});
