import { childrenNamed, type XmlElement } from '../xml/read';
import { excerpt, isNcName } from '../xml/syntax';
import { ClueError, Code } from './codes';

/** A simple type of XML Schema. `parse` gives undefined for text outside the type. */
export interface ValueType<T> {
  expected: string;
  parse(text: string): T | undefined;
}

export const STRING: ValueType<string> = { expected: 'text', parse: (text) => text };

/** Text for people, whose line breaks are only the document's layout. */
export const PROSE: ValueType<string> = {
  expected: 'text',
  parse: (text) => text.replace(/[ \t\n\r]+/g, ' '),
};

export const ID: ValueType<string> = {
  expected: 'an XML name',
  parse: (text) => (isNcName(text) ? text : undefined),
};

export const BOOLEAN: ValueType<boolean> = {
  expected: 'true or false',
  parse: (text) => (/^(true|1)$/.test(text) ? true : /^(false|0)$/.test(text) ? false : undefined),
};

export const DECIMAL: ValueType<number> = {
  expected: 'a decimal number such as -1.5',
  parse: (text) => (/^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(text) && Math.abs(+text) < 1e15 ? +text : undefined),
};

export function integer(min: number, max: number): ValueType<number> {
  return {
    expected: `a whole number from ${min} to ${max}`,
    parse: (text) => (/^\+?\d+$/.test(text) && +text >= min && +text <= max ? +text : undefined),
  };
}

export function matching(pattern: RegExp, expected: string): ValueType<string> {
  return { expected, parse: (text) => (pattern.test(text) ? text : undefined) };
}

export function oneOf<const T extends string>(...values: T[]): ValueType<T> {
  return { expected: values.join(' or '), parse: (text) => values.find((value) => value === text) };
}

/** Drops the keys whose value is undefined, so that what was read equals what was written. */
export function compact<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, entry]) => entry !== undefined)) as T;
}

/** Typed access to an element and its children in one namespace. All else is ignored (RFC 8847 §7). */
export class Fields {
  constructor(
    private readonly element: XmlElement,
    private readonly namespace: string,
  ) {}

  /** The same element, with its children looked up in another namespace. */
  in(namespace: string): Fields {
    return new Fields(this.element, namespace);
  }

  all(name: string): Fields[] {
    return childrenNamed(this.element, this.namespace, name).map(
      (child) => new Fields(child, this.namespace),
    );
  }

  optional(name: string): Fields | undefined {
    const [first, second] = this.all(name);
    if (second) throw second.error(Code.badSyntax, `appears twice in <${this.element.name}>`);
    return first;
  }

  required(name: string): Fields {
    return this.optional(name) ?? this.lacks(`<${name}>`);
  }

  atLeastOne(name: string): Fields[] {
    const found = this.all(name);
    return found.length > 0 ? found : this.lacks(`<${name}>`);
  }

  value<T>(type: ValueType<T>): T {
    return this.parse(this.element.text, type, 'is');
  }

  values<T>(name: string, type: ValueType<T>): T[] {
    return this.all(name).map((child) => child.value(type));
  }

  optionalAttribute<T>(name: string, type: ValueType<T>): T | undefined {
    const text = this.element.attributes.get(name);
    return text === undefined ? undefined : this.parse(text, type, `has the ${name}`);
  }

  attribute<T>(name: string, type: ValueType<T>): T {
    return this.optionalAttribute(name, type) ?? this.lacks(`the attribute ${name}`);
  }

  error(code: ClueError['code'], predicate: string): ClueError {
    return new ClueError(code, `<${this.element.name}> ${predicate}`, this.element.line);
  }

  private lacks(what: string): never {
    throw this.error(Code.badSyntax, `lacks ${what}`);
  }

  private parse<T>(text: string, type: ValueType<T>, verb: string): T {
    const value = type.parse(text.trim());
    if (value !== undefined) return value;
    throw this.error(Code.invalidValue, `${verb} "${excerpt(text.trim())}"; expected ${type.expected}`);
  }
}
