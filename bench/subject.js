// The process that is measured: the built server, or a bare werift forwarder. It answers its parent's requests.
import { getHeapCodeStatistics } from 'node:v8';
import { RTCPeerConnection, useVP8 } from 'werift';
import { serve } from '../dist/server/serve.js';

let source;

const requests = {
  serve: async () => (await serve({ port: 0, host: '127.0.0.1' })).port,

  /** The first site's video goes to each later one. As an ICE-lite agent, werift contacts no STUN server. */
  async answerBare(sdp) {
    const connection = new RTCPeerConnection({
      iceLite: true,
      iceServers: [],
      iceUseIpv6: false,
      iceAdditionalHostAddresses: ['127.0.0.1'],
      iceInterfaceAddresses: { udp4: '127.0.0.1' },
      codecs: { video: [useVP8()] },
    });
    const { sender, receiver } = connection.addTransceiver('video', { direction: 'sendrecv' });
    await connection.setRemoteDescription({ type: 'offer', sdp });
    await connection.setLocalDescription(await connection.createAnswer());
    if (source) await sender.replaceTrack(source);
    source ??= receiver.track;
    return connection.localDescription.sdp.replace(/^a=candidate:(?!.* 127\.0\.0\.1 ).*\r\n/gm, '');
  },

  cpuMs() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  },

  heap() {
    globalThis.gc();
    const all = process.memoryUsage().heapUsed;
    return { all, data: all - getHeapCodeStatistics().code_and_metadata_size };
  },
};

process.on('message', async ([name, value]) => process.send([await requests[name](value)]));
process.on('disconnect', () => process.exit());
