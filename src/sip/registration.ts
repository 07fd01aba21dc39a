import { EventEmitter } from 'eventemitter3';
import type { IncomingResponse } from './message';
import type { Stack } from './stack';

export type Registration =
  | { type: 'offline' | 'registering' | 'registered' }
  | { type: 'failed'; reason: 'credentials' | 'unreachable' | 'refused' };

const RETRY_MS = 15_000;

/** Keeps the agent registered for as long as it runs, across sockets. */
export class Registrar extends EventEmitter<{ change: [Registration] }> {
  state: Registration = { type: 'offline' };
  private retry?: ReturnType<typeof setTimeout>;

  constructor(private readonly stack: Stack) {
    super();
    stack.on('connected', () => {
      if (this.state.type === 'offline') return;
      this.set({ type: 'registering' });
      stack.register();
    });
    stack.on('disconnected', () => {
      // A socket that has worked is tried again at once; only a failed attempt is a failure.
      this.report(this.state.type === 'registered' ? { type: 'registering' } : unreachable);
    });
    stack.on('registered', () => this.report({ type: 'registered' }));
    stack.on('registration-failed', (response) => this.failed(response));
  }

  start(): void {
    this.set({ type: 'registering' });
  }

  stop(): void {
    this.set({ type: 'offline' });
  }

  private failed(response: IncomingResponse | null): void {
    if (this.state.type === 'offline') return;
    if (response && [401, 403, 407].includes(response.status)) {
      return this.set({ type: 'failed', reason: 'credentials' });
    }
    this.set(response ? { type: 'failed', reason: 'refused' } : unreachable);
    this.retry = setTimeout(() => this.stack.register(), RETRY_MS);
  }

  private report(state: Registration): void {
    if (this.state.type !== 'offline') this.set(state);
  }

  private set(state: Registration): void {
    clearTimeout(this.retry);
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    this.emit('change', state);
  }
}

const unreachable: Registration = { type: 'failed', reason: 'unreachable' };
