import { measure, openTireless, placeCalls } from '../e2e/support/endurance';
import { test } from '../e2e/support/fixture';
import { report } from './report';

test('a hundred calls', async ({ context }) => {
  const pages = await openTireless(context);
  const heapsAfter = async (calls: number) => {
    await placeCalls(pages[1], calls);
    return (await Promise.all(pages.map(measure))).map(({ heap }) => heap / 1e6);
  };
  const [baseline, samples] = [await heapsAfter(10), await heapsAfter(90)];
  report({
    measure: 'Page heap after 100 calls, against 10',
    unit: 'MB',
    samples,
    baseline,
    target: '≤ 1.1',
  });
});
