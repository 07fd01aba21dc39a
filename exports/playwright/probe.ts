/** What a test can observe inside a page, whichever client runs there. */

export interface ChannelMessage {
  direction: 'sent' | 'received';
  text: string;
  /** Milliseconds since the epoch. */
  time: number;
  /** An index into `connections`. */
  connection: number;
}

export interface Probe {
  /** In order of creation, closed ones included. */
  connections: RTCPeerConnection[];
  clue: ChannelMessage[];
  /** Every element that was given a stream, whether or not it is in the document. */
  players: Set<HTMLMediaElement>;
  /** A copy of what each audio context sends to the loudspeakers. */
  speakers: Map<AudioContext, MediaStreamAudioDestinationNode>;
}

declare global {
  interface Window {
    triptychProbe: Probe;
  }
}

/** An init script: it is sent to the page as text, so it can refer to nothing outside itself. */
export function installProbe(): void {
  if (window.triptychProbe) return;
  const probe: Probe = { connections: [], clue: [], players: new Set(), speakers: new Map() };
  window.triptychProbe = probe;

  const watch = (channel: RTCDataChannel, connection: number) => {
    if (channel.protocol.toUpperCase() !== 'CLUE') return;
    const record = (direction: ChannelMessage['direction'], data: unknown) => {
      const binary = data instanceof ArrayBuffer || ArrayBuffer.isView(data);
      const text = binary ? new TextDecoder().decode(data) : String(data);
      probe.clue.push({ direction, text, time: Date.now(), connection });
    };
    channel.addEventListener('message', (event) => record('received', event.data));
    const send = channel.send.bind(channel) as (data: unknown) => void;
    channel.send = (data: unknown) => {
      send(data);
      record('sent', data);
    };
  };

  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(configuration?: RTCConfiguration) {
      super(configuration);
      const index = probe.connections.push(this) - 1;
      this.addEventListener('datachannel', (event) => watch(event.channel, index));
    }

    override createDataChannel(label: string, init?: RTCDataChannelInit): RTCDataChannel {
      const channel = super.createDataChannel(label, init);
      watch(channel, probe.connections.indexOf(this));
      return channel;
    }
  };

  const srcObject = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, 'srcObject');
  Object.defineProperty(HTMLMediaElement.prototype, 'srcObject', {
    ...srcObject,
    set(this: HTMLMediaElement, source: MediaProvider | null) {
      srcObject?.set?.call(this, source);
      if (source) probe.players.add(this);
      else probe.players.delete(this);
    },
  });

  for (const method of ['connect', 'disconnect'] as const) {
    const original = AudioNode.prototype[method] as (this: AudioNode, ...args: unknown[]) => unknown;
    Object.defineProperty(AudioNode.prototype, method, {
      value(this: AudioNode, ...args: unknown[]) {
        const result = original.apply(this, args);
        const { context } = this;
        if (args[0] === context.destination && context instanceof AudioContext) {
          const copy = probe.speakers.get(context) ?? context.createMediaStreamDestination();
          probe.speakers.set(context, copy);
          original.call(this, copy, ...args.slice(1));
        }
        return result;
      },
    });
  }
}
