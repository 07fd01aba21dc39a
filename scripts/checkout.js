// Brings a checkout up to date. It runs before anything is installed, so it imports only Node's modules.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = ['src', 'server', 'exports', 'public', 'index.html', 'vite.config.ts', 'tsconfig.json'];
const MANIFESTS = ['package.json', 'package-lock.json'];
const OUTPUTS = ['dist/app/index.html', 'dist/server/cli.js'];
const STAMP = 'dist/sources.sha256';
const TYPES = 'dist/types';
const TYPES_STAMP = 'dist/types.sha256';

/** Runs a program in the project's root, and ends this process too if it fails. */
function run(program, args, options = {}) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string} script A path below node_modules. */
export function runTool(script, args, options) {
  run(process.execPath, [join(ROOT, 'node_modules', script), ...args], options);
}

/** Starts a tool at the lowest priority. The returned function waits for it, and ends this process if it failed. */
export function startWhenIdle(script, args) {
  const child = spawn(process.execPath, [join(ROOT, 'node_modules', script), ...args], {
    cwd: ROOT,
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  setPriority(child.pid, constants.priority.PRIORITY_LOW);
  process.once('exit', () => child.kill());
  const ended = once(child, 'exit');
  return async () => {
    const [status] = await ended;
    if (status !== 0) process.exit(status ?? 1);
  };
}

function readIfPresent(path) {
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

/** Compares versions, not file times, which git and copying both change. */
export function isInstalled(root = ROOT) {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  return Object.entries(packages).every(([path, locked]) => {
    if (path === '') return true;
    const manifest = readIfPresent(join(root, path, 'package.json'));
    return manifest ? JSON.parse(manifest).version === locked.version : Boolean(locked.optional);
  });
}

export function installIfStale() {
  if (isInstalled()) return;
  console.error('Installing dependencies…');
  // The build needs the development dependencies even where NODE_ENV is "production".
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund'];
  // An npm that runs this script hands down its own flags, and its stdout may be read as JSON.
  run('npm', [...args, '--global=false', '--dry-run=false'], {
    shell: process.platform === 'win32',
    stdio: ['inherit', 2, 2],
    env: { ...process.env, TRIPTYCH_INSTALLING: '1' },
  });
}

/** Whether this process runs within the `npm ci` of `installIfStale`. */
export function isOwnInstallation() {
  return process.env.TRIPTYCH_INSTALLING === '1';
}

export function sourceDigest(root = ROOT) {
  const hash = createHash('sha256');
  const visit = (path) => {
    const absolute = join(root, path);
    const stats = statSync(absolute, { throwIfNoEntry: false });
    if (!stats || /\.test\.tsx?$|\/testing$/.test(path)) return;
    if (stats.isFile()) hash.update(`${path}\0`).update(readFileSync(absolute));
    else for (const name of readdirSync(absolute).sort()) visit(`${path}/${name}`);
  };
  [...SOURCES, ...MANIFESTS].forEach(visit);
  return hash.digest('hex');
}

export function build() {
  console.error('Building…');
  const digest = sourceDigest();
  rmSync(join(ROOT, STAMP), { force: true });
  const options = { env: { ...process.env, NODE_ENV: 'production' } };
  runTool('vite/bin/vite.js', ['build', '--logLevel', 'warn'], options);
  runTool('vite/bin/vite.js', ['build', '--logLevel', 'warn', '--ssr'], options);
  writeFileSync(join(ROOT, STAMP), digest);
}

export function buildIfStale() {
  const complete = OUTPUTS.every((path) => existsSync(join(ROOT, path)));
  if (!complete || readIfPresent(join(ROOT, STAMP)) !== sourceDigest()) build();
}

/** Writes the declarations of the package's exports. */
export function declareIfStale() {
  const [folder, stamp, digest] = [join(ROOT, TYPES), join(ROOT, TYPES_STAMP), sourceDigest()];
  if (existsSync(folder) && readIfPresent(stamp) === digest) return;
  for (const path of [stamp, folder]) rmSync(path, { recursive: true, force: true });
  runTool('typescript/bin/tsc', ['--project', 'tsconfig.types.json']);
  for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith('.d.ts'))) {
    // The sources' imports have no extensions, and Node's module resolution needs them.
    const text = readFileSync(join(folder, name), 'utf8');
    const relative = /((?:from |import\(?) ?['"]\.\.?\/[^'"]+?)(?:\.js)?(['"])/g;
    writeFileSync(join(folder, name), text.replace(relative, '$1.js$2'));
  }
  writeFileSync(stamp, digest);
}
