import { Plus, Trash2 } from 'lucide-react';
import { createContext, useContext, type ReactNode } from 'react';
import type { Room } from '../../room/model';
import { IconButton } from '../common/IconButton';
import { roomText } from '../text/en-room';

export interface EditorProps {
  room: Room;
  /** Changes a copy of the draft. */
  edit: (change: (room: Room) => unknown) => void;
}

/** The path of the field that keeps the draft from being saved. */
export const FaultContext = createContext('');

interface LengthsProps<Key extends string> {
  path: string;
  values: Record<NoInfer<Key>, number>;
  labels: Record<Key, string>;
  onChange: (change: Partial<Record<Key, number>>) => void;
}

export function Lengths<Key extends string>({ path, values, labels, onChange }: LengthsProps<Key>) {
  const fault = useContext(FaultContext);
  return (Object.keys(labels) as Key[]).map((key) => (
    <label className="field" key={key}>
      <span>{labels[key]}</span>
      <input
        className="input"
        type="number"
        step="any"
        value={Number.isNaN(values[key]) ? '' : values[key]}
        aria-invalid={fault === path + key}
        onChange={({ target }) => onChange({ [key]: target.valueAsNumber } as Record<Key, number>)}
      />
    </label>
  ));
}

interface WordsProps {
  path: string;
  label: string;
  value: string;
  list?: string;
  placeholder?: string;
  onChange: (value: string) => void;
}

export function Words({ path, label, onChange, ...input }: WordsProps) {
  const invalid = useContext(FaultContext) === path;
  return (
    <label className="field wide">
      <span>{label}</span>
      <input
        className="input"
        {...input}
        aria-invalid={invalid}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}

export function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Card({
  title,
  onRemove,
  children,
}: {
  title: string;
  onRemove?: () => void;
  children: ReactNode;
}) {
  return (
    <div className="setup-card" role="group" aria-label={title}>
      <header>
        <h3>{title}</h3>
        {onRemove && <IconButton icon={Trash2} label={roomText.remove(title)} onClick={onRemove} />}
      </header>
      {children}
    </div>
  );
}

export function Add({ what, onClick }: { what: string; onClick: () => void }) {
  return (
    <button className="button compact" onClick={onClick}>
      <Plus />
      {roomText.add(what)}
    </button>
  );
}
