import { Download } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { Reading } from '../../media/peer/readings';
import { exportReport, mappings } from '../../store/diagnostics/report';
import { watchReadings } from '../../store/readings';
import { traced } from '../../store/trace';
import { saveFile } from '../common/save-file';
import { Sheet } from '../common/Sheet';
import { diagnosticsText as words } from '../text/en-diagnostics';
import { CaptureMap } from './CaptureMap';
import './diagnostics.css';
import { Graphs, SECONDS } from './Graphs';
import { Ladder } from './Ladder';

const TABS = ['messages', 'map', 'streams'] as const;
const look = () => ({ messages: traced(), lines: mappings() });

export function Diagnostics() {
  const [tab, setTab] = useState<(typeof TABS)[number]>('messages');
  const [{ messages, lines }, setSeen] = useState(look);
  const [seconds, setSeconds] = useState<Reading[][]>([]);
  useEffect(() => {
    const timer = setInterval(() => setSeen(look), 1000);
    const stop = watchReadings(1000, (readings) =>
      setSeconds((all) => [...all.slice(1 - SECONDS), readings]),
    );
    return () => {
      clearInterval(timer);
      stop();
    };
  }, []);
  return (
    <Sheet title={words.title} wide>
      <div className="diagnostics-bar">
        <div className="segments" role="group" aria-label={words.title}>
          {TABS.map((each) => (
            <button
              key={each}
              className="button compact"
              aria-pressed={each === tab}
              onClick={() => setTab(each)}
            >
              {words.tabs[each]}
            </button>
          ))}
        </div>
        <button
          className="button compact"
          onClick={() => saveFile('triptych-diagnostics.json', exportReport(seconds))}
        >
          <Download />
          {words.export}
        </button>
      </div>
      <div key={tab} className="diagnostics" role="region" aria-label={words.tabs[tab]} tabIndex={0}>
        {tab === 'messages' ? (
          <Ladder messages={messages} />
        ) : lines.length === 0 ? (
          <p className="quiet">{words.noCall}</p>
        ) : tab === 'map' ? (
          <CaptureMap lines={lines} />
        ) : (
          <Graphs seconds={seconds} lines={lines} />
        )}
      </div>
      <p className="quiet small">{words.privacy}</p>
    </Sheet>
  );
}
