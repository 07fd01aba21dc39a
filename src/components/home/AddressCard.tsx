import { Check, Link } from 'lucide-react';
import { useEffect, useState } from 'react';
import { signIn, useAccount } from '../../store/account';
import { linkTo } from '../../store/url-parameters';
import { text } from '../text';

const COPIED_MS = 2500;

function PasswordForm({ user, tried }: { user: string; tried: boolean }) {
  return (
    <form
      className="password"
      action={(form) => signIn(String(form.get('password')), String(form.get('login')))}
    >
      <p className={tried ? 'error' : 'small'} role="alert">
        {tried ? text.account.passwordWrong : text.account.passwordNeeded(user)}
      </p>
      <label className="field">
        <span>{text.account.password}</span>
        <input className="input" name="password" type="password" autoComplete="current-password" required />
      </label>
      <label className="field">
        <span>{text.account.authUser}</span>
        <input
          className="input"
          name="login"
          placeholder={user}
          autoComplete="username"
          autoCapitalize="off"
        />
      </label>
      <button className="button">{text.account.signIn}</button>
    </form>
  );
}

function CopyLink({ link }: { link: string }) {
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

export function AddressCard() {
  const { user, config, registration, passwordTried } = useAccount();
  const failure = registration.type === 'failed' ? registration.reason : null;
  return (
    <div className="address">
      <div>
        <p className="quiet small">
          {text.account.address}
          <span className={`presence ${registration.type}`} role="status">
            {text.account.states[registration.type]}
          </span>
        </p>
        <strong>{config ? `${user}@${config.domain}` : user}</strong>
      </div>
      <CopyLink link={linkTo(location.href, { call: user })} />
      {failure === 'credentials' && <PasswordForm user={user} tried={passwordTried} />}
      {failure && failure !== 'credentials' && (
        <p className="error" role="alert">
          {text.account.failures[failure]}
        </p>
      )}
    </div>
  );
}
