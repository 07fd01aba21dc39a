import { excerpt } from '../xml/syntax';
import { ClueError, Code } from './codes';
import type { ClueInfo, Content } from './model';

/** Throws unless every id is used once and every reference names something of the right kind. */
export function checkReferences(info: ClueInfo): void {
  const views = info.scenes.flatMap((scene) => scene.views);
  const declared = {
    capture: info.captures,
    scene: info.scenes,
    'scene view': views,
    'encoding group': info.encodingGroups,
    'simultaneous set': info.simultaneousSets,
    'global view': info.globalViews,
    person: info.people,
  };
  const kinds = new Map<string, string>();
  for (const [kind, items] of Object.entries(declared)) {
    for (const { id } of items) {
      if (id === undefined) continue;
      if (kinds.has(id)) throw new ClueError(Code.conflictingValues, `the id ${excerpt(id)} is used twice`);
      kinds.set(id, kind);
    }
  }

  const refer = (owner: string, kind: keyof typeof declared, ids: readonly (string | undefined)[]) => {
    const unknown = ids.find((id) => id !== undefined && kinds.get(id) !== kind);
    if (unknown === undefined) return;
    throw new ClueError(
      Code.invalidValue,
      `${excerpt(owner)} names the unknown ${kind} "${excerpt(unknown)}"`,
    );
  };
  const referToContent = (owner: string, content: Content) => {
    refer(owner, 'capture', content.captureIds);
    refer(owner, 'scene view', content.sceneViewIds);
  };

  for (const capture of info.captures) {
    const owner = `capture ${capture.id}`;
    refer(owner, 'scene', [capture.sceneId]);
    refer(owner, 'encoding group', [capture.encodingGroupId]);
    refer(owner, 'person', capture.personIds);
    refer(owner, 'capture', [capture.relatedTo]);
    if (capture.mcc?.content) referToContent(owner, capture.mcc.content);
  }
  for (const view of views) refer(`scene view ${view.id}`, 'capture', view.captureIds);
  for (const set of info.simultaneousSets) {
    referToContent(`simultaneous set ${set.id}`, set);
    refer(`simultaneous set ${set.id}`, 'scene', set.sceneIds);
  }
  for (const view of info.globalViews) refer('a global view', 'scene view', view.sceneViewIds);
}
