import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { readDocument } from '../../src/clue/read-message';
import { select } from '../../src/layout/select';
import { readXml, XML_LIMITS } from '../../src/xml/read';
import { explainConference, readConferenceDocument } from './conference';
import { decodeXml } from './decode';
import { explainDocument, explainSelection } from './explain';

export interface InspectOptions {
  screens: number;
  json: boolean;
}

const MAX_SCREENS = 64;
/** A document at the reader's limit, in UTF-32 with a byte order mark. */
const MAX_FILE_BYTES = 4 * XML_LIMITS.maxBytes + 4;

/** Characters that a terminal obeys, or that reorder the text round them. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

const FILE_FAULTS = new Map<unknown, string>([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a directory'],
  ['EACCES', 'permission to read it is denied'],
]);

/** Explains a CLUE or conference-info document. Throws an error that names the file and the cause where it cannot. */
export async function inspect(file: string, { screens, json }: InspectOptions): Promise<string> {
  if (!Number.isInteger(screens) || screens < 1 || screens > MAX_SCREENS) {
    throw new Error(`the number of screens must be a whole number from 1 to ${MAX_SCREENS}`);
  }
  try {
    return report(decodeXml(await readBounded(file)), { screens, json })
      .map(printable)
      .join('\n');
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const cause = FILE_FAULTS.get('code' in error && error.code) ?? error.message;
    throw new Error(printable(`${file}: ${cause}`), { cause: error });
  }
}

async function readBounded(file: string): Promise<Buffer> {
  const bytes = await buffer(createReadStream(file, { end: MAX_FILE_BYTES }));
  if (bytes.length <= MAX_FILE_BYTES) return bytes;
  throw new Error(`the document is larger than the limit of ${XML_LIMITS.maxBytes} bytes`);
}

function report(text: string, { screens, json }: InspectOptions): string[] {
  const root = readXml(text);
  if (root.name === 'conference-info') {
    const conference = readConferenceDocument(root);
    return json ? jsonLines(conference) : explainConference(conference);
  }
  const document = readDocument(root);
  if (!('info' in document)) return json ? jsonLines(document) : explainDocument(document);
  const { info, ...header } = document;
  const selection = select(info, { screens });
  if (json) return jsonLines({ ...header, ...info, ...selection });
  return [...explainDocument(document), ...explainSelection(selection)];
}

function jsonLines({ kind, ...rest }: { kind: string }): string[] {
  return JSON.stringify({ kind, ...rest }, null, 2).split('\n');
}

/** The escape is JSON's, so JSON output keeps its meaning. */
function printable(line: string): string {
  return line.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
