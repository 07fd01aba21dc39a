/** The messages of RFC 8847 to XML. */
import { element, optionalElement, writeXml, type XmlChild } from '../xml/write';
import type { Outcome } from './codes';
import { INFO_NAMESPACE, PROTOCOL_NAMESPACE } from './messages';
import type { Body, ClueDocument, Extension, Roles } from './messages';
import { captureEncodingElement, INFO_DECLARATIONS, infoElements } from './write-info';

export function writeDocument(document: ClueDocument): string {
  if (document.kind === 'clueInfo') {
    const attributes = { ...INFO_DECLARATIONS, clueInfoID: document.id };
    return writeXml(element('clueInfo', infoElements(document.info, ''), attributes));
  }
  const header = [optionalElement('p:clueId', document.clueId), element('p:sequenceNr', document.sequence)];
  return writeXml(
    element(`p:${document.kind}`, [...header, ...bodyElements(document)], {
      'xmlns:p': PROTOCOL_NAMESPACE,
      ...(document.kind === 'advertisement' && INFO_DECLARATIONS),
      ...(document.kind === 'configure' && { xmlns: INFO_NAMESPACE }),
      protocol: 'CLUE',
      v: document.version,
    }),
  );
}

function bodyElements(body: Body): XmlChild[] {
  switch (body.kind) {
    case 'options':
      return [
        ...roleElements(body),
        optionalElement(
          'p:supportedVersions',
          body.supportedVersions.map((v) => element('p:version', v)),
        ),
        optionalElement('p:supportedExtensions', body.extensions.map(extensionElement)),
      ];
    case 'optionsResponse':
      return [
        ...outcomeElements(body),
        ...roleElements(body),
        optionalElement('p:version', body.agreedVersion),
        optionalElement('p:commonExtensions', body.extensions.map(extensionElement)),
      ];
    case 'advertisement':
      return infoElements(body.info, 'p:');
    case 'ack':
      return [...outcomeElements(body), element('p:advSequenceNr', body.advertisementSequence)];
    case 'configure':
      return [
        element('p:advSequenceNr', body.advertisementSequence),
        optionalElement('p:ack', body.ack),
        optionalElement('p:captureEncodings', body.encodings.map(captureEncodingElement)),
      ];
    case 'configureResponse':
      return [...outcomeElements(body), element('p:confSequenceNr', body.configureSequence)];
  }
}

function roleElements({ provider, consumer }: Partial<Roles>): XmlChild[] {
  return [optionalElement('p:mediaProvider', provider), optionalElement('p:mediaConsumer', consumer)];
}

function outcomeElements({ code, reason }: Outcome): XmlChild[] {
  return [element('p:responseCode', code), optionalElement('p:reasonString', reason)];
}

function extensionElement({ name, schemaRef, version }: Extension): XmlChild {
  return element('p:extension', [
    element('p:name', name),
    element('p:schemaRef', schemaRef),
    element('p:version', version),
  ]);
}
