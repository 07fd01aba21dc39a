import { AppWindow, ExternalLink, Hash, Maximize, Monitor, MonitorUp, Ruler } from 'lucide-react';
import type { ClueInfo } from '../../clue/model';
import { hasLifeSize } from '../../layout/life-size';
import { canListMonitors } from '../../media/monitors/details';
import {
  gatherScreens,
  goFullscreen,
  identifyScreens,
  popOut,
  spreadForCall,
  useMonitors,
} from '../../store/monitors';
import { useSite } from '../../store/site';
import { toggleLifeSize, useScreenCount, useWall } from '../../store/wall';
import { PanelControl } from '../common/PanelControl';
import { screensText as text } from '../text/en-screens';
import './screens.css';

function ScreensPanel({ info, close }: { info: ClueInfo | null; close: () => void }) {
  const { slots, shown, lifeSize } = useWall();
  const screens = useScreenCount();
  const fault = useMonitors((monitors) => monitors.fault);
  const measured = useSite((site) => site.physicalScreens?.length === screens);
  const here = Array.from({ length: screens }, (_, index) => index).filter((index) => !slots?.[index]);
  const ids = shown.map(({ captureId }) => captureId);
  const identify = () => {
    identifyScreens();
    close();
  };
  return (
    <>
      <div className="screen-actions">
        {canListMonitors() && (
          <button className="button primary" onClick={() => void spreadForCall()}>
            <MonitorUp />
            {text.spread}
          </button>
        )}
        {slots && (
          <button className="button" onClick={gatherScreens}>
            <AppWindow />
            {text.gather}
          </button>
        )}
        <button className="button" onClick={() => void goFullscreen()}>
          <Maximize />
          {text.fullscreen}
        </button>
        <button className="button" onClick={identify}>
          <Hash />
          {text.identify}
        </button>
      </div>
      {fault && (
        <p className="error small" role="alert">
          {text.faults[fault]}
        </p>
      )}
      {here.length > 1 && (
        <div className="screen-actions">
          <p className="quiet small">{text.byHand}</p>
          {here.map((index) => (
            <button
              key={index}
              className="button"
              aria-label={text.popOut(index)}
              onClick={() => popOut(index)}
            >
              <ExternalLink />
              {text.screen(index)}
            </button>
          ))}
        </div>
      )}
      {measured && info && hasLifeSize(info, ids) && (
        <div className="screen-actions">
          <p className="quiet small">{text.lifeSizeHint}</p>
          <button className="button" aria-pressed={lifeSize} onClick={toggleLifeSize}>
            <Ruler />
            {text.lifeSize}
          </button>
        </div>
      )}
    </>
  );
}

export function ScreensControl({ info }: { info: ClueInfo | null }) {
  return (
    <div className="screens-control">
      <PanelControl icon={Monitor} label={text.control} title={text.title}>
        {(close) => <ScreensPanel info={info} close={close} />}
      </PanelControl>
    </div>
  );
}
