/** `triptych/clue`: the data model, codec, protocol and selection. It needs neither Node nor a DOM. */
import type { ClueDocument } from '../src/clue/messages';
import { readDocument } from '../src/clue/read-message';
import { readXml } from '../src/xml/read';

export { Catalogue } from '../src/clue/catalogue';
export { ClueError, Code, type Outcome } from '../src/clue/codes';
export { checkConfiguration } from '../src/clue/configuration';
export { ClueEndpoint, type ClueEndpointEvents, type ClueEndpointOptions } from '../src/clue/endpoint';
export type { ClueDocument, Extension, Message, MessageKind, MessageOf, Roles } from '../src/clue/messages';
export type * from '../src/clue/model';
export { readMessage, type Unreadable } from '../src/clue/read-message';
export { describeRoom, type Room } from '../src/clue/room';
export { writeDocument } from '../src/clue/write-message';
export { select, type Selection, type SelectOptions } from '../src/layout/select';
export { listViews, type ViewKind, type ViewOption } from '../src/layout/views';
export { XmlError } from '../src/xml/syntax';

/** Reads a CLUE message or a `clueInfo` document, or throws an `XmlError` or a `ClueError`. */
export function parseDocument(xml: string): ClueDocument {
  return readDocument(readXml(xml));
}
