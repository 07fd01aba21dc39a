import { useMemo, useState } from 'react';
import type { CallState } from '../../call/state';
import { arrange, wholeScreen } from '../../layout/arrange';
import { PICTURE_ASPECT } from '../../layout/grid';
import { atLifeSize } from '../../layout/life-size';
import { useCall, type PlayableStream } from '../../store/call';
import { useSite } from '../../store/site';
import { NO_SOURCE, ownerOf, useSources } from '../../store/sources';
import { useWall, type Slot } from '../../store/wall';
import { Avatar } from '../common/Avatar';
import { Alone } from '../meeting/Alone';
import { sceneName, scenesOf } from '../meeting/site-scenes';
import { text } from '../text';
import { Caption } from './Caption';
import { Frame } from './Frame';
import { Interruption, interruptionOf } from './Interruption';
import { Picture } from './Picture';
import { QualityMark, useQuality } from './Quality';
import { Screens } from './Screens';
import { basicTile, captureTiles, centreScreen, isPresent, peopleIn, type Tile } from './tiles';
import { useHandover } from './use-handover';
import { useScreens } from './use-screens';
import { useWhereabouts } from './use-whereabouts';
import './wall.css';

interface WallProps {
  state: CallState;
  streams: readonly PlayableStream[];
  /** How many share this window, unless they have windows of their own. */
  screens: number;
}

