// What is never closed still matches, or the search would begin again at each quote or opening inside it.
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"?`;
const COMMENTS = new RegExp(String.raw`${STRING}|//[^\r\n]*|/\*[^]*?(?:\*/|$)`, 'g');
const TRAILING_COMMAS = new RegExp(String.raw`${STRING}|,(?=\s*[}\]])`, 'g');

/** JSON as editors save it: with a byte-order mark, in UTF-16, with comments or trailing commas. */
export function parseLenientJson(bytes: Uint8Array): unknown {
  // Blanking keeps the positions that JSON.parse reports.
  const blank = (match: string) =>
    match.startsWith('"') || (match.startsWith('/*') && !match.endsWith('*/'))
      ? match
      : match.replace(/[^\r\n]/g, ' ');
  const text = decode(bytes).replace(COMMENTS, blank).replace(TRAILING_COMMAS, blank);
  if (!text.trim()) throw new Error('the file is empty; write {} for the defaults');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`not valid JSON: ${causeOf((error as Error).message, text)}`, { cause: error });
  }
}

/** V8 gives a position, or else quotes up to ten characters on each side, which may be part of a secret. */
function causeOf(message: string, text: string): string {
  const onLine = (position: number) => ` on line ${text.slice(0, position).split('\n').length}`;
  return message
    .replace(/(?: in JSON)? at position (\d+).*/, (_, position: string) => onLine(Number(position)))
    .replace(
      /, (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s,
      (_, cut: string | undefined, quoted: string) =>
        cut ? onLine(text.indexOf(quoted) + 10) : ' near the start',
    )
    .replace(/\s+/g, ' ');
}

/** JSON starts with an ASCII character, so a zero byte gives UTF-16 away even without a mark. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if (first === 0xff || second === 0) encoding = 'utf-16le';
  else if (first === 0xfe || first === 0) encoding = 'utf-16be';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    throw new Error('the text is neither UTF-8 nor UTF-16; save it as UTF-8', { cause: error });
  }
}
