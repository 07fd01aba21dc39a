import { EventEmitter } from 'eventemitter3';
import type { Connect, WebSocketLike } from '../../src/sip/socket';
import { serializeMessage } from './codec';
import type { Flow } from './flow';
import { randomToken } from './message';
import type { SipProxy } from './proxy';

/** Joins a user agent in this process to the proxy. It carries SIP text, as a WebSocket would, and is trusted. */
export function pipeTo(proxy: SipProxy, anchors?: Flow['anchors']): Connect {
  return () => {
    const events = new EventEmitter();
    let open = true;
    const later = (deliver: () => void): void => queueMicrotask(() => open && deliver());
    const flow: Flow = {
      id: randomToken(),
      transport: 'WS',
      serverName: '',
      trusted: true,
      anchors,
      send: (message) => later(() => events.emit('message', { data: serializeMessage(message).toString() })),
    };
    proxy.connect(flow);
    later(() => events.emit('open'));
    const send = (text: string): void =>
      later(() =>
        text.trim() ? proxy.receive(flow, Buffer.from(text)) : events.emit('message', { data: '\r\n' }),
      );
    const close = (): void =>
      later(() => {
        open = false;
        proxy.disconnect(flow);
      });
    return { binaryType: '', send, close, addEventListener: events.on.bind(events) } as WebSocketLike;
  };
}
