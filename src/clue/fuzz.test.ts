import { expect, it } from 'vitest';
import { select } from '../layout/select';
import { fuzz } from '../xml/testing/mutations';
import { ClueError } from './codes';
import type { ClueInfo } from './model';
import { MAX_CAPTURES, MAX_SETS } from './read-info';
import { readMessage } from './read-message';
import { describeRoom } from './room';
import { describeWithStandards, example } from './testing/standards';
import { writeDocument } from './write-message';

function read(text: string): void {
  const message = readMessage(text);
  if ('error' in message) throw message.error;
  if (message.kind === 'advertisement') select(message.info, { screens: 3 });
}

describeWithStandards('a damaged message', () => {
  it.each(['1-', '2-', '3-', '4-', '7-', '9-'])('like §10.%s is used, or refused with a code', (section) => {
    fuzz([example(`rfc8847-s10.${section}`)], read, (error) => error instanceof ClueError, 200);
  });
});

it('refuses an advertisement with too many captures or sets', () => {
  const room = describeRoom({ name: 'Room', cameras: 1, microphone: false })!;
  const { id, sceneId, mediaType } = room.captures[0]!;
  const many = <T>(length: number, item: T) => Array.from({ length }, (_, n) => ({ ...item, id: `x${n}` }));
  const advertise = (info: ClueInfo) =>
    writeDocument({ kind: 'advertisement', version: '1.0', sequence: 1, info });

  const simultaneousSets = many(MAX_SETS + 1, { captureIds: [id], sceneViewIds: [], sceneIds: [] });
  expect(() => read(advertise({ ...room, simultaneousSets }))).toThrow(`${MAX_SETS} simultaneous sets`);
  const capture = `<mediaCapture xmlns="urn:ietf:params:xml:ns:clue-info" captureID="c" mediaType="${mediaType}"><captureSceneIDREF>${sceneId}</captureSceneIDREF><nonSpatiallyDefinable>true</nonSpatiallyDefinable></mediaCapture>`;
  const crowded = advertise(room).replace(/<\/(\w+:)?mediaCaptures>/, `${capture.repeat(MAX_CAPTURES)}$&`);
  expect(() => read(crowded)).toThrow(`${MAX_CAPTURES} captures`);
});
