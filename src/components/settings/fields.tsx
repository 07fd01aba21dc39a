import { useId, type ComponentProps } from 'react';
import './settings.css';

export function Field({
  label,
  fault,
  ...input
}: { label: string; fault?: string } & ComponentProps<'input'>) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        className="input"
        autoCapitalize="off"
        autoComplete="off"
        spellCheck={false}
        aria-invalid={fault !== undefined}
        aria-describedby={fault && `${id}-fault`}
        {...input}
      />
      {fault && (
        <p id={`${id}-fault`} className="error" role="alert">
          {fault}
        </p>
      )}
    </div>
  );
}

export function Tick({ label, hint, ...input }: { label: string; hint?: string } & ComponentProps<'input'>) {
  const id = useId();
  return (
    <div className="tick">
      <input id={id} type="checkbox" aria-describedby={hint && `${id}-hint`} {...input} />
      <label htmlFor={id}>{label}</label>
      {hint && (
        <p id={`${id}-hint`} className="quiet small">
          {hint}
        </p>
      )}
    </div>
  );
}
