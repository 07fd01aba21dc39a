import { EventEmitter } from 'eventemitter3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Channel } from './media-peer';
import { PictureSizes } from './picture-sizes';

function open(speaksFirst: boolean) {
  const sent: string[] = [];
  const channel = Object.assign(new EventEmitter(), {
    send: (text: string) => sent.push(text),
    close() {},
  }) as Channel;
  const sizes = new PictureSizes(channel, speaksFirst, () => {});
  channel.emit('open');
  return { sizes, channel, sent };
}

test('a focus says nothing until it has heard, and nothing twice', () => {
  const { sizes, channel, sent } = open(false);
  sizes.tell([['4', 180]]);
  expect(sent).toEqual([]);
  channel.emit('message', '{"7":360,"8":null}');
  sizes.tell([['4', 180]]);
  expect(sent).toEqual(['{"4":180}']);
  expect(['7', '8', '9'].map((mid) => sizes.wanted(mid))).toEqual([360, Infinity, Infinity]);
});

test('any message leaves a number for every m-line', () => {
  const { sizes, channel } = open(true);
  fc.assert(
    fc.property(fc.oneof(fc.json(), fc.string(), fc.uint8Array()), (data) => {
      channel.emit('message', data);
      expect(sizes.wanted('0')).toBeTypeOf('number');
    }),
    { seed: 1 },
  );
});
