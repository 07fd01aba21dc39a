import type { Area, View } from './view-cards';

/** The far room from above: its cameras at the front, and the part of the table that each one sees. */
export function RoomPlan({ areas, lit, label }: { areas: Area[]; lit: Area[]; label: string }) {
  const x = (share: number) => 24 + share * 312;
  return (
    <svg className="room-plan" viewBox="0 0 360 112" role="img" aria-label={label}>
      <rect className="table" x="28" y="42" width="304" height="20" rx="10" />
      {areas.map(({ captureId, left, right }) => {
        const middle = (left + right) / 2;
        const camera = 180 + (middle - 0.5) * 120;
        const isLit = lit.some((area) => area.left <= middle && middle <= area.right);
        return (
          <g key={captureId} className={isLit ? 'lit' : undefined}>
            <path className="area" d={`M${camera} 98L${x(left) + 2} 42V10H${x(right) - 2}V42Z`} />
            {[0.3, 0.7].map((seat) => (
              <circle key={seat} cx={x(left + (right - left) * seat)} cy="27" r="7" />
            ))}
            <rect x={camera - 7} y="96" width="14" height="9" rx="3" />
          </g>
        );
      })}
    </svg>
  );
}

function Figure({ x, y = 27, size = 1 }: { x: number; y?: number; size?: number }) {
  return (
    <path
      transform={`translate(${x} ${y}) scale(${size})`}
      d="M-8 0a8 8 0 0 1 16 0ZM0-18a4.2 4.2 0 1 0 .01 0Z"
    />
  );
}

function Contents({ kind }: { kind: View['kind'] }) {
  switch (kind) {
    case 'room':
    case 'camera':
      return [14, 34].map((x) => <Figure key={x} x={x} />);
    case 'overview':
      return [8, 19, 29, 40].map((x) => <Figure key={x} x={x} y={21} size={0.55} />);
    case 'switched':
      return (
        <>
          <Figure x={22} size={1.2} />
          <path className="stroke" d="M32 7q3 4 0 8M36 5q4 6 0 12" />
        </>
      );
    case 'composed':
      return (
        <>
          <Figure x={24} size={1.2} />
          <path d="M2 18h10v7H2ZM36 18h10v7H36Z" />
        </>
      );
    case 'presentation':
      return <path className="stroke" d="M8 7h20M8 14h14M8 20h17M33 21v-6M39 21V9" />;
  }
}

/** One small screen for each capture of a view. */
export function Thumbnail({ view }: { view: View }) {
  const width = view.captureIds.length * 50 - 2;
  const frame = Math.max(width, 148);
  return (
    <svg className="thumbnail" viewBox={`${(width - frame) / 2} 0 ${frame} 27`} aria-hidden>
      {view.captureIds.map((id, index) => (
        <g key={id} transform={`translate(${index * 50})`}>
          <rect width="48" height="27" rx="3" />
          <Contents kind={view.kind} />
        </g>
      ))}
    </svg>
  );
}
