// Usage: test.js [--browser-only] [Playwright's arguments]
import { buildIfStale, installIfStale, runTool, startWhenIdle } from './checkout.js';
import { findChromium } from './chromium.js';

/** A minute of pure computing on a fake clock, for which the browser tests leave enough idle time. */
const MODEL_TEST = 'src/call/model.test.ts';

const args = process.argv.slice(2);
const browserOnly = args[0] === '--browser-only';

installIfStale();
buildIfStale();
if (!browserOnly) runTool('vitest/vitest.mjs', ['run', '--exclude', MODEL_TEST]);
try {
  findChromium();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
const finishModelTest = browserOnly ? undefined : startWhenIdle('vitest/vitest.mjs', ['run', MODEL_TEST]);
runTool('@playwright/test/cli.js', ['test', ...args.slice(browserOnly ? 1 : 0)]);
await finishModelTest?.();
