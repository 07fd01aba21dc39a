import { expect, test } from 'vitest';
import { markPausedLayers } from './simulcast';

test('a remote description marks the layers that are stopped, and no others', () => {
  const sdp = (first: string, second: string) =>
    `v=0\r\nm=video\r\na=mid:3\r\na=simulcast:recv ${first}\r\nm=video\r\na=simulcast:recv ${second}\r\na=mid:4\r\n`;
  const marked = markPausedLayers(sdp('0;1;2', '~0;1;~2'), (mid) => (mid === '3' ? ['0', '1', '2'] : ['2']));
  expect(marked).toBe(sdp('~0;~1;~2', '0;1;~2'));
});
