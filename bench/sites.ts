/** Sites in Node with the product's own SIP and CLUE, and made-up media, and the process that they load. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { Arrivals } from '../server/focus/media/arrivals';
import { extensionOf, type RtpPacket } from '../server/focus/media/packets/rtp';
import { ScriptedSite, vp8Payload } from '../server/focus/media/testing/scripted-site';
import { Call } from '../src/call/call';
import { Meeting } from '../src/call/meeting';
import { describeRoom } from '../src/clue/room';
import { select } from '../src/layout/select';
import { UserAgent } from '../src/sip/agent';

export function startSubject() {
  const child = fork(new URL('subject.js', import.meta.url), { execArgv: ['--expose-gc'] });
  return {
    async ask<Answer = number>(name: string, value?: unknown): Promise<Answer> {
      child.send([name, value]);
      return (await once(child, 'message'))[0][0];
    },
    stop: () => child.disconnect(),
  };
}

export type Subject = ReturnType<typeof startSubject>;

const FILLING = Buffer.alloc(1095);
const VOICE = Buffer.alloc(80);

/** Sends packets of 1,100 bytes, counts those that come, and gives transport-wide feedback as a browser does. */
export class Traffic {
  received = 0;
  private readonly spans = new Map<number, { first: number; last: number; count: number }>();
  private readonly counters = new Map<string, { sequence: number; frame: number }>();
  private readonly arrivals = new Arrivals();
  private readonly asked = new Set<number>();

  constructor(readonly peer: ScriptedSite) {
    peer.onPacket = (packet) => this.count(packet);
    peer.onReport = (report) => report.type === 'keyFrame' && this.asked.add(report.ssrc);
  }

  /** Gaps in the sequence numbers. */
  get lost(): number {
    return [...this.spans.values()].reduce(
      (sum, { first, last, count }) => sum + last - first + 1 - count,
      0,
    );
  }

  sendFrame(mid: string, packets: number): void {
    const counter = this.counterOf(mid);
    const key = this.asked.delete(this.peer.line(mid).ssrc) || counter.frame === 0;
    const timestamp = Math.round(90 * performance.now());
    for (let left = packets; left > 0; left--) {
      const payload = vp8Payload(counter.frame, key, FILLING);
      if (left < packets) payload[0] = 0x80;
      this.peer.sendRtp(mid, { sequence: counter.sequence++, timestamp, payload, marker: left === 1 });
    }
    counter.frame++;
  }

  sendVoice(mid: string, level: number): void {
    const sequence = this.counterOf(mid).sequence++;
    this.peer.sendRtp(mid, { sequence, timestamp: 960 * sequence, payload: VOICE, level });
  }

  sendFeedback(): void {
    for (const report of this.arrivals.takeReports()) this.peer.sendRtcp(report);
  }

  private counterOf(mid: string) {
    return this.counters.get(mid) ?? this.counters.set(mid, { sequence: 0, frame: 0 }).get(mid)!;
  }

  private count(packet: RtpPacket): void {
    const { ssrc, sequence } = packet;
    const span = this.spans.get(ssrc) ?? { first: sequence, last: sequence, count: 0 };
    this.spans.set(ssrc, span);
    span.last += Math.max(0, ((sequence - span.last) << 16) >> 16);
    span.count++;
    this.received++;
    const number = extensionOf(packet, 3);
    if (number) this.arrivals.note(number.readUInt16BE(), ssrc, performance.now());
  }
}

/** Joins a conference with its roster and floor, and returns once the CLUE channel is up. */
export async function joinSite(port: number, user: string, cameras: number, microphone = true) {
  const agent = new UserAgent({
    webSocket: `ws://127.0.0.1:${port}/sip`,
    connect: (url) => new WebSocket(url, 'sip'),
    domain: 'localhost',
    user,
    name: user,
  });
  agent.start();
  await new Promise((done) => agent.on('registration', ({ type }) => type === 'registered' && done(type)));
  const traffic = new Traffic(await ScriptedSite.create());
  const call = Call.dial(agent, 'sip:meet-bench@localhost', {
    peer: traffic.peer,
    wishes: {
      offered: describeRoom({ name: user, cameras, microphone }),
      basic: { audio: microphone, video: cameras > 0 },
      choose: (info, encodings, current) =>
        select(info, { screens: 1, encodings, current, layout: { type: 'speaker' } }).encodings,
    },
  });
  const seen = { messages: 0, largest: 0, at: performance.now() };
  const note = (way: string, text: string) => {
    if (way !== 'in' || !text.trim()) return;
    Object.assign(seen, {
      messages: seen.messages + 1,
      largest: Math.max(seen.largest, Buffer.byteLength(text)),
      at: performance.now(),
    });
  };
  agent.on('message', note);
  call.on('clue', note);
  if (!(await call.settled())) throw new Error(`${user} could not join: ${JSON.stringify(call.state.phase)}`);
  new Meeting(call, call.state.focus!, agent.uri, (uri) => new WebSocket(uri, 'bfcp'));
  await new Promise((done) => call.on('state', ({ clue }) => clue === 'active' && done(clue)));
  const leave = () => {
    call.hangUp();
    setTimeout(() => agent.stop(), 50);
  };
  return { call, traffic, seen, leave };
}

export type Joined = Awaited<ReturnType<typeof joinSite>>;

/** Runs a step at a steady rate, making up for late timers, until the returned function is called. */
export function every(ms: number, step: (count: number) => void): () => void {
  const started = performance.now();
  let count = 0;
  const timer = setInterval(() => {
    while (count < (performance.now() - started) / ms) step(count++);
  }, ms);
  return () => clearInterval(timer);
}
