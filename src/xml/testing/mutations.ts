/** Seeded mutation fuzzing for any parser of text. It is in the lowest layer so that all can use it. */
import fc from 'fast-check';

const MARKS = [...'<>"\'\\/;:,=@?&%#[]{}* \t\r\n\0é\u2028\ud800', '\r\n', '\r\n\r\n', '%zz', '&#0;', '<!--'];
const WORDS = ['', '0', '-1', '1e999', '4294967296', 'NaN', 'null', '__proto__', 'constructor', 'tel:'];

const edit = fc.record({
  kind: fc.constantFrom('insert', 'cut', 'repeat', 'word', 'drop line', 'move line'),
  // Unbiased, or most edits would fall on the first few characters.
  at: fc.noBias(fc.nat(99_999)),
  length: fc.integer({ min: 1, max: 40 }),
  text: fc.constantFrom(...MARKS, ...WORDS),
});

/** One of the samples, with a few edits. */
export function mutationsOf(...samples: string[]): fc.Arbitrary<string> {
  const edits = fc.array(edit, { minLength: 1, maxLength: 4 });
  return fc.tuple(fc.constantFrom(...samples), edits).map(([sample, list]) =>
    list.reduce((whole, { kind, at, length, text }) => {
      const [before, after] = [whole.slice(0, at % (whole.length + 1)), whole.slice(at % (whole.length + 1))];
      if (kind === 'insert') return before + text + after;
      if (kind === 'cut') return before + after.slice(length);
      if (kind === 'repeat') return before + after.slice(0, length).repeat(length) + after;
      if (kind === 'word') return before + after.replace(/\b\w+/, text);
      const lines = whole.split('\n');
      const taken = lines.splice(at % lines.length, 1);
      if (kind === 'move line') lines.splice(length, 0, ...taken);
      return lines.join('\n');
    }, sample),
  );
}

/** Fails on any error but the parser's own, and unless some of the inputs were read and some refused. */
export function fuzz(
  samples: string[],
  read: (text: string) => unknown,
  isRefusal: (error: unknown) => boolean,
  numRuns = 1000,
): void {
  samples.forEach((sample) => read(sample));
  let refused = 0;
  fc.assert(
    fc.property(mutationsOf(...samples), (text) => {
      try {
        read(text);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        refused++;
      }
    }),
    { seed: 1, numRuns },
  );
  if (refused === 0 || refused === numRuns) throw new Error(`${refused} of ${numRuns} inputs were refused`);
}
