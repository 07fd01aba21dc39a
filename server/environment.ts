/** Overrides of the configuration: `limits.connectionsPerAddress` is `TRIPTYCH_LIMITS_CONNECTIONS_PER_ADDRESS`. */
import { z } from 'zod';
import { parseLenientJson } from './lenient-json';

export type Environment = Record<string, string | undefined>;

export interface Override {
  variable: string;
  path: string[];
  value: unknown;
}

function unwrapped(schema: z.ZodType): z.ZodType {
  if (schema instanceof z.ZodPipe) return unwrapped(schema.in as z.ZodType);
  return 'innerType' in schema.def ? unwrapped(schema.def.innerType as z.ZodType) : schema;
}

/** A key's own variable comes after that of the object around it, and so outranks it. Empty ones are not set. */
export function readOverrides(schema: z.ZodType, environment: Environment, path: string[] = []): Override[] {
  const inner = unwrapped(schema);
  const words = path.map((key) => key.replace(/[A-Z]/g, '_$&').toUpperCase());
  const variable = ['TRIPTYCH', ...words].join('_');
  // Build systems set TRIPTYCH_VERSION to a release, and the file's format is nothing to override.
  const text = path.length === 0 || variable === 'TRIPTYCH_VERSION' ? '' : environment[variable]?.trim();
  const options = inner instanceof z.ZodUnion ? (inner.options as z.ZodType[]).map(unwrapped) : [inner];
  const keys = options.flatMap((each) => (each instanceof z.ZodObject ? Object.entries(each.shape) : []));
  return [
    ...(text ? [{ variable, path, value: valueOf(text, inner) }] : []),
    ...keys.flatMap(([key, child]) => readOverrides(child as z.ZodType, environment, [...path, key])),
  ];
}

/** What cannot be read stays text, for the schema to say what it expected. */
function valueOf(text: string, schema: z.ZodType): unknown {
  if (schema instanceof z.ZodString || schema.safeParse(text).success) return text;
  if (schema instanceof z.ZodBoolean && /^(1|true|yes|on|0|false|no|off)$/i.test(text))
    return /^(1|true|yes|on)$/i.test(text);
  if (schema instanceof z.ZodArray && !/^[[{]/.test(text))
    return text.split(',').flatMap((item) => item.trim() || []);
  try {
    return parseLenientJson(Buffer.from(text));
  } catch {
    return text;
  }
}

/** A copy with the value at that path. Where no object is in the way, the schema has an error to report. */
export function withOverride(input: unknown, { path, value }: Omit<Override, 'variable'>): unknown {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  if (input !== undefined && (typeof input !== 'object' || input === null || Array.isArray(input)))
    return input;
  const object = (input ?? {}) as Record<string, unknown>;
  return { ...object, [key]: withOverride(object[key], { path: rest, value }) };
}

/** The variable that set a key or an object around it. */
export function variableOf(overrides: readonly Override[], key: readonly PropertyKey[]): string | undefined {
  return overrides.findLast(({ path }) => path.every((name, index) => name === key[index]))?.variable;
}
