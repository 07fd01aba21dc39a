import { ClueEndpoint, type ClueEndpointOptions } from '../endpoint';
import type { Body, Header, Message } from '../messages';
import { readMessage } from '../read-message';
import { writeDocument } from '../write-message';

export function parsed(text: string): Message {
  const message = readMessage(text);
  if ('error' in message) throw message.error;
  return message;
}

export function written(sequence: number, body: Body, header: Partial<Header> = {}): string {
  return writeDocument({ version: '1.0', sequence, ...header, ...body });
}

/** An endpoint whose messages and problems are recorded. */
export class Site {
  readonly endpoint: ClueEndpoint;
  readonly sent: string[] = [];
  readonly problems: string[] = [];
  private taken = 0;

  constructor(options: Partial<ClueEndpointOptions> = {}) {
    const send = (text: string) => {
      this.sent.push(text);
      options.send?.(text);
    };
    this.endpoint = new ClueEndpoint({ initiator: false, provider: true, consumer: true, ...options, send });
    this.endpoint.on('problem', (detail) => this.problems.push(detail));
  }

  /** The messages sent since this was last asked. */
  take(): Message[] {
    const fresh = this.sent.slice(this.taken);
    this.taken = this.sent.length;
    return fresh.map(parsed);
  }

  /** Delivers a message and gives what is sent in return. */
  reply(data: string | Uint8Array): Message[] {
    this.take();
    this.endpoint.receive(data);
    return this.take();
  }
}

export const OPTIONS: Body = {
  kind: 'options',
  provider: true,
  consumer: true,
  supportedVersions: [],
  extensions: [],
};

/** A site that has agreed options with a peer played by the test. */
export function activeSite(options: Partial<ClueEndpointOptions> = {}): Site {
  const site = new Site(options);
  site.reply(written(1, OPTIONS, { clueId: 'peer' }));
  return site;
}

/** Two sites joined by a channel that delivers at once. */
export function joinedSites(bobOptions: Partial<ClueEndpointOptions> = {}): { alice: Site; bob: Site } {
  const alice: Site = new Site({ initiator: true, send: (text) => bob.endpoint.receive(text) });
  const bob: Site = new Site({ ...bobOptions, send: (text) => alice.endpoint.receive(text) });
  return { alice, bob };
}
