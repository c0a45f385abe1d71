import type { Model } from '../engine/view/model';
import { clamp, mix } from '../math/scalar';
import { inkPenOf, shapePenOf, type InkPen } from './ink-pen';
import { lightPenOf, type LightPen } from './light-pen';

export type Pen = InkPen | LightPen;

/*
 * In light, one kind of line gives way to the next as it widens. A hairline may be as fine as a print's pixels.
 *
 *     line width    1.5 ── a print keeps more and more of it ── 2.5
 *                                     2 ── ink shapes it ── 2.5
 */
const HAIRLINE = 1.5;
const THIN = 2;
const WIDE = 2.5;

/** The pen for a model's lines, in an image that has `pixelRatio` pixels to each CSS pixel of the screen. */
export function penFor(model: Model, pixelRatio: number, lineWidth?: number): Pen {
  const scaled = lineWidth ?? model.lineWidth * pixelRatio;
  if (model.curve.shapes) return shapePenOf(scaled);
  if (!model.light) return inkPenOf(scaled, pixelRatio);
  const width = model.curve.dots ? WIDE : (lineWidth ?? model.lineWidth);
  const past = (from: number): number => clamp((width - from) / (WIDE - from), 0, 1);
  const pen = lightPenOf(scaled, past(THIN), pixelRatio);
  if (pixelRatio <= 1 || width >= WIDE) return pen;
  const finest = lineWidth ?? mix(Math.max(1, width / pixelRatio), scaled, past(HAIRLINE));
  const widest = lineWidth ?? Math.max(pixelRatio, scaled) * (2 - pen.crispness);
  return { ...pen, print: { scale: pixelRatio, finest, widest } };
}

/** Points this many samples apart look even through shaders/light.frag's filter, to a third of a percent. */
const LIGHT_CELL = 1.15;

/**
 * How much of a capsule's error its own radius makes up, in samples at two or more to a pixel. It is measured: the most
 * that keeps the edges which docs/performance.md promises. A plane-filling curve takes half the lines that it would without.
 */
const MADE_UP = 0.45;

/**
 * How many pixels a line's axis may lie from the curve. An edge may be off by half a pixel, or by a tenth of a wide pen,
 * of which the lod takes a sixteenth and leaves the rest to the dilations. Within half the pen, a solid area stays solid.
 */
export function toleranceOf({ width, supersampling, shading }: Pen): number {
  if (shading === 'light') return LIGHT_CELL / supersampling;
  const edge = Math.max(Math.min(width, supersampling) / 2, width / 16);
  return edge / supersampling + MADE_UP / Math.max(2, supersampling);
}
