import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { DAMAGED_KEY, inForce, KIOSK_KEY, loadKiosk, type Saved } from './saved';
import { DEFAULTS, keep, NO_GUESSES, setPin, storage, tryPin, useKiosk } from './state';

const saved: Saved = {
  version: 1,
  link: { user: 'x' },
  own: DEFAULTS,
  fleet: {},
  pin: null,
  guesses: NO_GUESSES,
};
const items = new Map<string, string>();

beforeEach(() => {
  items.clear();
  vi.stubGlobal('localStorage', {
    getItem: (key: string) => items.get(key) ?? null,
    setItem: items.set.bind(items),
  });
});
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

it('never overwrites the settings of a later release', () => {
  items.set(KIOSK_KEY, '{"version":2}');
  keep(saved);
  expect(useKiosk.getState().fault).toBe('newer');
  expect(items.get(KIOSK_KEY)).toBe('{"version":2}');
});

it('keeps a copy of damaged settings', () => {
  items.set(KIOSK_KEY, '{"vers');
  expect(loadKiosk(storage)).toEqual({ saved: null, fault: 'damaged' });
  keep(saved);
  expect(items.get(DAMAGED_KEY)).toBe('{"vers');
  expect(loadKiosk(storage).saved).toEqual(saved);
});

it('puts the fleet first, and lets nobody in until it is known', () => {
  const own = { ...DEFAULTS, muted: true, conference: 'meet-a' };
  expect(inForce({ own, fleet: { answer: 'list', pin: true } })).toEqual({ ...own, answer: 'list' });
  expect(inForce({ own, fleet: null })).toMatchObject({ answer: 'ask', conference: '' });
});

it('stores no plain PIN, and slows guessing across a reload', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  keep(saved);
  await setPin('918273645');
  expect(items.get(KIOSK_KEY)).not.toContain('918273645');
  for (const pin of ['1111', '2222', '3333']) expect(await tryPin(pin)).toEqual({ type: 'wrong' });
  useKiosk.setState(loadKiosk(storage));
  expect(await tryPin('918273645')).toEqual({ type: 'wait', seconds: 5 });
  vi.advanceTimersByTime(5000);
  expect(await tryPin('918273645')).toEqual({ type: 'right' });
}, 30_000);
