// package.json runs this behind `exec`, because Debian's sh would otherwise stay between npm and the
// server and swallow signals. Windows has no `exec`: its shell goes on with what follows the `&`.
import { buildIfStale, installIfStale } from './checkout.js';

installIfStale();
buildIfStale();

// In this process, so that a signal meant for `npm start` has no further child to reach.
const { main } = await import('../dist/server/cli.js');
await main(['serve', ...process.argv.slice(2)]);
