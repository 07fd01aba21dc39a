import { useState, type SubmitEvent } from 'react';
import { GUEST_PREFIX } from '../../conference/guest';
import { signIn, useAccount } from '../../store/account';
import { useProfile } from '../../store/profile';
import { savedLogin } from '../../store/saved-account';
import { isUser } from '../../store/url-parameters';
import { account } from '../text/en-account';
import { Field, Tick } from './fields';

const words = account.signIn;

export function SignIn() {
  const { user, config, proof } = useAccount();
  const linked = useProfile(({ parameters }) => parameters.user);
  const [badUser, setBadUser] = useState(false);

  function submit(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const value = (name: string) => String(form.get(name) ?? '');
    const typed = linked ?? value('user').trim().replace(`@${config?.domain}`, '');
    setBadUser(!isUser(typed));
    if (!isUser(typed)) return;
    const authUser = value('login').trim() || undefined;
    signIn({ user: typed, password: value('password'), authUser, remember: form.has('remember') });
  }

  return (
    <form className="sign-in" onSubmit={submit}>
      <h2>{linked ? words.as(linked) : words.title}</h2>
      {proof === 'password' && (
        <p className="error" role="alert">
          {words.wrong}
        </p>
      )}
      <div className="field-row">
        {!linked && (
          <Field
            label={words.user}
            name="user"
            defaultValue={user.startsWith(GUEST_PREFIX) ? '' : user}
            fault={badUser ? words.badUser : undefined}
            autoComplete="username"
            required
          />
        )}
        <Field
          label={words.password}
          name="password"
          type="password"
          autoComplete="current-password"
          required
        />
        {!config?.accounts && <Field label={words.authUser} name="login" />}
      </div>
      <Tick
        label={words.remember}
        hint={words.rememberHint}
        name="remember"
        defaultChecked={Boolean(config && savedLogin(config, user))}
      />
      <button className="button primary">{words.button}</button>
    </form>
  );
}
