import { CAMERA_NAMES, type CameraName } from '../../clue/survey';
import type { DeviceList } from '../../media/device-list';
import { findDevices, remember } from '../../room/devices';
import { addCamera, addMicrophone, removeCamera } from '../../room/edits';
import { cameraNames, LIMITS, PATTERNS, type Room } from '../../room/model';
import { usualOverview } from '../../room/template';
import { DeviceSelect } from '../devices/DeviceSelect';
import { placeName, roomText } from '../text/en-room';
import { Add, Card, Lengths, Section, type EditorProps } from './fields';
import { CameraPreview, MicrophonePreview } from './previews';

const { fields, sections } = roomText;
const POSITION = { x: fields.x, y: fields.y, z: fields.z };
const AREA = {
  left: fields.left,
  right: fields.right,
  bottom: fields.lower,
  top: fields.top,
  distance: fields.distance,
};

type Props = EditorProps & { list: DeviceList };

const placedCamera = (room: Room, name: CameraName) =>
  name === 'overview' ? room.overview : room.cameras[CAMERA_NAMES.indexOf(name)];
const cameraOf = (room: Room, name: CameraName) =>
  name === 'document' ? room.document : placedCamera(room, name);

/** Names the devices that the previews show, so that a change of device order later moves nothing. */
export function withDevices(draft: Room, list: DeviceList): Room {
  const room = structuredClone(draft);
  const groups = [
    [cameraNames(room).flatMap((name) => cameraOf(room, name) ?? []), list.videoinput],
    [room.microphones.length > 1 ? room.microphones : [], list.audioinput],
  ] as const;
  for (const [places, devices] of groups) {
    const found = findDevices(
      places.map(({ device }) => device),
      devices,
    );
    places.forEach((place, index) => {
      const device = found[index];
      if (device?.deviceId) place.device = remember(device, devices);
    });
  }
  return room;
}

export function Cameras({ room, edit, list }: Props) {
  const names = cameraNames(room);
  const found = findDevices(
    names.map((name) => cameraOf(room, name)?.device),
    list.videoinput,
  );
  return (
    <Section title={sections.cameras}>
      <div className="setup-cards">
        {names.map((name, index) => {
          const placed = placedCamera(room, name);
          const path = name === 'overview' ? name : `cameras[${index}]`;
          const measure = (part: 'position' | 'area') => (change: object) =>
            edit((draft) => Object.assign(placedCamera(draft, name)?.[part] ?? {}, change));
          return (
            <Card
              key={name}
              title={roomText.camera(name, room.cameras.length)}
              onRemove={() => edit((draft) => removeCamera(draft, name))}
            >
              <CameraPreview id={found[index]?.deviceId} />
              <DeviceSelect
                label={fields.device}
                devices={list.videoinput}
                value={cameraOf(room, name)?.device}
                onChange={(device) => edit((draft) => Object.assign(cameraOf(draft, name) ?? {}, { device }))}
              />
              {placed && (
                <details>
                  <summary>{roomText.measurements}</summary>
                  <div className="setup-fields">
                    <Lengths
                      path={`${path}.position.`}
                      values={placed.position}
                      labels={POSITION}
                      onChange={measure('position')}
                    />
                    <Lengths
                      path={`${path}.area.`}
                      values={placed.area}
                      labels={AREA}
                      onChange={measure('area')}
                    />
                  </div>
                </details>
              )}
            </Card>
          );
        })}
      </div>
      <div className="setup-actions">
        {room.cameras.length < LIMITS.cameras && (
          <Add what={placeName('camera')} onClick={() => edit(addCamera)} />
        )}
        {!room.overview && (
          <Add
            what={placeName('overview')}
            onClick={() => edit((draft) => (draft.overview = usualOverview(draft)))}
          />
        )}
        {!room.document && (
          <Add what={placeName('document')} onClick={() => edit((draft) => (draft.document = {}))} />
        )}
      </div>
    </Section>
  );
}

export function Sound({ room, edit, list }: Props) {
  const { microphones } = room;
  const found = findDevices(
    microphones.map(({ device }) => device),
    list.audioinput,
  );
  return (
    <Section title={sections.microphones}>
      <div className="setup-cards">
        {microphones.map(({ device, position, pattern }, index) => {
          const title = placeName('microphone', index, microphones.length);
          const set = (change: Partial<Room['microphones'][number]>) =>
            edit((draft) => Object.assign(draft.microphones[index] ?? {}, change));
          return (
            <Card
              key={index}
              title={title}
              onRemove={() => edit((draft) => draft.microphones.splice(index, 1))}
            >
              <MicrophonePreview
                name={title}
                id={microphones.length === 1 && !device ? '' : found[index]?.deviceId}
              />
              <DeviceSelect
                label={fields.device}
                devices={list.audioinput}
                value={device}
                onChange={(next) => set({ device: next })}
              />
              <div className="setup-fields">
                <label className="field">
                  <span>{fields.pattern}</span>
                  <select
                    className="input"
                    value={pattern ?? ''}
                    onChange={({ target }) =>
                      set({ pattern: PATTERNS.find((each) => each === target.value) })
                    }
                  >
                    <option value="">{roomText.unknownPattern}</option>
                    {PATTERNS.map((each) => (
                      <option key={each}>{each}</option>
                    ))}
                  </select>
                </label>
                <Lengths
                  path={`microphones[${index}].position.`}
                  values={position}
                  labels={POSITION}
                  onChange={(change) => set({ position: { ...position, ...change }, aim: undefined })}
                />
              </div>
            </Card>
          );
        })}
      </div>
      {microphones.length < LIMITS.microphones && (
        <Add what={placeName('microphone')} onClick={() => edit(addMicrophone)} />
      )}
      <DeviceSelect
        label={roomText.devices.speaker}
        devices={list.audiooutput}
        value={room.speaker}
        onChange={(device) => edit((draft) => (draft.speaker = device))}
      />
    </Section>
  );
}

export function Exclusions({ room, edit }: EditorProps) {
  const names = cameraNames(room);
  const pairs = names.flatMap((a, index) =>
    names.slice(index + 1).map((b): [CameraName, CameraName] => [a, b]),
  );
  if (pairs.length === 0) return null;
  const nameOf = (name: CameraName) => roomText.camera(name, room.cameras.length);
  return (
    <Section title={sections.exclusive}>
      <p className="quiet small">{roomText.exclusiveHint}</p>
      <div className="setup-cards">
        {pairs.map((pair) => {
          const others = room.exclusive.filter((each) => !pair.every((name) => each.includes(name)));
          return (
            <label key={pair.join()} className="setup-tick">
              <input
                type="checkbox"
                checked={others.length < room.exclusive.length}
                onChange={({ target }) =>
                  edit((draft) => (draft.exclusive = target.checked ? [...others, pair] : others))
                }
              />
              {roomText.pair(nameOf(pair[0]), nameOf(pair[1]))}
            </label>
          );
        })}
      </div>
    </Section>
  );
}
