import { Check, Link } from 'lucide-react';
import { useEffect, useState } from 'react';
import { text } from '../text';

const COPIED_MS = 2500;

export function CopyLink({ link }: { link: string }) {
  const [state, setState] = useState<'ready' | 'copied' | 'refused'>('ready');
  useEffect(() => {
    if (state !== 'copied') return;
    const timer = setTimeout(() => setState('ready'), COPIED_MS);
    return () => clearTimeout(timer);
  }, [state]);

  async function copy() {
    try {
      await navigator.clipboard.writeText(link);
      setState('copied');
    } catch {
      setState('refused');
    }
  }

  return (
    <>
      <button className="button compact" aria-live="polite" onClick={() => void copy()}>
        {state === 'copied' ? <Check /> : <Link />}
        {state === 'copied' ? text.account.copied : text.account.copy}
      </button>
      {state === 'refused' && (
        <label className="field">
          <span>{text.account.copyByHand}</span>
          <input
            className="input"
            readOnly
            autoFocus
            value={link}
            onFocus={(event) => event.target.select()}
          />
        </label>
      )}
    </>
  );
}
