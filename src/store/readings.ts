import { BrowserPeer } from '../media/peer/browser-peer';
import { readingsBetween, type Reading } from '../media/peer/readings';
import { currentPhone } from './call';

/** Reports on the streams of the call on the page, until the returned function is called. */
export function watchReadings(everyMs: number, onReadings: (readings: Reading[]) => void): () => void {
  let last: { peer: BrowserPeer; report: RTCStatsReport } | undefined;
  let stopped = false;
  const look = async () => {
    const peer = currentPhone()?.call?.peer;
    if (!(peer instanceof BrowserPeer)) return;
    const report = await peer.stats();
    if (!report || stopped) return;
    if (last?.peer === peer) onReadings(readingsBetween(last.report, report));
    last = { peer, report };
  };
  const timer = setInterval(() => void look(), everyMs);
  return () => {
    stopped = true;
    clearInterval(timer);
  };
}
