import type { Page } from '@playwright/test';
import { expect, test } from './support/fixture';
import { expectSound, expectWall, wholeRoom } from './support/rooms';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const expectState = (page: Page, key: string, value: string | RegExp) =>
  expect(page.locator('body')).toHaveAttribute(`data-${key}`, value);

test('a started room answers by itself, and no link loosens what its PIN guards', async ({
  page,
  openSite,
}) => {
  await page.goto('/kiosk?user=lobby&name=Lobby&room=triple&demo=1&height=180');
  await expect(page.getByText('Anyone who calls will see and hear this room')).toBeVisible();
  await expectState(page, 'registration', 'offline');
  await button(page, 'Start room').click();
  await expect(page.getByRole('img', { name: 'QR code to call lobby@localhost' })).toBeVisible();
  await page.reload();
  await expectState(page, 'registration', 'registered');

  const ann = await openSite({ user: 'ann', screens: 3, demo: true });
  await ann.call('lobby');
  await expectWall(ann, wholeRoom('lobby'));
  await expect(page.getByText('Camera on · Microphone on')).toBeVisible();
  await page.keyboard.press('ArrowDown');
  await expect(button(page, 'Mute')).toBeFocused();
  await page.keyboard.press('Enter');
  await expectSound(ann, false);
  await page.bringToFront();
  await button(page, 'Hang up').click();

  await button(page, 'Settings').click();
  await button(page, 'Always ask').click();
  await page.getByLabel('New PIN').fill('2468');
  await button(page, 'Save').click();
  await expect(page.getByText('Rings before it answers')).toBeVisible();

  await page.goto('/kiosk?user=other&demo=0');
  await expectState(page, 'registration', 'registered');
  await ann.call('lobby');
  await page.bringToFront();
  await button(page, 'Decline').click();
  await button(page, 'Review the link').click();
  await page.getByLabel('PIN').fill('1111');
  await button(page, 'Unlock').click();
  await expect(page.getByText('That is not the PIN.')).toBeVisible();
  for (const key of [...'2468', 'Unlock']) await button(page, key).click();
  await button(page, 'Start room').click();
  await expect(page.getByText('other@localhost')).toBeVisible();
});

test('a fleet room follows its list, and the configuration of a restarted server', async ({
  page,
  openSite,
  startServer,
}) => {
  const board = { name: 'Boardroom', answer: 'list', allow: ['Ann'], muted: true };
  const server = await startServer({ config: { kiosks: { rooms: { board } } } });
  await page.goto(`${server.url}/kiosk?user=board&demo=1&height=90`);
  await button(page, 'Start room').click();
  await expect(page.getByRole('heading', { name: 'Boardroom' })).toBeVisible();
  await expectState(page, 'registration', 'registered');

  const ann = await openSite({ user: 'ann', demo: true, height: 90, server });
  await ann.call('board');
  await expect(page.getByText('Camera on · Microphone off')).toBeVisible();
  await ann.hangUp();
  await expectState(page, 'call', 'idle');
  await ann.hideName();
  await ann.call('board');
  await button(page, 'Decline').click();
  await ann.page.close();

  await server.close();
  const config = { kiosks: { defaults: { conference: 'meet-all' } } };
  const second = await startServer({ port: server.port, config });
  await expectState(page, 'conference', 'sip:meet-all@localhost');
  await second.close();
  await expectState(page, 'call', 'reconnecting');
  await startServer({ port: server.port, config });
  await expectState(page, 'call', 'connected');
  await expectState(page, 'conference', 'sip:meet-all@localhost');
});

test('a display that slept registers again at once', async ({ page }) => {
  let registers = 0;
  page.on('websocket', (socket) =>
    socket.on('framesent', ({ payload }) => (registers += Number(String(payload).startsWith('REGISTER')))),
  );
  await page.goto('/kiosk?user=sleeper&demo=1&height=90');
  await button(page, 'Start room').click();
  await expectState(page, 'registration', 'registered');
  const before = registers;
  // Sleep moves the clock, and leaves the page's timers where they were.
  await page.evaluate(() => {
    const { now } = Date;
    Date.now = () => now() + 3_600_000;
  });
  await expect.poll(() => registers).toBeGreaterThan(before);
});
