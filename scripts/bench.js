// Usage: bench.js [Playwright's arguments]
import { buildIfStale, installIfStale, runTool } from './checkout.js';

installIfStale();
buildIfStale();
runTool('@playwright/test/cli.js', ['test', '--config', 'bench', ...process.argv.slice(2)]);
