/** The media engine, on werift's STUN, DTLS and SCTP. */
import type { Logger } from 'pino';
import type { MediaEngine } from './engine';
import { Peer } from './peer';
import { makeCertificate } from './transport/dtls';
import { IceLite, type NetworkOptions } from './transport/ice';

export interface EngineOptions extends NetworkOptions {
  logger?: Logger;
}

/** A site can cause a fault with every packet, and must not fill the log. */
const MAX_FAULTS_LOGGED = 5;

export async function createWeriftEngine({ logger, ...network }: EngineOptions = {}): Promise<MediaEngine> {
  const certificate = await makeCertificate();
  const peers = new Set<Peer>();
  const releases = new Set<Promise<void>>();
  return {
    createPeer() {
      let faults = 0;
      const peer: Peer = new Peer({
        ice: new IceLite(network),
        certificate,
        fault(error) {
          if (faults++ < MAX_FAULTS_LOGGED) logger?.warn({ err: error }, "fault in a site's media");
        },
        closed(released) {
          peers.delete(peer);
          releases.add(released);
          void released.then(() => releases.delete(released));
        },
      });
      peers.add(peer);
      return peer;
    },
    async close() {
      for (const peer of peers) peer.close();
      await Promise.all(releases);
    },
  };
}
