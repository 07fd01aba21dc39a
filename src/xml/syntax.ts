/** The character-level productions of XML 1.0 and the error that reading raises. */

export type XmlFault = 'syntax' | 'doctype' | 'size' | 'depth';

export class XmlError extends Error {
  override readonly name = 'XmlError';

  constructor(
    readonly fault: XmlFault,
    readonly reason: string,
    readonly line?: number,
  ) {
    super(line === undefined ? reason : `line ${line}: ${reason}`);
  }
}

const NAME_START =
  'A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';

/** A name without a colon, as source for a regular expression with the `u` flag. */
export const NC_NAME = `[${NAME_START}][\\u0300-\\u036F${NAME_START}.0-9\\u00B7\\u203F\\u2040\\-]*`;

/** Everything outside the Char production (XML 1.0 §2.2), lone surrogates included. */
export const ILLEGAL_CHARACTERS = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const WHOLE_NAME = new RegExp(`^${NC_NAME}$`, 'u');
const REFERENCE = /&(?:#x([0-9a-fA-F]+);|#([0-9]+);|([A-Za-z][A-Za-z0-9]*);)?/g;
const ENTITIES = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);

export function isNcName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

export function utf8Length(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Shortens outside input for use in an error message. */
export function excerpt(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** Resolves entity and character references in one pass; `onBad` supplies the result for an illegal one. */
export function resolveReferences(
  raw: string,
  onBad: (reference: string, offset: number) => string = (reference) => reference,
): string {
  return raw.replace(
    REFERENCE,
    (whole, hex: string | undefined, decimal: string | undefined, name: string | undefined, at: number) => {
      if (name !== undefined) return ENTITIES.get(name) ?? onBad(whole, at);
      const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
      if (!(code <= 0x10ffff)) return onBad(whole, at);
      const character = String.fromCodePoint(code);
      return character.search(ILLEGAL_CHARACTERS) < 0 ? character : onBad(whole, at);
    },
  );
}
