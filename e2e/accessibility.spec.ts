import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, test } from './support/fixture';

const demo = { demo: true, height: 90 } as const;
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

/** Soft, so that one run names the findings of every view. */
async function expectAccessible(page: Page, view: string): Promise<void> {
  // Contrast cannot be judged half-way through a fade.
  await page.evaluate(() => {
    for (const animation of document.getAnimations()) {
      if (Number.isFinite(animation.effect?.getComputedTiming().endTime)) animation.finish();
    }
  });
  // The app has no frames, and the other mode opens a page of its own for each check.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] });
  const findings = (await axe.analyze()).violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
  expect.soft(findings, view).toEqual([]);
}

test('axe finds nothing serious on the first page, in the settings, the room set-up or the kiosk', async ({
  page,
}) => {
  await page.goto('/?user=ann&room=triple&demo=1&height=90');
  await button(page, 'Copy link').waitFor();
  await expectAccessible(page, 'first page');
  await button(page, 'Test set-up').click();
  await button(page, 'Play a sound').click();
  await expectAccessible(page, 'test of the set-up');
  await page.keyboard.press('Escape');
  await button(page, 'Settings').click();
  await button(page, 'Add a server').click();
  await expectAccessible(page, 'settings');
  await button(page, 'Cancel').click();
  await button(page, 'Set up this room').click();
  await button(page, 'Save room').waitFor();
  await expectAccessible(page, 'room set-up');

  await page.goto('/kiosk?user=lobby&name=Lobby&demo=1&height=90');
  await button(page, 'Start room').waitFor();
  await expectAccessible(page, 'kiosk start');
  await button(page, 'Start room').click();
  await page.getByRole('img', { name: 'QR code' }).waitFor();
  await expectAccessible(page, 'kiosk idle');
});

test('axe finds nothing serious in a call or a conference', async ({ openSite }) => {
  const ann = await openSite({ user: 'ann', room: 'dual', ...demo });
  const bob = await openSite({ user: 'bob', ...demo });
  await ann.call('bob');
  await bob.button('Answer').waitFor();
  await expectAccessible(bob.page, 'incoming prompt');
  await bob.answer();
  await bob.views();
  await expectAccessible(bob.page, 'call with picker');
  await bob.page.keyboard.press('Escape');
  await bob.press('More');
  await bob.button('Keypad').waitFor();
  await expectAccessible(bob.page, 'call with More menu');
  await bob.page.keyboard.press('Escape');
  await bob.press('Hold');
  await bob.waitFor('call', 'held');
  await expectAccessible(bob.page, 'held');
  await bob.hangUp();
  await bob.page.locator('[data-recent]').waitFor();
  await expectAccessible(bob.page, 'first page with recent calls');

  await bob.join('meet-axe');
  await ann.join('meet-axe');
  await expect.poll(() => bob.roster()).toHaveLength(2);
  await ann.press('Raise hand');
  await bob.button('Lower the hand of ann').waitFor();
  await expectAccessible(bob.page, 'conference with roster');
  await bob.say('See https://example.org');
  await expectAccessible(bob.page, 'chat');
  await bob.more('Keyboard shortcuts');
  await bob.page.getByLabel('Use these keys').waitFor();
  await expectAccessible(bob.page, 'shortcuts');
  await bob.page.keyboard.press('Escape');
  await bob.more('Diagnostics');
  for (const [tab, content] of [
    ['Messages', '[data-message]'],
    ['Captures', 'td'],
    ['Streams', '[data-stream]'],
  ] as const) {
    await bob.press(tab);
    await bob.page.locator(content).first().waitFor();
    await expectAccessible(bob.page, `diagnostics, ${tab}`);
  }
});

test.describe('in a German browser', () => {
  test.use({ locale: 'de-AT' });

  test('the page is German, unless a saved choice or the link says otherwise', async ({ page }) => {
    const html = page.locator('html');
    await page.goto('/?user=ann&demo=1&height=90');
    await expect(button(page, 'Anrufen')).toBeVisible();
    await expect(html).toHaveAttribute('lang', 'de');
    await button(page, 'Einstellungen').click();
    await page.getByRole('combobox', { name: 'Sprache' }).selectOption('English');

    const fetched: string[] = [];
    page.on('request', (request) => fetched.push(request.url()));
    const german = () => fetched.filter((url) => url.includes('/german-'));
    await button(page, 'Sprache wechseln').click();
    await expect(button(page, 'Call')).toBeVisible();
    await expect(html).toHaveAttribute('lang', 'en');
    expect(german()).toEqual([]);

    await page.goto('/kiosk?user=lobby&demo=1&height=90&lang=de');
    await expect(button(page, 'Raum starten')).toBeVisible();
    expect(german()).toHaveLength(1);
  });
});
