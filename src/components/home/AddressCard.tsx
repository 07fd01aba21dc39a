import { signIn, useAccount } from '../../store/account';
import { linkTo } from '../../store/url-parameters';
import { CopyLink } from '../common/CopyLink';
import { text } from '../text';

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
