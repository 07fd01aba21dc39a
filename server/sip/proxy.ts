import type { Logger } from 'pino';
import { SHARED_VIDEO } from '../../src/sip/shared-video';
import { DEFAULT_LIMITS } from '../limits';
import { parseMessage } from './codec';
import type { Flow } from './flow';
import { fork } from './fork';
import type { Gate } from './gate';
import { assertIdentity, withholdIdentity } from './identity';
import { header, randomToken, Refusal, refuseExtensions, respondTo, rows } from './message';
import { withTopValue, withValues, tagOf, type Header, type SipMessage, type SipRequest } from './message';
import { Registrar } from './registrar';
import { directsAnchor, Router, type Target } from './router';
import { SipSyntaxError } from './syntax';
import { ClientTransaction, ServerTransaction, transactionKey } from './transactions';

interface Transactions {
  server: Map<string, ServerTransaction>;
  client: Map<string, ClientTransaction>;
}

const ALLOW: Header = ['Allow', 'OPTIONS, REGISTER'];

/** A record-routing, transaction-stateful proxy (RFC 3261 §16) with its registrar. It owns no sockets. */
export class SipProxy {
  /** Totals since the start. */
  readonly counts = { requests: 0, responses: 0, malformed: 0, limited: 0 };
  limits = DEFAULT_LIMITS;
  /** Without one, anyone may be anyone. */
  gate?: Gate;
  private readonly flows = new Map<string, Flow>();
  private readonly transactions = new Map<Flow, Transactions>();
  private readonly registrar: Registrar;
  private readonly router: Router;

  constructor(
    private readonly domain: string,
    private readonly logger: Logger,
  ) {
    this.registrar = new Registrar(domain);
    this.router = new Router(domain, this.registrar, this.flows);
  }

  /** What is held at this moment. */
  usage(): { connections: number; bindings: number; transactions: number } {
    return {
      connections: this.flows.size,
      bindings: this.registrar.all().length,
      transactions: [...this.transactions.values()].reduce((n, t) => n + t.server.size + t.client.size, 0),
    };
  }

  connect(flow: Flow): void {
    this.flows.set(flow.id, flow);
    if (flow.anchors) this.router.anchor = flow;
    this.transactions.set(flow, { server: new Map(), client: new Map() });
  }

  disconnect(flow: Flow): void {
    const { server, client } = this.transactionsOn(flow);
    this.flows.delete(flow.id);
    if (this.router.anchor === flow) this.router.anchor = undefined;
    this.transactions.delete(flow);
    this.registrar.dropFlow(flow);
    for (const transaction of server.values()) {
      transaction.end();
      transaction.onCancel([]);
    }
    for (const transaction of client.values()) transaction.fail(new Refusal(480, 'The connection closed'));
  }

  receive(flow: Flow, data: Buffer): void {
    const parsed = parseMessage(data);
    if (!parsed.ok) {
      this.counts.malformed++;
      this.logger.debug({ flow: flow.id, cause: parsed.refusal.message }, 'malformed SIP message');
      if (parsed.answerable) flow.send(parsed.refusal.responseTo(parsed));
    } else if (parsed.message.kind === 'request') {
      this.counts.requests++;
      this.receiveRequest(flow, parsed.message);
    } else {
      this.counts.responses++;
      // A response that matches nothing is dropped; that includes the 200 to our own CANCEL.
      this.transactionsOn(flow).client.get(transactionKey(parsed.message))?.receive(parsed.message);
    }
  }

  private receiveRequest(flow: Flow, request: SipRequest): void {
    this.logger.debug({ flow: flow.id, method: request.method, uri: request.uri }, 'SIP request');
    if (request.method === 'ACK') return this.receiveAck(flow, request);
    const { server } = this.transactionsOn(flow);
    const key = transactionKey(request);
    const known = server.get(key);
    if (known) return known.requestRepeated();

    const transaction = new ServerTransaction(request, flow, () => server.delete(key));
    server.set(key, transaction);
    try {
      this.limitTransactions(flow, request);
      this.serve(flow, transaction);
    } catch (error) {
      transaction.respond(this.refusalFor(error).responseTo(request));
    }
  }

  private limitTransactions(flow: Flow, { method }: SipRequest): void {
    const { server } = this.transactionsOn(flow);
    const most = this.limits.transactions;
    if (server.size <= most || flow.trusted || method === 'CANCEL') return;
    // A full connection can still end its calls.
    const room = method === 'BYE' ? 2 * most : most;
    if ([...server.values()].filter(({ status }) => status < 200).length <= room) return;
    this.counts.limited++;
    throw new Refusal(503, `One connection may have ${most} requests open`, [['Retry-After', '5']]);
  }

