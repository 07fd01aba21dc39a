import { Mic, User, Video, type LucideIcon } from 'lucide-react';
import type { KeyboardEvent, PointerEvent } from 'react';
import type { CameraPlace } from '../../clue/survey';
import { slideCamera } from '../../room/edits';
import { placeName, roomText } from '../text/en-room';
import type { EditorProps } from './fields';

interface Spot {
  x: number;
  y: number;
}

interface MarkerProps {
  at: Spot;
  radius: number;
  icon: LucideIcon;
  label: string;
  kind: 'camera' | 'microphone' | 'person';
  onMove: (to: Spot) => void;
}

const STEP = 50;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A field that is being typed in has no number yet. */
const known = (value: number) => value || 0;

function Marker({ at, radius, icon: Icon, label, kind, onMove }: MarkerProps) {
  const drag = ({ currentTarget, pointerId, clientX, clientY }: PointerEvent<SVGGElement>) => {
    const matrix = currentTarget.ownerSVGElement?.getScreenCTM();
    if (!matrix || !currentTarget.hasPointerCapture(pointerId)) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(matrix.inverse());
    onMove({ x: Math.round(x / 10) * 10, y: Math.round(-y / 10) * 10 });
  };
  const nudge = (event: KeyboardEvent) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    onMove({ x: known(at.x) + arrow[0] * STEP, y: known(at.y) + arrow[1] * STEP });
  };
  return (
    <g
      className={`plan-marker plan-${kind}`}
      transform={`translate(${known(at.x)} ${-known(at.y)}) scale(${radius / 20})`}
      role="button"
      tabIndex={0}
      aria-label={label}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onKeyDown={nudge}
    >
      <circle r={20} />
      <Icon x={-11} y={-11} size={22} />
      {kind === 'person' && <text y={-27}>{label.split(' ')[0]}</text>}
    </g>
  );
}

/** From above, with the screens along the bottom, so that left on the plan is left in the picture. */
export function Plan({ room, edit }: EditorProps) {
  const [width, depth] = [Math.max(known(room.width), 500), Math.max(known(room.depth), 500)];
  const radius = Math.max(width, depth) / 32;
  const within = ({ x, y }: Spot) => ({
    x: Math.max(-width / 2, Math.min(width / 2, x)),
    y: Math.max(0, Math.min(depth, y)),
  });
  const outer = room.screens.map((screen) => known(screen.width) + 2 * known(screen.bezel));
  const before = (index: number) => outer.slice(0, index).reduce((sum, each) => sum + each, 0);
  const cameras = [...room.cameras, ...(room.overview ? [room.overview] : [])];
  const cone = ({ position: { x, y }, area: { left, right, distance } }: CameraPlace) =>
    [x, -y, left, -distance, right, -distance].map(known).join(' ');
  return (
    <svg
      className="setup-plan"
      role="group"
      aria-label={roomText.plan}
      viewBox={[-width / 2 - radius, -depth - radius, width + 2 * radius, depth + 3.2 * radius].join(' ')}
    >
      <rect className="plan-floor" x={-width / 2} y={-depth} width={width} height={depth} rx={radius / 2} />
      {cameras.map((camera, index) => (
        <polygon key={index} className={camera === room.overview ? 'plan-wide' : ''} points={cone(camera)} />
      ))}
      {outer.map((size, index) => (
        <rect
          key={index}
          className="plan-screen"
          x={before(index) - before(outer.length) / 2 + 15}
          y={1.25 * radius}
          width={Math.max(size - 30, 0)}
          height={radius / 3}
          rx={radius / 6}
        />
      ))}
      {cameras.toReversed().map((camera) => {
        const index = room.cameras.indexOf(camera);
        const move = (to: Spot) =>
          edit((draft) => {
            const moved = draft.cameras[index] ?? draft.overview;
            if (!moved) return;
            slideCamera(moved, within(to).x - moved.position.x);
            moved.position.y = within(to).y;
          });
        const label = index < 0 ? placeName('overview') : placeName('camera', index, room.cameras.length);
        return (
          <Marker
            key={index}
            kind="camera"
            icon={Video}
            at={camera.position}
            radius={index < 0 ? radius * 1.25 : radius}
            label={label}
            onMove={move}
          />
        );
      })}
      {room.microphones.map(({ position }, index) => (
        <Marker
          key={index}
          kind="microphone"
          icon={Mic}
          at={position}
          radius={radius}
          label={placeName('microphone', index, room.microphones.length)}
          onMove={(to) =>
            edit((draft) =>
              Object.assign(draft.microphones[index] ?? {}, {
                position: { ...position, ...within(to) },
                aim: undefined,
              }),
            )
          }
        />
      ))}
      {room.people.map((person, index) => (
        <Marker
          key={index}
          kind="person"
          icon={User}
          at={person}
          radius={radius}
          label={person.name}
          onMove={(to) => edit((draft) => (draft.people[index] = { ...person, ...within(to) }))}
        />
      ))}
    </svg>
  );
}
