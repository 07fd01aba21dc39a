import { WandSparkles } from 'lucide-react';
import { useState } from 'react';
import type { CallState } from '../../call/state';
import { useCall } from '../../store/call';
import { useSite } from '../../store/site';
import { text } from '../text';
import { RoomPlan, Thumbnail } from './diagrams';
import { viewCards, type ViewCard } from './view-cards';

export function Picker({ state, onPick }: { state: CallState; onPick: (view: string | null) => void }) {
  const picked = useCall((store) => store.pickedView);
  const screens = useSite((site) => site.screens);
  const [pointed, setPointed] = useState<ViewCard | null>(null);
  const cards = state.advertisement ? viewCards(state.advertisement) : [];
  if (cards.length === 0) return <p className="quiet">{text.picker.none(state.remote.name)}</p>;

  const received = state.streams.flatMap(({ capture }) => capture?.id ?? []);
  const lit =
    pointed?.spans ??
    cards.flatMap(({ spans }) => spans).filter(({ captureId }) => received.includes(captureId));
  const room = [pointed, ...cards].find((card) => card?.room.length)?.room;
  return (
    <>
      {room && <RoomPlan areas={room} lit={lit} label={text.picker.plan(state.remote.name)} />}
      <div className="view-cards">
        <button
          className="view-card"
          aria-pressed={!cards.some(({ id }) => id === picked)}
          onClick={() => onPick(null)}
        >
          <WandSparkles className="thumbnail" />
          <strong>{text.picker.automatic}</strong>
          <span>{text.picker.automaticHint(screens)}</span>
        </button>
        {cards.map((card) => (
          <button
            key={card.id}
            className="view-card"
            data-view={card.id}
            data-captures={card.captureIds.join(' ')}
            aria-pressed={card.id === picked}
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
        ))}
      </div>
    </>
  );
}
