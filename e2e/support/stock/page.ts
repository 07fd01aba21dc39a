/** A phone that knows nothing of CLUE: JsSIP as it comes, with a drawn camera and a tone. */
import { UA, WebSocketInterface } from 'jssip';
import type { RTCSession } from 'jssip/lib/RTCSession';
import type { RTCSessionEvent } from 'jssip/lib/UA';

export interface StockSettings {
  user: string;
  name?: string;
  password?: string;
  domain: string;
  webSocket: string;
  register: boolean;
  colour: [number, number, number];
  frequency: number;
}

export type StockState = 'idle' | 'calling' | 'ringing' | 'connected' | 'held';

declare global {
  interface Window {
    startPhone: typeof startPhone;
    phone: Awaited<ReturnType<typeof startPhone>>;
  }
}

function camera(colour: StockSettings['colour']): MediaStreamTrack[] {
  const canvas = Object.assign(document.createElement('canvas'), { width: 320, height: 180 });
  const context = canvas.getContext('2d');
  if (!context) throw new Error('No 2D canvas');
  let x = 0;
  setInterval(() => {
    context.fillStyle = `rgb(${colour.join()})`;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.fillStyle = 'white';
    context.fillRect((x = (x + 4) % canvas.width), 85, 10, 10);
  }, 66);
  return canvas.captureStream().getTracks();
}

function microphone(frequency: number): MediaStreamTrack[] {
  const context = new AudioContext();
  const tone = new OscillatorNode(context, { frequency });
  const output = context.createMediaStreamDestination();
  tone.connect(new GainNode(context, { gain: 0.3 })).connect(output);
  tone.start();
  return output.stream.getTracks();
}

function show(connection: RTCPeerConnection): void {
  const video = Object.assign(document.createElement('video'), { autoplay: true });
  const stream = new MediaStream();
  connection.addEventListener('track', ({ track }) => {
    stream.addTrack(track);
    video.srcObject ??= stream;
  });
  document.body.replaceChildren(video);
}

async function startPhone(settings: StockSettings) {
  const tracks = [...microphone(settings.frequency), ...camera(settings.colour)];
  const media = () => ({ mediaStream: new MediaStream(tracks.map((track) => track.clone())) });
  const setState = (state: StockState) => (document.body.dataset.call = state);
  const ua = new UA({
    sockets: [new WebSocketInterface(settings.webSocket)],
    uri: `sip:${settings.user}@${settings.domain}`,
    display_name: settings.name,
    password: settings.password,
    register: settings.register,
  });

  let current: RTCSession | undefined;
  const session = () => {
    if (!current) throw new Error('The stock phone has no call');
    return current;
  };
  ua.on('newRTCSession', ({ session }: RTCSessionEvent) => {
    current = session;
    setState(session.direction === 'incoming' ? 'ringing' : 'calling');
    if (session.connection) show(session.connection);
    else session.on('peerconnection', ({ peerconnection }) => show(peerconnection));
    const update = () => setState(Object.values(session.isOnHold()).includes(true) ? 'held' : 'connected');
    const end = ({ cause }: { cause: string }) => {
      if (session !== current) return;
      document.body.dataset.cause = cause;
      document.body.replaceChildren();
      setState('idle');
    };
    session
      .on('confirmed', update)
      .on('replaces', ({ accept }) => accept((next) => next.answer(media())))
      .on('hold', update)
      .on('unhold', update)
      .on('ended', end)
      .on('failed', end);
  });

  setState('idle');
  await new Promise<unknown>((resolve, reject) => {
    ua.on('registrationFailed', ({ cause }) => reject(new Error(`Registration failed: ${cause}`)));
    ua.on('disconnected', () => reject(new Error('The WebSocket closed')));
    if (settings.register) ua.on('registered', resolve);
    else ua.on('connected', resolve);
    ua.start();
  });

  const reoffer = (method: 'hold' | 'unhold') =>
    new Promise<void>((resolve, reject) => {
      if (!session()[method]({}, () => resolve())) reject(new Error(`JsSIP refused to ${method}`));
    });
  const phone = {
    call: (target: string) => void ua.call(target, media()),
    answer: () => session().answer(media()),
    hangUp: () => session().terminate(),
    hold: () => reoffer('hold'),
    resume: () => reoffer('unhold'),
  };
  return phone;
}

window.startPhone = startPhone;
