// Usage: test.js [--browser-only] [Playwright's arguments]
import { buildIfStale, installIfStale, runTool, startWhenIdle } from './checkout.js';
import { findChromium } from './chromium.js';

const args = process.argv.slice(2);
const browserOnly = args[0] === '--browser-only';

installIfStale();
buildIfStale();
if (!browserOnly) runTool('vitest/vitest.mjs', ['run', '--project=!model']);
try {
  findChromium();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
const finishModelTest = browserOnly
  ? undefined
  : startWhenIdle('vitest/vitest.mjs', ['run', '--project=model']);
runTool('@playwright/test/cli.js', ['test', ...args.slice(browserOnly ? 1 : 0)]);
await finishModelTest?.();
