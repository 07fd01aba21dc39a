import iconv from 'iconv-lite';

/** Byte order marks (XML 1.0 appendix F), longest first. */
const SIGNATURES: [hex: string, encoding: string][] = [
  ['0000feff', 'UTF-32BE'],
  ['fffe0000', 'UTF-32LE'],
  ['efbbbf', 'UTF-8'],
  ['feff', 'UTF-16BE'],
  ['fffe', 'UTF-16LE'],
];

const EBCDIC_DECLARATION = '4c6fa794';
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;

/** The text of an XML file. Bytes that its encoding does not allow are an error, never a guess. */
export function decodeXml(bytes: Buffer): string {
  const { encoding, origin } = detect(bytes);
  const known: boolean = iconv.encodingExists(encoding) && !/^(base64|hex)$/i.test(encoding);
  const text = known ? iconv.decode(bytes, encoding, { stripBOM: false }) : decodeNatively(bytes, encoding);
  // A replacement character that encodes back to the same bytes was really in the file.
  const suspect = text.indexOf('\uFFFD');
  const unicode = known && /^(utf|gb18030)/i.test(encoding);
  if (suspect >= 0 && !(unicode && iconv.encode(text, encoding, { addBOM: false }).equals(bytes))) {
    const line = text.slice(0, suspect).split(/\r\n?|\n/).length;
    throw new Error(
      `line ${line}: the bytes are not valid ${encoding}, ${origin}; ` +
        'save the file as UTF-8, or name its real encoding in the XML declaration',
    );
  }
  return text;
}

/** For what iconv-lite lacks, such as ISO-2022-JP. */
function decodeNatively(bytes: Buffer, encoding: string): string {
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch (cause) {
    throw new Error(`line 1: the declared encoding "${encoding}" is not supported; save the file as UTF-8`, {
      cause,
    });
  }
}

function detect(bytes: Buffer): { encoding: string; origin: string } {
  const head = bytes.subarray(0, 4).toString('hex');
  if (head === EBCDIC_DECLARATION) throw new Error('EBCDIC is not supported; save the file as UTF-8');
  const shown = SIGNATURES.find(([mark]) => head.startsWith(mark))?.[1] ?? wideEncoding(head);
  if (shown) return { encoding: shown, origin: 'the encoding that the file begins in' };
  const declared = DECLARED.exec(bytes.toString('latin1', 0, 1024))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16 or UTF-32, whatever it says.
  if (declared && !/^(utf-?(16|32)|(iso-10646-)?ucs-?[24]|unicode$)/i.test(declared)) {
    return { encoding: declared, origin: 'the declared encoding' };
  }
  return { encoding: 'UTF-8', origin: 'the default encoding of XML' };
}

/** A document begins with an ASCII character, so the zero bytes round it give width and byte order. */
function wideEncoding(head: string): string | undefined {
  if (/^000000(?!00)/.test(head)) return 'UTF-32BE';
  if (/^(?!00)..000000/.test(head)) return 'UTF-32LE';
  if (/^00(?!00)/.test(head)) return 'UTF-16BE';
  return /^(?!00)..00/.test(head) ? 'UTF-16LE' : undefined;
}
