import { EventEmitter } from 'eventemitter3';
import type { ClueInfo } from '../clue/model';
import { sends } from '../sdp/direction';
import { type ClueChannel, MEDIA_KINDS, type MediaKind } from '../sdp/types';
import { CLUE_FEATURE, RENDERING_FEATURE } from '../sip/capabilities';
import { ClueLink } from './clue-link';
import { encodingsOf, outputOf, remoteEncodings, remoteStreams } from './encodings';
import { type Flows, Handover, takenOver } from './handover';
import { isHeldByRemote } from './hold';
import type { MediaPeer } from './media-peer';
import { type Exchange, Negotiator } from './negotiator';
import { SIZES_FEATURE } from './picture-sizes';
import type { Encoding, PlannedLine, Wants } from './plan';
import type { CallSetup, CallState, Wishes } from './state';
import { Turn } from './turn';

const LINGER_MS = 2000;

interface MediaSessionEvents {
  change: [];
  /** The wishes may now differ from what was negotiated. */
  dirty: [];
  refused: [status: number, changedHold: boolean];
}

export interface Side {
  isCaller: boolean;
  /** A parameter of the other side's Contact; a flag has the value `''`. */
  remoteFeature(name: string): string | undefined;
}

/** Reconciles this side's wishes with SDP and CLUE, and tells the media peer what to send. */
export class MediaSession extends EventEmitter<MediaSessionEvents> {
  readonly negotiator: Negotiator;
  readonly clue: ClueLink;
  private readonly peer: MediaPeer;
  private readonly handover: Handover;
  private wishes: Wishes;
  /** Nothing is sent before the call is answered. */
  private live = false;
  private remoteHolds = false;
  private lingering: Encoding[] = [];
  private lingerTimer?: ReturnType<typeof setTimeout>;
  /** Whether the wish for CLUE has changed since our last offer. */
  private clueToggled = false;
  private readonly basicLines: Record<MediaKind, 'keep' | 'add' | 'absent'> = { audio: 'add', video: 'add' };
  private readonly turn: Turn;
  /** Encodings whose m-line the other side turned down. A `configure` that names one brings it back. */
  private readonly declined = new Set<string>();
  private configured: readonly string[] = [];
  /** Newly configured encodings, each worth one offer if its line is not active (TS 24.103 §7.3.1.2). */
  private readonly asked = new Set<string>();
  private readonly outputs = new Map<string, string>();

  constructor(
    { peer, wishes, prefersUpdate = false, roles = { provider: true, consumer: true } }: CallSetup,
    private readonly side: Side,
  ) {
    super();
    this.peer = peer;
    this.wishes = wishes;
    this.turn = new Turn(side.isCaller, () => this.update());
    this.clue = new ClueLink(peer, roles);
    this.clue.advertise(wishes.offered);
    this.clue.on('change', () => this.clueChanged());
    this.negotiator = new Negotiator(
      peer,
      {
        wants: (clue = this.wantsClue) => this.wants(clue),
        offerChannel: () => (this.wishes.clue === false ? null : this.clue.prepare()),
        acceptChannel: (channel, inAnswer) => this.acceptChannel(channel, inAnswer),
        insists: () => this.insists(),
        simulcast: () => this.withFocus,
      },
      prefersUpdate,
    );
    this.negotiator.on('negotiated', (exchange) => this.negotiated(exchange));
    this.negotiator.on('refused', (status, asked, changedHold) => {
      if (changedHold) this.wishes = { ...this.wishes, hold: this.negotiator.holding };
      if (this.clueToggled) this.wishes = { ...this.wishes, clue: this.clue.enabled };
      this.clueToggled = false;
      this.decline(asked);
      this.asked.clear();
      this.update();
      this.emit('refused', status, changedHold);
    });
    this.handover = new Handover(
      peer,
      side.isCaller ? 3 : 7,
      () => this.flows(),
      (kinds) => {
        for (const kind of kinds) this.basicLines[kind] = 'absent';
        this.emit('dirty');
      },
    );
  }

