/** How each stream has fared between two looks at the browser's counters. */

export interface Reading {
  id: string;
  way: 'in' | 'out';
  mid: string;
  kind: string;
  rid?: string;
  /** In bits per second. */
  bitrate: number;
  packets: number;
  /** The share of packets that were lost, or had to be asked for again. */
  loss: number;
  framesPerSecond: number;
  freezes: number;
  width?: number;
  height?: number;
}

export type Grade = 'good' | 'fair' | 'poor';

type Counters = RTCInboundRtpStreamStats & RTCOutboundRtpStreamStats;
type Counter = {
  [Name in keyof Counters]-?: Counters[Name] extends number | undefined ? Name : never;
}[keyof Counters];

export function readingsBetween(before: RTCStatsReport, after: RTCStatsReport): Reading[] {
  return [...(after.values() as Iterable<Counters>)].flatMap((now) => {
    const then = before.get(now.id) as Counters | undefined;
    if (!then || !['inbound-rtp', 'outbound-rtp'].includes(now.type) || now.mid === undefined) return [];
    const grown = (...names: Counter[]) =>
      names.reduce((sum, name) => sum + Math.max(0, (now[name] ?? 0) - (then[name] ?? 0)), 0);
    const seconds = grown('timestamp') / 1000 || Infinity;
    const packets = grown('packetsReceived', 'packetsSent');
    const lost = Math.max(grown('packetsLost'), grown('nackCount'));
    return {
      id: now.id,
      way: now.type === 'inbound-rtp' ? 'in' : 'out',
      mid: now.mid,
      kind: now.kind,
      rid: now.rid,
      bitrate: (8 * grown('bytesReceived', 'bytesSent')) / seconds,
      packets,
      loss: lost / (packets + lost || 1),
      framesPerSecond: grown('framesDecoded', 'framesSent') / seconds,
      freezes: grown('freezeCount'),
      width: now.frameWidth,
      height: now.frameHeight,
    } satisfies Reading;
  });
}

/** Slides may stand still for as long as they like. */
export function gradeOf({ loss, framesPerSecond, freezes }: Reading, slides: boolean): Grade {
  if (loss > 0.1 || (!slides && framesPerSecond === 0)) return 'poor';
  return loss > 0.02 || (!slides && freezes > 0) ? 'fair' : 'good';
}
