import {
  addAttribute,
  groupOf,
  isData,
  isLive,
  isMedia,
  parseDocument,
  rejected,
  type SdpDocument,
  type Section,
  setGroup,
  writeDocument,
} from './document';
import { floorSection, floorServerOf, isFloor } from './floor';
import { addSoundNack } from './nack';
import { park, SESSION_NAME, unpark } from './parking';
import { answerPreconditions, awaitsReservation } from './preconditions';
import { channelOf, checkUsable, linesOf } from './read';
import {
  alignAnswer,
  alignOffer,
  completeBundle,
  keepDtlsRole,
  keepPausedSources,
  renameMids,
  transportKey,
} from './repair';
import { preferredCodec, shareExtensions, trimCodecs, trimExtensions, trimRepeats } from './trim';
import {
  type Annotations,
  type FloorAnnotation,
  type MediaLine,
  type RemoteDescription,
  SdpError,
} from './types';

/** An offer from the other side, and the way to answer it. */
export interface ReceivedOffer extends RemoteDescription {
  /** Completes the exchange with the WebRTC stack's answer. */
  answer(sdp: string, annotations: Annotations): { sdp: string; lines: MediaLine[] };
}

/** An offer of ours, and the way to read its answer. */
export interface SentOffer {
  sdp: string;
  /** Throws on an unusable answer. `commit` completes the exchange once the stack has taken it. */
  read(sdp: string): RemoteDescription & { commit(): void };
}

/** Whether the WebRTC stack is shown the section. The others are answered here, in their places. */
const isForStack = (section: Section): boolean => isMedia(section) || isData(section);

/** Translates between a WebRTC stack's descriptions and the wire's, for one session. */
export class Translator {
  /** Whether we are the DTLS client on the data channel's transport, and so open CLUE (RFC 8848 §8). */
  isDtlsClient = false;
  /** The m-lines of the last completed exchange, as answered, in the wire's order and with our mids. */
  private agreed: Section[] = [];
  /** The section that the agreed bundle is tagged with. */
  private anchor?: Section;

  /** The other side's half of that exchange. */
  private theirs: Section[] = [];
  private remoteIsOurOwn = false;
  /** The other side's DTLS role for each association. */
  private readonly remoteRoles = new Map<string, string>();
  private lastSent?: { origin: SdpDocument['origin']; text: string };

  /** The m-line that the stack must keep, as the transport hangs on it. */
  get anchorMid(): string | undefined {
    return this.anchor?.mid;
  }

  /** Whether floor control has been offered, whatever the answer was. */
  get hasFloorLine(): boolean {
    return this.agreed.some(isFloor);
  }

  offer(sdp: string, annotations: Annotations): SentOffer {
    const document = parseDocument(sdp);
    for (const section of document.media.filter(isLive).filter(isMedia)) {
      // An encoding needs only the codec that the two sides have already agreed on.
      const settled = this.agreed.find((other) => other.type === section.type && isLive(other));
      trimCodecs(
        section,
        annotations.controlled.has(section.mid) && settled ? preferredCodec(settled) : undefined,
      );
      trimExtensions(section);
      addSoundNack(section);
    }
    this.restore(document, this.agreed, annotations.floor);
    if (typeof annotations.floor === 'object' && !this.hasFloorLine) {
      document.media.push(floorSection(annotations.floor, false));
    }
    const offered = structuredClone(document.media);
    return {
      sdp: this.write(document, annotations, this.anchor !== undefined),
      read: (text) => this.readAnswer(text, offered),
    };
  }

  readOffer(sdp: string): ReceivedOffer {
    const offer = parseDocument(sdp);
    const theirMids = offer.media.map(({ mid }) => mid);
    const parked = unpark(offer, this.anchor) ? this.anchorMid : undefined;
    alignOffer(offer, this.agreed);
    completeBundle(offer);
    keepPausedSources(offer, this.theirs);
    checkUsable(offer);
    if (this.agreed.length === 0 && !offer.media.some((section) => isLive(section) && isForStack(section))) {
      throw new SdpError('the other side offers neither sound nor picture');
    }
    for (const section of offer.media.filter(isLive).filter(isMedia)) {
      trimCodecs(section);
      trimExtensions(section);
    }
    return {
      ...forStack(offer),
      parked,
      answer: (text, annotations) => {
        const answer = parseDocument(text);
        const usable = annotations.floor !== 'client' || floorServerOf(offer);
        this.restore(answer, offer.media, usable ? annotations.floor : undefined);
        this.commit(offer, structuredClone(answer), 'local');
        answerPreconditions(offer, answer);
        answer.media.forEach((section, index) => addSoundNack(section, offer.media[index]));
        const wireMids = offer.media.map(({ mid }, index) => theirMids[index] || mid);
        return {
          lines: linesOf(answer),
          sdp: this.write(answer, { ...annotations, parked }, true, wireMids),
        };
      },
    };
  }

