import type { Reading } from '../../media/peer/readings';
import type { Mapping } from '../../store/diagnostics/report';
import { diagnosticsText as words } from '../text/en-diagnostics';

export const SECONDS = 60;

/** The bit rate as an area and each second with loss as a bar, the newest at the right. */
function Graph({ history }: { history: readonly (Reading | undefined)[] }) {
  const top = 1.1 * Math.max(1, ...history.map((each) => each?.bitrate ?? 0));
  const first = SECONDS - history.length;
  const points = history.map((each, index) => `${first + index},${1 - (each?.bitrate ?? 0) / top}`);
  return (
    <svg viewBox={`0 0 ${SECONDS - 1} 1`} preserveAspectRatio="none" aria-hidden>
      <polygon points={`${first},1.1 ${points.join(' ')} ${SECONDS},1.1`} />
      {history.map((each, index) => {
        const height = Math.min(1, 5 * (each?.loss ?? 0));
        return (
          height > 0 && <rect key={index} x={first + index - 1} y={1 - height} width={0.7} height={height} />
        );
      })}
    </svg>
  );
}

export function Graphs({
  seconds,
  lines,
}: {
  seconds: readonly (readonly Reading[])[];
  lines: readonly Mapping[];
}) {
  const streams = (seconds.at(-1) ?? [])
    .map((now) => ({ now, history: seconds.map((second) => second.find(({ id }) => id === now.id)) }))
    .filter(({ history }) => history.some((each) => each?.packets))
    .sort(({ now: a }, { now: b }) =>
      `${a.way} ${a.mid} ${a.rid}`.localeCompare(`${b.way} ${b.mid} ${b.rid}`, 'en', { numeric: true }),
    );
  if (streams.length === 0) return <p className="quiet">{words.measuring}</p>;
  return (
    <div className="graphs small">
      {streams.map(
        ({ now: { id, way, mid, kind, rid, bitrate, loss, width, height, framesPerSecond }, history }) => (
          <figure key={id} data-stream={mid} data-way={way}>
            <figcaption className="clipped">
              <strong>{lines.find((line) => line.mid === mid)?.capture ?? kind}</strong>{' '}
              <span className="quiet">
                {words.ways[way]}, mid {mid}
                {rid && `, rid ${rid}`}
              </span>
            </figcaption>
            <Graph history={history} />
            <p className="quiet">
              {words.rate(Math.round(bitrate / 1000), (100 * loss).toFixed(1))}
              {height !== undefined && ` · ${width}×${height}, ${Math.round(framesPerSecond)} fps`}
            </p>
          </figure>
        ),
      )}
    </div>
  );
}
