import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const MACOS = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * The system's Chromium, or an error that says how to get one.
 * @returns {string}
 */
export function findChromium() {
  const chosen = process.env.TRIPTYCH_CHROMIUM;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = (name) => folders.map((folder) => join(folder, name));
  const candidates = chosen ? [chosen, ...onPath(chosen)] : [...NAMES.flatMap(onPath), ...MACOS];
  const found = candidates.find(isExecutable);
  if (found) return found;
  throw new Error(
    chosen
      ? `TRIPTYCH_CHROMIUM is ${chosen}, which is not a program.`
      : 'The browser tests need Chromium. Run `sudo apt-get install chromium`, or set TRIPTYCH_CHROMIUM to its path.',
  );
}
