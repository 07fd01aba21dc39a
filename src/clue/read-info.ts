/** XML to the data model of RFC 8846. */
import { Code } from './codes';
import {
  BOOLEAN,
  compact,
  DECIMAL,
  type Fields,
  ID,
  integer,
  matching,
  oneOf,
  PROSE,
  STRING,
} from './fields';
import { INFO_NAMESPACE, VCARD_NAMESPACE } from './messages';
import type * as Model from './model';
import { checkReferences } from './references';

const LANGUAGE = matching(/^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$/, 'a language tag such as en-GB');
const POLICY = matching(/^[a-zA-Z0-9]+:[0-9]+$/, 'a policy such as SoundLevel:0');

/** Each simultaneous set is expanded over all the captures, so their product is bounded. */
export const MAX_CAPTURES = 1024;
export const MAX_SETS = 256;

/** Reads the lists under an advertisement or a `clueInfo`, which differ only in the lists' namespace. */
export function readInfo(root: Fields): Model.ClueInfo {
  const required = (list: string, item: string) => root.required(list).in(INFO_NAMESPACE).atLeastOne(item);
  const optional = (list: string, item: string) => root.optional(list)?.in(INFO_NAMESPACE).all(item) ?? [];
  const info = {
    captures: required('mediaCaptures', 'mediaCapture').map(readCapture),
    encodingGroups: required('encodingGroups', 'encodingGroup').map(readEncodingGroup),
    scenes: required('captureScenes', 'captureScene').map(readScene),
    simultaneousSets: optional('simultaneousSets', 'simultaneousSet').map(readSet),
    globalViews: optional('globalViews', 'globalView').map(readGlobalView),
    people: optional('people', 'person').map(readPerson),
  };
  if (info.captures.length > MAX_CAPTURES || info.simultaneousSets.length > MAX_SETS)
    throw root.error(
      Code.lowLevelError,
      `has over ${MAX_CAPTURES} captures or ${MAX_SETS} simultaneous sets`,
    );
  checkReferences(info);
  return info;
}

export function readCaptureEncoding(node: Fields): Model.CaptureEncoding {
  const content = node.optional('configuredContent');
  return compact({
    captureId: node.required('captureID').value(STRING),
    encodingId: node.required('encodingID').value(STRING),
    configuredContent: content && readContent(content),
  });
}

function readCapture(node: Fields): Model.Capture {
  const embedded = node.optional('embeddedText');
  return compact({
    id: node.attribute('captureID', ID),
    mediaType: node.attribute('mediaType', STRING),
    sceneId: node.required('captureSceneIDREF').value(ID),
    spatial: readSpatial(node),
    mcc: readMultipleContent(node),
    encodingGroupId: node.optional('encGroupIDREF')?.value(ID),
    descriptions: readDescriptions(node),
    priority: node.optional('priority')?.value(integer(0, 2 ** 32 - 1)),
    languages: node.values('lang', LANGUAGE),
    mobility: node.optional('mobility')?.value(oneOf('static', 'dynamic', 'highly-dynamic')),
    presentation: node.optional('presentation')?.value(STRING),
    embeddedText:
      embedded &&
      compact({ present: embedded.value(BOOLEAN), lang: embedded.optionalAttribute('lang', LANGUAGE) }),
    view: node.optional('view')?.value(STRING),
    personIds: node.optional('capturedPeople')?.values('personIDREF', ID) ?? [],
    relatedTo: node.optional('relatedTo')?.value(ID),
    sensitivityPattern: node.optional('sensitivityPattern')?.value(STRING),
  });
}

/** An element that the schema fixes to true, and so fills in where it is empty. */
function hasFlag(capture: Fields, name: string): boolean {
  return capture.optional(name)?.value(matching(/^(true|1|)$/, 'true')) !== undefined;
}

