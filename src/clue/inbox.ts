import { ClueError, Code } from './codes';
import type { Consumer } from './consumer';
import type { Message, Roles } from './messages';
import type { Participant } from './participant';
import type { Provider } from './provider';
import type { Unreadable } from './read-message';
import { IncomingSequence } from './sequence';

interface Machines {
  participant: Participant;
  provider: Provider;
  consumer: Consumer;
}

/** Checks each incoming message against the session, and hands it to its state machine or has it refused. */
export class Inbox {
  private readonly fromProvider = new IncomingSequence();
  private readonly fromConsumer = new IncomingSequence();

  constructor(
    private readonly machines: Machines,
    private readonly roles: Roles,
    private readonly problem: (detail: string) => void,
  ) {}

  deliver(message: Message): void {
    const { participant, provider, consumer } = this.machines;
    if (message.kind === 'options') return participant.onOptions(message);
    if (message.kind === 'optionsResponse') return participant.onOptionsResponse(message);
    const peer = participant.agreement?.peer;
    if (!peer) return this.problem(`the peer's ${message.kind} came before options were agreed`);

    const stream = this.streamOf(message.kind);
    const expected =
      stream === this.fromProvider
        ? peer.provider && this.roles.consumer
        : peer.consumer && this.roles.provider;
    const error = expected
      ? participant.check(message)
      : new ClueError(Code.semanticErrors, `the agreed roles allow no ${message.kind} in this direction`);
    if (error) return this.refuse({ error, kind: message.kind, sequence: message.sequence });

    const disorder = stream.advance(message.sequence);
    if (message.kind === 'advertisement') {
      return disorder ? consumer.refuse(message.sequence, disorder) : consumer.onAdvertisement(message);
    }
    if (message.kind === 'configure') {
      return disorder ? provider.refuse(message.sequence, disorder) : provider.onConfigure(message);
    }
    // A response cannot be answered with 402, and the peer has acted on it, so it still counts.
    if (disorder) this.problem(`the peer's ${message.kind} is out of sequence: ${disorder.message}`);
    if (message.kind === 'ack') provider.onAck(message);
    else consumer.onConfigureResponse(message);
  }

  refuse({ error, kind, sequence }: Unreadable): void {
    const { participant, provider, consumer } = this.machines;
    const detail = `the peer's ${kind ?? 'message'} was dropped: ${error.message}`;
    if (kind === 'options') return participant.refuseOptions(error);
    if (kind === 'optionsResponse') return participant.fail(detail);
    if (!participant.agreement) return this.problem(detail);
    if (kind === undefined) {
      this.fromProvider.skip(undefined);
      this.fromConsumer.skip(undefined);
      return this.problem(detail);
    }
    const stream = this.streamOf(kind);
    const answered = sequence ?? stream.expected;
    stream.skip(sequence);
    if (kind === 'advertisement') consumer.refuse(answered, error);
    else if (kind === 'configure') provider.refuse(answered, error);
    else this.problem(detail);
  }

  private streamOf(kind: Message['kind']): IncomingSequence {
    return kind === 'advertisement' || kind === 'configureResponse' ? this.fromProvider : this.fromConsumer;
  }
}
