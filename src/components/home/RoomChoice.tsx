import { setRoom, useProfile } from '../../store/profile';
import { camerasIn, ROOM_SIZES } from '../../store/settings';
import { useSite } from '../../store/site';
import { text } from '../text';

export function RoomChoice() {
  const room = useProfile((profile) => profile.room);
  const screens = useSite((site) => site.screens);
  return (
    <fieldset className="field">
      <legend>{text.home.room}</legend>
      <div className="room-sizes">
        {ROOM_SIZES.map((size) => (
          <label key={size}>
            <input type="radio" name="room" checked={size === room} onChange={() => setRoom(size)} />
            <span className="room-screens">
              {Array.from({ length: camerasIn(size) }, (_, index) => (
                <span key={index} />
              ))}
            </span>
            {text.home.rooms[size]}
          </label>
        ))}
      </div>
      <p className="quiet small">{text.home.roomHint(camerasIn(room), screens)}</p>
    </fieldset>
  );
}
