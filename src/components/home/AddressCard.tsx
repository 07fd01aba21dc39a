import { signOut, useAccount } from '../../store/account';
import { linkTo } from '../../store/url-parameters';
import { CopyLink } from '../common/CopyLink';
import { onDemand } from '../common/on-demand';
import { text } from '../text';

const SignIn = onDemand(async () => (await import('../settings/SignIn')).SignIn);
const GuestCard = onDemand(async () => (await import('../settings/GuestCard')).GuestCard);

export function AddressCard() {
  const { user, config, registration, proof, delayed } = useAccount();
  const failure = registration.type === 'failed' ? registration.reason : null;
  if (proof === 'guest-link') return <GuestCard />;
  if (failure === 'credentials') return <SignIn />;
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
      {failure && (
        <p className="error" role="alert">
          {failure === 'refused' && delayed ? text.account.delayed : text.account.failures[failure]}
        </p>
      )}
    </div>
  );
}

export function AccountButtons({ onSettings }: { onSettings(): void }) {
  const { proof, registration } = useAccount();
  const refused = registration.type === 'failed' && registration.reason === 'credentials';
  if (proof === 'guest-link') return null;
  return (
    <div className="account-buttons">
      {proof === 'password' && !refused && (
        <button className="button compact" onClick={signOut}>
          {text.account.signOut}
        </button>
      )}
      <button className="button compact" onClick={onSettings}>
        {text.account.settings}
      </button>
    </div>
  );
}
