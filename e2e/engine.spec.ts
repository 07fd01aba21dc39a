/** Chromium straight against the focus's media engine, with no SIP in between. */
import { expect, test } from '@playwright/test';
import { findChromium } from '../scripts/chromium.js';
import { createWeriftEngine } from '../server/focus/media/werift-engine';

declare const rig: {
  connection: RTCPeerConnection;
  channel: RTCDataChannel;
  describe(): Promise<string>;
  shown(): { colour: string; height: number; csrc?: number; audioCsrc?: number };
};

// As on a laptop, the browser gathers no loopback candidates and hides its addresses behind mDNS names.
test.use({
  launchOptions: {
    executablePath: findChromium(),
    args: ['--disable-background-networking', '--autoplay-policy=no-user-gesture-required'],
  },
});

/** Sends a tone on m-line 0, red in 720p on 1 and blue in 180p on 2, and shows what comes back on 1. */
function buildRig() {
  const connection = new RTCPeerConnection();
  const sound = new AudioContext();
  const [tone, output] = [sound.createOscillator(), sound.createMediaStreamDestination()];
  tone.connect(output);
  tone.start();
  const audio = connection.addTransceiver(output.stream.getTracks()[0]!).receiver;
  const camera = (colour: string, height: number) => {
    const canvas = Object.assign(document.createElement('canvas'), { width: (height * 16) / 9, height });
    const context = canvas.getContext('2d')!;
    context.fillStyle = colour;
    setInterval(() => context.fillRect(0, 0, canvas.width, height), 100);
    const { sender, receiver } = connection.addTransceiver(canvas.captureStream().getTracks()[0]!);
    // Otherwise Chromium starts a step or two smaller whatever the link, and takes many seconds per step.
    void sender.setParameters({ ...sender.getParameters(), degradationPreference: 'maintain-resolution' });
    return receiver;
  };
  const picture = camera('#f00', 720);
  camera('#00f', 180);
  const video = document.body.appendChild(document.createElement('video'));
  video.srcObject = new MediaStream([audio.track, picture.track]);
  void video.play();
  const channel = connection.createDataChannel('CLUE', { negotiated: true, id: 2 });
  channel.onmessage = ({ data }) => channel.send(data);
  const probe = new OffscreenCanvas(1, 1).getContext('2d')!;
  const made: typeof rig = {
    connection,
    channel,
    async describe() {
      await connection.setLocalDescription();
      return connection.localDescription!.sdp;
    },
    shown() {
      probe.drawImage(video, 0, 0, 1, 1);
      const levels = [...probe.getImageData(0, 0, 1, 1).data.slice(0, 3)];
      return {
        colour: levels.map((level) => Math.round(level / 17).toString(16)).join(''),
        height: video.videoHeight,
        csrc: picture.getContributingSources()[0]?.source,
        audioCsrc: audio.getContributingSources()[0]?.source,
      };
    },
  };
  Object.assign(window, { rig: made });
}

test('forwards 720p, switches source, goes black and survives new offers', async ({ page }) => {
  const engine = await createWeriftEngine();
  try {
    const peer = engine.createPeer();
    const channel = peer.openChannel(2);
    const long = 'x'.repeat(256 * 1024);
    let echo: unknown;
    channel.on('open', () => channel.send(long)).on('message', (data) => (echo = data));
    const tell = (type: RTCSdpType, sdp: string) =>
      page.evaluate((description) => rig.connection.setRemoteDescription(description), { type, sdp });
    const describe = () => page.evaluate(() => rig.describe());
    const shown = () => expect.poll(() => page.evaluate(() => rig.shown()), { intervals: [100] });
    const route = (to: string, from: string, sourceId: number) =>
      peer.forward(to, { inlet: peer.inlet(from)!, sourceId });

    await page.evaluate(buildRig);
    await tell('answer', await peer.answer(await describe(), new Map()));
    peer.send('0', { type: 'basic', kind: 'audio' });
    peer.send('1', { type: 'basic', kind: 'video' });
    route('0', '0', 7);
    route('1', '1', 11);
    await shown().toEqual({ colour: 'f00', height: 720, csrc: 11, audioCsrc: 7 });
    expect(peer.inlet('0')!.takeLevel()).toBeGreaterThan(80);
    await expect.poll(() => echo === long).toBe(true);

    route('1', '2', 22);
    await shown().toMatchObject({ colour: '00f', height: 180, csrc: 22 });
    peer.forward('1', null);
    await shown().toMatchObject({ colour: '000', csrc: 0 });

    // Each side in turn stops the tagged m-line, which makes Chromium move to a new transport.
    await page.evaluate(() => rig.connection.getTransceivers()[0]!.stop());
    await tell('answer', await peer.answer(await describe(), new Map()));
    route('1', '2', 33);
    await shown().toMatchObject({ colour: '00f', csrc: 33 });

    await page.evaluate(() => rig.connection.restartIce());
    await tell('answer', await peer.answer(await describe(), new Map()));
    route('1', '1', 44);
    await shown().toMatchObject({ colour: 'f00', csrc: 44 });

    const { sdp } = await peer.offer({ directions: new Map([['1', 'stopped']]), add: [], restartIce: false });
    await tell('offer', sdp);
    await peer.applyAnswer(await describe());
    channel.send('still here');
    await expect.poll(() => echo === 'still here').toBe(true);
    await tell('answer', await peer.answer(await describe(), new Map()));
  } finally {
    await engine.close();
  }
});

test('connects as the offerer and the DTLS server', async ({ page }) => {
  const engine = await createWeriftEngine();
  try {
    const peer = engine.createPeer();
    const add = [{ kind: 'video', direction: 'sendrecv' }] as const;
    const { sdp } = await peer.offer({ directions: new Map(), add, restartIce: false });
    peer.send('0', { type: 'basic', kind: 'video' });
    peer.forward('0', { inlet: peer.inlet('0')!, sourceId: 5 });
    const answer = await page.evaluate(async (sdp) => {
      const connection = new RTCPeerConnection();
      const context = document.createElement('canvas').getContext('2d')!;
      setInterval(() => context.fillRect(0, 0, 300, 150), 100);
      connection.addTrack(context.canvas.captureStream().getTracks()[0]!);
      const video = document.body.appendChild(document.createElement('video'));
      connection.ontrack = ({ streams }) => Object.assign(video, { srcObject: streams[0], autoplay: true });
      await connection.setRemoteDescription({ type: 'offer', sdp });
      await connection.setLocalDescription();
      return connection.localDescription!.sdp;
    }, sdp);
    await peer.applyAnswer(answer);
    await expect(page.locator('video')).toHaveJSProperty('videoWidth', 300);
  } finally {
    await engine.close();
  }
});
