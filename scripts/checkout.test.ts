import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import lockfile from '../package-lock.json';
import { isInstalled, sourceDigest } from './checkout.js';

let root: string;
beforeEach(() => void (root = mkdtempSync(join(tmpdir(), 'triptych-'))));
afterEach(() => rmSync(root, { recursive: true }));

function write(path: string, content: unknown) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), JSON.stringify(content));
}

it('counts an installation as stale until it has the locked versions', () => {
  const packages = { '': {}, 'node_modules/a': { version: '2.0.0' }, 'node_modules/b': { optional: true } };
  write('package-lock.json', { packages });
  expect(isInstalled(root)).toBe(false);
  write('node_modules/a/package.json', { version: '1.0.0' });
  expect(isInstalled(root)).toBe(false);
  write('node_modules/a/package.json', { version: '2.0.0' });
  expect(isInstalled(root)).toBe(true);
});

it('counts a build as stale when a source changes, but not when a test does', () => {
  write('src/a.ts', 1);
  const built = sourceDigest(root);
  write('src/a.test.ts', 1);
  expect(sourceDigest(root)).toBe(built);
  write('src/a.ts', 2);
  expect(sourceDigest(root)).not.toBe(built);
});

it('names no registry in the lockfile', () => {
  expect(Object.values(lockfile.packages).filter((entry) => 'resolved' in entry)).toEqual([]);
});
