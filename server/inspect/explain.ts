/** A CLUE document in plain words, as lines. */
import { Catalogue } from '../../src/clue/catalogue';
import { describeOutcome } from '../../src/clue/codes';
import type { ClueDocument, Message, MessageOf } from '../../src/clue/messages';
import type { Capture, CaptureEncoding, ClueInfo, Content, Scene } from '../../src/clue/model';
import type { Selection } from '../../src/layout/select';
import { listViews } from '../../src/layout/views';

const list = (items: readonly string[]) => (items.length > 0 ? items.join(', ') : 'none');
export const phrase = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(', ');
export const quoted = (text: string | undefined) => text && `"${text}"`;
export const indent = (lines: string[]) => lines.map((line) => `  ${line}`);
export const section = (title: string, lines: string[]) =>
  lines.length > 0 ? ['', title, ...indent(lines)] : [];
const members = ({ captureIds, sceneViewIds }: Content) => [...captureIds, ...sceneViewIds];

export function explainDocument(document: ClueDocument): string[] {
  if (document.kind === 'clueInfo') return [`CLUE clueInfo ${document.id}`, ...explainInfo(document.info)];
  const { kind, version, sequence, clueId } = document;
  return [
    phrase(`CLUE ${kind}`, `version ${version}`, `sequence number ${sequence}`, clueId && `from ${clueId}`),
    ...explainBody(document),
  ];
}

export function explainSelection({ viewIds, screens, audio, encodings }: Selection): string[] {
  return section(`Selection for ${screens.length} ${screens.length === 1 ? 'screen' : 'screens'}`, [
    `Views: ${list(viewIds)}`,
    ...screens.map((captures, index) => `Screen ${index + 1}: ${list(captures)}`),
    `Audio: ${list(audio)}`,
    `Encodings: ${list(encodings.map(explainEncoding))}`,
  ]);
}

function explainBody(message: Message): string[] {
  switch (message.kind) {
    case 'options': {
      const versions = message.supportedVersions.length > 0 ? message.supportedVersions : [message.version];
      return [`Supported versions: ${list(versions)}`, ...explainCapabilities(message)];
    }
    case 'optionsResponse':
      return [
        `Response: ${describeOutcome(message)}`,
        `Agreed version: ${message.agreedVersion ?? 'none'}`,
        ...explainCapabilities(message),
      ];
    case 'advertisement':
      return explainInfo(message.info);
    case 'ack':
      return [`Response to advertisement ${message.advertisementSequence}: ${describeOutcome(message)}`];
    case 'configure':
      return [
        `${message.ack ? 'Acknowledges and configures' : 'Configures'} advertisement ${message.advertisementSequence}`,
        ...indent(message.encodings.length > 0 ? message.encodings.map(explainEncoding) : ['No captures']),
      ];
    case 'configureResponse':
      return [`Response to configure ${message.configureSequence}: ${describeOutcome(message)}`];
  }
}

function explainCapabilities(message: MessageOf<'options' | 'optionsResponse'>): string[] {
  return [
    `Roles: ${phrase(message.provider && 'provider', message.consumer && 'consumer') || 'none'}`,
    `Extensions: ${list(message.extensions.map(({ name, version }) => `${name} (version ${version})`))}`,
  ];
}

function explainEncoding({ captureId, encodingId, configuredContent: content }: CaptureEncoding): string {
  return `${captureId} on ${encodingId}${content ? ` with ${list(members(content))}` : ''}`;
}

function explainInfo(info: ClueInfo): string[] {
  const catalogue = new Catalogue(info);
  const videoViews = new Map(listViews(info).map((view) => [view.id, view]));
  const explainScene = (scene: Scene) => [
    `${scene.id}: ${phrase(`scale ${scene.scale}`, quoted(scene.descriptions[0]?.text), scene.information?.fullName)}`,
    ...scene.views.map(({ id, captureIds, descriptions }) => {
      const video = videoViews.get(id);
      const kind = video?.kind ?? catalogue.resolve(captureIds)[0]?.mediaType;
      return `  View ${id} (${kind}): ${phrase(list(video?.captureIds ?? captureIds), quoted(descriptions[0]?.text))}`;
    }),
  ];
  const groups = info.encodingGroups.map(
    (group) =>
      `${group.id}: ${list(group.encodingIds)}; up to ${group.maxGroupBandwidth / 1000} kbit/s together`,
  );
  const sets = info.simultaneousSets.map((set) => `${set.id}: ${list([...members(set), ...set.sceneIds])}`);
  const globals = info.globalViews.map(({ id, sceneViewIds }) => `${id ?? 'Unnamed'}: ${list(sceneViewIds)}`);
  const people = info.people.map(
    ({ id, information, types }) => `${id}: ${phrase(information?.fullName ?? 'no name', ...types)}`,
  );
  return [
    ...section('Captures', info.captures.map(explainCapture)),
    ...section('Scenes', info.scenes.flatMap(explainScene)),
    ...section('Encoding groups', groups),
    ...section('Simultaneous sets', sets),
    ...section('Global views', globals),
    ...section('People', people),
  ];
}

function explainCapture(capture: Capture): string {
  const { mcc, priority, personIds, encodingGroupId } = capture;
  return `${capture.id}: ${phrase(
    capture.mediaType,
    quoted(capture.descriptions[0]?.text),
    `scene ${capture.sceneId}`,
    explainPosition(capture),
    capture.presentation !== undefined && `presentation ${capture.presentation}`.trim(),
    mcc && `multiple content${mcc.content ? ` (${list(members(mcc.content))})` : ''}`,
    mcc?.policy && `policy ${mcc.policy}`,
    mcc?.maxCaptures && `${mcc.maxCaptures.exact ? 'exactly' : 'up to'} ${mcc.maxCaptures.count} at a time`,
    priority !== undefined && `priority ${priority}`,
    personIds.length > 0 && `people (${list(personIds)})`,
    encodingGroupId ? `group ${encodingGroupId}` : 'not configurable',
  )}`;
}

function explainPosition({ spatial }: Capture): string {
  if (spatial?.area) return `x from ${spatial.area.bottomLeft.x} to ${spatial.area.bottomRight.x}`;
  return spatial?.capturePoint ? `device at x ${spatial.capturePoint.x}` : 'no position';
}