  get state(): Pick<
    CallState,
    'clue' | 'advertisement' | 'encodings' | 'streams' | 'hold' | 'floor' | 'basic'
  > {
    const { lines } = this.negotiator;
    return {
      clue: this.clue.status,
      advertisement: this.clue.advertisement,
      encodings: remoteEncodings(lines),
      floor: this.negotiator.floor,
      basic: MEDIA_KINDS.filter((kind) => this.hasBasic(kind)),
      // A site that sends nothing has no line on which a hold could show.
      hold: {
        local: this.negotiator.holding,
        remote: this.remoteHolds || this.side.remoteFeature(RENDERING_FEATURE) === 'no',
      },
      streams: remoteStreams(lines, this.clue.receiving),
    };
  }

  get wantsHold(): boolean {
    return this.wishes.hold ?? false;
  }

  get wantsClue(): boolean {
    return this.wishes.clue ?? true;
  }

  wish(wishes: Partial<Wishes>): void {
    const hadClue = this.wantsClue;
    if (wishes.offered !== undefined) this.linger(wishes.offered);
    this.wishes = { ...this.wishes, ...wishes };
    if (hadClue !== this.wantsClue) {
      this.clueToggled = true;
      if (this.clue.enabled) for (const kind of MEDIA_KINDS) this.basicLines[kind] = 'add';
    }
    // RFC 8848 §5.3: the advertisement goes before the offer that follows from it.
    this.clue.advertise(this.wishes.offered);
    this.choose();
    this.update();
  }

  /** Gives the basic stream of a kind port 0, or adds it again (RFC 3264 §8.1, §8.2). */
  setStream(kind: MediaKind, present: boolean): void {
    this.basicLines[kind] = present ? 'add' : 'absent';
    this.emit('dirty');
  }

  restartIce(wanted: boolean): void {
    this.negotiator.restartsIce = wanted;
    this.emit('dirty');
  }

  sendTones(tones: string): boolean {
    const sending = this.negotiator.lines.filter(
      ({ kind, mid }) => kind === 'audio' && this.outputs.has(mid),
    );
    return sending.some(({ mid }) => this.peer.sendTones?.(mid, tones));
  }

  goLive(): void {
    this.live = true;
    this.update();
  }

  close(): void {
    this.removeAllListeners();
    this.turn.reset();
    clearTimeout(this.lingerTimer);
    this.handover.close();
    this.clue.disable();
    this.peer.close();
  }

  /**
   * Keeps the lines of withdrawn encodings for a moment. They are often wanted again at once, and the other side
   * is often making an offer for the same reason, as when the floor changes hands.
   */
  private linger(next: ClueInfo | null): void {
    const kept = encodingsOf(next).map(({ label }) => label);
    const withdrawn = encodingsOf(this.wishes.offered).filter(({ label }) => !kept.includes(label));
    const onLine = ({ label }: Encoding): boolean =>
      !kept.includes(label) &&
      this.negotiator.lines.some(({ role }) => role.type === 'ours' && role.label === label);
    this.lingering = [...this.lingering, ...withdrawn].filter(onLine);
    if (withdrawn.length === 0) return;
    clearTimeout(this.lingerTimer);
    this.lingerTimer = setTimeout(() => {
      this.lingering = [];
      this.emit('dirty');
    }, LINGER_MS);
  }

  private wants(withClue: boolean): Wants {
    const { clue, wishes, basicLines } = this;
    const providing = withClue && clue.roles.provider && clue.remoteRoles?.consumer !== false;
    const encodings = providing
      ? [...encodingsOf(wishes.offered), ...this.lingering].filter(({ label }) => !this.declined.has(label))
      : [];
    // Until it is our turn, encodings go only on lines that the other side has set aside for them.
    const ready = clue.remoteRoles !== null && this.turn.isOurs;
    return {
      basic: {
        audio: { send: wishes.basic.audio, line: basicLines.audio },
        video: { send: wishes.basic.video, line: basicLines.video },
      },
      clue: withClue,
      encodings,
      addEncodings: ready,
      consumer: clue.roles.consumer,
      hold: wishes.hold ?? false,
      floor: wishes.floor,
    };
  }

  private acceptChannel({ streamId }: ClueChannel, inAnswer: boolean): boolean {
    // TS 24.103 §6.3.1.2.1, note 1: a response without the feature tag means a normal call.
    if (!inAnswer && this.wishes.clue === false) return false;
    if (inAnswer && !this.clue.enabled && this.side.remoteFeature(CLUE_FEATURE) === undefined) return false;
    this.clue.prepare(streamId);
    return true;
  }

