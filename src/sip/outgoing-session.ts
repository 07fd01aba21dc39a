import { type Party, partyOf } from './address';
import type { Describer } from './describer';
import { Dialog } from './dialog';
import { type Header, readNameAddress, unquote } from './header';
import type { Host } from './host';
import { assertedParty } from './identity';
import {
  type IncomingResponse,
  type Outcome,
  type OutgoingRequest,
  sdpBody,
  statusOf,
  succeeded,
} from './message';
import { Session, type SessionEnd } from './session';
import type { ClientTransaction } from './stack';

/** One of the devices that a forked INVITE reached. */
interface Fork {
  dialog: Dialog;
  /** Of its last reliable provisional response. */
  rseq?: number;
  answered: boolean;
  confirmed: boolean;
}

const MAX_INVITES = 10;

/** The calling side of an INVITE session (RFC 3261 §13.2). */
export class OutgoingSession extends Session {
  remote: Party;
  private readonly forks = new Map<string, Fork>();
  private transaction?: ClientTransaction;
  private winner?: Fork;

  constructor(
    host: Host,
    private readonly uri: string,
    private readonly extraHeaders: readonly Header[] = [],
  ) {
    super(host, true);
    this.remote = partyOf({ uri, name: '' });
  }

  get remoteAddresses(): string[] {
    return [this.uri, this.remote.uri];
  }

  get remoteTarget(): string {
    return this.uri;
  }

  start(describer: Describer): void {
    this.enqueue(async () => {
      const body = sdpBody(await describer.offer());
      const headers = [...this.headers(), ...this.extraHeaders];
      if (this.state !== 'ended')
        this.invite(this.host.newRequest('INVITE', this.uri, { headers, body }), describer);
    });
  }

  private invite(first: OutgoingRequest, describer: Describer): void {
    const headers = [...first.headers, ...this.timer.requestHeaders()];
    this.transaction = this.host.send(
      { ...first, headers },
      {
        provisional: (response) => this.provisional(response, describer),
        final: (outcome, request) => {
          if (succeeded(outcome)) return this.accepted(outcome.response, request, describer);
          const lengthened = outcome.type === 'response' && this.timer.lengthen(outcome.response);
          // RFC 4028 §7.3: the same call again, with a longer interval. A few proxies may each ask for one.
          const again = lengthened && this.state === 'early' && request.cseq < MAX_INVITES;
          if (again) this.invite({ ...first, cseq: request.cseq + 1 }, describer);
          else this.failed(outcome);
        },
      },
    );
  }

  terminate(end?: SessionEnd): void {
    if (this.state === 'ended') return;
    if (this.winner) return this.bye(end ?? { type: 'hung-up', by: 'local' });
    this.transaction?.cancel();
    this.end(end ?? { type: 'cancelled', by: 'local' });
  }

  private forkOf(response: IncomingResponse): Fork {
    const known = this.forks.get(response.toTag);
    if (known) return known;
    const dialog = Dialog.ofResponse(this.host, response);
    const fork = { dialog, answered: false, confirmed: false };
    this.forks.set(response.toTag, fork);
    this.useDialog(dialog, (request) => this.active?.dialog === dialog && this.receive(request));
    return fork;
  }

  private provisional(response: IncomingResponse, describer: Describer): void {
    if (this.state === 'ended' || response.status === 100) return;
    if (response.toTag) {
      const fork = this.forkOf(response);
      if (response.has('require', '100rel') && !this.acknowledgeReliable(fork, response)) return;
      // Early media comes from the first fork that offers it.
      if (response.sdp !== undefined && !this.active) this.takeAnswer(fork, response, describer);
    }
    if (response.status === 180) this.emit('alerting');
    if (response.status === 182 && response.contact?.parameters.has('isfocus')) this.emit('queued');
  }

  /** RFC 3262 §4. A repeated or out-of-order response is left alone. */
  private acknowledgeReliable(fork: Fork, response: IncomingResponse): boolean {
    const rseq = Number(response.header('rseq'));
    if (!Number.isInteger(rseq) || (fork.rseq !== undefined && rseq !== fork.rseq + 1)) return false;
    fork.rseq = rseq;
    void fork.dialog.request('PRACK', { headers: [['RAck', `${rseq} ${response.cseq} INVITE`]] });
    return true;
  }

  private takeAnswer(fork: Fork, response: IncomingResponse, describer: Describer): void {
    const { sdp } = response;
    fork.answered = true;
    this.activate(fork.dialog, describer);
    this.remoteContact = response.contact;
    this.enqueue(() =>
      sdp === undefined
        ? Promise.reject(new Error('the other side sent no answer'))
        : describer.acceptAnswer(sdp),
    );
  }

  private accepted(response: IncomingResponse, request: OutgoingRequest, describer: Describer): void {
    const fork = this.forkOf(response);
    const repeated = fork.confirmed;
    if (!repeated) fork.dialog.confirm(response);
    fork.confirmed = true;
    fork.dialog.acknowledge(request);
    if (repeated) return;
    // An answer that crossed our CANCEL, or a second device's (RFC 3261 §13.2.2.4, §15).
    if (this.state === 'ended' || this.winner) return void fork.dialog.request('BYE');

    this.winner = fork;
    this.remoteContact = response.contact;
    this.greeting = response;
    this.timer.accepted(response);
    // A server that asserts no identity passes on the one that the other side prefers, and its name will do.
    const { name } = readNameAddress(response.header('p-preferred-identity') ?? '');
    this.remote = assertedParty(response) ?? partyOf({ uri: this.uri, name });
    if (!fork.answered) this.takeAnswer(fork, response, describer);
    const exchanges = this.activate(fork.dialog, describer);
    this.enqueue(async () => {
      this.establish();
      exchanges.confirm();
    });
  }

  private failed(outcome: Outcome): void {
    const status = statusOf(outcome);
    if (outcome.type === 'transport-error' && !outcome.oversized)
      return this.end({ type: 'connection-lost' });
    const warning =
      outcome.type === 'response' ? /".*"/.exec(outcome.response.header('warning') ?? '') : null;
    this.end({ type: 'rejected', by: 'remote', status, detail: warning ? unquote(warning[0]) : undefined });
  }
}
