import { test as base, expect } from '@playwright/test';
import type * as Serve from '../../server/serve';
import { Network } from './network';
import { Site, type SiteOptions } from './site';
import { StockPhone, type StockOptions } from './stock/driver';

type StartServer = (options?: Partial<Serve.ServeOptions>) => Promise<Serve.RunningServer>;

/** `server` is the worker's unless another is given. */
type OnServer = { server?: { url: string } };

interface TestFixtures {
  /** Starts a further server, which stops with the test. */
  startServer: StartServer;
  openSite: (options: SiteOptions & OnServer) => Promise<Site>;
  /** A site whose signalling and media the test can interrupt. */
  openFragileSite: (options: SiteOptions & OnServer) => Promise<[Site, Network]>;
  openStock: (options: StockOptions & OnServer) => Promise<StockPhone>;
  /** The uncaught errors of every page. The test fails unless this is empty at its end. */
  pageErrors: string[];
}

/** The built server, as users run it, on a free loopback port. */
const startBuiltServer: StartServer = async (options) => {
  const { serve } = (await import(
    new URL('../../dist/server/serve.js', import.meta.url).href
  )) as typeof Serve;
  return serve({ port: 0, host: '127.0.0.1', ...options });
};

export const test = base.extend<TestFixtures, { server: Serve.RunningServer }>({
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

  openFragileSite: async ({ context, server: shared }, use) => {
    const networks: Network[] = [];
    await use(async ({ server = shared, ...options }) => {
      const [page, network] = [await context.newPage(), new Network()];
      networks.push(network);
      await network.attach(page);
      return [await Site.open(page, server.url, options), network];
    });
    await Promise.all(networks.map((network) => network.close()));
  },

  openStock: ({ context, server: shared }, use) =>
    use(async ({ server = shared, ...options }) =>
      StockPhone.open(await context.newPage(), server.url, options),
    ),
});

export { expect };