  private serve(flow: Flow, transaction: ServerTransaction): void {
    const request = this.admitted(flow, transaction.request);
    if (request.method === 'REGISTER')
      return transaction.respond(this.registrar.register(request, flow, this.limits, this.gate));
    if (request.method === 'CANCEL') {
      const invite = this.transactionsOn(flow).server.get(transactionKey(request, 'INVITE'));
      if (!invite) throw new Refusal(481, 'There is no such INVITE to cancel');
      transaction.respond(respondTo(request, 200));
      return invite.onCancel(rows(request, 'Reason'));
    }
    if (this.router.isForServer(request, flow)) {
      if (request.method !== 'OPTIONS') throw new Refusal(405, 'The address names no user', [ALLOW]);
      const supported: Header[] = this.router.anchor ? [['Supported', SHARED_VIDEO]] : [];
      return transaction.respond(respondTo(request, 200, [ALLOW, ...supported]));
    }

    refuseExtensions(request, 'Proxy-Require');
    const targets = this.nextHops(flow, request);
    if (request.method === 'INVITE') transaction.respond(respondTo(request, 100));
    fork(transaction, targets, (target, onResponse) => {
      const { client } = this.transactionsOn(target.flow);
      const key = transactionKey(target.request);
      const branch = new ClientTransaction(
        target.request,
        target.flow,
        (response) => onResponse(withholdIdentity(this.asserted(response, target.flow), flow)),
        () => client.delete(key),
      );
      client.set(key, branch);
      return branch;
    });
  }

  /** A CANCEL cannot be challenged (§22.1) and stays on its own connection. OPTIONS to the server is a ping. */
  private admitted(flow: Flow, request: SipRequest): SipRequest {
    const { gate } = this;
    const pings = request.method === 'OPTIONS' && this.router.isForServer(request, flow);
    if (!gate || pings || request.method === 'CANCEL') return request;
    for (const revoked of gate.revoked(this.flows.values())) this.registrar.dropFlow(revoked);
    return gate.admit(request, flow);
  }

  /** The ACK of a failure ends here; that of a 2xx goes on without a transaction (§17.1.1.2). */
  private receiveAck(flow: Flow, ack: SipRequest): void {
    const invite = this.transactionsOn(flow).server.get(transactionKey(ack, 'INVITE'));
    if (invite && invite.status >= 300) return invite.end();
    try {
      for (const target of this.nextHops(flow, this.admitted(flow, ack))) target.flow.send(target.request);
    } catch (error) {
      this.logger.debug({ flow: flow.id, cause: this.refusalFor(error).message }, 'ACK dropped');
    }
  }

  /** §16.6 steps 3 and 8. */
  private nextHops(source: Flow, request: SipRequest): Target[] {
    const received = header(request, 'Max-Forwards');
    const hops = received === undefined ? 70 : Number(received) - 1;
    if (hops < 0) throw new Refusal(483, 'Max-Forwards is 0');
    const targets = this.router
      .targets(withValues(this.asserted(request, source), 'Max-Forwards', [String(hops)]), source)
      .filter(({ flow }) => this.gate?.allows(request, source, flow) ?? true);
    if (targets.length === 0)
      throw new Refusal(403, 'A guest takes part in one conference, and nothing else');
    return targets.map((target) => {
      const via = `SIP/2.0/${target.flow.transport} ${this.domain};branch=z9hG4bK${randomToken()}`;
      return {
        flow: target.flow,
        request: withTopValue(withholdIdentity(target.request, target.flow), 'Via', via),
      };
    });
  }

  /** Within a dialog the identity is settled, so a claim is only removed. The SCC AS must know who directs it. */
  private asserted<M extends SipMessage>(message: M, source: Flow): M {
    const states =
      message.kind === 'request'
        ? !tagOf(message, 'To') || (this.router.anchor !== undefined && directsAnchor(message))
        : rows(message, 'P-Preferred-Identity').length > 0;
    if (!states) return assertIdentity(message, source, [], this.domain);
    const proven = this.gate?.userOn(source);
    return assertIdentity(message, source, proven ? [proven] : this.registrar.usersOn(source), this.domain);
  }

  private refusalFor(error: unknown): Refusal {
    if (error instanceof Refusal) return error;
    if (error instanceof SipSyntaxError) return new Refusal(400, error.message);
    this.logger.error({ err: error }, 'SIP request failed');
    return new Refusal(500, 'The request could not be handled');
  }

  private transactionsOn(flow: Flow): Transactions {
    const transactions = this.transactions.get(flow);
    if (!transactions) throw new Error(`Flow ${flow.id} is not connected`);
    return transactions;
  }
}
