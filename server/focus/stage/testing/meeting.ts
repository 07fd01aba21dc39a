/** A stage behind a user agent that answers every call, with real calls and fake media. */
import { EventEmitter } from 'eventemitter3';
import { Call } from '../../../../src/call/call';
import { FakePeer } from '../../../../src/call/testing/fake-peer';
import type { Feed } from '../../../../src/call/media-peer';
import { openSite, settle, type SiteOptions } from '../../../../src/call/testing/sites';
import { Network } from '../../../../src/sip/testing/network';
import type { ForwardingPeer, Inlet, Route, SwitchboardEvents } from '../../media/engine';
import { type Seat, Stage } from '../stage';

export class FakeForwardingPeer extends FakePeer implements ForwardingPeer {
  readonly switchboard = new EventEmitter<SwitchboardEvents>();
  level = 0;
  private readonly inlets = new Map<string, Inlet>();
  private readonly routes = new Map<string, Route | null>();

  override send(mid: string, feed: Feed | null, maxBitrate?: number) {
    super.send(mid, feed, maxBitrate);
    this.switchboard.emit('feeds');
  }

  inlet(mid: string) {
    const kind = this.slots.find((slot) => slot.mid === mid)?.type === 'audio' ? 'audio' : 'video';
    if (!this.inlets.has(mid))
      this.inlets.set(mid, { kind, takeLevel: () => (this.arriving(mid) ? this.level : 0) });
    return this.inlets.get(mid);
  }

  /** What really arrives at the inlet, if it is one of this peer's. */
  contentOf(inlet: Inlet | undefined) {
    const [mid] = [...this.inlets].find(([, each]) => each === inlet) ?? [];
    const feed = mid === undefined ? undefined : this.arriving(mid);
    return feed?.type === 'capture' ? feed.captureId : feed?.kind;
  }

  forward(mid: string, route: Route | null) {
    this.routes.set(mid, route);
    this.switchboard.emit('switched');
  }

  carrying(mid: string) {
    return this.routes.get(mid) ?? undefined;
  }
}

export async function openMeeting() {
  const network = new Network();
  const stage = new Stage();
  stage.on('problem', (error) => {
    throw error;
  });
  const peers = new Map<string, FakeForwardingPeer>();
  const { agent } = await network.agent('focus');

  /** A `plain` site agrees on no CLUE channel. */
  const join = async (name: string, options: SiteOptions & { plain?: boolean } = {}) => {
    const site = await openSite(network, name, options);
    if (options.plain) site.line.outgoing = (text) => text.replace('a=group:CLUE', 'a=group:NONE');
    const peer = new FakeForwardingPeer();
    peers.set(name, peer);
    const seated = new Promise<Seat>((resolve) =>
      agent.once('invite', (session) => {
        const call = Call.incoming(session, { peer, wishes: Stage.initialWishes });
        const connected = () => {
          if (call.state.phase.type !== 'connected') return;
          call.off('state', connected);
          resolve(stage.seat({ call, peer, name, anonymous: false }));
        };
        call.on('state', connected);
        call.answer();
      }),
    );
    site.dial('focus');
    await settle();
    const origin = (mid: string) =>
      [...peers].flatMap(([from, each]) => {
        const content = each.contentOf(peer.carrying(mid)?.inlet);
        return content ? `${from} ${content}` : [];
      })[0] ?? '-';
    return {
      site,
      peer,
      seat: await seated,
      /** The true origin of each stream of a kind, in the order of their capture ids. */
      gets: (kind: Feed['kind']) =>
        [...peer.feeds]
          .filter(([, feed]) => feed.kind === kind)
          .map(([mid, feed]) => ({ mid, id: feed.type === 'capture' ? feed.captureId : '' }))
          .sort((a, b) => a.id.localeCompare(b.id))
          .map(({ mid }) => origin(mid)),
      sends: () =>
        [...site.peer.feeds.values()]
          .flatMap((feed) => (feed.type === 'capture' ? feed.captureId : []))
          .sort(),
    };
  };
  return { stage, join };
}
