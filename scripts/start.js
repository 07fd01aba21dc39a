import { buildIfStale, installIfStale } from './checkout.js';

installIfStale();
buildIfStale();

// In this process, so that a signal meant for `npm start` has no further child to reach.
const { main } = await import('../dist/server/cli.js');
await main(['serve', ...process.argv.slice(2)]);
