/** The six messages of RFC 8847 §5, as plain data. */
import type { Outcome } from './codes';
import type { CaptureEncoding, ClueInfo } from './model';

export const PROTOCOL_NAMESPACE = 'urn:ietf:params:xml:ns:clue-protocol';
export const INFO_NAMESPACE = 'urn:ietf:params:xml:ns:clue-info';
export const VCARD_NAMESPACE = 'urn:ietf:params:xml:ns:vcard-4.0';

export const MESSAGE_KINDS = [
  'options',
  'optionsResponse',
  'advertisement',
  'ack',
  'configure',
  'configureResponse',
] as const;

export type MessageKind = (typeof MESSAGE_KINDS)[number];

export interface Roles {
  provider: boolean;
  consumer: boolean;
}

export interface Extension {
  name: string;
  schemaRef: string;
  /** The protocol version that it extends. */
  version: string;
}

export interface Header {
  /** The `v` attribute. */
  version: string;
  clueId?: string;
  sequence: number;
}

export type Body =
  | ({ kind: 'options'; supportedVersions: string[]; extensions: Extension[] } & Roles)
  | ({ kind: 'optionsResponse'; agreedVersion?: string; extensions: Extension[] } & Partial<Roles> & Outcome)
  | { kind: 'advertisement'; info: ClueInfo }
  | ({ kind: 'ack'; advertisementSequence: number } & Outcome)
  | { kind: 'configure'; advertisementSequence: number; ack?: number; encodings: CaptureEncoding[] }
  | ({ kind: 'configureResponse'; configureSequence: number } & Outcome);

export type Message = Header & Body;
export type MessageOf<Kind extends MessageKind> = Extract<Message, { kind: Kind }>;

export type ClueDocument = Message | { kind: 'clueInfo'; id: string; info: ClueInfo };

/** How a state machine reaches the channel. */
export interface Link {
  /** Returns the message's sequence number, or null where it could not be sent. */
  send(body: Body): number | null;
  problem(detail: string): void;
  /** Starts this machine's one timer, in place of any that is running. */
  startTimer(milliseconds: number, expired: () => void): void;
  stopTimer(): void;
}

export const OPTIONS_TIMEOUT_MS = 15_000;
export const RESPONSE_TIMEOUT_MS = 10_000;
/** How often one advertisement or configure is sent before giving up. */
export const MAX_ATTEMPTS = 3;
