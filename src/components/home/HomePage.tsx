import { ExternalLink, Sparkles } from 'lucide-react';
import { useState } from 'react';
import { useAccount } from '../../store/account';
import { openDemoRoom } from '../../store/demo';
import { setName, useProfile } from '../../store/profile';
import { useRecent } from '../../store/recent';
import { useRejoin } from '../../store/rejoin';
import { linkTo, MAX_NAME_LENGTH } from '../../store/url-parameters';
import { randomDigits } from '../../store/user-claim';
import { onDemand } from '../common/on-demand';
import { text } from '../text';
import { AccountButtons, AddressCard } from './AddressCard';
import { DialForm } from './DialForm';
import './home.css';
import { Preview } from './Preview';
import { RoomChoice } from './RoomChoice';

const SetupPage = onDemand(() => import('../setup/SetupPage').then((module) => module.default));
const SettingsPage = onDemand(async () => (await import('../settings/SettingsPage')).SettingsPage);
const Recent = onDemand(async () => (await import('./Recent')).Recent);
const Rejoin = onDemand(async () => (await import('./Rejoin')).Rejoin);

function NameField() {
  const name = useProfile((profile) => profile.name);
  const fixedUser = useProfile((profile) => profile.parameters.user);
  return (
    <label className="field">
      <span>{text.home.name}</span>
      <input
        className="input"
        value={name}
        maxLength={MAX_NAME_LENGTH}
        placeholder={fixedUser ?? text.home.namePlaceholder}
        autoComplete="name"
        onChange={(event) => setName(event.target.value)}
      />
    </label>
  );
}

function Shortcuts() {
  const me = useAccount((account) => account.user);
  const { room, parameters } = useProfile();
  const [tag, setTag] = useState(randomDigits);
  // Drawn cameras, because two tabs that share one microphone and one speaker howl.
  const secondTab = linkTo(location.href, {
    user: `guest-${tag}`,
    name: text.home.secondName,
    call: me,
    room,
    height: parameters.height,
    demo: true,
  });
  return (
    <div className="shortcuts">
      <button
        className="shortcut"
        aria-label={text.home.demo}
        aria-describedby="demo-hint"
        onClick={() => openDemoRoom(text.home.demoName)}
      >
        <Sparkles />
        <strong>{text.home.demo}</strong>
        <span id="demo-hint">{text.home.demoHint}</span>
      </button>
      <a
        className="shortcut"
        href={secondTab}
        target="_blank"
        rel="noopener"
        onClick={() => setTimeout(() => setTag(randomDigits))}
      >
        <ExternalLink />
        <strong>{text.home.secondTab}</strong>
        <span>{text.home.secondTabHint}</span>
      </a>
    </div>
  );
}

export function HomePage() {
  const [page, setPage] = useState<'home' | 'room' | 'settings'>('home');
  // The shortcuts make up users, who have no accounts.
  const anyName = useAccount(({ config, proof }) => !config?.accounts && proof === 'none');
  const hasCalled = useRecent(({ calls }) => calls.length > 0);
  const interrupted = useRejoin(({ uri }) => uri);
  // What has to be done or known before a call stands above the rest.
  const cardFirst = useAccount(
    ({ proof, registration: r }) =>
      proof === 'guest-link' || (r.type === 'failed' && r.reason === 'credentials'),
  );
  if (page === 'room') return <SetupPage onClose={() => setPage('home')} />;
  if (page === 'settings') return <SettingsPage onClose={() => setPage('home')} />;
  return (
    <div className="home">
      <header className="brand">
        <img src="icon.svg" alt="" />
        {text.app}
        <AccountButtons onSettings={() => setPage('settings')} />
      </header>
      <main>
        <Preview />
        <section className="setup">
          <h1>{text.home.title}</h1>
          {interrupted && <Rejoin uri={interrupted} />}
          {cardFirst && <AddressCard />}
          <NameField />
          <RoomChoice onSetUp={() => setPage('room')} />
          <DialForm />
          {!cardFirst && <AddressCard />}
          {hasCalled && <Recent />}
        </section>
        {anyName && <Shortcuts />}
      </main>
    </div>
  );
}
