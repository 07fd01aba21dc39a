import { GripVertical } from 'lucide-react';
import type { ClueInfo } from '../../clue/model';
import { placeCapture } from '../../store/call';
import { useScreenCount, useWall } from '../../store/wall';
import { screensText as text } from '../text/en-screens';
import { startDrag } from '../wall/drag';
import { captureCards } from './view-cards';

/** Every capture, to drag onto a screen or to send there with one press. */
export function Arrange({ info }: { info: ClueInfo }) {
  const screens = useScreenCount();
  const shown = useWall((wall) => wall.shown);
  const byHand = useWall(({ placed }) => placed.length > 0);
  return (
    <details className="arrange" ref={(details) => void (details && byHand && (details.open = true))}>
      <summary>{text.arrange}</summary>
      <p className="quiet small">{text.arrangeHint}</p>
      <ul>
        {captureCards(info).map(({ id, name }) => (
          <li key={id} draggable data-place={id} onDragStart={(event) => startDrag(event.dataTransfer, id)}>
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
