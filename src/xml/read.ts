import { XMLParser } from 'fast-xml-parser';
import { excerpt, resolveReferences, utf8Length, XmlError } from './syntax';
import { checkWellFormed } from './well-formed';

export interface XmlElement {
  /** Empty where the element is in no namespace. */
  namespace: string;
  /** The local name. */
  name: string;
  /** By local name; a qualified attribute is under `{namespace}name`. */
  attributes: ReadonlyMap<string, string>;
  children: XmlElement[];
  /** The element's own character data, untrimmed. */
  text: string;
  line: number;
}

export interface XmlLimits {
  /** Measured in UTF-8. */
  maxBytes: number;
  maxDepth: number;
}

export const XML_LIMITS: XmlLimits = { maxBytes: 1024 * 1024, maxDepth: 32 };

const MAX_NAMESPACE_LENGTH = 512;
const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

/** No name can hold this character, so a marked name is never `__proto__` or another special key. */
const MARK = '@';

interface ParsedNode {
  [markedName: `@${string}`]: ParsedNode[];
  ':@'?: Record<string, string>;
  '#text'?: string;
  '#cdata'?: ParsedNode[];
}

interface Scope {
  prefixes: ReadonlyMap<string, string>;
  outer?: Scope;
}

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: MARK,
  // The parser transforms the name of an empty element twice.
  transformTagName: (name) => (name.startsWith(MARK) ? name : MARK + name),
  cdataPropName: '#cdata',
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  jPath: false,
});

/** Reads a document into its root element, or throws an `XmlError`. */
export function readXml(text: string, limits: Partial<XmlLimits> = {}): XmlElement {
  const { maxBytes, maxDepth } = { ...XML_LIMITS, ...limits };
  if (text.length > maxBytes || utf8Length(text) > maxBytes) {
    throw new XmlError('size', `the document is larger than the limit of ${maxBytes} bytes`);
  }
  const { markup, lines } = checkWellFormed(text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), maxDepth);
  const [root = {}] = parser.parse(markup) as ParsedNode[];
  return toElement(root, { prefixes: new Map([['xml', XML_NAMESPACE]]) }, lines.values());
}

export function childrenNamed(parent: XmlElement, namespace: string, name: string): XmlElement[] {
  return parent.children.filter((child) => child.name === name && child.namespace === namespace);
}

function toElement(node: ParsedNode, outer: Scope, lines: Iterator<number, undefined>): XmlElement {
  const line = lines.next().value ?? 1;
  const key = Object.keys(node).find((name): name is `@${string}` => name.startsWith(MARK)) ?? MARK;

  const prefixes = new Map<string, string>();
  const plain: [string, string][] = [];
  for (const [marked, raw] of Object.entries(node[':@'] ?? {})) {
    const name = marked.slice(MARK.length);
    // XML 1.0 §3.3.3: literal white space becomes a space; white space written as a reference stays.
    const value = resolveReferences(raw.replace(/[\t\n]/g, ' '));
    if (name === 'xmlns' || name.startsWith('xmlns:')) {
      const prefix = name.slice('xmlns:'.length);
      if ((prefix && !value) || prefix === 'xmlns' || (prefix === 'xml') !== (value === XML_NAMESPACE)) {
        throw new XmlError('syntax', `${excerpt(name)} cannot be bound to "${excerpt(value)}"`, line);
      }
      // Every qualified attribute repeats its namespace in its key.
      if (value.length > MAX_NAMESPACE_LENGTH) {
        throw new XmlError('size', `a namespace is longer than ${MAX_NAMESPACE_LENGTH} characters`, line);
      }
      prefixes.set(prefix, value);
    } else plain.push([name, value]);
  }
  const scope = prefixes.size > 0 ? { prefixes, outer } : outer;

  const attributes = new Map<string, string>();
  for (const [name, value] of plain) {
    const qualified = name.includes(':') ? resolve(name, scope, line) : undefined;
    const expanded = qualified ? `{${qualified.namespace}}${qualified.name}` : name;
    if (attributes.has(expanded)) {
      throw new XmlError('syntax', `the attribute ${excerpt(name)} is given twice`, line);
    }
    attributes.set(expanded, value);
  }

  const { namespace, name } = resolve(key.slice(MARK.length), scope, line);
  const element: XmlElement = { namespace, name, attributes, children: [], text: '', line };
  for (const child of node[key] ?? []) {
    if (child['#text'] !== undefined) element.text += resolveReferences(child['#text']);
    else if (child['#cdata']) element.text += child['#cdata'][0]?.['#text'] ?? '';
    else element.children.push(toElement(child, scope, lines));
  }
  return element;
}

function resolve(qualifiedName: string, scope: Scope, line: number): { namespace: string; name: string } {
  const colon = qualifiedName.indexOf(':');
  const prefix = qualifiedName.slice(0, Math.max(colon, 0));
  const name = qualifiedName.slice(colon + 1);
  for (let level: Scope | undefined = scope; level; level = level.outer) {
    const namespace = level.prefixes.get(prefix);
    if (namespace !== undefined) return { namespace, name };
  }
  if (prefix) throw new XmlError('syntax', `the namespace prefix "${excerpt(prefix)}" is not declared`, line);
  return { namespace: '', name };
}
