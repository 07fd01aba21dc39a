import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from '@playwright/test';
import { ScriptedSite } from '../server/focus/media/testing/scripted-site';
import { report } from './report';
import { every, type Joined, joinSite, startSubject, type Subject, Traffic } from './sites';

const RECEIVERS = 4;
const SITES = 25;
/** Rounds in which the code is still being compiled. */
const WARM_UP = 4;

const midsOf = ({ peer }: Traffic, kind: string) =>
  [...peer.feeds].flatMap(([mid, feed]) => (feed.kind === kind ? mid : []));
const total = (traffics: Traffic[], name: 'received' | 'lost') =>
  traffics.reduce((sum, each) => sum + each[name], 0);

async function quiet(sites: Joined[], ms = 400): Promise<void> {
  do await pause(ms / 4);
  while (sites.some(({ seen }) => performance.now() - seen.at < ms));
}

/** One site sends 1,000 packets a second for a second, and each of the others gets them. */
async function microsecondsPerPacket(
  subject: Subject,
  [sender, ...receivers]: Traffic[],
  mids: string[],
): Promise<number> {
  const [cpu, packets] = [await subject.ask('cpuMs'), total(receivers, 'received')];
  const stops = [
    every(20, () => mids.forEach((mid) => sender!.sendFrame(mid, 20))),
    every(100, () => receivers.forEach((each) => each.sendFeedback())),
  ];
  await pause(1000);
  stops.forEach((stop) => stop());
  await pause(30);
  return (1000 * ((await subject.ask('cpuMs')) - cpu)) / (total(receivers, 'received') - packets);
}

test('forwarding, against bare werift', async () => {
  const bare = startSubject();
  const traffics: Traffic[] = [];
  for (let count = 0; count <= RECEIVERS; count++) {
    const peer = await ScriptedSite.create();
    const linked = new Promise((done) => peer.once('link', done));
    const add = [{ kind: 'video', direction: 'sendrecv' }] as const;
    const { sdp } = await peer.offer({ directions: new Map(), add, restartIce: false });
    await peer.applyAnswer(await bare.ask<string>('answerBare', sdp));
    await linked;
    traffics.push(new Traffic(peer));
  }

  const focus = startSubject();
  const port = await focus.ask('serve');
  const sites: Joined[] = [];
  for (let count = 0; count <= RECEIVERS; count++)
    sites.push(await joinSite(port, `site${count}`, count === 0 ? 1 : 0, false));
  await quiet(sites, 2000);
  const forwarded = sites.map(({ traffic }) => traffic);
  const [baseline, samples] = [[], []] as [number[], number[]];
  for (let round = 0; round < WARM_UP + 11; round++) {
    baseline.push(await microsecondsPerPacket(bare, traffics, ['0']));
    samples.push(await microsecondsPerPacket(focus, forwarded, midsOf(forwarded[0]!, 'video')));
  }
  for (const each of [baseline, samples]) each.splice(0, WARM_UP);
  traffics.forEach(({ peer }) => peer.close());
  bare.stop();
  sites.forEach(({ leave }) => leave());
  focus.stop();
  report({ measure: 'Focus CPU per forwarded packet', unit: 'µs', samples, baseline, target: '≤ 1.25' });
});

test(`${SITES} scripted sites`, async () => {
  const focus = startSubject();
  const port = await focus.ask('serve');
  const sites: Joined[] = [];
  const told = () => sites.reduce((sum, { seen }) => sum + seen.messages, 0);
  const joins = new Map<number, { cpu: number[]; messages: number[] }>();
  for (let count = 1; count <= SITES; count++) {
    const costs = { cpu: [] as number[], messages: [] as number[] };
    joins.set(count, costs);
    for (let round = [5, SITES].includes(count) ? 7 : 1; round > 0; round--) {
      const [cpu, messages] = [await focus.ask('cpuMs'), told()];
      sites.push(await joinSite(port, `site${count}-${round}`, 3));
      await quiet(sites);
      costs.cpu.push((await focus.ask('cpuMs')) - cpu);
      costs.messages.push(told() - messages);
      if (round > 1) sites.pop()!.leave();
      if (round > 1) await pause(400).then(() => quiet(sites));
    }
  }
  const [few, many] = [joins.get(5)!, joins.get(SITES)!];
  const measure = `The ${SITES}th triple room's join, against the 5th`;
  report({
    measure: `${measure}: focus CPU`,
    unit: 'ms',
    samples: many.cpu,
    baseline: few.cpu,
    target: '≤ 5',
  });
  report({
    measure: `${measure}: messages`,
    unit: 'messages',
    samples: many.messages,
    baseline: few.messages,
    target: '≤ 5',
  });
  const largest = sites.map(({ seen }) => seen.largest / 1000);
  report({ measure: 'Largest message to a site', unit: 'kB', samples: largest, target: '≤ 262 kB' });

  const traffics = sites.map(({ traffic }) => traffic);
  const stop = every(20, (count) =>
    traffics.forEach((traffic, index) => {
      const speaks = index === Math.floor(count / 150) % SITES;
      for (const mid of midsOf(traffic, 'audio')) traffic.sendVoice(mid, speaks ? 30 : 100);
      if ((count + index) % 3 === 0) for (const mid of midsOf(traffic, 'video')) traffic.sendFrame(mid, 2);
      if ((count + index) % 5 === 0) traffic.sendFeedback();
    }),
  );
  await pause(4000);
  const [loss, rate, share] = [[], [], []] as [number[], number[], number[]];
  for (let round = 0; round < 5; round++) {
    const [cpu, lost, received] = [
      await focus.ask('cpuMs'),
      total(traffics, 'lost'),
      total(traffics, 'received'),
    ];
    await pause(3000);
    const packets = total(traffics, 'received') - received;
    loss.push((100 * (total(traffics, 'lost') - lost)) / packets);
    rate.push(packets / 3);
    share.push(((await focus.ask('cpuMs')) - cpu) / 30);
  }
  stop();
  expect(traffics.filter(({ received }) => received > 1000)).toHaveLength(SITES);
  sites.forEach(({ leave }) => leave());
  focus.stop();
  report({
    measure: `Loss with ${SITES} sites and a new speaker every 3 s`,
    unit: '%',
    samples: loss,
    target: '< 1%',
  });
  report({ measure: 'Packets forwarded meanwhile', unit: 'a second', samples: rate });
  report({ measure: 'Focus CPU meanwhile', unit: '% of a core', samples: share });
});

test('joins and leaves', async () => {
  const focus = startSubject();
  const port = await focus.ask('serve');
  const host = await joinSite(port, 'host', 1);
  let joins = 0;
  const heapAfter = async (count: number) => {
    while (joins < count) {
      const sites = await Promise.all(Array.from({ length: 5 }, () => joinSite(port, `site${joins++}`, 1)));
      await quiet([host], 120);
      sites.forEach(({ leave }) => leave());
    }
    // SIP keeps a finished transaction for 32 s.
    await pause(34_000);
    return focus.ask<{ all: number; data: number }>('heap');
  };
  const [few, many] = [await heapAfter(10), await heapAfter(500)];
  host.leave();
  focus.stop();
  for (const [part, measure] of [
    ['all', 'Focus heap after 500 joins and leaves, against 10'],
    ['data', 'The same without the machine code that V8 has compiled'],
  ] as const)
    report({
      measure,
      unit: 'MB',
      samples: [many[part] / 1e6],
      baseline: [few[part] / 1e6],
      target: '≤ 1.1',
    });
});
