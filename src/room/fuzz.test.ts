import { it } from 'vitest';
import { describeWithStandards, example } from '../clue/testing/standards';
import { fuzz } from '../xml/testing/mutations';
import { readRoom, RoomError, writeRoom } from './file';

describeWithStandards('a damaged room file', () => {
  it('is read, or refused with its own error, as clueInfo and as JSON', { timeout: 30_000 }, () => {
    const xml = example('rfc8846-s27');
    fuzz([xml, writeRoom(readRoom(xml))], readRoom, (error) => error instanceof RoomError, 250);
  });
});
