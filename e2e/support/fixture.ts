import { test as base, expect, type OnServer } from '../../exports/playwright/fixture';
import { Network } from './network';
import { Site, type SiteOptions } from './site';
import { StockPhone, type StockOptions } from './stock/driver';

interface TestFixtures {
  /** A site whose signalling and media the test can interrupt. */
  openFragileSite: (options: SiteOptions & OnServer) => Promise<[Site, Network]>;
  openStock: (options: StockOptions & OnServer) => Promise<StockPhone>;
}

export const test = base.extend<TestFixtures>({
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
