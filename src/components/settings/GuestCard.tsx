import { useAccount } from '../../store/account';
import { useProfile } from '../../store/profile';
import { linkTo } from '../../store/url-parameters';
import { text } from '../text';
import { account } from '../text/en-account';
import './settings.css';

export function GuestCard() {
  const registration = useAccount((store) => store.registration);
  const parameters = useProfile((profile) => profile.parameters);
  const failure = registration.type === 'failed' ? registration.reason : null;
  const words = account.guest;
  return (
    <div className="sign-in">
      <h2>{words.title}</h2>
      {failure ? (
        <p className="error" role="alert">
          {failure === 'credentials' ? words.expired : text.account.failures[failure]}
        </p>
      ) : (
        <p className="quiet small">{words.hint}</p>
      )}
      <a className="button compact" href={linkTo(location.href, { ...parameters, guest: undefined })}>
        {words.useAccount}
      </a>
    </div>
  );
}
