import { EventEmitter } from 'eventemitter3';
import { authorize, challengesOf } from './digest';
import type { IncomingResponse } from './message';
import type { Credentials, Stack } from './stack';

export type Registration =
  | { type: 'offline' | 'registering' | 'registered' }
  | { type: 'failed'; reason: 'credentials' | 'unreachable' | 'refused' };

interface RegistrarEvents {
  change: [registration: Registration];
  'socket-lost': [];
  /** Each final response to a REGISTER, before the change that it causes. */
  response: [response: IncomingResponse];
}

const RETRY_MS = 15_000;
/** A socket that has worked this long is replaced at once; after a shorter life the stack backs off. */
const PROVEN_MS = 2000;
const UNREACHABLE: Registration = { type: 'failed', reason: 'unreachable' };

/** Keeps the agent registered for as long as it runs, across sockets. */
export class Registrar extends EventEmitter<RegistrarEvents> {
  state: Registration = { type: 'offline' };
  /** The route for requests outside a dialog (RFC 3608). */
  serviceRoute: readonly string[] = [];
  private retry?: ReturnType<typeof setTimeout>;
  private connectedAt = Infinity;
  /** Challenges answered since the last success. */
  private challenges = 0;

  constructor(
    private readonly stack: Stack,
    private readonly credentials: Credentials | null,
    private readonly uri: string,
  ) {
    super();
    stack.on('connected', () => {
      if (this.state.type === 'offline') return;
      this.connectedAt = Date.now();
      this.set({ type: 'registering' });
      this.register();
    });
    stack.on('disconnected', () => this.disconnected());
    stack.on('registered', (response) => {
      if (this.state.type === 'offline') return;
      this.emit('response', response);
      this.challenges = 0;
      this.serviceRoute = response.list('service-route');
      this.set({ type: 'registered' });
    });
    stack.on('registration-failed', (response) => this.failed(response));
  }

  start(): void {
    this.set({ type: 'registering' });
  }

  stop(): void {
    this.set({ type: 'offline' });
  }

  /** Connects or registers now, without waiting for a timer. A refused password is not tried again. */
  hurry(): void {
    const { state } = this;
    if (state.type === 'offline' || (state.type === 'failed' && state.reason === 'credentials')) return;
    if (this.stack.isConnected) this.register();
    else this.stack.reconnect();
  }

  private register(): void {
    this.challenges = 0;
    this.stack.register([]);
  }

  private disconnected(): void {
    if (this.state.type === 'offline') return;
    const proven = Date.now() - this.connectedAt >= PROVEN_MS;
    this.connectedAt = Infinity;
    this.set(proven || this.state.type === 'registered' ? { type: 'registering' } : UNREACHABLE);
    this.emit('socket-lost');
    if (proven) this.retry = setTimeout(() => this.stack.reconnect());
  }

  private failed(response: IncomingResponse | null): void {
    if (this.state.type === 'offline') return;
    if (response) this.emit('response', response);
    if (response && this.answerChallenge(response)) return;
    if (response && [401, 403, 407].includes(response.status))
      return this.set({ type: 'failed', reason: 'credentials' });
    this.set(response ? { type: 'failed', reason: 'refused' } : UNREACHABLE);
    this.retry = setTimeout(() => this.hurry(), RETRY_MS);
  }

  private answerChallenge(response: IncomingResponse): boolean {
    const challenges = challengesOf(response);
    const stale = challenges.some(({ parameters }) => parameters.get('stale')?.toLowerCase() === 'true');
    if (!this.credentials || this.challenges++ > Number(stale)) return false;
    const header = authorize(this.credentials, { method: 'REGISTER', uri: this.uri }, challenges);
    if (header) this.stack.register([header]);
    return header !== null;
  }

  private set(state: Registration): void {
    clearTimeout(this.retry);
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    this.emit('change', state);
  }
}
