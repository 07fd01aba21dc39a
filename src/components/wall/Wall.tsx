import type { CSSProperties } from 'react';
import type { CallState } from '../../call/state';
import type { PlayableStream } from '../../store/call';
import { Avatar } from '../common/Avatar';
import { text } from '../text';
import { Picture } from './Picture';
import { basicTile, captureTiles, centreScreen } from './tiles';
import { useHandover } from './use-handover';
import './wall.css';

interface WallProps {
  state: CallState;
  streams: readonly PlayableStream[];
  screens: number;
}

export function Wall({ state, streams, screens }: WallProps) {
  const { advertisement, clue, remote } = state;
  const captures = captureTiles(advertisement, streams, screens);
  const basic = basicTile(streams, screens);
  const expecting = advertisement?.captures.some(({ mediaType }) => mediaType === 'video') ?? false;
  const { layers, hasPicture, onPicture } = useHandover(captures, basic, expecting);
  const panorama = new Set(captures.map(({ screen }) => screen)).size > 1;

  return (
    <div className={panorama ? 'wall panorama' : 'wall'} style={{ '--screens': screens } as CSSProperties}>
      {Array.from({ length: screens }, (_, screen) => (
        <div key={screen} className="screen" data-screen={screen}>
          {!hasPicture && screen === centreScreen(screens) && (
            <div className="absent">
              <Avatar name={remote.name} />
              <strong className="clipped">{remote.name}</strong>
              <span className="quiet small">
                {expecting || basic ? text.call.awaitingPicture : text.call.noVideo}
              </span>
            </div>
          )}
          {layers
            .filter(({ tile }) => tile.screen === screen)
            .map(({ tile, leaving }) => (
              <Picture
                key={tile.key}
                tile={tile}
                leaving={leaving}
                label={text.call.picture(remote.name)}
                fleeting={!tile.stream.capture && clue !== 'off'}
                onPicture={onPicture}
              />
            ))}
        </div>
      ))}
    </div>
  );
}
