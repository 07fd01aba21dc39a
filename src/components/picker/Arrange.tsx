import { GripVertical } from 'lucide-react';
import { useState } from 'react';
import type { ClueInfo } from '../../clue/model';
import { placeCapture } from '../../store/call';
import { useScreenCount, useWall } from '../../store/wall';
import { screensText as text } from '../text/en-screens';
import { dragFromPanel } from '../wall/drag';
import { captureCards } from './view-cards';

/** Every capture, to drag onto a screen or to send there with one press. */
export function Arrange({ info }: { info: ClueInfo }) {
  const screens = useScreenCount();
  const shown = useWall((wall) => wall.shown);
  const [startsOpen] = useState(() => useWall.getState().placed.length > 0);
  return (
    <details
      className="arrange"
      open={startsOpen}
      onToggle={({ currentTarget }) => currentTarget.scrollIntoView({ block: 'nearest' })}
    >
      <summary>{text.arrange}</summary>
      <p className="quiet small">{text.arrangeHint}</p>
      <ul>
        {captureCards(info).map(({ id, name }) => (
          <li key={id} draggable data-place={id} onDragStart={(event) => dragFromPanel(event, id)}>
            <GripVertical />
            <span className="clipped">{name}</span>
            {Array.from({ length: screens }, (_, screen) => {
              const there = shown.some((each) => each.captureId === id && each.screen === screen);
              return (
                <button
                  key={screen}
                  aria-label={text.put(name, screen)}
                  aria-pressed={there}
                  onClick={() => placeCapture(id, there ? null : screen)}
                >
                  {screen + 1}
                </button>
              );
            })}
          </li>
        ))}
      </ul>
    </details>
  );
}
