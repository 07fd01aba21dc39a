import type { LaunchOptions } from '@playwright/test';
import { launchOptions } from '../../exports/playwright/browser';

/** For every window Chromium loads two pages of its own for the address bar, at over a second of CPU. */
const ADDRESS_BAR = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'];

/** Chromium heeds only the last `--disable-features`, so what Playwright's own switches off is named again. */
const AS_PLAYWRIGHT = [
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'SuppressFullscreenFromUnfocusedView',
  'ThirdPartyStoragePartitioning',
];

/** The package's launch options, without the browser's work that no test needs. */
export function leanLaunchOptions(): LaunchOptions {
  const options = launchOptions();
  const features = [...ADDRESS_BAR, ...AS_PLAYWRIGHT].join(',');
  return { ...options, args: [...(options.args ?? []), `--disable-features=${features}`] };
}
