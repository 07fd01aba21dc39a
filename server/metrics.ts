import { Counter, Gauge, Registry } from 'prom-client';
import type { SipProxy } from './sip/proxy';

const GAUGES = [
  ['connections', 'Open SIP WebSockets'],
  ['bindings', 'Registered contacts'],
  ['transactions', 'SIP transactions held by the proxy'],
] as const;

/** A registry per server, since one process may run several. */
export function createMetrics(proxy: SipProxy): Registry {
  const registry = new Registry();
  for (const [key, help] of GAUGES) {
    new Gauge({
      name: `triptych_sip_${key}`,
      help,
      registers: [registry],
      collect() {
        this.set(proxy.usage()[key]);
      },
    });
  }
  new Counter({
    name: 'triptych_sip_messages_total',
    help: 'SIP messages received',
    labelNames: ['kind'],
    registers: [registry],
    collect() {
      this.reset();
      for (const [kind, count] of Object.entries(proxy.counts)) this.inc({ kind }, count);
    },
  });
  return registry;
}
