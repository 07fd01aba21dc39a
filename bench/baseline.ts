/** The least page that makes a video call on stock JsSIP. It takes `user`, `call` and `room` as the app does. */
import { UA, WebSocketInterface } from 'jssip';
import type { RTCSession } from 'jssip/lib/RTCSession';
import type { RTCSessionEvent } from 'jssip/lib/UA';

function show(connection: RTCPeerConnection, wall: HTMLElement): void {
  connection.addEventListener('track', ({ track }) => {
    const player = wall.appendChild(document.createElement(track.kind === 'video' ? 'video' : 'audio'));
    Object.assign(player, { autoplay: true, srcObject: new MediaStream([track]) });
    player.style.flex = '1 1 0';
    player.style.minWidth = '0';
  });
}

/** The same picture size as the app sends. */
function keepSize(connection: RTCPeerConnection): void {
  for (const sender of connection.getSenders().filter(({ track }) => track?.kind === 'video')) {
    void sender.setParameters({ ...sender.getParameters(), degradationPreference: 'maintain-resolution' });
  }
}

async function start(): Promise<void> {
  const query = new URLSearchParams(location.search);
  const { body } = document;
  const mediaStream = await navigator.mediaDevices.getUserMedia({ audio: true });
  for (let camera = 0; camera < (query.get('room') === 'triple' ? 3 : 1); camera++) {
    for (const track of (await navigator.mediaDevices.getUserMedia({ video: true })).getTracks())
      mediaStream.addTrack(track);
  }
  body.innerHTML =
    '<button>Call</button><button>Hang up</button><div data-screen="0" style="display:flex"></div>';
  const [call, hangUp, wall] = body.children as unknown as [HTMLElement, HTMLElement, HTMLElement];
  const agent = new UA({
    sockets: [new WebSocketInterface(`ws://${location.host}/sip`)],
    uri: `sip:${query.get('user')}@localhost`,
  });

  let current: RTCSession | undefined;
  agent.on('newRTCSession', ({ session }: RTCSessionEvent) => {
    current = session;
    if (session.connection) show(session.connection, wall);
    else session.on('peerconnection', ({ peerconnection }) => show(peerconnection, wall));
    session.on('accepted', () => keepSize(session.connection));
    session.on('ended', () => {
      wall.replaceChildren();
      body.dataset.call = 'idle';
    });
    body.dataset.call = 'connected';
    if (session.direction === 'incoming') session.answer({ mediaStream });
  });
  call.onclick = () => agent.call(`sip:${query.get('call')}@localhost`, { mediaStream });
  hangUp.onclick = () => current?.terminate();
  agent.on('registered', () => (body.dataset.registration = 'registered'));
  agent.start();
}

void start();