function readSpatial(capture: Fields): Model.SpatialInformation | undefined {
  if (hasFlag(capture, 'nonSpatiallyDefinable')) {
    if (!capture.optional('spatialInformation')) return undefined;
    throw capture.error(Code.conflictingValues, 'has both <spatialInformation> and <nonSpatiallyDefinable>');
  }
  const spatial = capture.required('spatialInformation');
  const origin = spatial.optional('captureOrigin');
  const line = origin?.optional('lineOfCapturePoint');
  const area = spatial.optional('captureArea');
  return compact({
    capturePoint: origin && readPoint(origin.required('capturePoint')),
    lineOfCapturePoint: line && readPoint(line),
    area: area && {
      bottomLeft: readPoint(area.required('bottomLeft')),
      bottomRight: readPoint(area.required('bottomRight')),
      topLeft: readPoint(area.required('topLeft')),
      topRight: readPoint(area.required('topRight')),
    },
  });
}

function readPoint(node: Fields): Model.Point {
  const axis = (name: string) => node.required(name).value(DECIMAL);
  return { x: axis('x'), y: axis('y'), z: axis('z') };
}

function readMultipleContent(capture: Fields): Model.MultipleContent | undefined {
  const content = capture.optional('content');
  const max = capture.optional('maxCaptures');
  const mcc = compact({
    synchronizationId: capture.optional('synchronizationID')?.value(ID),
    content: content && readContent(content),
    policy: capture.optional('policy')?.value(POLICY),
    maxCaptures: max && {
      count: max.value(integer(1, 65535)),
      exact: max.optionalAttribute('exactNumber', BOOLEAN) ?? false,
    },
    allowSubsetChoice: capture.optional('allowSubsetChoice')?.value(BOOLEAN),
  });
  if (!hasFlag(capture, 'individual')) return mcc;
  if (Object.keys(mcc).length === 0) return undefined;
  throw capture.error(Code.conflictingValues, 'is <individual> but has multiple content attributes');
}

function readContent(node: Fields): Model.Content {
  return {
    captureIds: node.values('mediaCaptureIDREF', STRING),
    sceneViewIds: node.values('sceneViewIDREF', STRING),
  };
}

function readDescriptions(node: Fields): Model.Description[] {
  return node
    .all('description')
    .map((entry) => compact({ text: entry.value(PROSE), lang: entry.optionalAttribute('lang', LANGUAGE) }));
}

function readCard(node: Fields | undefined): Model.Card | undefined {
  const fullName = node?.in(VCARD_NAMESPACE).all('fn')[0]?.values('text', PROSE)[0];
  return fullName === undefined ? undefined : { fullName };
}

function readEncodingGroup(node: Fields): Model.EncodingGroup {
  const bandwidth = node.required('maxGroupBandwidth').value(integer(0, 2 ** 64));
  return {
    id: node.attribute('encodingGroupID', ID),
    maxGroupBandwidth: Math.min(bandwidth, Number.MAX_SAFE_INTEGER),
    encodingIds: node
      .required('encodingIDList')
      .atLeastOne('encodingID')
      .map((id) => id.value(STRING)),
  };
}

function readScene(node: Fields): Model.Scene {
  return compact({
    id: node.attribute('sceneID', ID),
    scale: node.attribute('scale', oneOf('mm', 'unknown', 'noscale')),
    descriptions: readDescriptions(node),
    information: readCard(node.optional('sceneInformation')),
    views: node.optional('sceneViews')?.all('sceneView').map(readSceneView) ?? [],
  });
}

function readSceneView(node: Fields): Model.SceneView {
  return {
    id: node.attribute('sceneViewID', ID),
    descriptions: readDescriptions(node),
    captureIds: node
      .required('mediaCaptureIDs')
      .atLeastOne('mediaCaptureIDREF')
      .map((id) => id.value(ID)),
  };
}

function readSet(node: Fields): Model.SimultaneousSet {
  return compact({
    id: node.attribute('setID', ID),
    mediaType: node.optionalAttribute('mediaType', STRING),
    ...readContent(node),
    sceneIds: node.values('captureSceneIDREF', ID),
  });
}

function readGlobalView(node: Fields): Model.GlobalView {
  return compact({
    id: node.optionalAttribute('globalViewID', ID),
    sceneViewIds: node.atLeastOne('sceneViewIDREF').map((id) => id.value(ID)),
  });
}

function readPerson(node: Fields): Model.Person {
  return compact({
    id: node.attribute('personID', ID),
    information: readCard(node.optional('personInfo')),
    types: node.values('personType', STRING),
  });
}
