// Installs the last commit outside the checkout, from `npm pack` and from a git URL, and uses both as a user would.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { isInstalled } from './checkout.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'triptych-package-'));
const clone = join(scratch, 'clone');
const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
const TOOLS = ['typescript', '@types/node', '@playwright/test'].map(
  (name) => `${name}@${packages[`node_modules/${name}`].version}`,
);

const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd })).stdout;

async function pack() {
  // The other installation shows that a bare clone builds.
  if (isInstalled()) symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
  const [{ filename }] = JSON.parse(await run(clone, 'npm', 'pack', '--json'));
  return join(clone, filename);
}

async function checkServer(project) {
  const server = spawn(join(project, 'node_modules/.bin/triptych'), ['serve', '--port', '0'], {
    cwd: project,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  try {
    const [greeting] = await Promise.race([once(server.stdout, 'data'), exited]);
    const url = /http\S+/.exec(String(greeting))?.[0];
    assert(url, 'triptych serve printed no address');
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())?.[1];
    assert(script, 'the page names no script');
    for (const path of [script, 'config.json', 'healthz'])
      assert.equal((await fetch(new URL(path, url))).status, 200, path);
  } finally {
    server.kill('SIGTERM');
  }
  assert.deepEqual(await exited, [0, null]);
}

async function check(name, source, manifest, module, resolution) {
  const project = join(scratch, name);
  cpSync(join(clone, 'scripts/testing/consumer'), project, { recursive: true });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, ...manifest }));
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source, ...TOOLS);
  await checkServer(project);
  const tool = (command, ...args) => run(project, join(project, 'node_modules/.bin', command), ...args);
  const flags = `--noEmit --strict --target es2023 --types node --module ${module} --moduleResolution ${resolution}`;
  // The declarations themselves are checked once, under the stricter resolution.
  await tool(
    'tsc',
    ...flags.split(' '),
    '--skipLibCheck',
    String(resolution === 'bundler'),
    'package.spec.ts',
  );
  // The test that needs a browser runs only when asked for.
  await tool(
    'playwright',
    'test',
    ...(process.argv.includes('--browser') ? [] : ['--grep-invert', 'two tabs']),
  );
  console.log(`Installed from ${name}: the server runs, and the exports load and have types.`);
}

try {
  await run(ROOT, 'git', 'clone', '--quiet', ROOT, clone);
  const results = await Promise.allSettled([
    pack().then((tarball) => check('pack', tarball, { type: 'module' }, 'nodenext', 'nodenext')),
    check('git', `git+${pathToFileURL(clone)}`, {}, 'preserve', 'bundler'),
  ]);
  for (const { status, reason } of results) {
    if (status === 'fulfilled') continue;
    console.error(reason.message, reason.stdout ?? '');
    process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
