/** Who speaks, from levels that are sampled at a steady rate. */

export const SAMPLE_MS = 200;

/** Levels are 127 + dBov. They are fixed, as a floor that adapts would take a steady sound for silence. */
const SPEECH_BEGINS = 127 - 48;
const SPEECH_ENDS = 127 - 54;
/** How much louder someone must be to take over from a speaker who goes on. */
const MARGIN_DB = 6;

/** In samples: a pause between words, more than a cough, and the least time that a speaker stays. */
const PAUSE = 2;
const CHALLENGE = 2;
const DWELL = 1000 / SAMPLE_MS;

interface Voice {
  level: number;
  /** The sample in which it last spoke. */
  spoke: number;
  /** For how many samples on end it has outdone the speaker. */
  lead: number;
}

export class Speakers<Site> {
  /** The speaker, then the previous ones, then the rest as they joined. */
  order: readonly Site[] = [];
  private readonly voices = new Map<Site, Voice>();
  private now = 0;
  private switched = -Infinity;

  add(site: Site): void {
    this.order = [...this.order, site];
    this.voices.set(site, { level: 0, spoke: -Infinity, lead: 0 });
  }

  remove(site: Site): void {
    this.order = this.order.filter((each) => each !== site);
    this.voices.delete(site);
  }

  lastSpoke(site: Site): number {
    return this.voices.get(site)?.spoke ?? -Infinity;
  }

  isSpeaking(site: Site): boolean {
    return this.now - this.lastSpoke(site) <= PAUSE;
  }

  sample(levelOf: (site: Site) => number): void {
    this.now++;
    for (const [site, voice] of this.voices) {
      const level = levelOf(site);
      const speaks = level >= (this.isSpeaking(site) ? SPEECH_ENDS : SPEECH_BEGINS);
      if (speaks) Object.assign(voice, { level, spoke: this.now });
    }
    const [speaker] = this.order;
    if (speaker === undefined) return;
    const bar = this.isSpeaking(speaker) ? (this.voices.get(speaker)?.level ?? 0) + MARGIN_DB : 0;
    for (const voice of this.voices.values())
      voice.lead = voice.spoke === this.now && voice.level >= bar ? voice.lead + 1 : 0;
    if (this.now - this.switched < DWELL) return;
    const [next] = [...this.voices]
      .filter(([site, { lead }]) => site !== speaker && lead >= CHALLENGE)
      .sort(([, a], [, b]) => b.level - a.level);
    if (!next) return;
    this.order = [next[0], ...this.order.filter((site) => site !== next[0])];
    this.switched = this.now;
  }
}
