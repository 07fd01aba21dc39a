import type { Channel, OfferRequest } from '../../call/media-peer';
import { BrowserPeer, type BrowserPeerOptions } from './browser-peer';

const keyOf = ({ add, restartIce }: OfferRequest): string => JSON.stringify([add, restartIce]);

/** A peer that makes its certificate, first offer and candidates before anyone asks for them. */
export class PreparedPeer extends BrowserPeer {
  private channel?: { id: number; stream: Channel };
  private ready?: { key: string; offer: ReturnType<BrowserPeer['offer']> };

  constructor(options: BrowserPeerOptions, request: OfferRequest, streamId: number) {
    super(options);
    this.channel = { id: streamId, stream: super.openChannel(streamId) };
    this.ready = { key: keyOf(request), offer: super.offer(request) };
    // A failure is met again by the call, if there is one.
    this.ready.offer.catch(() => undefined);
  }

  override openChannel(streamId: number): Channel {
    const { channel } = this;
    this.channel = undefined;
    return channel?.id === streamId ? channel.stream : super.openChannel(streamId);
  }

  override async offer(request: OfferRequest): ReturnType<BrowserPeer['offer']> {
    const { ready } = this;
    this.ready = undefined;
    if (ready?.key === keyOf(request)) return ready.offer;
    if (ready) await ready.offer.then(() => this.rollback());
    return super.offer(request);
  }
}
