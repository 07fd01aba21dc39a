import type { Feed, Precedence } from '../../../src/call/media-peer';
import type { Route } from '../media/engine';
import { MAX_VOICES, SWITCHED } from './advertise';
import type { Source } from './part';
import { bestView, fillScreens, fillVoices } from './places';
import type { Site } from './site';
import type { Speakers } from './speakers';

interface Choice {
  site: Site;
  source: Source;
}

const viewsOf = (site: Site): Choice[][] =>
  site.part.pictures.map((view) => view.map((source) => ({ site, source })));
const voiceOf = (site: Site | undefined) => site?.part.voice && { site, source: site.part.voice };

function precedenceOf({ site, source }: Choice, [speaker]: readonly Site[]): Precedence {
  if (source.kind === 'audio') return 'sound';
  if (site.part.presentation.some(({ id }) => id === source.id)) return 'presentation';
  return site === speaker ? 'speaker' : 'other';
}

/** Chooses the source of each m-line on which one site receives. */
export class Router {
  private voices: (Site | undefined)[] = [];
  private readonly lines = new Map<string, { choice: Choice; route: Route; captureId?: string } | null>();

  constructor(
    private readonly receiver: Site,
    private readonly speakers: Speakers<Site>,
  ) {}

  /** Returns the CSRCs of all that the site gets or waits for. */
  route(): number[] {
    const { receiver, speakers, lines } = this;
    const { peer } = receiver;
    const others = speakers.order.filter((site) => site !== receiver);
    const audible = others.filter(({ part }) => part.voice);
    this.voices = fillVoices(this.voices, audible, Math.min(others.length, MAX_VOICES), (site) =>
      speakers.lastSpoke(site),
    );
    const pictures = others.filter((site) => site.visible).map(viewsOf);

    for (const [mid, line] of lines) {
      if (peer.feeds.has(mid)) continue;
      lines.delete(mid);
      if (line) peer.forward(mid, null);
    }
    return [...peer.feeds].flatMap(([mid, feed]) => {
      const wanted = this.choose(feed, others, pictures);
      const captureId = feed.type === 'capture' ? feed.captureId : undefined;
      const old = lines.get(mid);
      // A switched picture stays as it is until the next source has been configured.
      const meanwhile =
        wanted &&
        feed.kind === 'video' &&
        old &&
        old.captureId === captureId &&
        others.includes(old.choice.site)
          ? old.choice
          : undefined;
      const [line = null] = [wanted, meanwhile].flatMap((choice) => {
        const route = choice?.site.routeOf(choice.source);
        return choice && route
          ? { choice, route: { ...route, precedence: precedenceOf(choice, others) }, captureId }
          : [];
      });
      lines.set(mid, line);
      if (
        old === undefined ||
        old?.route.inlet !== line?.route.inlet ||
        old?.route.sourceId !== line?.route.sourceId ||
        old?.route.precedence !== line?.route.precedence
      ) {
        peer.forward(mid, line?.route ?? null);
      }
      const awaited = wanted?.site.sources.get(wanted.source.id);
      return [awaited, line?.route, peer.carrying(mid)].flatMap((each) => each?.sourceId ?? []);
    });
  }

  private choose(feed: Feed, others: readonly Site[], pictures: readonly Choice[][][]): Choice | undefined {
    if (feed.type === 'basic')
      return feed.kind === 'video' ? fillScreens(pictures, 1)[0] : voiceOf(this.oneVoice(others));
    const switched = SWITCHED.get(feed.captureId);
    switch (switched?.type) {
      case 'speakers':
        return fillScreens(pictures, switched.screens)[switched.place];
      case 'previous':
        return bestView(pictures[switched.place + 1] ?? [], 1)[0];
      case 'sound':
        return voiceOf(this.voices[switched.place]);
      case undefined: {
        const site = others.find(({ sources }) => sources.has(feed.captureId));
        const source = site?.sources.get(feed.captureId);
        return site && source && { site, source };
      }
    }
  }

  /** Sound does not wait for the picture to switch, or the first words would be lost. */
  private oneVoice(others: readonly Site[]): Site | undefined {
    const { speakers } = this;
    const audible = others.filter(({ part }) => part.voice);
    return (
      audible.find((site) => speakers.isSpeaking(site)) ??
      fillVoices([], audible, 1, (site) => speakers.lastSpoke(site))[0]
    );
  }
}
