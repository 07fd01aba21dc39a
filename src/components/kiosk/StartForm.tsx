import { useEffect, useState } from 'react';
import { userFromName } from '../../sip/address';
import { fetchFleet } from '../../store/kiosk/fleet';
import { startRoom } from '../../store/kiosk/run';
import type { Behaviour, Fleet } from '../../store/kiosk/saved';
import { DEFAULTS, useKiosk } from '../../store/kiosk/state';
import { randomDigits } from '../../store/user-claim';
import { kiosk } from '../text/en-kiosk';
import { BehaviourForm } from './BehaviourForm';

/** The one press that lets this browser run a room. */
export function StartForm() {
  const { link, saved, fault } = useKiosk();
  const [own, setOwn] = useState<Behaviour>(() => {
    const before = saved?.own ?? DEFAULTS;
    return { ...before, name: link.name ?? (link.user ? '' : before.name) };
  });
  const [unnamed] = useState(() => `room-${randomDigits()}`);
  const user = link.user ?? saved?.link.user ?? (userFromName(own.name) || unnamed);
  const [heard, setHeard] = useState<{ user: string; fleet: Fleet | null }>();

  useEffect(() => {
    let current = true;
    void fetchFleet(user).then((fleet) => current && setHeard({ user, fleet }));
    return () => void (current = false);
  }, [user]);

  const settled = heard?.user === user;
  // The name stays open while it decides the address, or typing would stop at the first match.
  const { name, ...rest } = heard?.fleet ?? {};
  return (
    <>
      <h1>{kiosk.start.title}</h1>
      <p className="quiet">{kiosk.start.lead}</p>
      {fault && (
        <p className="error" role="alert">
          {kiosk.faults[fault]}
        </p>
      )}
      <BehaviourForm
        own={own}
        fleet={link.user ? (heard?.fleet ?? null) : rest}
        onChange={setOwn}
        onSubmit={(chosen) => settled && startRoom(user, chosen, heard.fleet)}
      >
        <p className="quiet small">
          {kiosk.start.address(user)} {settled && !heard.fleet && kiosk.start.unheard}
        </p>
        <button className="button primary" disabled={!settled}>
          {kiosk.start.button}
        </button>
      </BehaviourForm>
    </>
  );
}
