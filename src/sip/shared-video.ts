/** The form of the REFER by which a controller directs the SCC AS. See docs/shared-calls.md. */
import type { Dialog } from './dialog';
import { type Header, quote, readParameterized } from './header';
import type { Host } from './host';
import { type IncomingMessage, succeeded } from './message';

/** The option tag, which a server with an SCC AS lists in Supported. */
export const SHARED_VIDEO = 'shared-video';
export const SHARED_VIDEO_HEADER = 'Shared-Video';

export type SharingOrder = 'send' | 'release' | 'take-back';

/** In a re-INVITE from the SCC AS to the controller. */
export const DISPLAY_LEFT: Header = [SHARED_VIDEO_HEADER, 'left'];

/** In the INVITE to a display. The call's own two ends, which may share its address, then do not ring. */
export function videoOfCall(callId: string): Header {
  return [SHARED_VIDEO_HEADER, `of;call-id=${quote(callId)}`];
}

/** Require makes a far end refuse the REFER, should it ever get there. */
export function sharingHeaders(order: SharingOrder, dialog: Dialog): Header[] {
  return [
    ['Require', SHARED_VIDEO],
    [SHARED_VIDEO_HEADER, `${order};cseq=${Math.max(dialog.lastRemoteCseq, 0)}`],
  ];
}

/** `cseq` is the last that the controller has had from the far end. */
export function readSharing(message: IncomingMessage): { word: string; cseq: number; callId?: string } {
  const { value, parameters } = readParameterized(message.header(SHARED_VIDEO_HEADER.toLowerCase()) ?? '');
  return {
    word: value.toLowerCase(),
    cseq: Number(parameters.get('cseq')),
    callId: parameters.get('call-id'),
  };
}

/** Asked first, since some far ends ignore Require and would take the REFER for a transfer. */
export function serverSharesVideo(host: Host, domain: string): Promise<boolean> {
  return new Promise((resolve) =>
    host.send(host.newRequest('OPTIONS', `sip:${domain}`), {
      final: (outcome) => resolve(succeeded(outcome) && outcome.response.has('supported', SHARED_VIDEO)),
    }),
  );
}
