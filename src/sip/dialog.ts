import type { RequestHandlers } from './client';
import type { Header } from './header';
import type {
  Body,
  IncomingMessage,
  IncomingRequest,
  IncomingResponse,
  MessageParts,
  Outcome,
  OutgoingRequest,
} from './message';
import type { ClientTransaction } from './stack';

/** What a dialog needs of its user agent. */
export interface DialogHost {
  readonly dialogs: Map<string, Dialog>;
  send(request: OutgoingRequest, handlers: RequestHandlers): ClientTransaction;
}

/** A session or a subscription in a dialog (RFC 5057). It returns whether the request was its own. */
export type Usage = (request: IncomingRequest) => boolean;

export interface DialogId {
  callId: string;
  localTag: string;
  remoteTag: string;
}

export function dialogKey({ callId, localTag, remoteTag }: DialogId): string {
  return `${callId} ${localTag} ${remoteTag}`;
}

/** RFC 3261 §12. A dialog receives requests for as long as something uses it. */
export class Dialog {
  private readonly usages = new Set<Usage>();
  remoteTarget: string;

  private constructor(
    private readonly host: DialogHost,
    readonly id: DialogId,
    private readonly local: string,
    private readonly remote: string,
    private routes: string[],
    private localCseq: number,
    private remoteCseq: number,
    target: string,
  ) {
    this.remoteTarget = target;
  }

  static ofRequest(host: DialogHost, request: IncomingRequest, localTag: string, localCseq = 0): Dialog {
    const to = request.header('to') ?? '';
    return new Dialog(
      host,
      { callId: request.callId, localTag, remoteTag: request.fromTag },
      request.toTag ? to : `${to};tag=${localTag}`,
      request.header('from') ?? '',
      request.list('record-route'),
      localCseq,
      request.cseq,
      request.contact?.uri ?? request.from.uri,
    );
  }

  static ofResponse(host: DialogHost, response: IncomingResponse): Dialog {
    return new Dialog(
      host,
      { callId: response.callId, localTag: response.fromTag, remoteTag: response.toTag },
      response.header('from') ?? '',
      response.header('to') ?? '',
      response.list('record-route').reverse(),
      response.cseq,
      -1,
      response.contact?.uri ?? response.to.uri,
    );
  }

  get lastRemoteCseq(): number {
    return this.remoteCseq;
  }

  /** This dialog as its other end has it, for an agent that steps in between the two. */
  mirrored(target: string): Dialog {
    const { callId, localTag, remoteTag } = this.id;
    const id = { callId, localTag: remoteTag, remoteTag: localTag };
    return new Dialog(
      this.host,
      id,
      this.remote,
      this.local,
      this.routes.toReversed(),
      this.remoteCseq,
      -1,
      target,
    );
  }

  /** Returns the function that ends the usage. */
  use(usage: Usage): () => void {
    const key = dialogKey(this.id);
    this.usages.add(usage);
    this.host.dialogs.set(key, this);
    return () => {
      if (this.usages.delete(usage) && this.usages.size === 0) this.host.dialogs.delete(key);
    };
  }

  /** Takes the route set of the 2xx that confirms an early dialog (RFC 3261 §13.2.2.4). */
  confirm(response: IncomingResponse): void {
    this.routes = response.list('record-route').reverse();
    this.retarget(response);
  }

  retarget(message: IncomingMessage): void {
    this.remoteTarget = message.contact?.uri ?? this.remoteTarget;
  }

  /** Returns false if the request is still to be answered, as no usage takes it. */
  receive(request: IncomingRequest): boolean {
    if (request.method !== 'ACK' && request.cseq < this.remoteCseq) {
      request.reply(500, { reason: 'CSeq Out Of Order' });
      return true;
    }
    this.remoteCseq = Math.max(this.remoteCseq, request.cseq);
    return [...this.usages].some((usage) => usage(request));
  }

  send(method: string, parts: MessageParts, handlers: RequestHandlers): ClientTransaction {
    const nextCseq = (): number => ++this.localCseq;
    return this.host.send(this.build(method, nextCseq(), parts), { ...handlers, nextCseq });
  }

  /** Sends anything but an INVITE. */
  request(method: string, parts: MessageParts = {}): Promise<Outcome> {
    return new Promise((final) => this.send(method, parts, { final }));
  }

  /** Acknowledges a 2xx, with the credentials that its INVITE had (RFC 3261 §13.2.2.4). */
  acknowledge(invite: Pick<OutgoingRequest, 'cseq' | 'headers'>, body?: Body): void {
    const headers = invite.headers.filter(([name]) => name.endsWith('Authorization'));
    this.host.send(this.build('ACK', invite.cseq, { headers, body }), { final: () => undefined });
  }

  private build(method: string, cseq: number, { headers = [], body }: MessageParts): OutgoingRequest {
    return {
      method,
      uri: this.remoteTarget,
      from: this.local,
      to: this.remote,
      callId: this.id.callId,
      cseq,
      headers: [...this.routes.map((route): Header => ['Route', route]), ...headers],
      body,
    };
  }
}
