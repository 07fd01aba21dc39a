import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readXml, XML_LIMITS } from './read';
import { XmlError } from './syntax';
import { element, writeXml } from './write';

describe('readXml', () => {
  it('resolves namespaces by scope, whatever the prefixes', () => {
    const root = readXml(
      '<a xmlns="u" xmlns:p="v" p:k="1" k="2"><p:b xmlns:p="w"/>\r\n<p:b/><b xmlns=""/></a>',
    );
    expect(root.children.map(({ namespace, name, line }) => [namespace, name, line])).toEqual([
      ['w', 'b', 1],
      ['v', 'b', 2],
      ['', 'b', 2],
    ]);
    expect(Object.fromEntries(root.attributes)).toEqual({ '{v}k': '1', k: '2' });
  });

  it('reads references once, CDATA literally, and skips comments and instructions', () => {
    const root = readXml(
      `\uFEFF<?xml version='1.0'?><a b="x\ny&#10;>">&amp;lt;&#x1F600;<!-- <!DOCTYPE ' --><![CDATA[&amp;<c>]]><?p it's?>007</a>`,
    );
    expect(root.text).toBe('&lt;😀&amp;<c>007');
    expect(root.attributes.get('b')).toBe('x y\n>');
  });

  it.each(['__proto__', 'constructor', 'toString', 'é'])('treats %s as any other name', (name) => {
    const root = readXml(`<${name} ${name}="1"><${name}/><${name} /></${name} >`);
    expect([root, ...root.children].map((node) => node.name)).toEqual([name, name, name]);
    expect([...root.attributes]).toEqual([[name, '1']]);
  });

  it.each([
    ['', /empty/],
    ['hello', /outside the root/],
    ['<a/><b/>', /more than one root/],
    ['<a>\n<b>\n</a>', /line 3: expected <\/b>/],
    ['<a>', /ends before <\/a>/],
    ['<a b=1/>', /malformed/],
    ['<a b="1"c="2"/>', /malformed/],
    ['<a b="<"/>', /malformed/],
    ['<a b="1" b="2"/>', /twice/],
    ['<a xmlns:p="u" xmlns:q="u" p:b="1" q:b="2"/>', /twice/],
    ['<a>R&D</a>', /bare "&"/],
    ['<a>&constructor;</a>', /no reference/],
    ['<a>&#0;</a>', /no reference/],
    ['<a>&#x110000;</a>', /no reference/],
    ['<a>\u001b</a>', /U\+001B/],
    ['<a>]]></a>', /not allowed in text/],
    ['<a><!-- -- --></a>', /inside a comment/],
    ['<p:a/>', /not declared/],
    ['<a xmlns:p=""/>', /cannot be bound/],
    [' <?xml version="1.0"?><a/>', /very first/],
    ['<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', /DTD/],
  ])('refuses %j', (text, cause) => {
    expect(() => readXml(text)).toThrow(cause);
  });

  it('holds to its limits exactly', () => {
    const nested = (depth: number) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
    expect(readXml(nested(XML_LIMITS.maxDepth)).name).toBe('a');
    expect(() => readXml(nested(XML_LIMITS.maxDepth + 1))).toThrow(/nested/);
    expect(readXml('<a>é</a>', { maxBytes: 9 }).text).toBe('é');
    expect(() => readXml('<a>é</a>', { maxBytes: 8 })).toThrow(/larger/);
  });

  it('takes linear time over long runs', { timeout: 20_000 }, () => {
    const many = (count: number, item: (index: number) => string) =>
      Array.from({ length: count }, (_, i) => item(i)).join('');
    expect(readXml(`<a${' '.repeat(500_000)}b="1"${' '.repeat(500_000)}/>`).attributes.size).toBe(1);
    expect(
      readXml(`<a${many(20_000, (i) => ` xmlns:p${i}="u"`)}>${'<b xmlns="v"/>'.repeat(20_000)}</a>`).children,
    ).toHaveLength(20_000);
    expect(() => readXml(`<a>&${'a'.repeat(1_000_000)}</a>`)).toThrow(/bare/);
    expect(() => readXml(`<${'a'.repeat(1_000_000)}`)).toThrow(/cut off/);
  });

  it('raises nothing but XmlError, whatever the markup', () => {
    const piece = fc.constantFrom(
      '<b>',
      '</b>',
      '<b/>',
      '<b c="',
      '"/>',
      "'",
      '<!--',
      '-->',
      '<![CDATA[',
      ']]>',
      '<?p ',
      '?>',
      '&',
      'lt;',
      ' ',
      '/',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 7 }), (pieces) => {
        try {
          return readXml(`<a>${pieces.join('')}</a>`).name === 'a';
        } catch (error) {
          return error instanceof XmlError;
        }
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});

describe('writeXml', () => {
  it('round-trips any legal text', () => {
    const text = fc.string({ unit: fc.constantFrom(...'<>&"\'\t\n\r ]a;#/=é😀') });
    fc.assert(
      fc.property(text, text, (content, value) => {
        const root = readXml(writeXml(element('a', content, { b: value })));
        expect([root.text, root.attributes.get('b')]).toEqual([content, value]);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('replaces illegal characters and writes numbers without exponents', () => {
    expect(readXml(writeXml(element('a', 'x\u0000\ud800'))).text).toBe('x\uFFFD\uFFFD');
    expect(readXml(writeXml(element('a', 1e-7))).text).toBe('0.0000001');
  });
});
