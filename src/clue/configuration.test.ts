import { expect, it } from 'vitest';
import { checkConfiguration } from './configuration';
import type { ClueInfo } from './model';
import { capture, offer, on } from './testing/advertisements';

const content = { captureIds: [], sceneViewIds: ['all'] };
const base = offer(
  [
    ...['A', 'B', 'C', 'wide'].map((id) => capture(id)),
    capture('fixed', { mcc: { content } }),
    capture('free', { mcc: { content, allowSubsetChoice: true, maxCaptures: { count: 1, exact: false } } }),
    capture('hidden', { encodingGroupId: undefined }),
    capture('sound', { mediaType: 'audio', encodingGroupId: 'EG1' }),
  ],
  { all: ['A', 'B', 'C'] },
  3,
);
const info: ClueInfo = {
  ...base,
  encodingGroups: [...base.encodingGroups, { id: 'EG1', maxGroupBandwidth: 64_000, encodingIds: ['a1'] }],
  simultaneousSets: [
    { id: 'S1', ...content, sceneIds: [] },
    { id: 'S2', captureIds: ['A', 'wide'], sceneViewIds: [], sceneIds: [] },
  ],
};

it.each([
  [[], undefined],
  [['A:e3', 'B:e2', 'C:e1', 'sound:a1'], undefined],
  [['A:e1', 'wide:e2'], undefined],
  [['B:e1', 'wide:e2'], 303],
  [['nobody:e1'], 302],
  [['A:e9'], 302],
  [['A:a1'], 303],
  [['hidden:e1'], 303],
  [['A:e1', 'B:e1'], 303],
  [['A:e1', 'A:e2'], 303],
])('answers %j with the error %s', (pairs, code) => {
  expect(checkConfiguration(info, on(...pairs))?.code).toBe(code);
});

it.each([
  ['fixed', ['C', 'B', 'A'], undefined],
  ['fixed', ['A'], 405],
  ['A', ['B'], 405],
  ['free', ['A'], undefined],
  ['free', ['A', 'B'], 303],
  ['free', ['wide'], 302],
  ['free', ['nobody'], 302],
])('answers %s with the content %j with the error %s', (captureId, captureIds, code) => {
  const configuredContent = { captureIds, sceneViewIds: [] };
  expect(checkConfiguration(info, [{ captureId, encodingId: 'e1', configuredContent }])?.code).toBe(code);
});

it('expands a scene in a simultaneous set', () => {
  const set = { id: 'S3', mediaType: 'video', captureIds: [], sceneViewIds: [], sceneIds: ['CS1'] };
  const wider = { ...info, simultaneousSets: [...info.simultaneousSets, set] };
  expect(checkConfiguration(wider, on('B:e1', 'wide:e2'))).toBeUndefined();
});
