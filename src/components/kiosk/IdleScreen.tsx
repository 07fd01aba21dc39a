import { Phone, Settings as Gear } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import { encode } from 'uqr';
import { useAccount } from '../../store/account';
import { dial, type AddressFault } from '../../store/call';
import { standing } from '../../store/kiosk/attendant';
import { inForce, type Saved } from '../../store/kiosk/saved';
import { asksForAnother, useKiosk } from '../../store/kiosk/state';
import { linkTo } from '../../store/url-parameters';
import { DeviceAdvice } from '../common/DeviceAdvice';
import { AddressCard } from '../home/AddressCard';
import { text } from '../text';
import { dateLocale } from '../text/dates';
import { kiosk } from '../text/en-kiosk';
import { Health } from './Health';
import { Settings } from './Settings';

function Clock() {
  const [now, setNow] = useState(() => new Date());
  useEffect(() => {
    const timer = setInterval(() => setNow(new Date()), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <header className="kiosk-clock">
      <time>{now.toLocaleTimeString(dateLocale(), { timeStyle: 'short' })}</time>
      <p className="quiet">
        {now.toLocaleDateString(dateLocale(), { weekday: 'long', day: 'numeric', month: 'long' })}
      </p>
    </header>
  );
}

function QrCode({ link, label }: { link: string; label: string }) {
  const { size, path } = useMemo(() => {
    const { size, data } = encode(link, { ecc: 'M', border: 4 });
    const modules = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
    return { size, path: modules.join('') };
  }, [link]);
  return (
    <figure className="kiosk-code">
      <svg viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label} data-link={link}>
        <path d={path} shapeRendering="crispEdges" />
      </svg>
      <figcaption className="quiet">{kiosk.idle.scan}</figcaption>
    </figure>
  );
}

function Dial() {
  const [callee, setCallee] = useState(useKiosk.getState().link.call ?? '');
  const [fault, setFault] = useState<AddressFault | null>(null);
  return (
    <form className="dial" action={() => setFault(dial(callee))}>
      <p className="error" role="alert">
        {fault && text.home.addressFaults[fault]}
      </p>
      <input
        className="input"
        aria-label={text.home.callee}
        placeholder={text.home.calleePlaceholder}
        autoCapitalize="off"
        value={callee}
        onChange={({ target }) => setCallee(target.value)}
      />
      <button className="button primary">
        <Phone />
        {text.home.call}
      </button>
    </form>
  );
}

export function IdleScreen({ saved }: { saved: Saved }) {
  const [open, setOpen] = useState<'settings' | 'link' | null>(null);
  const { config, registration } = useAccount();
  const { fault, roomFault } = useKiosk();
  const otherLink = useKiosk(asksForAnother);
  const behaviour = inForce(saved);
  const { user } = saved.link;
  const address = config ? `${user}@${config.domain}` : user;
  const failure = registration.type === 'failed' ? registration.reason : null;
  const words = kiosk.idle;
  return (
    <>
      <main className="kiosk-idle">
        <Clock />
        <section className="kiosk-room">
          <h1>{behaviour.name || user}</h1>
          <p className="quiet">{words.callAt}</p>
          <strong>{address}</strong>
        </section>
        <QrCode link={linkTo(new URL('.', location.href).href, { call: user })} label={words.qr(address)} />
        <div className="kiosk-remarks">
          <DeviceAdvice />
          {failure === 'credentials' ? <AddressCard /> : failure && <p>{text.account.failures[failure]}</p>}
          {fault && <p>{kiosk.faults[fault]}</p>}
          {roomFault && <p>{words.roomFault(roomFault)}</p>}
          {behaviour.conference && !failure && (
            <p>
              {words.returning(behaviour.conference)}
              <button className="button" onClick={() => standing.joinNow()}>
                {words.joinNow}
              </button>
            </p>
          )}
          {otherLink && (
            <p>
              {words.otherLink}
              <button className="button" onClick={() => setOpen('link')}>
                {words.review}
              </button>
            </p>
          )}
        </div>
        <Health {...behaviour} />
        <div className="kiosk-actions">
          <Dial />
          <button className="button" onClick={() => setOpen('settings')}>
            <Gear />
            {kiosk.settings.title}
          </button>
        </div>
      </main>
      {open && <Settings saved={saved} first={open} onClose={() => setOpen(null)} />}
    </>
  );
}
