/** The state of the call on the page, for the diagnostics panel and its export. */
import { version } from '../../../package.json';
import type { Reading } from '../../media/peer/readings';
import type { Direction, MediaKind } from '../../sdp/types';
import { useAccount } from '../account';
import { currentPhone } from '../call';
import { traced } from '../trace';
import { textOf, titleOf } from './messages';

export interface Mapping {
  mid: string;
  kind: MediaKind;
  direction: Direction;
  /** The label, on a CLUE-controlled m-line. */
  encoding?: string;
  capture?: string;
}

/** Each m-line, with its encoding and the capture that is configured on it. */
export function mappings(): Mapping[] {
  const call = currentPhone()?.call;
  if (!call) return [];
  return call.lines.map(({ mid, kind, direction, role }) => {
    const encoding = 'label' in role ? role.label : undefined;
    const capture =
      role.type === 'ours'
        ? call.sending.find(({ encodingId }) => encodingId === encoding)?.captureId
        : call.state.streams.find((stream) => stream.mid === mid)?.capture?.id;
    return { mid, kind, direction, encoding, capture };
  });
}

/** `seconds` holds the readings of each second, oldest first. */
export function exportReport(seconds: readonly (readonly Reading[])[]): string {
  const { user, config, registration } = useAccount.getState();
  const { phase, clue, hold, trouble, focus, remote } = currentPhone()?.call?.state ?? {};
  const report = {
    format: 'triptych-diagnostics',
    version: 1,
    app: version,
    browser: navigator.userAgent,
    exported: new Date(),
    account: { user, domain: config?.domain, registration: registration.type },
    call: phase && { phase, remote: remote?.uri, focus, clue, hold, trouble, lines: mappings() },
    streams: seconds,
    messages: traced().map((message) => ({
      at: new Date(message.at),
      protocol: message.protocol,
      way: message.way,
      title: titleOf(message),
      text: textOf(message),
    })),
  };
  return JSON.stringify(report, null, 2);
}
