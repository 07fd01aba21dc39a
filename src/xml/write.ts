import { ILLEGAL_CHARACTERS } from './syntax';

type Scalar = string | number | boolean;

/** An element to write. Names are written as given; namespaces are declared by `xmlns` attributes. */
export interface XmlNode {
  name: string;
  attributes: Readonly<Record<string, Scalar | undefined>>;
  content: Scalar | readonly XmlChild[];
  /** The whole element, where it has been written before. */
  markup?: string;
}

/** `undefined` stands for an element that is left out. */
export type XmlChild = XmlNode | undefined;

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

// Schema numbers have no exponent, which String() would give to very large and very small values.
const plainNumber = new Intl.NumberFormat('en-US', { useGrouping: false, maximumFractionDigits: 15 });

export function element(
  name: string,
  content: XmlNode['content'],
  attributes: XmlNode['attributes'] = {},
): XmlNode {
  return { name, attributes, content };
}

/** An element that is left out where it has no value, or an empty list of children. */
export function optionalElement(name: string, content: XmlNode['content'] | undefined): XmlChild {
  if (content === undefined || (typeof content === 'object' && content.length === 0)) return undefined;
  return element(name, content);
}

/** Writes a document. Characters that XML cannot hold become U+FFFD. */
export function writeXml(root: XmlNode): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${serialize(root)}`;
}

/** The same element, for use in many documents. */
export const prewritten = (node: XmlNode): XmlNode => ({ ...node, content: [], markup: serialize(node) });

function serialize({ name, attributes, content, markup }: XmlNode): string {
  if (markup !== undefined) return markup;
  const written = Object.entries(attributes)
    .map(([key, value]) => (value === undefined ? '' : ` ${key}="${escape(value, /[&<>"\t\n\r]/g)}"`))
    .join('');
  const inner =
    typeof content === 'object'
      ? content.map((child) => (child ? serialize(child) : '')).join('')
      : escape(content, /[&<>\r]/g);
  return inner ? `<${name}${written}>${inner}</${name}>` : `<${name}${written}/>`;
}

function escape(value: Scalar, special: RegExp): string {
  return (typeof value === 'number' ? plainNumber.format(value) : String(value))
    .replace(ILLEGAL_CHARACTERS, '\uFFFD')
    .replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
}