  private readAnswer(sdp: string, offered: readonly Section[]): ReturnType<SentOffer['read']> {
    const answer = parseDocument(sdp);
    const parked = unpark(answer, this.anchor) ? this.anchorMid : undefined;
    alignAnswer(answer, offered);
    completeBundle(answer);
    keepPausedSources(answer, this.theirs);
    checkUsable(answer);
    if (!answer.media.some(isLive) && offered.some(isLive)) {
      throw new SdpError('the other side accepted neither sound nor picture');
    }
    keepDtlsRole(answer, this.remoteRoles);
    return { ...forStack(answer), parked, commit: () => this.commit(answer, answer, 'remote') };
  }

  /** Puts the sections that the stack has not seen back in their places. All but floor control are rejected. */
  private restore(document: SdpDocument, wire: readonly Section[], floor: FloorAnnotation | undefined): void {
    const established = this.agreed.some((section) => isFloor(section) && isLive(section));
    const kept = wire.find((section) => isFloor(section) && isLive(section));
    wire.forEach((section, index) => {
      if (isForStack(section)) return;
      const ours = floor && section === kept ? floorSection(floor, established, section) : rejected(section);
      document.media.splice(index, 0, ours);
    });
  }

  private commit(remote: SdpDocument, answer: SdpDocument, answerer: 'local' | 'remote'): void {
    this.agreed = answer.media;
    this.theirs = remote.media;
    const [tag] = groupOf(answer, 'BUNDLE');
    this.anchor = answer.media.find(({ mid }) => mid === tag);

    this.remoteIsOurOwn = remote.name === SESSION_NAME;
    this.remoteRoles.clear();
    answer.media.forEach((section, index) => {
      const theirs = remote.media[index];
      if (!isLive(section) || !theirs) return;
      const weAreClient = (section.setup === 'active') === (answerer === 'local');
      this.remoteRoles.set(transportKey(remote, theirs), weAreClient ? 'passive' : 'active');
      if (isData(section)) this.isDtlsClient = weAreClient;
    });
  }

  private write(
    document: SdpDocument,
    { streamId, controlled, parked }: Annotations,
    bundled: boolean,
    wireMids?: readonly string[],
  ): string {
    document.name = SESSION_NAME;
    if (parked !== undefined && this.remoteIsOurOwn) park(document, parked);
    document.media = document.media.map((section) => (isLive(section) ? section : rejected(section)));
    const live = document.media.filter(isLive);
    const data = live.find(isData);
    if (data && streamId !== null) {
      addAttribute(data, 'dcmap', `${streamId} subprotocol="CLUE";ordered=true`);
      const members = live.filter(({ mid }) => controlled.has(mid));
      for (const section of members) section.label = controlled.get(section.mid);
      setGroup(document, 'CLUE', [data.mid, ...members.map(({ mid }) => mid)]);
    }
    trimRepeats(document, bundled);
    if (this.remoteIsOurOwn) shareExtensions(document);
    if (wireMids) renameMids(document, wireMids);

    // RFC 3264 §8: one origin for the whole session, whose version counts the changes.
    document.origin = this.lastSent?.origin ?? { ...document.origin, sessionVersion: 1 };
    if (this.lastSent && writeDocument(document) !== this.lastSent.text) {
      document.origin = { ...document.origin, sessionVersion: document.origin.sessionVersion + 1 };
    }
    this.lastSent = { origin: document.origin, text: writeDocument(document) };
    return this.lastSent.text;
  }
}

function forStack(document: SdpDocument): RemoteDescription {
  const shown = { ...document, media: document.media.filter(isForStack) };
  const mids = shown.media.filter(isLive).map(({ mid }) => mid);
  const bundle = groupOf(document, 'BUNDLE').filter((mid) => mids.includes(mid));
  setGroup(shown, 'BUNDLE', bundle);
  setGroup(shown, 'CLUE', []);
  return {
    sdp: writeDocument(shown),
    lines: linesOf(document),
    channel: channelOf(document),
    floor: floorServerOf(document),
    awaitsReservation: awaitsReservation(document),
  };
}
