import { useState, type SubmitEvent } from 'react';
import { chooseServer, signIn, signOut, useAccount } from '../../store/account';
import { useProfile } from '../../store/profile';
import { loadAccount, savedLogin, savedUser } from '../../store/saved-account';
import { formOf, readForm, type ServerFaults } from '../../store/server-form';
import { account } from '../text/en-account';
import { Field, Tick } from './fields';
import { IceServers } from './IceServers';
import { LanguageForm } from './LanguageForm';

const words = account.server;
const NO_LOGIN = { password: '', authUser: '' };

export function SettingsPage({ onClose }: { onClose(): void }) {
  const config = useAccount((store) => store.config);
  const linked = useProfile(({ parameters }) => parameters.user);
  const [form, setForm] = useState(() => formOf(config, linked ?? (config && savedUser(config)) ?? ''));
  const [saved] = useState(() => config && savedLogin(config, form.user));
  const [login, setLogin] = useState({ password: saved?.password ?? '', authUser: saved?.authUser ?? '' });
  /** Whether the password in the field is the saved one, which does not go along to another server or user. */
  const [inherited, setInherited] = useState(Boolean(saved));
  const [remember, setRemember] = useState(Boolean(saved));
  const [faults, setFaults] = useState<ServerFaults>({});

  const bind = (key: 'webSocket' | 'domain' | 'factory' | 'user') => ({
    value: form[key],
    fault: faults[key] && words.faults[faults[key]],
    onChange({ target }: { target: HTMLInputElement }) {
      setForm({ ...form, [key]: target.value });
      if (inherited && key !== 'factory') setLogin(NO_LOGIN);
    },
  });

  function submit(event: SubmitEvent) {
    event.preventDefault();
    const result = readForm(form, location.protocol === 'https:');
    if (!result.ok) return setFaults(result.faults);
    // Settings that were only looked at go on following the site's.
    const untouched = JSON.stringify(formOf(result.config, '')) === JSON.stringify(formOf(config, ''));
    if (!untouched) chooseServer(result.config);
    const user = form.user.trim();
    if (user)
      signIn({ user, password: login.password, authUser: login.authUser.trim() || undefined, remember });
    else signOut();
    onClose();
  }

  return (
    <main className="settings-page">
      <form onSubmit={submit} noValidate>
        <h1>{words.title}</h1>
        <p className="quiet">{words.lead}</p>
        <section>
          <h2>{words.server}</h2>
          <Field
            label={words.webSocket}
            placeholder="wss://sip.example.org:8443"
            autoFocus
            {...bind('webSocket')}
          />
          <div className="field-row">
            <Field label={words.domain} placeholder="example.org" {...bind('domain')} />
            <Field label={words.factory} placeholder="conference-factory" {...bind('factory')} />
          </div>
        </section>
        <section>
          <h2>{words.account}</h2>
          <div className="field-row">
            <Field label={account.signIn.user} readOnly={linked !== undefined} {...bind('user')} />
            <Field
              label={account.signIn.password}
              type="password"
              autoComplete="new-password"
              value={login.password}
              onChange={({ target }) => {
                // An edit of the saved password would still give most of it away.
                setInherited(inherited && login.password !== '' && target.value.length > 1);
                setLogin({ ...login, password: target.value });
              }}
            />
            <Field
              label={account.signIn.authUser}
              value={login.authUser}
              onChange={({ target }) => setLogin({ ...login, authUser: target.value })}
            />
          </div>
          <Tick
            label={account.signIn.remember}
            hint={account.signIn.rememberHint}
            checked={remember}
            onChange={({ target }) => setRemember(target.checked)}
          />
        </section>
        <section>
          <h2>{words.ice}</h2>
          <IceServers rows={form.ice} faults={faults} onChange={(ice) => setForm({ ...form, ice })} />
          <Tick
            label={words.relayOnly}
            checked={form.relayOnly}
            onChange={({ target }) => setForm({ ...form, relayOnly: target.checked })}
          />
        </section>
        <footer>
          <button className="button primary">{words.save}</button>
          <button type="button" className="button" onClick={onClose}>
            {words.cancel}
          </button>
          {loadAccount().saved.server && (
            <button
              type="button"
              className="button"
              onClick={() => {
                chooseServer(undefined);
                onClose();
              }}
            >
              {words.reset}
            </button>
          )}
        </footer>
      </form>
      <LanguageForm />
    </main>
  );
}
