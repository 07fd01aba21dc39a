import type { Capture, ClueInfo, Content, EncodingGroup, SceneView } from './model';

/** An advertisement indexed by id, with its shorthands expanded. */
export class Catalogue {
  readonly captures: ReadonlyMap<string, Capture>;
  readonly views: ReadonlyMap<string, SceneView>;
  private readonly groups: ReadonlyMap<string | undefined, EncodingGroup>;
  private sets?: Map<string, Set<string>[]>;

  constructor(readonly info: ClueInfo) {
    this.captures = byId(info.captures);
    this.views = byId(info.scenes.flatMap((scene) => scene.views));
    this.groups = byId(info.encodingGroups);
  }

  /** Each known capture among `ids`, once. */
  resolve(ids: Iterable<string>): Capture[] {
    return [...new Set(ids)].flatMap((id) => this.captures.get(id) ?? []);
  }

  expand({ captureIds, sceneViewIds }: Content): Capture[] {
    const inViews = [...new Set(sceneViewIds)].flatMap((id) => this.views.get(id)?.captureIds ?? []);
    return this.resolve([...captureIds, ...inViews]);
  }

  groupOf(capture: Capture | undefined): EncodingGroup | undefined {
    return this.groups.get(capture?.encodingGroupId);
  }

  /** RFC 8845 §8: the captures of each media type that has sets must lie wholly within one of them. */
  allowsTogether(captures: readonly Capture[]): boolean {
    this.sets ??= this.expandSets();
    return [...this.sets].every(([mediaType, sets]) => {
      const chosen = captures.filter((capture) => capture.mediaType === mediaType);
      return chosen.length < 2 || sets.some((set) => chosen.every(({ id }) => set.has(id)));
    });
  }

  private expandSets(): Map<string, Set<string>[]> {
    const byType = new Map<string, Set<string>[]>();
    for (const set of this.info.simultaneousSets) {
      const named = this.expand(set);
      const type = set.mediaType ?? named[0]?.mediaType;
      const scenes = new Set(set.sceneIds);
      const inScenes = this.info.captures.filter(
        ({ sceneId, mediaType }) => scenes.has(sceneId) && mediaType === (type ?? mediaType),
      );
      const members = [...named, ...inScenes];
      const ids = new Set(members.map(({ id }) => id));
      for (const mediaType of new Set(members.map((capture) => capture.mediaType))) {
        const sets = byType.get(mediaType) ?? [];
        sets.push(ids);
        byType.set(mediaType, sets);
      }
    }
    return byType;
  }
}

function byId<T extends { id: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.id, item]));
}
