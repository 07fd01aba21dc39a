import { setRoom, useProfile } from '../../store/profile';
import { useRoom } from '../../store/room';
import { camerasIn, ROOM_SIZES } from '../../store/settings';
import { useSite } from '../../store/site';
import { text } from '../text';
import { roomHomeText } from '../text/en-room-home';

export function RoomChoice({ onSetUp }: { onSetUp: () => void }) {
  const room = useProfile((profile) => profile.room);
  const { cameras, screens, measured } = useSite();
  const name = useRoom((state) => state.room?.name);
  return (
    <fieldset className="field">
      <legend>{text.home.room}</legend>
      {measured ? (
        <strong>{name || roomHomeText.measured}</strong>
      ) : (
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
      )}
      <p className="quiet small">
        {text.home.roomHint(cameras, screens)}{' '}
        <button className="set-up" onClick={onSetUp}>
          {roomHomeText.setUp}
        </button>
      </p>
    </fieldset>
  );
}
