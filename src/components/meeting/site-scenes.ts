import type { Participant } from '../../call/meeting-state';
import { Catalogue } from '../../clue/catalogue';
import type { ClueInfo, Scene } from '../../clue/model';
import { capturesOf, siteScenes } from '../../layout/scenes';

export const sceneName = (scene?: Scene): string | undefined =>
  scene?.information?.fullName ?? scene?.descriptions[0]?.text;

/** The scene of each participant's cameras, by URI: through the labels of its media, or else by its name. */
export function scenesOf(info: ClueInfo | null, participants: readonly Participant[]): Map<string, string> {
  if (!info) return new Map();
  const catalogue = new Catalogue(info);
  const others = participants.filter(({ isSelf }) => !isSelf);
  const byLabel = new Map(others.flatMap((each) => each.media.map(({ label }) => [label, each] as const)));
  const scenes = new Map<string, string>();
  for (const scene of siteScenes(catalogue)) {
    const owner =
      capturesOf(catalogue, scene.id)
        .map(({ id }) => byLabel.get(id))
        .find(Boolean) ?? others.find(({ uri, name }) => name === sceneName(scene) && !scenes.has(uri));
    if (owner && !scenes.has(owner.uri)) scenes.set(owner.uri, scene.id);
  }
  return scenes;
}
