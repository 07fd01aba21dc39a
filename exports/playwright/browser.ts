import type { LaunchOptions } from '@playwright/test';
import { findChromium } from '../../scripts/chromium.js';

/** Three fake cameras, no prompts, calls on loopback, and no traffic of the browser's own. */
export const CHROMIUM_FLAGS: readonly string[] = [
  '--use-fake-device-for-media-stream=device-count=3',
  '--use-fake-ui-for-media-stream',
  '--allow-loopback-in-peer-connection',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
];

/** The system's Chromium, or the one that `TRIPTYCH_CHROMIUM` names, with those flags. */
export function launchOptions(): LaunchOptions {
  return { executablePath: findChromium(), args: [...CHROMIUM_FLAGS] };
}
