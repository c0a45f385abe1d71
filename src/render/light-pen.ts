import { inkPenOf, type InkPen } from './ink-pen';

export interface LightPen {
  readonly shading: 'light';
  /** In the image's pixels. */
  readonly lineWidth: number;
  /** The width for which exposure is metered, in the image's pixels. */
  readonly meteredWidth: number;
  /** Samples along a pixel's side. The other lengths are in samples. */
  readonly supersampling: number;
  /** Of the disc over which light is spread. */
  readonly width: number;
  /** No sample farther than this from a line is touched. */
  readonly reach: number;
  /** How far ink gives the lines their shape, from 0 to 1, and its pen if it does at all. */
  readonly crispness: number;
  readonly stencil?: InkPen;
  /** Set for a print: its pixels along one of the screen's, and the widths that it may take. */
  readonly print?: Readonly<Record<'scale' | 'finest' | 'widest', number>>;
  /** A print's job chooses these: see shaders/tonemap.glsl and tonemap.frag. */
  readonly push?: number;
  readonly relief?: number;
}

/** A wider pen than this many samples gets larger samples, since its disc is summed tap by tap. A stencil hides them. */
const WIDEST = { alone: 16, stencilled: 8 };

const reachOf = (width: number): number => Math.ceil(width / 2) + 2;

export function lightPenOf(lineWidth: number, crispness = 0, pixelRatio = 1): LightPen {
  // The disc is about a sample wider than a stencil's line, so that light does not fall to nothing at the edge.
  const disc = lineWidth + crispness * Math.max(1, lineWidth / (WIDEST.stencilled - 1));
  const supersampling = 1 / Math.ceil(disc / (crispness < 1 ? WIDEST.alone : WIDEST.stencilled));
  const width = disc * supersampling;
  // Light spills up to two samples past its disc, and a stencil that is fading in starts as wide.
  const spill = (1 - crispness) * Math.min(4, lineWidth / 3);
  const stencil = crispness ? inkPenOf(lineWidth + spill, pixelRatio) : undefined;
  const meteredWidth = Math.max(1, disc);
  return {
    shading: 'light',
    lineWidth,
    meteredWidth,
    supersampling,
    width,
    reach: reachOf(width),
    crispness,
    stencil,
  };
}

/** The same pen with larger samples, for lines that are `coarseness` times as far apart. */
export function coarsened(pen: LightPen, coarseness: number): LightPen {
  const width = pen.width / coarseness;
  return coarseness === 1
    ? pen
    : { ...pen, supersampling: pen.supersampling / coarseness, width, reach: reachOf(width) };
}

/** Variances add. This much is a pen's, w²/16 for its disc and 1/12 for a pixel, over the quarter that light's filter has. */
const spareVariance = (width: number): number => width ** 2 / 16 + 1 / 12 - 1 / 4;

/** The radius of the disc that widens light to a pen, or 0. Up to ½ it is one sample, and past 1 its variance is r²/4 + ⅙. */
export function discRadius(width: number): number {
  const spare = spareVariance(width);
  return spare > 1 / 3 ? 2 * Math.sqrt(spare - 1 / 6) : spare > 0 ? 1 / 2 + spare : 0;
}

export const sharpening = (width: number): number => Math.max(0, -spareVariance(width) / 2);
