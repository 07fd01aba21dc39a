import { ClueError, Code, describeOutcome, isSuccess, outcomeOf } from './codes';
import { OPTIONS_TIMEOUT_MS } from './messages';
import type { Extension, Header, Link, MessageOf, Roles } from './messages';

/** Minor versions are backward compatible, so this is the agreed version with any peer of major version 1. */
export const VERSION = '1.0';

export interface Agreement {
  peer: Roles;
  peerId?: string;
  /** The versions that the peer named in the initiation phase. */
  peerVersions: string[];
  extensions: Extension[];
}

type State = { name: 'idle' } | { name: 'options' } | { name: 'active'; agreement: Agreement };

const isSpoken = (version: string) => parseInt(version) === parseInt(VERSION);

/** The participant state machine (RFC 8847 §6): agrees on roles, version and extensions. */
export class Participant {
  private current: State = { name: 'idle' };

  constructor(
    private readonly link: Link,
    private readonly local: Roles & { initiator: boolean; extensions: readonly Extension[] },
  ) {}

  get state(): State['name'] {
    return this.current.name;
  }

  get agreement(): Agreement | undefined {
    return this.current.name === 'active' ? this.current.agreement : undefined;
  }

  start(): void {
    const { initiator, provider, consumer, extensions } = this.local;
    this.current = { name: 'options' };
    this.link.startTimer(OPTIONS_TIMEOUT_MS, () =>
      this.fail(`no ${initiator ? 'optionsResponse' : 'options'} arrived in time`),
    );
    if (!initiator) return;
    this.link.send({
      kind: 'options',
      provider,
      consumer,
      supportedVersions: [VERSION],
      extensions: [...extensions],
    });
  }

  onOptions(options: MessageOf<'options'>): void {
    if (this.agreement) return;
    const versions = options.supportedVersions.length > 0 ? options.supportedVersions : [options.version];
    if (!versions.some(isSpoken)) {
      return this.refuseOptions(new ClueError(Code.versionNotSupported, `only ${VERSION} is supported`));
    }
    const { provider, consumer } = this.local;
    const { extensions } = this.activate(options, versions);
    this.link.send({
      kind: 'optionsResponse',
      ...outcomeOf(),
      provider,
      consumer,
      agreedVersion: VERSION,
      extensions,
    });
  }

  refuseOptions(error: ClueError): void {
    if (this.agreement) return;
    this.link.send({ kind: 'optionsResponse', ...outcomeOf(error), extensions: [] });
    this.fail(`the peer's options were refused: ${describeOutcome(outcomeOf(error))}`);
  }

  onOptionsResponse(response: MessageOf<'optionsResponse'>): void {
    if (this.agreement || !this.local.initiator) return;
    if (!isSuccess(response)) return this.fail(`the peer refused our options: ${describeOutcome(response)}`);
    // RFC 8847 §10.2 is written in 1.4 and chooses 2.7; such a peer evidently speaks major version 1 too.
    const versions = [response.agreedVersion ?? response.version, response.version];
    if (!versions.some(isSpoken)) return this.fail(`the peer chose the unsupported version ${versions[0]}`);
    this.activate(response, versions);
  }

  /** Why a message of the active phase does not belong to this session, if it does not. */
  check({ version, clueId }: Header): ClueError | undefined {
    const { peerVersions = [], peerId } = this.agreement ?? {};
    if (!isSpoken(version) && !peerVersions.includes(version)) {
      return new ClueError(Code.versionNotSupported, `the agreed version is ${VERSION}`);
    }
    if (clueId === undefined || peerId === undefined || clueId === peerId) return undefined;
    return new ClueError(Code.invalidIdentifier, 'the clueId differs from that of the initiation phase');
  }

  fail(detail: string): void {
    if (this.agreement) return;
    this.link.stopTimer();
    this.current = { name: 'idle' };
    this.link.problem(detail);
  }

  private activate(message: MessageOf<'options' | 'optionsResponse'>, peerVersions: string[]): Agreement {
    const agreement = {
      // §5.2 requires the roles in a successful response; the schema does not, so assume both.
      peer: { provider: message.provider ?? true, consumer: message.consumer ?? true },
      peerId: message.clueId,
      peerVersions,
      extensions: this.local.extensions.filter((ours) =>
        message.extensions.some(
          ({ name, schemaRef, version }) =>
            name === ours.name && schemaRef === ours.schemaRef && isSpoken(version),
        ),
      ),
    };
    this.link.stopTimer();
    this.current = { name: 'active', agreement };
    return agreement;
  }
}
