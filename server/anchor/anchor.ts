import type { Logger } from 'pino';
import { UserAgent } from '../../src/sip/agent';
import { dialogKey } from '../../src/sip/dialog';
import { assertedParty } from '../../src/sip/identity';
import type { IncomingRequest } from '../../src/sip/message';
import { readReferral } from '../../src/sip/refer';
import { readSharing } from '../../src/sip/shared-video';
import { isFocusUser } from '../focus/names';
import { header, type SipRequest, tagOf } from '../sip/message';
import { pipeTo } from '../sip/pipe';
import type { SipProxy } from '../sip/proxy';
import { userOf } from '../../src/sip/address';
import { AnchoredCall, refuse } from './anchored-call';

const MAX_CALLS = 500;
/** RFC 3261 §8.1.1.5 */
const MAX_CSEQ = 2 ** 31;

/** The SCC AS. It steps into a call at the controller's first REFER, and other calls never reach it. */
export class Anchor {
  readonly agent: UserAgent;
  private readonly calls = new Set<AnchoredCall>();

  constructor(
    proxy: SipProxy,
    domain: string,
    private readonly logger: Logger,
  ) {
    const connect = pipeTo(proxy, (request) => this.anchors(request));
    this.agent = new UserAgent({
      webSocket: `ws://${domain}/sip`,
      connect,
      domain,
      user: 'scc-as',
      name: '',
    });
    this.agent.on('stray', (request) => this.referred(request));
    this.agent.start({ register: false });
  }

  get size(): number {
    return this.calls.size;
  }

  close(): void {
    for (const call of this.calls) call.close();
    this.agent.stop();
  }

  private anchors(request: SipRequest): boolean {
    if (this.agent.dialogs.size === 0) return false;
    const [localTag = '', remoteTag = ''] = [tagOf(request, 'To'), tagOf(request, 'From')];
    return this.agent.dialogs.has(
      dialogKey({ callId: header(request, 'Call-ID') ?? '', localTag, remoteTag }),
    );
  }

  private referred(request: IncomingRequest): void {
    const { word, cseq } = readSharing(request);
    if (request.method !== 'REFER' || !word) return void request.reply(481);
    if (word !== 'send' || !assertedParty(request))
      return refuse(request, 403, 'only the controller may do this');
    if (
      !readReferral(request) ||
      !request.contact ||
      !Number.isInteger(cseq) ||
      cseq < 0 ||
      cseq >= MAX_CSEQ
    ) {
      return refuse(request, 400, 'the REFER lacks a Refer-To, a Contact or a cseq');
    }
    if (isFocusUser(userOf(request.uri))) return refuse(request, 501, 'a conference cannot be shared');
    if (this.calls.size >= MAX_CALLS) return refuse(request, 503, 'too many calls are shared');
    const call = new AnchoredCall(this.agent, request, this.logger);
    this.calls.add(call);
    call.once('ended', () => this.calls.delete(call));
  }
}
