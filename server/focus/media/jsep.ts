/** Offer and answer (RFC 8829) for one bundled transport. It only keeps state, and a failure changes none. */
import { randomInt } from 'node:crypto';
import type { OfferRequest } from '../../../src/call/media-peer';
import { agreed } from '../../../src/sdp/direction';
import { type Direction, SdpError } from '../../../src/sdp/types';
import {
  type Local,
  type MediaSlot,
  readRemote,
  type Remote,
  remoteMedia,
  remoteSctpPort,
  type Slot,
  stopped,
} from './description';
import { formatBeside } from './format';
import { SCTP_PORT } from './transport/channels';
import type { DtlsRole } from './transport/dtls';
import { makeCredentials } from './transport/ice';
import type { RemoteTransport } from './transport/transport';

export type Proposal = Omit<Local, 'fingerprint' | 'candidates'>;

const isMediaSlot = (slot: Slot): slot is MediaSlot => slot.type === 'media';
const makeSsrc = (): number => randomInt(2, 2 ** 32);

export class Jsep {
  /** As last agreed. */
  slots: readonly Slot[] = [];
  link?: { remote: RemoteTransport; role: DtlsRole };
  pending?: Proposal;
  private order: readonly string[] = [];
  private credentials = makeCredentials();
  /** Lines that an offer stopped. A rollback does not bring them back. */
  private readonly stopping = new Set<string>();
  private nextMid = 0;

  /** The m-line that names the transport. */
  get tag(): string | undefined {
    return this.order[0];
  }

  offer({ directions, add, restartIce }: OfferRequest, withData: boolean): Proposal & { added: string[] } {
    if (this.pending) throw new Error('an offer is pending');
    // A new line before the tagged one would become the tag, and Chromium would give it a new transport.
    const tag = this.slots.findIndex(
      ({ type, mid }) => type !== 'stopped' && directions.get(mid) !== 'stopped' && !this.stopping.has(mid),
    );
    const free = this.slots.flatMap(({ type }, index) => (type === 'stopped' && index > tag ? index : []));
    const slots = this.slots.map((slot): Slot => {
      const direction = directions.get(slot.mid);
      if (direction === 'stopped' || this.stopping.has(slot.mid)) {
        this.stopping.add(slot.mid);
        return stopped(slot);
      }
      return slot.type === 'media' && direction ? { ...slot, direction } : slot;
    });
    const place = (slot: Slot): string => {
      slots[free.shift() ?? slots.length] = slot;
      return slot.mid;
    };
    const added = add.map(({ kind, direction }) => {
      const others = [...this.slots, ...slots].filter(isMediaSlot).map(({ format }) => format);
      const format = formatBeside(others, kind);
      return place({
        type: 'media',
        mid: this.makeMid(),
        protocol: 'UDP/TLS/RTP/SAVPF',
        direction,
        format,
        ssrc: makeSsrc(),
      });
    });
    if (withData && !slots.some(({ type }) => type === 'data'))
      place({ type: 'data', mid: this.makeMid(), protocol: 'UDP/DTLS/SCTP', remotePort: SCTP_PORT });
    this.pending = {
      slots,
      // Chromium cannot answer unless the first live m-line is the tagged one.
      order: slots.filter(({ type }) => type !== 'stopped').map(({ mid }) => mid),
      bundled: true,
      setup: 'actpass',
      credentials: restartIce ? makeCredentials() : this.credentials,
    };
    return { ...this.pending, added };
  }

  applyAnswer(sdp: string): void {
    const { pending } = this;
    if (!pending) throw new Error('no offer is pending');
    const remote = readRemote(sdp, this.order[0]);
    const { sections } = remote;
    if (
      sections.length !== pending.slots.length ||
      sections.some(({ mid }, at) => mid !== pending.slots[at]!.mid)
    )
      throw new SdpError('the m-lines of the answer do not match the offer');
    const slots = pending.slots.map((slot, index): Slot => {
      const section = sections[index]!;
      if (slot.type === 'stopped' || !remote.usable.includes(slot.mid)) return stopped(slot);
      if (slot.type === 'data') return { ...slot, remotePort: remoteSctpPort(section) };
      const theirs = remoteMedia(section);
      if (theirs?.format.kind !== slot.format.kind) return stopped(slot);
      return { ...slot, remote: theirs, direction: agreed(slot.direction, section.direction ?? 'sendrecv') };
    });
    this.credentials = pending.credentials;
    this.pending = undefined;
    this.commit(slots, remote);
  }

  rollback(): void {
    this.pending = undefined;
  }

  answer(sdp: string, directions: ReadonlyMap<string, Direction>): Proposal {
    if (this.pending) throw new Error('an offer of ours is pending');
    const remote = readRemote(sdp, this.order[0]);
    if (this.slots.some(({ type, mid }, at) => type !== 'stopped' && remote.sections[at]?.mid !== mid))
      throw new SdpError('the other side moved or dropped an m-line');
    if (!remote.transport && !this.link) throw new SdpError('the other side offers neither Opus nor VP8');
    const slots = remote.sections.map((section, index): Slot => {
      const { mid, protocol, type, payloads } = section;
      if (!remote.usable.includes(mid))
        return { type: 'stopped', mid, protocol, media: type, formats: String(payloads ?? 0).split(' ')[0]! };
      const theirs = remoteMedia(section);
      if (!theirs) return { type: 'data', mid, protocol, remotePort: remoteSctpPort(section) };
      const before = this.slots[index];
      const ssrc = before?.type === 'media' && before.format.kind === type ? before.ssrc : makeSsrc();
      const wanted = this.stopping.has(mid) ? 'inactive' : (directions.get(mid) ?? 'sendrecv');
      const direction = agreed(wanted, section.direction ?? 'sendrecv');
      return { type: 'media', mid, protocol, direction, format: theirs.format, ssrc, remote: theirs };
    });
    // RFC 8839 §4.4.2.1: a restart is answered with new credentials.
    if (this.link && remote.transport && remote.transport.ufrag !== this.link.remote.ufrag)
      this.credentials = makeCredentials();
    this.commit(slots, remote);
    const { order, credentials } = this;
    return { slots, order, credentials, bundled: remote.bundled, setup: this.link?.role ?? 'active' };
  }

  private commit(slots: readonly Slot[], { usable, transport }: Remote): void {
    this.slots = slots;
    this.order = usable.filter((mid) => slots.some((slot) => slot.mid === mid && slot.type !== 'stopped'));
    for (const mid of this.stopping) if (!this.order.includes(mid)) this.stopping.delete(mid);
    for (const { mid } of slots)
      if (/^\d{1,6}$/.test(mid)) this.nextMid = Math.max(this.nextMid, Number(mid) + 1);
    if (!transport) return;
    // An association keeps its roles for as long as it lasts (RFC 8842 §5.5).
    const kept =
      this.link?.remote.fingerprint.hash === transport.fingerprint.hash ? this.link.role : undefined;
    this.link = { remote: transport, role: kept ?? (transport.setup === 'active' ? 'passive' : 'active') };
  }

  private makeMid(): string {
    while (this.slots.some(({ mid }) => mid === String(this.nextMid))) this.nextMid++;
    return String(this.nextMid++);
  }
}
