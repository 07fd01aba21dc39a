import { Counter, Gauge, Registry } from 'prom-client';
import type { Focus } from './focus/focus';
import type { SipProxy } from './sip/proxy';

const GAUGES = [
  ['connections', 'Open SIP WebSockets'],
  ['bindings', 'Registered contacts'],
  ['transactions', 'SIP transactions held by the proxy'],
] as const;

function gauge(registry: Registry, name: string, help: string, read: () => number): Gauge {
  return new Gauge({
    name: `triptych_${name}`,
    help,
    registers: [registry],
    collect() {
      this.set(read());
    },
  });
}

/** A registry per server, since one process may run several. */
export function createFocusMetrics(focus: Focus): Registry {
  const registry = new Registry();
  gauge(registry, 'conferences', 'Conferences under way', () => focus.usage().conferences);
  gauge(
    registry,
    'conference_participants',
    'Sites in conferences, invited ones included',
    () => focus.usage().participants,
  );
  return registry;
}

export function createMetrics(proxy: SipProxy, focus: Focus): Registry {
  const registry = createFocusMetrics(focus);
  for (const [key, help] of GAUGES) gauge(registry, `sip_${key}`, help, () => proxy.usage()[key]);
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
