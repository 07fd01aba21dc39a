/** The CLUE data model of RFC 8846, as plain data. Lists are empty where the XML leaves them out. */

export interface Point {
  x: number;
  y: number;
  z: number;
}

export interface CaptureArea {
  bottomLeft: Point;
  bottomRight: Point;
  topLeft: Point;
  topRight: Point;
}

export interface SpatialInformation {
  capturePoint?: Point;
  lineOfCapturePoint?: Point;
  area?: CaptureArea;
}

export interface Description {
  text: string;
  lang?: string;
}

/** Captures named one by one, or through the scene views that hold them. */
export interface Content {
  captureIds: string[];
  sceneViewIds: string[];
}

/** What makes a capture a multiple content capture (RFC 8845 §7.2). */
export interface MultipleContent {
  content?: Content;
  synchronizationId?: string;
  /** Such as `SoundLevel:0`. */
  policy?: string;
  maxCaptures?: { count: number; exact: boolean };
  allowSubsetChoice?: boolean;
}

export interface Capture {
  id: string;
  /** `audio`, `video`, `text` or another media type. */
  mediaType: string;
  sceneId: string;
  /** Absent where the capture is not spatially definable. */
  spatial?: SpatialInformation;
  /** Absent on an individual capture. */
  mcc?: MultipleContent;
  /** Absent on a capture that cannot be configured by itself. */
  encodingGroupId?: string;
  descriptions: Description[];
  priority?: number;
  languages: string[];
  mobility?: 'static' | 'dynamic' | 'highly-dynamic';
  presentation?: string;
  embeddedText?: { present: boolean; lang?: string };
  view?: string;
  personIds: string[];
  relatedTo?: string;
  sensitivityPattern?: string;
}

/** The part of an xCard that is shown. */
export interface Card {
  fullName: string;
}

export interface SceneView {
  id: string;
  descriptions: Description[];
  captureIds: string[];
}

export interface Scene {
  id: string;
  scale: 'mm' | 'unknown' | 'noscale';
  descriptions: Description[];
  information?: Card;
  views: SceneView[];
}

export interface EncodingGroup {
  id: string;
  /** Bits per second. */
  maxGroupBandwidth: number;
  encodingIds: string[];
}

export interface SimultaneousSet extends Content {
  id: string;
  mediaType?: string;
  sceneIds: string[];
}

export interface GlobalView {
  id?: string;
  sceneViewIds: string[];
}

export interface Person {
  id: string;
  information?: Card;
  types: string[];
}

/** What a provider offers: the body of an advertisement, or a `clueInfo` document. */
export interface ClueInfo {
  captures: Capture[];
  encodingGroups: EncodingGroup[];
  scenes: Scene[];
  simultaneousSets: SimultaneousSet[];
  globalViews: GlobalView[];
  people: Person[];
}

/** One capture on one encoding. The encoding id is the `a=label` of an m-line. */
export interface CaptureEncoding {
  captureId: string;
  encodingId: string;
  configuredContent?: Content;
}
