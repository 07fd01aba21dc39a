import type { Capture, ClueInfo, Scene } from '../../clue/model';
import { describeRoom } from '../../clue/room';

const ids = (prefix: string, length: number) => Array.from({ length }, (_, index) => `${prefix}${index}`);

/** What a focus advertises of sites with so many cameras each. The scenes of site N start with `N.`. */
export function conference(cameras: readonly number[], presenter?: number): ClueInfo {
  const captures: Capture[] = [];
  const scenes: Scene[] = [];
  const addSwitched = (
    id: string,
    mediaType: string,
    views: string[][],
    policy: (index: number) => number,
  ) => {
    for (const view of views) {
      view.forEach((captureId, index) => {
        const mcc = { policy: `SoundLevel:${policy(index)}`, maxCaptures: { count: 1, exact: false } };
        captures.push({
          id: captureId,
          mediaType,
          sceneId: id,
          encodingGroupId: mediaType,
          mcc,
          descriptions: [],
          languages: [],
          personIds: [],
        });
      });
    }
    scenes.push({
      id,
      scale: 'noscale',
      descriptions: [],
      views: views.map((captureIds) => ({ id: `${id}${captureIds.length}`, descriptions: [], captureIds })),
    });
  };

  cameras.forEach((count, site) => {
    const presentation = site === presenter ? { sound: true } : undefined;
    const room = describeRoom({ name: `Site ${site}`, cameras: count, microphone: true, presentation });
    const own = (id: string) => `${site}.${id}`;
    for (const capture of room?.captures ?? []) {
      const encodingGroupId = capture.presentation ? `shared-${capture.mediaType}` : capture.mediaType;
      captures.push({
        ...capture,
        id: own(capture.id),
        sceneId: own(capture.sceneId),
        encodingGroupId,
        personIds: [],
      });
    }
    for (const scene of room?.scenes ?? []) {
      const views = scene.views.map((view) => ({
        ...view,
        id: own(view.id),
        captureIds: view.captureIds.map(own),
      }));
      scenes.push({ ...scene, id: own(scene.id), views });
    }
  });
  addSwitched('now', 'video', [ids('one', 1), ids('two', 2), ids('three', 3)], () => 0);
  addSwitched('before', 'video', [ids('before', 3)], (index) => index + 1);
  addSwitched('voices', 'audio', [ids('voice', 4)], (index) => index);

  const groups = { video: 9, audio: 4, 'shared-video': 1, 'shared-audio': 1 };
  return {
    captures,
    scenes,
    encodingGroups: Object.entries(groups).map(([id, count]) => ({
      id,
      maxGroupBandwidth: 0,
      encodingIds: ids(id, count),
    })),
    globalViews: [1, 2, 3].map((screens) => ({ sceneViewIds: [`now${screens}`, 'voices4'] })),
    simultaneousSets: [],
    people: [],
  };
}
