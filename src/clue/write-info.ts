/** The data model of RFC 8846 to XML, in the schema's order. The model's namespace must be the default. */
import { element, optionalElement, prewritten, type XmlChild, type XmlNode } from '../xml/write';
import { INFO_NAMESPACE, VCARD_NAMESPACE } from './messages';
import type * as Model from './model';

/** The declarations that the root needs for what `infoElements` gives. */
export const INFO_DECLARATIONS = {
  xmlns: INFO_NAMESPACE,
  'xmlns:vc': VCARD_NAMESPACE,
  'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
};

const written = new WeakMap<object, XmlNode>();

/** A focus tells every site of the same captures. What it has frozen is written only once. */
function once<Item extends object>(write: (item: Item) => XmlNode): (item: Item) => XmlNode {
  return (item) => {
    if (!Object.isFrozen(item)) return write(item);
    const node = written.get(item) ?? prewritten(write(item));
    written.set(item, node);
    return node;
  };
}

/** `prefix` is that of the six lists, which an advertisement has in the protocol's namespace. */
export function infoElements(info: Model.ClueInfo, prefix: string): XmlChild[] {
  return [
    element(`${prefix}mediaCaptures`, info.captures.map(once(captureElement))),
    element(`${prefix}encodingGroups`, info.encodingGroups.map(groupElement)),
    element(`${prefix}captureScenes`, info.scenes.map(once(sceneElement))),
    optionalElement(`${prefix}simultaneousSets`, info.simultaneousSets.map(setElement)),
    optionalElement(`${prefix}globalViews`, info.globalViews.map(globalViewElement)),
    optionalElement(`${prefix}people`, info.people.map(once(personElement))),
  ];
}

export function captureEncodingElement(encoding: Model.CaptureEncoding, index: number): XmlNode {
  const { captureId, encodingId, configuredContent } = encoding;
  return element(
    'captureEncoding',
    [
      element('captureID', captureId),
      element('encodingID', encodingId),
      configuredContent && element('configuredContent', contentElements(configuredContent)),
    ],
    { ID: `ce${index + 1}` },
  );
}

function each(name: string, values: readonly string[]): XmlNode[] {
  return values.map((value) => element(name, value));
}

function captureElement(capture: Model.Capture): XmlNode {
  const { mediaType, spatial, mcc, embeddedText } = capture;
  const type = ['audio', 'video', 'text'].includes(mediaType) ? mediaType : 'other';
  return element(
    'mediaCapture',
    [
      element('captureSceneIDREF', capture.sceneId),
      spatial ? spatialElement(spatial) : element('nonSpatiallyDefinable', true),
      ...(mcc ? multipleContentElements(mcc) : [element('individual', true)]),
      optionalElement('encGroupIDREF', capture.encodingGroupId),
      ...capture.descriptions.map(descriptionElement),
      optionalElement('priority', capture.priority),
      ...each('lang', capture.languages),
      optionalElement('mobility', capture.mobility),
      optionalElement('presentation', capture.presentation),
      embeddedText && element('embeddedText', embeddedText.present, { lang: embeddedText.lang }),
      optionalElement('view', capture.view),
      optionalElement('capturedPeople', each('personIDREF', capture.personIds)),
      optionalElement('relatedTo', capture.relatedTo),
      type === 'audio' ? optionalElement('sensitivityPattern', capture.sensitivityPattern) : undefined,
    ],
    { 'xsi:type': `${type}CaptureType`, captureID: capture.id, mediaType },
  );
}

function spatialElement({ capturePoint, lineOfCapturePoint, area }: Model.SpatialInformation): XmlNode {
  const corners = ['bottomLeft', 'bottomRight', 'topLeft', 'topRight'] as const;
  return element('spatialInformation', [
    capturePoint &&
      element('captureOrigin', [
        pointElement('capturePoint', capturePoint),
        lineOfCapturePoint && pointElement('lineOfCapturePoint', lineOfCapturePoint),
      ]),
    area &&
      element(
        'captureArea',
        corners.map((corner) => pointElement(corner, area[corner])),
      ),
  ]);
}

function pointElement(name: string, { x, y, z }: Model.Point): XmlNode {
  return element(name, [element('x', x), element('y', y), element('z', z)]);
}

function multipleContentElements(mcc: Model.MultipleContent): XmlChild[] {
  return [
    optionalElement('synchronizationID', mcc.synchronizationId),
    mcc.content && element('content', contentElements(mcc.content)),
    optionalElement('policy', mcc.policy),
    mcc.maxCaptures && element('maxCaptures', mcc.maxCaptures.count, { exactNumber: mcc.maxCaptures.exact }),
    optionalElement('allowSubsetChoice', mcc.allowSubsetChoice),
  ];
}

function contentElements(content: Model.Content): XmlNode[] {
  return [...each('mediaCaptureIDREF', content.captureIds), ...each('sceneViewIDREF', content.sceneViewIds)];
}

function descriptionElement({ text, lang }: Model.Description): XmlNode {
  return element('description', text, { lang });
}

function cardElement(name: string, card: Model.Card | undefined): XmlChild {
  return card && element(name, [element('vc:fn', [element('vc:text', card.fullName)])]);
}

function groupElement(group: Model.EncodingGroup): XmlNode {
  return element(
    'encodingGroup',
    [
      element('maxGroupBandwidth', group.maxGroupBandwidth),
      element('encodingIDList', each('encodingID', group.encodingIds)),
    ],
    { encodingGroupID: group.id },
  );
}

function sceneElement(scene: Model.Scene): XmlNode {
  return element(
    'captureScene',
    [
      ...scene.descriptions.map(descriptionElement),
      cardElement('sceneInformation', scene.information),
      optionalElement('sceneViews', scene.views.map(viewElement)),
    ],
    { sceneID: scene.id, scale: scene.scale },
  );
}

function viewElement(view: Model.SceneView): XmlNode {
  const captures = element('mediaCaptureIDs', each('mediaCaptureIDREF', view.captureIds));
  return element('sceneView', [...view.descriptions.map(descriptionElement), captures], {
    sceneViewID: view.id,
  });
}

function setElement(set: Model.SimultaneousSet): XmlNode {
  return element('simultaneousSet', [...contentElements(set), ...each('captureSceneIDREF', set.sceneIds)], {
    setID: set.id,
    mediaType: set.mediaType,
  });
}

function globalViewElement(view: Model.GlobalView): XmlNode {
  return element('globalView', each('sceneViewIDREF', view.sceneViewIds), { globalViewID: view.id });
}

function personElement(person: Model.Person): XmlNode {
  return element(
    'person',
    [cardElement('personInfo', person.information), ...each('personType', person.types)],
    {
      personID: person.id,
    },
  );
}
