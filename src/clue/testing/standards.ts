import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { readXml } from '../../xml/read';
import type { ClueInfo } from '../model';
import { readDocument } from '../read-message';

const FOLDER = fileURLToPath(new URL('../../../../shared/standards/', import.meta.url));

/** A suite that needs the standards folder: skipped without it, except in CI, where it fails. */
export function describeWithStandards(name: string, suite: () => void): void {
  if (existsSync(FOLDER)) return void describe(name, suite);
  const reason = '../shared/standards is absent';
  describe(name, () => {
    it.skipIf(!process.env.CI)(`is skipped because ${reason}`, () => {
      throw new Error(`${reason}, and CI may not skip these tests`);
    });
  });
}

export function examplePaths(prefix: string): string[] {
  const names = readdirSync(`${FOLDER}examples`).filter((name) => name.startsWith(prefix));
  return names.map((name) => `${FOLDER}examples/${name}`);
}

export function examplePath(prefix: string): string {
  const [path] = examplePaths(prefix);
  if (!path) throw new Error(`there is no example ${prefix}`);
  return path;
}

export function example(prefix: string): string {
  return readFileSync(examplePath(prefix), 'utf8');
}

export function exampleInfo(prefix: string): ClueInfo {
  const document = readDocument(readXml(example(prefix)));
  if (!('info' in document)) throw new Error(`${prefix} describes no captures`);
  return document.info;
}

/** What the CLUE schemas find wrong with these documents. */
export async function schemaErrors(documents: readonly string[]): Promise<string[]> {
  const schema = (fileName: string) => ({
    fileName,
    contents: readFileSync(`${FOLDER}xsd/${fileName}`, 'utf8'),
  });
  const result = await validateXML({
    xml: documents.map((contents, index) => ({ fileName: `${index}.xml`, contents })),
    schema: schema('clue-protocol.xsd'),
    preload: ['clue-info.xsd', 'vcard-4.0.xsd', 'xml.xsd'].map(schema),
  });
  return result.valid ? [] : [result.rawOutput];
}
