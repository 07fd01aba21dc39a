/** What each encoding of a sender is set to. Towards a focus a video sender has three, for simulcast. */
import type { Precedence } from '../../call/media-peer';

export const RIDS = ['0', '1', '2'];

export interface Sending {
  /** Of the track, as far as it is known. */
  width?: number;
  height?: number;
  /** The tallest picture that anyone shows. */
  wanted: number;
  maxBitrate?: number;
  precedence: Precedence;
}

type Layer = Pick<
  RTCRtpEncodingParameters,
  'active' | 'scaleResolutionDownBy' | 'maxBitrate' | 'maxFramerate'
>;

/** Chromium encodes only the first two layers of a picture below the second size, and only the first below the first. */
const PIXELS_FOR_LAYERS = [0, 480 * 270, 960 * 540];
/** Slides stay legible on a slow link: they lose frames, not pixels. */
const SLOW_SLIDES = { maxFramerate: 3, maxBitrate: 400_000 };
/** Each layer takes this many times the bit rate of the one below it. */
const STEP = 4;
/** A layer below the full one is there to be cheap: 650 kbit/s at 360p. */
const smallRate = (height: number): number => Math.max(150_000, 5 * height ** 2);

/** `count` settings, smallest layer first. The full picture is the last that is in use. */
export function layersFor(count: number, sending: Sending): Layer[] {
  const { width = 0, height = 0, wanted, maxBitrate = Infinity, precedence } = sending;
  const slides = precedence === 'presentation';
  const used = Math.min(
    count,
    slides ? 2 : 3,
    PIXELS_FOR_LAYERS.findLastIndex((least) => width * height >= least) + 1,
  );
  const shares = (STEP ** used - 1) / (STEP - 1);
  return Array.from({ length: count }, (_, index) => {
    const scale = slides ? 1 : 2 ** Math.max(used - 1 - index, 0);
    const slow = slides && index < used - 1 ? SLOW_SLIDES : undefined;
    const most = slow?.maxBitrate ?? (scale > 1 ? smallRate(height / scale) : Infinity);
    const limit = Math.min((maxBitrate * STEP ** index) / shares, most);
    return {
      active: index < used && (index === 0 || slides || height / scale / 2 < wanted),
      scaleResolutionDownBy: scale,
      maxBitrate: index < used && Number.isFinite(limit) ? Math.floor(limit) : undefined,
      maxFramerate: slow?.maxFramerate,
    };
  });
}
