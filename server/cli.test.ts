import { afterEach, expect, it, vi } from 'vitest';
import { version } from '../package.json';
import { main } from './cli';

async function triptych(...args: string[]) {
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  await main(args);
  const [stdout, stderr] = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(''));
  return { stdout, stderr, status: process.exitCode ?? 0 };
}

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

it('prints its version', async () => {
  expect(await triptych('--version')).toEqual({ stdout: `${version}\n`, stderr: '', status: 0 });
});

// A command's first use loads, and so here compiles, all of its code.
it.each([
  [['serve', '--prot'], 'Usage:'],
  [['serve', '--config', 'missing.json'], 'missing.json: no such file'],
  [['inspect', 'missing.xml'], 'missing.xml'],
])('fails on %j with the cause on stderr', { timeout: 30_000 }, async (args, cause) => {
  expect(await triptych(...args)).toEqual({ stdout: '', stderr: expect.stringContaining(cause), status: 1 });
});
