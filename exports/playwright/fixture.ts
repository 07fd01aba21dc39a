import { test as base, expect } from '@playwright/test';
import type * as Serve from '../../server/serve';
import { Site, type SiteOptions } from './site';

export type StartServer = (options?: Partial<Serve.ServeOptions>) => Promise<Serve.RunningServer>;

/** `server` is the worker's unless another is given. */
export type OnServer = { server?: { url: string } };

export interface TriptychFixtures {
  /** Starts a further server, which stops with the test. */
  startServer: StartServer;
  openSite: (options: SiteOptions & OnServer) => Promise<Site>;
  /** The uncaught errors of every page. The test fails unless this is empty at its end. */
  pageErrors: string[];
}

const BUILT_SERVER = import.meta.url.endsWith('.ts') ? '../../dist/server/serve.js' : './serve.js';

/** The built server, as users run it, on a free loopback port. */
const startBuiltServer: StartServer = async (options) => {
  const { serve } = (await import(
    /* @vite-ignore */ new URL(BUILT_SERVER, import.meta.url).href
  )) as typeof Serve;
  return serve({ port: 0, host: '127.0.0.1', ...options });
};

export const test = base.extend<TriptychFixtures, { server: Serve.RunningServer }>({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await startBuiltServer();
      await use(server);
      await server.close();
    },
    { scope: 'worker' },
  ],

  baseURL: ({ server }, use) => use(server.url),

  // eslint-disable-next-line no-empty-pattern -- as above
  startServer: async ({}, use) => {
    const started = new Set<Serve.RunningServer>();
    await use(async (options) => {
      const server = await startBuiltServer(options);
      started.add(server);
      return { ...server, close: async () => void (started.delete(server) && (await server.close())) };
    });
    await Promise.all([...started].map((server) => server.close()));
  },

  pageErrors: [
    async ({ context }, use) => {
      const errors: string[] = [];
      context.on('weberror', (event) => {
        errors.push(`${event.page()?.url()}: ${event.error().stack || event.error().message}`);
      });
      await use(errors);
      expect(errors, 'uncaught errors in pages').toEqual([]);
    },
    { auto: true },
  ],

  openSite: ({ context, server: shared }, use) =>
    use(async ({ server = shared, ...options }) => Site.open(await context.newPage(), server.url, options)),
});

export { expect };
