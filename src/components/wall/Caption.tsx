import { AudioLines, Hand, MicOff, Presentation } from 'lucide-react';
import type { Participant } from '../../call/meeting-state';
import { useSources } from '../../store/sources';
import { PinButton } from '../meeting/PinButton';
import { text } from '../text';

interface CaptionProps {
  name: string;
  /** Those in the picture, where `name` is their site's. */
  people?: string;
  owner?: Participant;
  /** The scene to pin. */
  sceneId?: string;
  presentation?: boolean;
}

/** Who is on a tile, and whether they speak. */
export function Caption({ name, people, owner, sceneId, presentation = false }: CaptionProps) {
  const speaks = useSources(({ speaking }) => !presentation && speaking.some((uri) => uri === owner?.uri));
  return (
    <div className={speaks ? 'caption speaking' : 'caption'}>
      <span className="name-tag">
        {presentation && <Presentation />}
        {speaks && <AudioLines />}
        {owner?.handRaised && <Hand className="raised" role="img" aria-label={text.meeting.marks.hand} />}
        {owner?.status === 'muted-via-focus' && (
          <MicOff role="img" aria-label={text.meeting.statuses[owner.status]} />
        )}
        <span className="clipped">{owner?.status === 'on-hold' ? text.meeting.nameOnHold(name) : name}</span>
      </span>
      {people && people !== name && <span className="people-tag clipped">{people}</span>}
      {sceneId !== undefined && !presentation && <PinButton name={name} sceneId={sceneId} />}
    </div>
  );
}
