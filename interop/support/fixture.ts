import { writeFileSync } from 'node:fs';
import { test as base, expect } from '../../e2e/support/fixture';
import { Site, type SiteOptions } from '../../e2e/support/site';
import { APP, type Core, passwordOf, startCore } from './core';
import { Daemon } from './daemon';

interface Fixtures {
  /** Opens the app and types the password. By default it is the static one, on Kamailio. */
  signIn: (options: SiteOptions, app?: string) => Promise<Site>;
  logs: void;
}

export const test = base.extend<Fixtures, { core: Core }>({
  core: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const core = await startCore();
      await use(core);
      await core.close();
    },
    { scope: 'worker' },
  ],

  logs: [
    async ({ core }, use, info) => {
      await Promise.all(core.focuses.map((focus) => focus.start()));
      await use();
      if (info.status === info.expectedStatus) return;
      for (const { name, output } of Daemon.running) writeFileSync(info.outputPath(`${name}.log`), output);
    },
    { auto: true },
  ],

  signIn: async ({ context }, use, info) => {
    const sites: Site[] = [];
    await use(async (options, app = APP) => {
      const page = await context.newPage();
      const typePassword = async () => {
        const field = page.locator('input[type=password]');
        await field.fill(passwordOf(options.user));
        await field.press('Enter');
      };
      const opened = Site.open(page, app, { demo: true, height: 90, ...options });
      const [site] = await Promise.all([opened, typePassword()]);
      sites.push(site);
      return site;
    });
    if (info.status === info.expectedStatus) return;
    for (const { user, wire } of sites) {
      const frames = wire.sip.map(({ direction, time, text }) => `--- ${direction} ${time}\n${text}`);
      writeFileSync(info.outputPath(`${user}.sip`), frames.join('\n'));
    }
  },
});

export { expect };
