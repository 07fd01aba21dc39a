import { Signal, SignalLow, SignalMedium } from 'lucide-react';
import { useEffect } from 'react';
import { create } from 'zustand';
import { gradeOf, type Reading } from '../../media/peer/readings';
import { watchReadings } from '../../store/readings';
import { callText } from '../text/en-call';
import type { Tile } from './tiles';

const EVERY_MS = 2000;
const ICONS = { good: Signal, fair: SignalMedium, poor: SignalLow };

const useReadings = create<{ readings: readonly Reading[] }>(() => ({ readings: [] }));

/** Keeps every `QualityMark` up to date. */
export function useQuality(): void {
  useEffect(() => {
    const stop = watchReadings(EVERY_MS, (readings) => useReadings.setState({ readings }));
    return () => {
      stop();
      useReadings.setState({ readings: [] });
    };
  }, []);
}

/** How well a picture arrives. A good one shows its mark only under the pointer. */
export function QualityMark({ tile: { stream, presentation } }: { tile: Tile }) {
  const grade = useReadings(({ readings }) => {
    const reading = readings.find(({ way, mid }) => way === 'in' && mid === stream.mid);
    return reading ? gradeOf(reading, presentation) : 'good';
  });
  const [Icon, words] = [ICONS[grade], callText.quality[grade]];
  return (
    <div className="caption quality">
      <span role="img" aria-label={words} title={words} data-quality={grade}>
        <Signal />
        <Icon />
      </span>
    </div>
  );
}
