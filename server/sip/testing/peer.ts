import { pino } from 'pino';
import { parseMessage, serializeMessage } from '../codec';
import type { Flow } from '../flow';
import { header, randomToken, rows, values, withValues } from '../message';
import type { Header, SipMessage, SipRequest, SipResponse } from '../message';
import { SipProxy } from '../proxy';
import { parseAddress } from '../syntax';

export const createProxy = () => new SipProxy('localhost', pino({ level: 'silent' }));

type Fields = Record<string, string>;

/** A scripted user agent, joined to a proxy without a socket. Everything happens synchronously. */
export class Peer {
  readonly inbox: SipMessage[] = [];
  private readonly callId = randomToken();
  private cseq = 0;
  private readonly flow: Flow = {
    id: randomToken(),
    transport: 'WS',
    serverName: '127.0.0.1',
    send: (message) => {
      const parsed = parseMessage(serializeMessage(message));
      if (!parsed.ok) throw parsed.refusal;
      this.inbox.push(parsed.message);
    },
  };

  constructor(
    private readonly proxy: SipProxy,
    readonly user: string,
    readonly contact = `sip:${randomToken()}@${randomToken()}.invalid;transport=ws`,
  ) {
    proxy.connect(this.flow);
  }

  close(): void {
    this.proxy.disconnect(this.flow);
  }

  /** The methods and status codes received since the last call. */
  take(): (string | number)[] {
    return this.inbox
      .splice(0)
      .map((message) => (message.kind === 'request' ? message.method : message.status));
  }

  /** Removes and returns the last message, which must be of this kind. */
  last<Kind extends SipMessage['kind']>(kind: Kind): Extract<SipMessage, { kind: Kind }> {
    const message = this.inbox.pop();
    if (message?.kind !== kind) throw new Error(`${this.user} expected a ${kind}, and has ${message?.kind}`);
    return message as Extract<SipMessage, { kind: Kind }>;
  }

  send<M extends SipMessage>(message: M): M {
    this.proxy.receive(this.flow, serializeMessage(message));
    return message;
  }

  request(method: string, uri: string, fields: Fields = {}): SipRequest {
    const headers = Object.entries({
      Via: `SIP/2.0/WS client.invalid;branch=z9hG4bK${randomToken()}`,
      'Max-Forwards': '70',
      From: `<sip:${this.user}@localhost>;tag=${randomToken()}`,
      To: `<${uri}>`,
      'Call-ID': this.callId,
      CSeq: `${++this.cseq} ${method}`,
      Contact: `<${this.contact};ob>`,
      ...fields,
    }).filter(([, value]) => value !== '');
    return this.send({ kind: 'request', method, uri, headers, body: Buffer.alloc(0) });
  }

  register(fields: Fields = {}): SipResponse {
    const defaults = { To: `<sip:${this.user}@localhost>`, Contact: `<${this.contact}>` };
    this.request('REGISTER', 'sip:localhost', { ...defaults, ...fields });
    return this.last('response');
  }

  respond(request: SipRequest, status: number, extra: Header[] = []): SipResponse {
    const to = header(request, 'To') ?? '';
    const headers: Header[] = [
      ...rows(request, 'Via', 'Record-Route', 'From', 'Call-ID', 'CSeq'),
      ['To', to.includes(';tag=') ? to : `${to};tag=${this.flow.id}`],
      ['Contact', `<${this.contact}>`],
      ...extra,
    ];
    return this.send({ kind: 'response', status, reason: 'Test', headers, body: Buffer.alloc(0) });
  }

  /** A CANCEL, or the ACK of a failure. */
  follow(invite: SipRequest, method: 'CANCEL' | 'ACK'): void {
    const cseq = header(invite, 'CSeq')?.replace('INVITE', method) ?? '';
    this.send(withValues({ ...invite, method }, 'CSeq', [cseq]));
  }

  inDialog(dialog: Dialog, method: string, fields: Fields = {}): SipRequest {
    return this.request(method, dialog.target, { ...dialog.fields, ...fields });
  }
}

export interface Dialog {
  target: string;
  fields: Fields;
}

/** Sets up a dialog, empties both inboxes, and returns the caller's view of it and the callee's. */
export function establish(
  caller: Peer,
  callee: Peer,
  method = 'INVITE',
  fields: Fields = {},
): [Dialog, Dialog] {
  caller.request(method, `sip:${callee.user}@localhost`, fields);
  const request = callee.last('request');
  callee.respond(request, 200);
  const ok = caller.last('response');
  caller.take();
  const value = (name: string) => header(ok, name) ?? '';
  const view = (remote: SipMessage, From: string, To: string): Dialog => ({
    target: parseAddress(header(remote, 'Contact') ?? '').uri,
    fields: { From, To, 'Call-ID': value('Call-ID'), Route: values(remote, 'Record-Route').join() },
  });
  return [view(ok, value('From'), value('To')), view(request, value('To'), value('From'))];
}
