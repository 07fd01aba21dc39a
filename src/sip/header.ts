/** Reading and writing header field values (RFC 3261 §7.3.1, §20.10, §25). */

export type Header = readonly [name: string, value: string];

export interface NameAddress {
  name: string;
  uri: string;
  /** Header field parameters by lower-case name; a flag has the value `''`. */
  parameters: ReadonlyMap<string, string>;
}

/** Splits at a separator that stands outside quotes and angle brackets. */
export function splitOutside(text: string, separator: string): string[] {
  const parts: string[] = [];
  let start = 0;
  let closer = '';
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (closer === '"' && char === '\\') i++;
    else if (closer) closer = char === closer ? '' : closer;
    else if (char === '"') closer = '"';
    else if (char === '<') closer = '>';
    else if (char === separator) {
      parts.push(text.slice(start, i).trim());
      start = i + 1;
    }
  }
  return [...parts, text.slice(start).trim()];
}

/** A quoted string. Line breaks and other control characters cannot stand in one and become spaces. */
export function quote(text: string): string {
  const printable = text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').replace(/\p{Cs}/gu, '\uFFFD');
  return `"${printable.replace(/["\\]/g, '\\$&')}"`;
}

export function unquote(text: string): string {
  return /^".*"$/s.test(text) ? text.slice(1, -1).replace(/\\(.)/gs, '$1') : text;
}

export function readPairs(pairs: readonly string[]): Map<string, string> {
  return new Map(
    pairs.filter(Boolean).map((pair) => {
      const [name = '', ...value] = pair.split('=');
      return [name.trim().toLowerCase(), unquote(value.join('=').trim())];
    }),
  );
}

/** Reads `value;name=x;flag`. */
export function readParameterized(text: string): { value: string; parameters: Map<string, string> } {
  const [value = '', ...pairs] = splitOutside(text, ';');
  return { value, parameters: readPairs(pairs) };
}

export function readNameAddress(text: string): NameAddress {
  const { value, parameters } = readParameterized(text);
  const open = value.lastIndexOf('<');
  if (open < 0 || !value.endsWith('>')) return { name: '', uri: value, parameters };
  return { name: unquote(value.slice(0, open).trim()), uri: value.slice(open + 1, -1).trim(), parameters };
}

export function writeNameAddress(uri: string, name = ''): string {
  return name ? `${quote(name)} <${uri}>` : `<${uri}>`;
}

/** An unguessable token for tags, Call-IDs and nonces. */
export function randomToken(length = 12): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(length)), (byte) => (byte % 32).toString(32)).join(
    '',
  );
}
