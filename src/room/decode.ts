import { excerpt } from '../xml/syntax';
import { RoomError } from './error';

const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;

function encodingOf(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) return 'UTF-32';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'UTF-16BE';
  if (b === 0 || (a === 0xff && b === 0xfe)) return 'UTF-16LE';
  const declared = DECLARED.exec(String.fromCharCode(...bytes.subarray(0, 256)))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16 or UTF-32, whatever it says.
  return declared && !/^(utf-?(16|32)|ucs|unicode)/i.test(declared) ? declared : 'UTF-8';
}

/** The text of a file, by its byte order mark or XML declaration. Other encodings are never guessed. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const decode = (fatal: boolean) => new TextDecoder(encoding, { fatal }).decode(bytes);
  let lenient: string;
  try {
    lenient = decode(false);
  } catch {
    throw new RoomError('', `the encoding ${excerpt(encoding)} is not supported; save the file as UTF-8`);
  }
  try {
    return decode(true);
  } catch {
    const line = lenient.slice(0, lenient.indexOf('\uFFFD')).split(/\r\n?|\n/).length;
    throw new RoomError('', `line ${line} is not valid ${encoding}; save the file as UTF-8`);
  }
}
