import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import sirv from 'sirv';
import { expect, test } from './support/fixture';

const PASSWORD = 'correct horse';
let dataDir: string;

test.use({ ignoreHTTPSErrors: true });
test.beforeAll(() => {
  dataDir = mkdtempSync(join(tmpdir(), 'triptych-'));
  const command = ['bin/triptych.js', 'user', 'add', 'ann', '--data-dir', dataDir];
  execFileSync(process.execPath, command, { input: `${PASSWORD}\n` });
});
test.afterAll(() => rmSync(dataDir, { recursive: true }));

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const fill = (page: Page, label: string, text: string) => page.getByLabel(label, { exact: true }).fill(text);
const reaches = (page: Page, key: string, value: string) =>
  expect(page.locator('body')).toHaveAttribute(`data-${key}`, value);
const stored = (page: Page) => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));

test('over TLS, a host signs in and admits a guest from the lobby', async ({ context, startServer }) => {
  const { url } = await startServer({ config: { dataDir, tls: 'generated' } });
  const violations: string[] = [];
  context.on(
    'console',
    (line) => /Content.Security.Policy/i.test(line.text()) && violations.push(line.text()),
  );
  const [ann, gil] = [await context.newPage(), await context.newPage()];
  const page = await ann.goto(`${url}/?user=ann&call=meet-board&demo=1&height=180`);
  expect(page?.headers()['content-security-policy']).toContain("default-src 'none'");
  await fill(ann, 'Password', 'wrong');
  await press(ann, 'Sign in');
  await expect(ann.getByRole('alert')).toContainText('did not accept');
  await fill(ann, 'Password', PASSWORD);
  await press(ann, 'Sign in');
  await reaches(ann, 'registration', 'registered');
  expect(await stored(ann)).not.toContain(PASSWORD);

  await press(ann, 'Call');
  const link = ann.getByText(/call=meet-board&guest=\w{26}$/);
  await gil.goto(`${await link.textContent()}&name=Gil&demo=1&height=180`);
  await press(ann, 'Participants');
  await press(ann, 'Lobby');
  await expect(ann.getByText('Newcomers wait')).toBeVisible();
  await press(gil, 'Call');
  await expect(gil.getByRole('heading', { name: 'You are in the lobby' })).toBeVisible();
  await press(ann, 'Participants');
  await press(ann, 'Admit Guest: Gil');
  const frames = (video: HTMLVideoElement) => video.getVideoPlaybackQuality().totalVideoFrames;
  await expect.poll(() => gil.locator('video[data-capture]').first().evaluate(frames)).toBeGreaterThan(2);

  await press(gil, 'Hang up');
  await press(ann, 'Hang up');
  await reaches(ann, 'call', 'idle');
  await gil.reload();
  await expect(gil.getByRole('alert')).toContainText('no longer valid');
  expect(violations).toEqual([]);
});

test('stock JsSIP signs in, and answers a challenge to its INVITE', async ({ openStock, startServer }) => {
  const server = await startServer({ config: { dataDir } });
  const callee = await openStock({ user: 'ann', password: PASSWORD, server });
  const caller = await openStock({ user: 'ann', password: PASSWORD, register: false, server });
  await caller.call('sip:ann@localhost');
  await callee.waitFor('ringing');
});

test('a kiosk keeps its password on request, and then gets its fleet entry', async ({
  page,
  startServer,
}) => {
  const { url } = await startServer({
    config: { dataDir, kiosks: { rooms: { ann: { name: 'Boardroom' } } } },
  });
  await page.goto(`${url}/kiosk?user=ann&demo=1&height=180`);
  await press(page, 'Start room');
  await fill(page, 'Password', PASSWORD);
  await expect(page.getByText('Boardroom')).toHaveCount(0);
  await page.getByLabel('Stay signed in').check();
  await press(page, 'Sign in');
  await expect(page.getByRole('heading', { name: 'Boardroom' })).toBeVisible();
  await page.reload();
  await reaches(page, 'registration', 'registered');
});

test('on a static host’s sub-path, the settings page names the server', async ({
  page,
  startServer,
  server,
}) => {
  const { port } = await startServer({ config: { dataDir } });
  const files = sirv('dist/app');
  const host = createServer((request, response) => {
    if (!request.url?.startsWith('/tools/video/')) return void response.writeHead(404).end();
    request.url = request.url.slice('/tools/video'.length);
    files(request, response);
  });
  await once(host.listen(0, '127.0.0.1').unref(), 'listening');
  await page.goto(`http://127.0.0.1:${(host.address() as AddressInfo).port}/tools/video/?demo=1&height=180`);
  await expect(page.getByRole('alert')).toContainText('config.json');
  await press(page, 'Settings');
  await fill(page, 'WebSocket', `ws://127.0.0.1:${port}/sip`);
  await fill(page, 'Domain', 'localhost');
  await fill(page, 'User', 'ann');
  await fill(page, 'Password', PASSWORD);
  await page.getByLabel('Stay signed in').check();
  await press(page, 'Save and connect');
  await reaches(page, 'registration', 'registered');
  await page.reload();
  await reaches(page, 'registration', 'registered');

  await press(page, 'Settings');
  await fill(page, 'WebSocket', `ws://127.0.0.1:${server.port}/sip`);
  await expect(page.getByLabel('Password', { exact: true })).toHaveValue('');
  await press(page, 'Cancel');
  await press(page, 'Sign out');
  await reaches(page, 'registration', 'failed');
  expect(await stored(page)).not.toContain(PASSWORD);
  host.close().closeAllConnections();
});