export function Wall({ state, streams, screens: shared }: WallProps) {
  const { advertisement: info, clue, remote } = state;
  const meeting = useCall((store) => store.meeting);
  const layout = useCall((store) => store.layout);
  const sources = useSources((store) => store.videos);
  const [wall, setWall] = useState<HTMLElement | null>(null);
  const voices = useSources((store) => store.voices);
  const windows = useWall((store) => store.slots);
  const placed = useWall((store) => store.placed);
  const lifeSize = useWall((store) => store.lifeSize);
  const physical = useSite((site) => site.physicalScreens);
  const eyeHeight = useSite((site) => site.eyeHeight);
  const slots = useMemo(() => windows ?? Array<Slot>(shared).fill(null), [windows, shared]);
  const screens = slots.length;
  const { elements, aspects } = useScreens(wall, slots);
  useQuality();
  const participants = meeting?.participants;
  const scenes = useMemo(() => scenesOf(info, participants ?? []), [info, participants]);

  const captures = captureTiles(info, streams);
  const others = participants?.filter((each) => !each.isSelf && isPresent(each)) ?? [];
  // A focus that speaks CLUE leaves its last frame on the basic line, of someone who may have gone.
  const basic = meeting && clue !== 'off' ? null : basicTile(streams);
  const expecting = info?.captures.some(({ mediaType }) => mediaType === 'video') ?? false;
  const { layers, isDecoded, hasPicture, onPicture } = useHandover(captures, basic, expecting);

  const sceneOf = ({ stream }: Tile) => info?.captures.find(({ id }) => id === stream.capture?.id)?.sceneId;
  const who = (tile: Tile) =>
    others.find(({ uri }) => scenes.has(uri) && scenes.get(uri) === sceneOf(tile)) ??
    ownerOf(others, tile.stream.capture?.id, sources[tile.stream.mid]);
  const filled = captures.filter(
    (tile) => !meeting || !tile.switched || (isDecoded(tile) && sources[tile.stream.mid] !== NO_SOURCE),
  );
  const seen = new Set(filled.filter(({ presentation }) => !presentation).map(who));
  const complete = layout.type === 'gallery' || !hasPicture || filled.length === 0;
  const standIns = basic
    ? []
    : others.filter((each) => !seen.has(each) && (complete || !scenes.has(each.uri)));
  const fitted = arrange(
    info,
    filled.flatMap(({ stream }) => stream.capture?.id ?? []),
    {
      screens,
      aspect: PICTURE_ASPECT,
      aspects,
      placed,
      layout: meeting ? layout : undefined,
      standIns: standIns.map(({ uri }) => uri),
    },
  );
  const places =
    info && lifeSize && physical?.length === screens
      ? atLifeSize(info, fitted, { screens: physical, eyeHeight })
      : fitted;
  const placeOf = ({ stream: { capture } }: Tile) =>
    capture ? places.get(capture.id) : wholeScreen(centreScreen(screens));
  const placesOfSpeaker = ({ mid, capture }: PlayableStream) => {
    const owner = ownerOf(others, capture?.id, voices[mid]);
    if (!owner) return undefined;
    const own = filled.filter((tile) => !tile.presentation && who(tile) === owner);
    return [places.get(owner.uri), ...own.map(placeOf)].filter((place) => place !== undefined);
  };
  useWhereabouts({ info, streams, places, screens, placesOfSpeaker });
  // A room whose cameras stand side by side on a screen is named once, and a lone far room on the wall.
  const identity = (tile: Tile) => who(tile) ?? peopleIn(info, tile);
  const continues = (tile: Tile) => {
    const [place, owner] = [placeOf(tile), identity(tile)];
    if (!place || place.card || !owner) return false;
    return filled.some((other) => {
      const left = placeOf(other);
      if (!meeting && left && left.screen < place.screen) return identity(other) === owner;
      return (
        left?.screen === place.screen && left.y === place.y && left.x < place.x && identity(other) === owner
      );
    });
  };
  const panorama = new Set([...places.values()].map(({ screen }) => screen)).size > 1;
  const alone = meeting && meeting.participants.length > 0 && others.length === 0 && filled.length === 0;
  const interruption = interruptionOf(state);

  return (
    <>
      <Screens ref={setWall} slots={slots} panorama={panorama} interruption={interruption}>
        {interruption ? (
          <Interruption state={state} />
        ) : alone ? (
          <Alone meeting={meeting} />
        ) : (
          !hasPicture &&
          standIns.length === 0 &&
          !(meeting && places.size > 0) && (
            <div className="absent">
              <Avatar name={remote.name} />
              <strong className="clipped">{remote.name}</strong>
              <span className="quiet small">
                {expecting || basic || meeting ? text.call.awaitingPicture : text.call.noVideo}
              </span>
            </div>
          )
        )}
      </Screens>
      {layers.map(({ tile, leaving }) => {
        const [owner, place] = [who(tile), placeOf(tile)];
        const scene = info?.scenes.find(({ id }) => id === sceneOf(tile));
        const people = peopleIn(info, tile);
        const site = owner?.name ?? (meeting && !tile.switched ? sceneName(scene) : undefined);
        const name = site ?? (people || undefined);
        return (
          <Frame
            key={tile.key}
            screens={elements}
            place={place}
            leaving={leaving}
            captureId={tile.stream.capture?.id}
          >
            <Picture
              tile={tile}
              leaving={leaving}
              label={text.call.picture(name ?? remote.name)}
              fleeting={!tile.stream.capture && clue !== 'off'}
              onPicture={onPicture}
            />
            {site && (!isDecoded(tile) || owner?.status === 'on-hold') && (
              <div className="stand-in late">
                <Avatar name={site} />
              </div>
            )}
            {!leaving && isDecoded(tile) && <QualityMark tile={tile} />}
            {name && !leaving && !continues(tile) && (
              <Caption
                name={name}
                people={people}
                owner={owner}
                presentation={tile.presentation}
                sceneId={owner && scenes.get(owner.uri)}
              />
            )}
          </Frame>
        );
      })}
      {standIns.map((each) => (
        <Frame key={each.uri} screens={elements} place={places.get(each.uri)}>
          <div className="stand-in">
            <Avatar name={each.name} />
          </div>
          <Caption name={each.name} owner={each} sceneId={scenes.get(each.uri)} />
        </Frame>
      ))}
    </>
  );
}
