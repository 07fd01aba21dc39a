/** XML to the messages of RFC 8847. */
import { readXml, type XmlElement } from '../xml/read';
import { excerpt, XmlError } from '../xml/syntax';
import { ClueError, Code, type Outcome } from './codes';
import { BOOLEAN, compact, Fields, ID, integer, matching, oneOf, PROSE, STRING } from './fields';
import { INFO_NAMESPACE, MESSAGE_KINDS, PROTOCOL_NAMESPACE } from './messages';
import type { Body, ClueDocument, Extension, Message, MessageKind } from './messages';
import { readCaptureEncoding, readInfo } from './read-info';

/** The largest message that is read from the channel. */
export const MAX_MESSAGE_BYTES = 256 * 1024;

const VERSION = matching(/^[1-9][0-9]*\.[0-9]+$/, 'a version such as 1.0');
const SEQUENCE = integer(1, Number.MAX_SAFE_INTEGER);
const KIND = oneOf(...MESSAGE_KINDS);
const ROOT_TAG = new RegExp(`<(?:[^\\s<>:]+:)?(${MESSAGE_KINDS.join('|')})[\\s/>]`);
const SEQUENCE_TAG = /<(?:[^\s<>:]+:)?sequenceNr\s*>\s*(\d+)\s*</;
const HEAD_LENGTH = 8192;

/** A message that cannot be used, with what is needed to answer it as far as that can be made out. */
export interface Unreadable {
  error: ClueError;
  kind?: MessageKind;
  sequence?: number;
}

/** Reads a message or a `clueInfo` document, or throws a `ClueError`. */
export function readDocument(root: XmlElement): ClueDocument {
  if (root.name !== 'clueInfo') return readMessageElement(root);
  const node = rootFields(root, INFO_NAMESPACE);
  return { kind: 'clueInfo', id: node.attribute('clueInfoID', ID), info: readInfo(node) };
}

/** Reads what arrived on the channel. */
export function readMessage(text: string): Message | Unreadable {
  try {
    return readMessageElement(readXml(text, { maxBytes: MAX_MESSAGE_BYTES }));
  } catch (error) {
    if (error instanceof ClueError) return unreadable(text, error);
    if (!(error instanceof XmlError)) throw error;
    const code = error.fault === 'size' || error.fault === 'depth' ? Code.lowLevelError : Code.badSyntax;
    return unreadable(text, new ClueError(code, error.message));
  }
}

/** A response must name the request, so the head of text that was refused is searched for its identity. */
export function unreadable(text: string, error: ClueError): Unreadable {
  return {
    error,
    kind: kindOfText(text),
    sequence: SEQUENCE.parse(SEQUENCE_TAG.exec(headOf(text))?.[1] ?? ''),
  };
}

/** What a message appears to be, without reading it. */
export function kindOfText(text: string): MessageKind | undefined {
  return KIND.parse(ROOT_TAG.exec(headOf(text))?.[1] ?? '');
}

function headOf(text: string): string {
  return text.slice(0, HEAD_LENGTH).replace(/<!--[^]*?(?:-->|$)/g, '');
}

function rootFields(root: XmlElement, namespace: string): Fields {
  const node = new Fields(root, namespace);
  if (root.namespace === namespace) return node;
  throw node.error(Code.badSyntax, `is in the namespace "${excerpt(root.namespace)}"; expected ${namespace}`);
}

function readMessageElement(root: XmlElement): Message {
  const kind = KIND.parse(root.name);
  if (!kind) throw new ClueError(Code.badSyntax, `<${excerpt(root.name)}> is not a CLUE message`, root.line);
  const node = rootFields(root, PROTOCOL_NAMESPACE);
  node.attribute('protocol', oneOf('CLUE'));
  return compact({
    version: node.attribute('v', VERSION),
    clueId: node.optional('clueId')?.value(STRING),
    sequence: node.required('sequenceNr').value(SEQUENCE),
    ...readBody(kind, node),
  });
}

function readBody(kind: MessageKind, node: Fields): Body {
  switch (kind) {
    case 'options':
      return {
        kind,
        provider: node.required('mediaProvider').value(BOOLEAN),
        consumer: node.required('mediaConsumer').value(BOOLEAN),
        supportedVersions: node.optional('supportedVersions')?.values('version', VERSION) ?? [],
        extensions: readExtensions(node.optional('supportedExtensions')),
      };
    case 'optionsResponse':
      return {
        kind,
        ...readOutcome(node),
        provider: node.optional('mediaProvider')?.value(BOOLEAN),
        consumer: node.optional('mediaConsumer')?.value(BOOLEAN),
        agreedVersion: node.optional('version')?.value(VERSION),
        extensions: readExtensions(node.optional('commonExtensions')),
      };
    case 'advertisement':
      return { kind, info: readInfo(node) };
    case 'ack':
      return {
        kind,
        ...readOutcome(node),
        advertisementSequence: node.required('advSequenceNr').value(SEQUENCE),
      };
    case 'configure': {
      const encodings = node.optional('captureEncodings')?.in(INFO_NAMESPACE).atLeastOne('captureEncoding');
      return {
        kind,
        advertisementSequence: node.required('advSequenceNr').value(SEQUENCE),
        ack: node.optional('ack')?.value(integer(200, 299)),
        encodings: encodings?.map(readCaptureEncoding) ?? [],
      };
    }
    case 'configureResponse':
      return {
        kind,
        ...readOutcome(node),
        configureSequence: node.required('confSequenceNr').value(SEQUENCE),
      };
  }
}

function readOutcome(node: Fields): Outcome {
  return {
    code: node.required('responseCode').value(integer(100, 999)),
    reason: node.optional('reasonString')?.value(PROSE),
  };
}

function readExtensions(list: Fields | undefined): Extension[] {
  return (list?.all('extension') ?? []).map((node) => ({
    name: node.required('name').value(STRING),
    schemaRef: node.required('schemaRef').value(STRING),
    version: node.required('version').value(VERSION),
  }));
}
