import { Plus, Trash2 } from 'lucide-react';
import type { IceRow, ServerFaults } from '../../store/server-form';
import { IconButton } from '../common/IconButton';
import { account } from '../text/en-account';
import { Field } from './fields';

const words = account.server;

interface Props {
  rows: IceRow[];
  faults: ServerFaults;
  onChange(rows: IceRow[]): void;
}

export function IceServers({ rows, faults, onChange }: Props) {
  return (
    <>
      {rows.map((row, index) => {
        const fault = faults[index];
        const bind = (key: keyof IceRow) => ({
          value: row[key],
          onChange: ({ target }: { target: HTMLInputElement }) =>
            onChange(rows.with(index, { ...row, [key]: target.value })),
        });
        return (
          <div className="ice-server" key={index}>
            <Field
              label={words.iceUrl(index + 1)}
              placeholder="turn:turn.example.org"
              fault={fault && words.faults[fault]}
              {...bind('url')}
            />
            <IconButton
              icon={Trash2}
              label={words.removeIce(index + 1)}
              onClick={() => onChange(rows.toSpliced(index, 1))}
            />
            {/^\s*turn/i.test(row.url) && (
              <div className="field-row">
                <Field label={words.iceUser} {...bind('username')} />
                <Field label={words.iceCredential} {...bind('credential')} />
              </div>
            )}
          </div>
        );
      })}
      <button
        type="button"
        className="button compact"
        onClick={() => onChange([...rows, { url: '', username: '', credential: '' }])}
      >
        <Plus />
        {words.addIce}
      </button>
    </>
  );
}
