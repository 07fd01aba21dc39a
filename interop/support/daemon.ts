import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { expect } from '@playwright/test';

/** The suite's address in its own network namespace, where every port is free (see scripts/interop.js). */
export const ADDRESS = '10.99.0.1';

/** Another program, with everything that it has printed. */
export class Daemon {
  static readonly running = new Set<Daemon>();
  output = '';
  /** The exit code, once it has ended. */
  readonly ended: Promise<number | null>;
  private readonly child: ChildProcess;

  constructor(
    readonly name: string,
    [program = '', ...args]: string[],
    options: { cwd: string; env?: Record<string, string> },
  ) {
    this.child = spawn(program, args, { ...options, env: { ...process.env, ...options.env } });
    for (const stream of [this.child.stdout, this.child.stderr])
      stream?.on('data', (data) => (this.output += String(data)));
    Daemon.running.add(this);
    this.ended = once(this.child, 'exit').then(([code]) => {
      Daemon.running.delete(this);
      return code as number | null;
    });
  }

  prints(text: RegExp): Promise<void> {
    return expect
      .poll(() => this.output, { message: `${this.name}'s output`, intervals: [50] })
      .toMatch(text);
  }

  type(line: string): void {
    this.child.stdin?.write(`${line}\n`);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.child.kill(signal);
    return this.ended;
  }
}

/** Waits until something listens on a port, without sending to it. */
export async function listens(daemon: Daemon, protocol: 'tcp' | 'udp', port: number): Promise<void> {
  const local = `:${port.toString(16).toUpperCase().padStart(4, '0')} 00000000:0000`;
  const state = async () =>
    (await readFile(`/proc/net/${protocol}`, 'utf8')).includes(local) ? 'listening' : daemon.output;
  await expect.poll(state, { message: `${daemon.name} on port ${port}`, intervals: [50] }).toBe('listening');
}
