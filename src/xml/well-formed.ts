import { excerpt, ILLEGAL_CHARACTERS, NC_NAME, resolveReferences, XmlError, type XmlFault } from './syntax';

const S = '[ \\t\\n]';
const NAME = `${NC_NAME}(?::${NC_NAME})?`;
const pseudoAttribute = (name: string, value: string) => `${S}+${name}${S}*=${S}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `<\\?xml${pseudoAttribute('version', '1\\.[0-9]+')}(?:${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${pseudoAttribute('standalone', '(?:yes|no)')})?${S}*\\?>`,
  'y',
);
const INSTRUCTION = new RegExp(`<\\?(${NC_NAME})(?=${S}|\\?>)`, 'uy');
const START_TAG = new RegExp(`<(${NAME})`, 'uy');
const ATTRIBUTE = new RegExp(`${S}+(${NAME})${S}*=${S}*(?:"([^<"]*)"|'([^<']*)')`, 'uy');
const START_TAG_END = new RegExp(`${S}*(/?)>`, 'y');
const END_TAG = new RegExp(`</(${NAME})${S}*>`, 'uy');

export interface CheckedDocument {
  /** The root element, without comments and processing instructions. */
  markup: string;
  /** The line of each start tag, in document order. */
  lines: number[];
}

/**
 * Checks a document (line ends already normalised) in one pass. fast-xml-parser repairs or skips much that
 * XML forbids, and misreads quotes in processing instructions, so it is only given what passes here.
 */
export function checkWellFormed(source: string, maxDepth: number): CheckedDocument {
  return new Checker(source, maxDepth).run();
}

class Checker {
  private at = 0;
  private line = 1;
  private countedTo = 0;
  private readonly open: string[] = [];
  private readonly kept: string[] = [];
  private readonly lines: number[] = [];

  constructor(
    private readonly source: string,
    private readonly maxDepth: number,
  ) {}

  run(): CheckedDocument {
    const illegal = this.source.search(ILLEGAL_CHARACTERS);
    if (illegal >= 0) {
      const code = this.source.charCodeAt(illegal).toString(16).toUpperCase().padStart(4, '0');
      this.fail(`the character U+${code} is not allowed in XML`, illegal);
    }
    this.take(DECLARATION);
    while (this.at < this.source.length) this.step();
    const unclosed = this.open.at(-1);
    if (unclosed !== undefined) this.fail(`the document ends before </${excerpt(unclosed)}>`);
    if (this.lines.length === 0) this.fail('the document is empty: it has no root element');
    return { markup: this.kept.join(''), lines: this.lines };
  }

  private step(): void {
    if (this.sees('<!--')) return this.comment();
    if (this.sees('<?')) return this.instruction();
    if (this.sees('<!DOCTYPE')) this.fail('a DTD (<!DOCTYPE>) is not allowed', this.at, 'doctype');
    const start = this.at;
    if (!this.sees('<')) {
      this.text();
      if (this.open.length === 0) return;
    } else if (this.sees('</')) this.endTag();
    else if (this.sees('<![CDATA[') && this.open.length > 0) this.skipPast(']]>', 'a CDATA section');
    else this.startTag();
    this.kept.push(this.source.slice(start, this.at));
  }

  private comment(): void {
    this.at += '<!--'.length;
    this.skipPast('--', 'a comment');
    if (!this.sees('>')) this.fail('"--" is not allowed inside a comment');
    this.at += 1;
  }

  private instruction(): void {
    const target = this.take(INSTRUCTION)?.[1] ?? this.fail('malformed processing instruction');
    if (target.toLowerCase() === 'xml') {
      this.fail('the XML declaration is malformed, or is not the very first thing in the document');
    }
    this.skipPast('?>', 'a processing instruction');
  }

  private text(): void {
    const next = this.source.indexOf('<', this.at);
    const text = this.source.slice(this.at, next < 0 ? undefined : next);
    if (this.open.length === 0) {
      const stray = text.search(/[^ \t\n]/);
      if (stray >= 0) this.fail('not XML: there is text outside the root element', this.at + stray);
    }
    if (text.includes(']]>')) this.fail('"]]>" is not allowed in text', this.at + text.indexOf(']]>'));
    this.references(text, this.at);
    this.at += text.length;
  }

  private startTag(): void {
    if (this.open.length === 0 && this.lines.length > 0) this.fail('there is more than one root element');
    if (this.open.length >= this.maxDepth) {
      this.fail(`elements are nested more than ${this.maxDepth} deep`, this.at, 'depth');
    }
    this.lines.push(this.lineOf(this.at));
    const name = this.take(START_TAG)?.[1] ?? this.fail('"<" does not begin a tag; in text, write &lt;');
    const seen = new Set<string>();
    for (let match = this.take(ATTRIBUTE); match; match = this.take(ATTRIBUTE)) {
      const [, attribute = '', doubleQuoted, singleQuoted] = match;
      if (seen.has(attribute)) this.fail(`the attribute ${excerpt(attribute)} is given twice`);
      seen.add(attribute);
      const value = doubleQuoted ?? singleQuoted ?? '';
      this.references(value, this.at - 1 - value.length);
    }
    const end = this.take(START_TAG_END) ?? this.fail(`the tag <${excerpt(name)}> is malformed or cut off`);
    if (!end[1]) this.open.push(name);
  }

  private endTag(): void {
    const name = this.take(END_TAG)?.[1] ?? this.fail('an end tag is malformed or cut off');
    const expected = this.open.pop() ?? this.fail(`</${excerpt(name)}> closes nothing`);
    if (name !== expected) this.fail(`expected </${excerpt(expected)}> but found </${excerpt(name)}>`);
  }

  private references(raw: string, start: number): void {
    resolveReferences(raw, (reference, offset) =>
      this.fail(
        reference === '&' ? 'a bare "&" must be written &amp;' : `XML has no reference ${excerpt(reference)}`,
        start + offset,
      ),
    );
  }

  private sees(text: string): boolean {
    return this.source.startsWith(text, this.at);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private skipPast(end: string, what: string): void {
    const found = this.source.indexOf(end, this.at);
    if (found < 0) this.fail(`${what} is never closed`);
    this.at = found + end.length;
  }

  /** Positions are asked for in rising order, so each character is counted once. */
  private lineOf(position: number): number {
    for (; this.countedTo < position; this.countedTo++) {
      if (this.source[this.countedTo] === '\n') this.line++;
    }
    return this.line;
  }

  private fail(reason: string, position = this.at, fault: XmlFault = 'syntax'): never {
    throw new XmlError(fault, reason, this.lineOf(position));
  }
}
