import { EventEmitter } from 'eventemitter3';
import type { Channel, ChannelEvents } from '../../call/media-peer';

/** The CLUE channel of RFC 8850 on a native data channel. */
export class DataChannel extends EventEmitter<ChannelEvents> implements Channel {
  private readonly channel: RTCDataChannel;

  constructor(connection: RTCPeerConnection, id: number) {
    super();
    this.channel = connection.createDataChannel('CLUE', { negotiated: true, id, protocol: 'CLUE' });
    this.channel.binaryType = 'arraybuffer';
    this.channel.addEventListener('open', () => this.emit('open'));
    this.channel.addEventListener('close', () => this.emit('close'));
    this.channel.addEventListener('message', ({ data }: MessageEvent<string | ArrayBuffer>) =>
      this.emit('message', typeof data === 'string' ? data : new Uint8Array(data)),
    );
  }

  send(text: string): void {
    if (this.channel.readyState === 'open') this.channel.send(text);
  }

  close(): void {
    this.channel.close();
  }
}
