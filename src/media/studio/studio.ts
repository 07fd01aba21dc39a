/** Makes the pictures that no single camera gives. It works only for as long as a feed is open. */
import type { Feed } from '../../call/media-peer';
import type { ClueInfo } from '../../clue/model';
import { WHOLE_ROOM } from '../../clue/room-captures';
import type { Survey } from '../../clue/survey';
import { tracksOf, widthFor, type Slot } from '../rig';
import { compose, type Composition } from './compositor';
import { Listener } from './listener';
import { camerasOf, sideBySide, withInsets, type Tile } from './shots';

export interface Stage {
  slots: readonly Slot[];
  survey: Survey;
  info: ClueInfo | null;
  height: number;
}

export interface Take {
  /** The track for the feed now, or null where the studio has none. */
  track(stage: Stage): MediaStreamTrack | null;
  close(): void;
}

/** The joined picture is kept to what any decoder of 1080p takes. */
const MAX_WIDTH = 1920;

type Shot = MediaStreamTrack | null | { tiles: Tile[]; width: number; height: number };

export class Studio {
  readonly #listener: Listener;
  #takes = 0;

  /** `onCut` is called when another camera has the speaker. */
  constructor(onCut: () => void) {
    this.#listener = new Listener(onCut);
  }

  take(feed: Feed): Take {
    let running: { composition: Composition; basis: unknown[] } | null = null;
    const stop = () => {
      running?.composition.close();
      running = null;
    };
    this.#takes++;
    return {
      track: (stage) => {
        const shot = this.#shotOf(feed, stage);
        if (!shot || !('tiles' in shot)) {
          stop();
          return shot;
        }
        const cameras = tracksOf(stage.slots, 'camera');
        const basis = [cameras.length, shot.width, shot.height, ...cameras];
        if (running?.basis.some((value, index) => value !== basis[index])) stop();
        running ??= { composition: compose(cameras, shot.width, shot.height), basis };
        running.composition.arrange(shot.tiles);
        return running.composition.track;
      },
      close: () => {
        stop();
        if (--this.#takes === 0) this.#listener.stop();
      },
    };
  }

  #shotOf(feed: Feed, { slots, survey, info, height }: Stage): Shot {
    const cameras = tracksOf(slots, 'camera');
    this.#listener.listen(survey, tracksOf(slots, 'microphone'));
    const ranking = this.#listener.ranking.filter((camera) => cameras[camera]);
    if (feed.type === 'basic') return cameras[ranking[0] ?? -1] ?? null;

    const capture = info?.captures.find(({ id }) => id === feed.captureId);
    if (!info || !capture) return null;
    if (capture.id === WHOLE_ROOM) return tracksOf(slots, 'overview')[0] ?? joined(ranking, height);
    const shown = camerasOf(info, capture, ranking, feed.content);
    if (shown.length > 1) return { tiles: withInsets(shown), width: widthFor(height), height };
    return cameras[shown[0] ?? -1] ?? null;
  }
}

function joined(cameras: readonly number[], height: number): Shot {
  const tiles = sideBySide(cameras);
  const width = widthFor(height) / (tiles[0]?.width ?? 1);
  const even = (length: number) => Math.round((length * Math.min(1, MAX_WIDTH / width)) / 2) * 2;
  return { tiles, width: even(width), height: even(height) };
}
