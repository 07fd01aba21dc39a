import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from '../e2e/support/fixture';
import type { Site } from '../e2e/support/site';
import { addBusyCamera, countReception, heightAt } from '../e2e/support/streams';
import { report } from './report';

const SPELL_MS = 8000;

async function concealed(
  site: Site,
  during: () => Promise<unknown> = () => pause(SPELL_MS),
): Promise<number> {
  const count = await countReception(site);
  await during();
  return 100 * (await count()).soundConcealed;
}

test('a conference under load', async ({ context, openFragileSite }) => {
  await addBusyCamera(context);
  const [speaker, uplink] = await openFragileSite({ user: 'busy', call: 'meet-load', height: 270 });
  const [site, downlink] = await openFragileSite({ user: 'site', call: 'meet-load', demo: true, height: 90 });
  await speaker.join();
  await site.join();
  const until = async (small: boolean) => {
    const started = Date.now();
    await expect.poll(async () => (await heightAt(site)) < 270, { intervals: [100] }).toBe(small);
    return Date.now() - started;
  };
  await until(false);
  await pause(SPELL_MS);

  const names = ['adapt', 'recover', 'onset', 'capped', 'down', 'up'] as const;
  const { adapt, recover, onset, capped, down, up } = Object.fromEntries(
    names.map((name) => [name, [] as number[]]),
  );
  for (let round = 0; round < 3; round++) {
    downlink.cap = 1_000_000;
    onset.push(
      await concealed(site, () => Promise.all([pause(2000), until(true).then((ms) => adapt.push(ms))])),
    );
    capped.push(await concealed(site));
    downlink.cap = Infinity;
    recover.push(await until(false));
  }
  for (const [network, samples] of [
    [downlink, down],
    [uplink, up],
  ] as const) {
    network.loss = 0.05;
    for (let round = 0; round < 3; round++) samples.push(await concealed(site, () => pause(SPELL_MS / 2)));
    network.loss = 0;
  }
  report({ measure: 'A 1 Mbit/s cap to a smaller picture', unit: 'ms', samples: adapt });
  report({ measure: 'The cap lifted to the full picture', unit: 'ms', samples: recover });
  report({ measure: 'Sound concealed in the first 2 s of the cap', unit: '%', samples: onset });
  report({ measure: 'Sound concealed after that', unit: '%', samples: capped });
  report({ measure: 'Sound concealed with 5% loss at the listener', unit: '%', samples: down });
  report({ measure: 'Sound concealed with 5% loss at the speaker', unit: '%', samples: up });
});
