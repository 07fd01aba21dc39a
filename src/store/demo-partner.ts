import { Call } from '../call/call';
import type { Chooser } from '../call/state';
import { select } from '../layout/select';
import { BrowserPeer } from '../media/peer/browser-peer';
import { Site, unmeasured } from '../media/site';
import { UserAgent } from '../sip/agent';
import { iceSettings } from './account';
import type { Config } from './config';
import { randomDigits } from './user-claim';

const REGISTRATION_WAIT_MS = 10_000;
/** Long enough for the caller's BYE to arrive, so that the call ends in the ordinary way. */
const FAREWELL_MS = 1000;

interface Options {
  config: Config;
  name: string;
  height: number;
  /** The one user whom it answers. */
  caller: string;
}

const choose: Chooser = (advertisement, encodings, current) =>
  select(advertisement, { screens: 3, encodings, current }).encodings;

/**
 * Registers a drawn triple room that answers by itself and plays nothing, until `signal` aborts.
 * Resolves to its URI, or to `null` if the server does not let it register.
 */
export async function startDemoPartner(options: Options, signal: AbortSignal): Promise<string | null> {
  if (signal.aborted) return null;
  const { config, name, height, caller } = options;
  const { webSocket, domain } = config;
  const user = `demo-${randomDigits()}${randomDigits()}`;
  const site = new Site();
  site.update({ ...unmeasured(3), height, name, user, drawn: true, muted: false, cameraOff: false });
  const agent = new UserAgent({ webSocket, domain, user, name });
  let call: Call | undefined;

  site.on('change', () => call?.wish(site.wishes));
  agent.on('invite', (session) => {
    if (call && call.state.phase.type !== 'ended') return session.reject(486);
    const peer = new BrowserPeer({ ...iceSettings(), sources: site });
    call = Call.incoming(session, { peer, wishes: { ...site.wishes, choose } });
    if (call.state.remote.user.toLowerCase() === caller.toLowerCase()) call.answer();
    else call.hangUp();
  });
  signal.addEventListener('abort', () => {
    site.close();
    setTimeout(() => {
      call?.hangUp();
      agent.stop();
    }, FAREWELL_MS);
  });

  return new Promise((resolve) => {
    setTimeout(() => resolve(null), REGISTRATION_WAIT_MS);
    agent.on('registration', ({ type }) => {
      if (type === 'registered') resolve(`sip:${user}@${domain}`);
      if (type === 'failed') resolve(null);
    });
    agent.start();
  });
}
