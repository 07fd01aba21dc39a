import { defineConfig } from '@playwright/test';
import { leanLaunchOptions } from './e2e/support/launch';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  // Every tab encodes and decodes video; parallel tests would starve each other.
  workers: 1,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 15_000,
    // Playwright takes these after every test, and only then discards them.
    screenshot: process.env.CI ? 'off' : 'only-on-failure',
    launchOptions: leanLaunchOptions(),
  },
});
