import { Download, Upload } from 'lucide-react';
import { useRef, useState } from 'react';
import { MAX_ROOM_BYTES, parseRoom, readRoom, RoomError, writeRoom, type Room } from '../../room/file';
import { newRoom } from '../../room/template';
import { useDeviceList } from '../../store/devices';
import { useProfile } from '../../store/profile';
import { saveRoom, useRoom } from '../../store/room';
import { useSite } from '../../store/site';
import { roomText as words } from '../text/en-room';
import { Cameras, Exclusions, Sound, withDevices } from './DeviceSections';
import { FaultContext, type EditorProps } from './fields';
import { Plan } from './Plan';
import { saveFile } from '../common/save-file';
import { Basics, People, Screens } from './RoomSections';
import './setup.css';

type Message = { type: 'note'; text: string } | { type: 'error'; text: string; field?: string };

const download = (room: Room): void => saveFile(`${room.name || 'room'}.json`, writeRoom(room));

function firstMessage(): Message | null {
  const { fault, origin } = useRoom.getState();
  if (fault) return { type: 'error', text: words.unreadable(fault) };
  if (useProfile.getState().parameters.room) return { type: 'note', text: words.overridden };
  return origin === 'adopted' ? { type: 'note', text: words.adopted } : null;
}

export default function SetupPage({ onClose }: { onClose: () => void }) {
  const saved = useRoom((state) => state.origin === 'saved');
  const list = useDeviceList();
  const [room, setRoom] = useState(() => useRoom.getState().room ?? newRoom(useSite.getState().cameras));
  const [state, setState] = useState<'clean' | 'changed' | 'leaving'>('clean');
  const [message, setMessage] = useState(firstMessage);
  const chooser = useRef<HTMLInputElement>(null);
  const note = (text: string) => setMessage({ type: 'note', text });

  const edit: EditorProps['edit'] = (change) => {
    const draft = structuredClone(room);
    change(draft);
    setRoom(draft);
    setState('changed');
    setMessage(null);
  };
  const whenValid = (act: (valid: Room) => void) => () => {
    try {
      act(parseRoom(withDevices(room, list)));
    } catch (error) {
      if (!(error instanceof RoomError)) throw error;
      setMessage({ type: 'error', text: words.invalid(error.message), field: error.field });
    }
  };
  const save = (valid: Room | null) => {
    if (!saveRoom(valid)) return setMessage({ type: 'error', text: words.noStorage });
    if (valid) setRoom(valid);
    setState('clean');
    note(valid ? words.saved : words.forgotten);
  };
  const importFile = async (file: File) => {
    try {
      setRoom(readRoom(new Uint8Array(await file.slice(0, MAX_ROOM_BYTES + 1).arrayBuffer())));
      setState('changed');
      note(words.imported(file.name));
    } catch (error) {
      setMessage({ type: 'error', text: words.refused(file.name, (error as Error).message) });
    }
  };
  const close = () => {
    if (state !== 'changed') return onClose();
    setState('leaving');
    note(words.unsaved);
  };

  const editor = { room, edit };
  return (
    <div className="setup-page">
      <header>
        <h1>{words.title}</h1>
        <div className="setup-actions">
          <button className="button" onClick={close}>
            {state === 'leaving' ? words.discard : words.close}
          </button>
          <button className="button primary" onClick={whenValid(save)}>
            {words.save}
          </button>
        </div>
        <p role="status" className={message?.type === 'error' ? 'error' : 'quiet small'}>
          {message?.text}
        </p>
      </header>
      <main>
        <div className="setup-overview">
          <Plan {...editor} />
          <p className="quiet small">
            {words.planHint} {words.intro}
          </p>
          <div className="setup-actions">
            <button className="button compact" onClick={() => chooser.current?.click()}>
              <Upload />
              {words.import}
            </button>
            <button className="button compact" onClick={whenValid(download)}>
              <Download />
              {words.export}
            </button>
            {saved && (
              <button className="button compact" onClick={() => save(null)}>
                {words.forget}
              </button>
            )}
            <input
              ref={chooser}
              type="file"
              accept=".json,.xml"
              hidden
              onChange={({ target }) => {
                const file = target.files?.[0];
                target.value = '';
                if (file) void importFile(file);
              }}
            />
          </div>
        </div>
        <div className="setup-form">
          <FaultContext value={(message?.type === 'error' && message.field) || ''}>
            <Basics {...editor} />
            <Cameras {...editor} list={list} />
            <Sound {...editor} list={list} />
            <Screens {...editor} />
            <People {...editor} />
            <Exclusions {...editor} />
          </FaultContext>
        </div>
      </main>
    </div>
  );
}
