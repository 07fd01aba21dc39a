import { it } from 'vitest';
import { describeWithStandards, example } from '../clue/testing/standards';
import { fuzz } from '../xml/testing/mutations';
import { Roster } from './roster';

describeWithStandards('a damaged conference document', () => {
  it.each(['rfc4575-s7.1', 'rfc4575-s7.2'])('like %s is read, or refused with its cause', (name) => {
    const isOwn = (error: unknown) => !(error instanceof TypeError || error instanceof RangeError);
    fuzz([example(name)], (text) => new Roster().apply(text), isOwn, 150);
  });
});
