import { WandSparkles } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { CallState } from '../../call/state';
import { useCall } from '../../store/call';
import { useScreenCount, useWall } from '../../store/wall';
import { text } from '../text';
import { dragFromPanel } from '../wall/drag';
import { Arrange } from './Arrange';
import { RoomPlan, Thumbnail } from './diagrams';
import './picker.css';
import { cardsBySite, viewCards, type ViewCard } from './view-cards';

export function Picker({ state, onPick }: { state: CallState; onPick: (view: string | null) => void }) {
  const { advertisement: info, remote, streams } = state;
  const picked = useCall((store) => store.pickedView);
  const participants = useCall((store) => store.meeting?.participants);
  const screens = useScreenCount();
  const byHand = useWall(({ placed }) => placed.length > 0);
  const [pointed, setPointed] = useState<ViewCard | null>(null);
  const cards = useMemo(() => (info ? viewCards(info) : []), [info]);
  if (!info || cards.length === 0)
    return <p className="quiet">{participants ? text.picker.nobody : text.picker.none(remote.name)}</p>;

  const automatic = (
    <button
      className="view-card"
      aria-pressed={!byHand && !cards.some(({ id }) => id === picked)}
      onClick={() => onPick(null)}
    >
      <WandSparkles className="thumbnail" />
      <strong>{text.picker.automatic}</strong>
      <span>{text.picker.automaticHint(screens)}</span>
    </button>
  );
  const button = (card: ViewCard) => (
    <button
      key={card.id}
      className="view-card"
      data-view={card.id}
      data-captures={card.captureIds.join(' ')}
      aria-pressed={card.id === picked}
      draggable={card.captureIds.length === 1}
      onDragStart={(event) => dragFromPanel(event, card.captureIds[0] ?? '')}
      onClick={() => onPick(card.id)}
      onPointerEnter={() => setPointed(card)}
      onPointerLeave={() => setPointed(null)}
      onFocus={() => setPointed(card)}
      onBlur={() => setPointed(null)}
    >
      <Thumbnail view={card} />
      <strong>{card.name}</strong>
      {card.description && !card.name.startsWith(card.description) && <span>{card.description}</span>}
    </button>
  );

  if (participants) {
    const { common, sites } = cardsBySite(info, cards, participants);
    return (
      <>
        <div className="view-cards of-site">
          {automatic}
          {common.map(button)}
        </div>
        {sites.map(({ key, name, cards: own }) => (
          <div key={key} className="site-views" role="group" aria-label={name}>
            <h3 className="clipped">{name}</h3>
            <div className="view-cards of-site">{own.map(button)}</div>
          </div>
        ))}
        <Arrange info={info} />
      </>
    );
  }

  const received = streams.flatMap(({ capture }) => capture?.id ?? []);
  const lit =
    pointed?.spans ??
    cards.flatMap(({ spans }) => spans).filter(({ captureId }) => received.includes(captureId));
  const room = [pointed, ...cards].find((card) => card?.room.length)?.room;
  return (
    <>
      {room && <RoomPlan areas={room} lit={lit} label={text.picker.plan(remote.name)} />}
      <div className="view-cards">
        {automatic}
        {cards.map(button)}
      </div>
      <Arrange info={info} />
    </>
  );
}