  private insists(): boolean {
    for (const { role, direction } of this.negotiator.lines) {
      if (role.type === 'ours' && sends(direction)) this.asked.delete(role.label);
    }
    return this.asked.size > 0 || (this.clueToggled && this.clue.enabled !== this.wantsClue);
  }

  private negotiated({ channel, offerer, lost, before, withClue }: Exchange): void {
    this.remoteHolds = isHeldByRemote(before, this.negotiator.lines, this.remoteHolds);
    const wasEnabled = this.clue.enabled;
    this.decline(lost);
    if (offerer === 'local') this.asked.clear();
    // The wish may have changed again while the offer was under way.
    if (offerer === 'local' && withClue === this.wantsClue) this.clueToggled = false;
    const { lines } = this.negotiator;
    for (const kind of MEDIA_KINDS) {
      const present = this.hasBasic(kind);
      const met = present === (this.basicLines[kind] === 'add');
      if (met || before.length === 0) this.basicLines[kind] = 'keep';
      // RFC 8848 §4.5.4.3: without CLUE, the call needs its basic lines again.
      if (wasEnabled && !channel && !present) this.basicLines[kind] = 'add';
    }
    if (lines.some(({ role }) => role.type === 'theirs')) this.turn.take();
    if (channel) this.clue.enable(channel, this.negotiator.isDtlsClient);
    else if (wasEnabled) {
      this.clue.disable();
      this.turn.reset();
      this.declined.clear();
      this.asked.clear();
      this.configured = [];
    }
    this.choose();
    this.update();
  }

  private hasBasic(kind: MediaKind): boolean {
    return this.negotiator.lines.some((line) => line.role.type === 'basic' && line.kind === kind);
  }

  private decline(lines: readonly PlannedLine[]): void {
    for (const { role, kind } of lines) {
      if (role.type === 'ours') this.declined.add(role.label);
      if (role.type === 'basic') this.basicLines[kind] = 'keep';
    }
  }

  private clueChanged(): void {
    const configured = this.clue.sending.map(({ encodingId }) => encodingId);
    for (const label of configured.filter((each) => !this.configured.includes(each))) {
      this.declined.delete(label);
      this.asked.add(label);
    }
    for (const label of this.asked) if (!configured.includes(label)) this.asked.delete(label);
    this.configured = configured;

    const roles = this.clue.remoteRoles;
    if (roles && this.side.remoteFeature(SIZES_FEATURE) !== undefined) this.peer.exchangeSizes?.();
    if (roles) {
      const pictures = (info: ClueInfo | null) =>
        encodingsOf(info).filter(({ kind }) => kind === 'video').length;
      this.turn.consider({
        theyOffer: roles.provider && this.clue.roles.consumer,
        urgent: this.withFocus || pictures(this.wishes.offered) > 1 || pictures(this.clue.advertisement) > 1,
      });
    }
    this.update();
  }

  private get withFocus(): boolean {
    return this.side.remoteFeature('isfocus') !== undefined;
  }

  private choose(): void {
    this.clue.choose(this.wishes.choose, remoteEncodings(this.negotiator.lines));
  }

  private update(): void {
    const { lines } = this.negotiator;
    for (const line of lines) {
      const output =
        this.live && !this.wishes.hold && !this.negotiator.holding
          ? outputOf(line, this.wishes.offered, this.clue.sending)
          : null;
      const key = JSON.stringify(output);
      if (key === (this.outputs.get(line.mid) ?? 'null')) continue;
      if (output) this.outputs.set(line.mid, key);
      else this.outputs.delete(line.mid);
      this.peer.send(line.mid, output?.feed ?? null, output?.maxBitrate, output?.precedence);
    }
    for (const mid of this.outputs.keys()) {
      if (lines.some((line) => line.mid === mid)) continue;
      this.outputs.delete(mid);
      this.peer.send(mid, null);
    }
    this.handover.watch();
    this.emit('change');
    this.emit('dirty');
  }

  private flows(): Flows[] {
    const { hold } = this.state;
    if (hold.local || hold.remote || this.wishes.clue === false) return [];
    const lines = this.negotiator.lines.filter(
      ({ role, kind }) => role.type !== 'basic' || this.basicLines[kind] !== 'absent',
    );
    return takenOver(lines, this.clue, this.wishes.offered);
  }
}
