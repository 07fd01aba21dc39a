import { isLive, rejected, type SdpDocument, type Section } from '../../src/sdp/document';
import { SdpError } from '../../src/sdp/types';
import type { Header } from '../../src/sip/header';
import type { Answered } from './controllee';
import { forController, forDisplay, holds, isBundled, merge, movableVideo } from './descriptions';
import { sectionAt, videoOf, withoutSending, withSection } from './descriptions';
import type { Leg } from './leg';

/** Takes an offer to its recipient, and brings back the answer. */
export type Courier = (offer: SdpDocument) => Promise<SdpDocument>;

/** A display that has the call's video. */
export interface Showing {
  leg: Leg;
  /** The place of the video among the m-lines of the controller and the far end. */
  index: number;
  /** The display's latest description. */
  description: SdpDocument;
  /** What the display last heard of the far end's video. */
  told: Section;
}

function offeredVideo(display: SdpDocument): Section {
  const video = videoOf(display);
  if (!video) throw new SdpError('the display offers no video');
  // RFC 8842 §5.5: an offer leaves the role open, and the answerer keeps the one that it has.
  return { ...video, setup: 'actpass' };
}

/** The offers and answers among the three devices (RFC 3725). The caller runs one method at a time. */
export class ThirdParty {
  constructor(
    readonly controller: Leg,
    private readonly far: Leg,
    private readonly farHolds: () => boolean,
  ) {}

  /** Gives the far end a display's offer in place of the controller's video, and the display its answer. */
  async connect({ leg, offer, answer }: Answered): Promise<Showing> {
    const video = offeredVideo(offer);
    const { index, told } = await this.withControllerOffer([], async (own) => {
      const index = movableVideo(own);
      const theirs = await this.offerFar(merge(own, index, video));
      const told = sectionAt(theirs, index);
      return { answer: forController(theirs, index, sectionAt(own, index)), index, told };
    });
    if (!isLive(told)) throw new SdpError('the far end refused the video of the display');
    answer(forDisplay(offer, told));
    return { leg, index, description: offer, told };
  }

  /** Has the controller and the far end agree on all their media, with no display between them. */
  async reunite(headers: readonly Header[] = []): Promise<void> {
    await this.withControllerOffer(headers, async (own) => ({ answer: await this.offerFar(own) }));
  }

  /** Flow A.15.3.2, steps 3 to 20. */
  async release({ leg, description, index }: Showing): Promise<void> {
    await this.withControllerOffer([], async (own) => {
      // A display that cannot be told is hung up on all the same.
      await leg.offer(forDisplay(description, undefined)).catch(() => undefined);
      return { answer: await this.offerFar(withSection(own, index, rejected(sectionAt(own, index)), false)) };
    });
  }

  /** Answers the controller's offer, such as a hold. `follow` then passes the change on to the display. */
  async controllerOffers(
    own: SdpDocument,
    showing: Showing,
    toFar: Courier,
  ): Promise<{ answer: SdpDocument; video: Section }> {
    const { index, description } = showing;
    movableVideo(own, sectionAt(own, index));
    const theirs = await toFar(this.mindingHold(merge(own, index, offeredVideo(description))));
    return { answer: forController(theirs, index, sectionAt(own, index)), video: sectionAt(theirs, index) };
  }

  async follow(showing: Showing, video: Section): Promise<void> {
    if (JSON.stringify(video) === JSON.stringify(showing.told)) return;
    await showing.leg.offer(forDisplay(showing.description, { ...video, setup: 'actpass' }));
    showing.told = video;
  }

  /**
   * Answers the far end's offer. Chromium pulls every line into its bundle, and so drops its transport to the
   * display: then the controller alone answers, and `parted` says that the display must be connected anew.
   */
  async farOffers(
    theirs: SdpDocument,
    showing: Showing,
    toController: Courier,
  ): Promise<{ answer: SdpDocument; parted: boolean }> {
    const { index, leg } = showing;
    const video = sectionAt(theirs, index);
    if (!isLive(video)) return { answer: await toController(theirs), parted: true };
    const own = await toController(forController(theirs, index, video));
    if (isBundled(theirs, video)) return { answer: own, parted: true };
    const told: Section = holds(own) && !holds(theirs) ? { ...video, direction: 'inactive' } : video;
    const description = await leg.offer(forDisplay(showing.description, told)).catch(() => undefined);
    const answered = description && videoOf(description);
    if (!answered) return { answer: withSection(own, index, rejected(video), false), parted: true };
    Object.assign(showing, {
      told,
      description: { ...description, media: description.media.map(unrestricted) },
    });
    return { answer: merge(own, index, answered), parted: false };
  }

  private offerFar(offer: SdpDocument): Promise<SdpDocument> {
    return this.far.offer(this.mindingHold(offer));
  }

  private mindingHold(offer: SdpDocument): SdpDocument {
    return this.farHolds() ? withoutSending(offer) : offer;
  }

  private async withControllerOffer<T extends { answer: SdpDocument }>(
    headers: readonly Header[],
    use: (offer: SdpDocument) => Promise<T>,
  ): Promise<T> {
    const solicited = await this.controller.solicit(headers);
    let result: T | undefined;
    try {
      return (result = await use(solicited.offer));
    } finally {
      solicited.answer(result?.answer);
    }
  }
}

/** An answer shows only what the offer allowed, and not what its author would do once a hold is over. */
function unrestricted(section: Section): Section {
  return section.direction ? { ...section, direction: 'sendrecv' } : section;
}
