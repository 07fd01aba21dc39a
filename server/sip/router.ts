import { SHARED_VIDEO } from '../../src/sip/shared-video';
import { FACTORY, isFocusUser } from '../focus/names';
import { digest, formatToken, parseToken, type DialogEnd, type DialogToken } from './dialog-token';
import type { Flow } from './flow';
import { header, Refusal, tagOf, values, withTopValue, withValues, type SipRequest } from './message';
import type { Binding, Registrar } from './registrar';
import { canonicalUser, parseAddress, parseUri, type SipUri } from './syntax';

export interface Target {
  flow: Flow;
  request: SipRequest;
}

/** Decides on which connections a request goes on (RFC 3261 §16.4 to §16.6 step 4). */
export class Router {
  /** The way to the SCC AS, if there is one. */
  anchor?: Flow;

  constructor(
    private readonly domain: string,
    private readonly registrar: Registrar,
    private readonly flows: ReadonlyMap<string, Flow>,
  ) {}

  /** Within a dialog the Request-URI is a peer's Contact, even if that is a bare host name like ours. */
  isForServer(request: SipRequest, source: Flow): boolean {
    return !tagOf(request, 'To') && this.namesServer(parseUri(request.uri), source);
  }

  private namesServer(uri: SipUri | undefined, source: Flow): boolean {
    return uri?.user === '' && (uri.host === this.domain || uri.host === source.serverName);
  }

  /** At least one target, or else throws a Refusal. */
  targets(received: SipRequest, source: Flow): Target[] {
    const uri = parseUri(received.uri);
    if (!uri) throw new Refusal(416, 'Only SIP URIs are routed');
    // The client took this connection as its next hop, so the top Route means us, under whatever name.
    const [ownRoute, ...routes] = values(received, 'Route');
    const token = ownRoute ? parseToken(uriOf(ownRoute)?.user ?? '') : undefined;
    const request = withValues(received, 'Route', routes);

    if (ownRoute && token && tagOf(request, 'To')) {
      const { anchor } = this;
      if (anchor && source !== anchor && (directsAnchor(request) || anchor.anchors?.(request))) {
        // The SCC AS reaches both ends by the dialog's own route. The extension that was required ends here.
        const required = values(request, 'Require').filter((tag) => tag !== SHARED_VIDEO);
        const copy = withValues(withValues(request, 'Require', required), 'Record-Route', [ownRoute]);
        return [{ flow: anchor, request: copy }];
      }
      // RFC 6665 §4.3: a NOTIFY that overtakes the 200 sets up the subscriber's route set.
      const copy = request.method === 'NOTIFY' ? withTopValue(request, 'Record-Route', ownRoute) : request;
      return [{ flow: this.peerInDialog(request, uri, token), request: copy }];
    }
    if (!routes.every((route) => this.namesServer(uriOf(route), source))) {
      throw new Refusal(404, 'This server does not relay to other hosts');
    }
    const direct = withValues(request, 'Route', []);
    // The focus tells its conferences apart by the Request-URI, which therefore stays.
    const focus = this.focusFor(uri);
    if (focus) return [{ flow: focus.flow, request: this.recordRoute(direct, source, focus.flow, FACTORY) }];
    const bindings = this.locate(uri);
    if (bindings.length > 0) {
      return bindings.map(({ flow, user, contact }) => {
        // §16.6 step 2: headers are not allowed in a Request-URI.
        const retargeted = { ...direct, uri: contact.uri.replace(/\?[^@]*$/, '') };
        return { flow, request: this.recordRoute(retargeted, source, flow, user) };
      });
    }
    // A new request along the route of a dialog reaches its other end, even if that never registered.
    const peer = token && uri.host !== this.domain ? this.otherEnd(token, source) : undefined;
    if (peer) return [{ flow: peer, request: this.recordRoute(direct, source, peer, '') }];
    if (uri.host === this.domain || uri.host.endsWith('.invalid')) throw new Refusal(480, 'Not online');
    throw new Refusal(404, `This server reaches users of ${this.domain} only`);
  }

  private focusFor(uri: SipUri): Binding | undefined {
    return uri.host === this.domain && isFocusUser(canonicalUser(uri))
      ? this.registrar.ofUser(FACTORY)[0]
      : undefined;
  }

  private locate(uri: SipUri): Binding[] {
    const ofUser = uri.host === this.domain ? this.registrar.ofUser(canonicalUser(uri)) : [];
    return ofUser.length > 0 ? ofUser : this.registrar.ofContact(uri).slice(0, 1);
  }

  /** A registration outranks the dialog's first connection, which may be dead and still look open. */
  private peerInDialog(request: SipRequest, uri: SipUri, token: DialogToken): Flow {
    const fromCaller = digest(request, tagOf(request, 'From') ?? '') === token.callerTag;
    const end = fromCaller ? token.callee : token.caller;
    const bindings = this.registrar.ofContact(uri).filter(({ user }) => digest(request, user) === end.user);
    const binding = bindings.find(({ flow }) => flow.id === end.flowId) ?? bindings.at(-1);
    // After a restart the focus is on another connection, and can say that it has lost the dialog.
    const flow = binding?.flow ?? this.flows.get(end.flowId) ?? this.focusFor(uri)?.flow;
    // Neither 408 nor 481, which would end a dialog that the peer may yet come back to (§12.2.1.2).
    if (!flow) throw new Refusal(480, 'The other party is not connected');
    return flow;
  }

  private otherEnd({ caller, callee }: DialogToken, source: Flow): Flow | undefined {
    if (caller.flowId === source.id) return this.flows.get(callee.flowId);
    return callee.flowId === source.id ? this.flows.get(caller.flowId) : undefined;
  }

  private recordRoute(request: SipRequest, source: Flow, target: Flow, callee: string): SipRequest {
    if (tagOf(request, 'To')) return request;
    const end = (flow: Flow, user: string): DialogEnd => ({ flowId: flow.id, user: digest(request, user) });
    const token = formatToken({
      callerTag: digest(request, tagOf(request, 'From') ?? ''),
      caller: end(source, this.callerOf(request, source)),
      callee: end(target, callee),
    });
    return withTopValue(request, 'Record-Route', `<sip:${token}@${this.domain};transport=ws;lr>`);
  }

  /** The owner of the Contact comes before From, which may be anonymous. */
  private callerOf(request: SipRequest, source: Flow): string {
    const contact = uriOf(values(request, 'Contact')[0]);
    const binding = contact && this.registrar.ofContact(contact).find(({ flow }) => flow === source);
    const from = uriOf(header(request, 'From'));
    return binding?.user ?? (from ? canonicalUser(from) : '');
  }
}

export function directsAnchor(request: SipRequest): boolean {
  return request.method === 'REFER' && values(request, 'Require').includes(SHARED_VIDEO);
}

function uriOf(address: string | undefined): SipUri | undefined {
  return address === undefined ? undefined : parseUri(parseAddress(address).uri);
}
