import { expect, it } from 'vitest';
import { fuzz } from '../xml/testing/mutations';
import { MAX_SECTIONS } from './document';
import { Translator } from './translator';
import { SdpError } from './types';

const OFFER = `v=0
o=- 1 1 IN IP4 127.0.0.1
s=-
c=IN IP4 127.0.0.1
t=0 0
a=group:BUNDLE 0 1 2
a=group:CLUE 1 2
a=ice-ufrag:abcd
a=ice-pwd:abcdefghijklmnopqrstuv
a=fingerprint:sha-256 AA:BB
a=setup:actpass
m=audio 9 UDP/TLS/RTP/SAVPF 111 0
a=mid:0
a=rtcp-mux
a=rtpmap:111 opus/48000/2
a=fmtp:111 minptime=10
a=extmap:1 urn:ietf:params:rtp-hdrext:ssrc-audio-level
a=candidate:1 1 udp 1 127.0.0.1 9 typ host
a=curr:qos local none
a=des:qos mandatory local sendrecv
m=video 9 UDP/TLS/RTP/SAVPF 96 97 98
b=AS:500
a=mid:1
a=sendonly
a=label:enc1
a=rtcp-mux
a=rtpmap:96 VP8/90000
a=rtcp-fb:96 nack
a=rtpmap:97 rtx/90000
a=fmtp:97 apt=96
a=rtpmap:98 H264/90000
a=fmtp:98 packetization-mode=1;profile-level-id=42e01f
a=ssrc:1 cname:a
m=application 9 UDP/DTLS/SCTP webrtc-datachannel
a=mid:2
a=sctp-port:5000
a=dcmap:2 subprotocol="CLUE";ordered=true
m=application 9 TCP/WS/BFCP *
a=floorctrl:s-only
a=confid:1
a=userid:2
a=floorid:1 mstrm:enc1
a=websocket-uri:ws://localhost/bfcp
`.replaceAll('\n', '\r\n');

it('reads a damaged offer, or refuses it with its own error', { timeout: 30_000 }, () => {
  const read = (text: string) => new Translator().readOffer(text);
  fuzz([OFFER], read, (error) => error instanceof SdpError, 600);
});

it('refuses too many m-lines', () => {
  const many = OFFER + 'm=audio 0 RTP/AVP 0\r\n'.repeat(MAX_SECTIONS);
  expect(() => new Translator().readOffer(many)).toThrow(`over ${MAX_SECTIONS} m-lines`);
});
