import { Maximize } from 'lucide-react';
import type { CSSProperties, ReactNode, Ref } from 'react';
import { createPortal } from 'react-dom';
import { PICTURE_ASPECT } from '../../layout/grid';
import { fillMonitor } from '../../media/monitors/details';
import { useSite } from '../../store/site';
import { useWall, type Slot } from '../../store/wall';
import { screensText } from '../text/en-screens';
import { centreScreen } from './tiles';

interface ScreensProps {
  ref: Ref<HTMLDivElement>;
  slots: readonly Slot[];
  /** The pictures run across screens. */
  panorama: boolean;
  interruption?: 'held' | 'lost';
  /** For the centre screen. */
  children: ReactNode;
}

/** The empty screens: side by side in this window, or each in its own. */
export function Screens({ ref, slots, panorama, interruption, children }: ScreensProps) {
  const identifying = useWall((wall) => wall.identifying);
  const physical = useSite((site) => site.physicalScreens);
  const className = panorama ? 'wall panorama' : 'wall';
  const aspectOf = (index: number) => {
    const size = physical?.length === slots.length ? physical[index] : undefined;
    return size ? size.width / size.height : PICTURE_ASPECT;
  };
  const screen = (index: number) => (
    <div
      key={index}
      className="screen"
      data-screen={index}
      style={{ '--aspect': aspectOf(index) } as CSSProperties}
    >
      {index === centreScreen(slots.length) && children}
      {identifying && (
        <div className="identify" role="img" aria-label={screensText.screen(index)}>
          {index + 1}
        </div>
      )}
    </div>
  );
  const here = slots.flatMap((slot, index) => (slot ? [] : index));
  const shape = {
    '--screens': here.length,
    '--aspects': here.reduce((sum, index) => sum + aspectOf(index), 0),
  };

  return (
    <>
      <div ref={ref} className={className} data-interruption={interruption} style={shape as CSSProperties}>
        {here.map(screen)}
      </div>
      {slots.map(
        (slot, index) =>
          slot &&
          createPortal(
            <>
              <div className={className} data-interruption={interruption}>
                {screen(index)}
              </div>
              <button className="button fill-monitor" onClick={() => void fillMonitor(slot.window)}>
                <Maximize />
                {screensText.fullscreen}
              </button>
            </>,
            slot.root,
            slot.key,
          ),
      )}
    </>
  );
}
