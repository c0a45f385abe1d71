import { weakMemo } from '../../math/memo';
import { randomStream } from '../../math/random';
import { clamp, mix, sum } from '../../math/scalar';
import type { View } from '../../scene/view';
import { weightOf, type Piece } from '../geometry/piece';
import type { Model } from '../view/model';
import type { Viewport } from '../view/viewport';
import { faintestWeight } from './faintest';
import { meter, type MeterReading } from './meter';

/** log₂ of the weight and of the length of a usual segment, if the curve has a last level. */
const usualSegment = weakMemo((root: Piece): { weight: number; length: number } | undefined => {
  if (!root.count()) return undefined;
  const random = randomStream(0, 0);
  let [piece, weight, length] = [root, 0, 0];
  while (!piece.ends) {
    const parts = piece.parts();
    let left = random() * sum(parts.map(weightOf));
    const part = parts.find((part) => (left -= weightOf(part)) <= 0) ?? parts[0];
    [piece, weight, length] = [
      part.piece,
      weight + Math.log2(weightOf(part)),
      length + Math.log2(part.at.scale),
    ];
  }
  return { weight, length };
});

/** The readings for the centre that a curve was last seen from, by octave. */
const latestOf = weakMemo<Piece, { centre: string; readings: Map<number, Promise<MeterReading>> }>(() => ({
  centre: '',
  readings: new Map(),
}));

/** Levels of detail change in a zoom, and would make a reading jump. So it is taken at whole octaves, and mixed. */
export function readingAt(model: Model, { x, y }: View, octave: number): Promise<MeterReading> {
  const latest = latestOf(model.curve.root);
  if (latest.centre !== `${x} ${y}`) Object.assign(latest, { centre: `${x} ${y}`, readings: new Map() });
  if (!latest.readings.has(octave)) latest.readings.set(octave, meter(model, { x, y, size: 2 ** octave }));
  return latest.readings.get(octave)!;
}

/*
 * The meter sees the curve through a wider blur than the pen's. Through a blur σ, a set of dimension D has a density
 * that goes as σ^(D − 2), so the reading is carried along a slope of 2 − D: 1 for a line, and 0 for an area.
 *
 *     log density │                  ╱  a line
 *                 │                ╱
 *                 │         ●────╱────  an area
 *                 └─────────┴────┴───┴──► sharper
 *                        meter   │   pen
 *                                └ BAND_OCTAVES
 */
/** A disc's standard deviation across, for each unit of its width. */
const DISC_SPREAD = 1 / 4;
// Two matters of taste. Stored scenes owe their look to them.
/** What the meter sees as a line is often a band, some three pens wide, whose density rises no further. */
const BAND_OCTAVES = 1.75;
/** A line alone lies this many stops under the reference, so that crossings can be brighter. */
const CROSSING_STOPS = 1.5;

/** log₂ of the density that is to look bright, as a share of the curve on a square of the view's size. The line's width is in views. */
export async function referenceDensity(model: Model, view: View, lineWidth: number): Promise<number> {
  const octaves = Math.log2(view.size);
  const pen = Math.log2(lineWidth);
  // One segment spreads its weight over the pen's width, times its length or that width.
  const segment = usualSegment(model.curve.tree.root);
  const alone = segment ? segment.weight - pen - Math.max(pen, segment.length - octaves) : -Infinity;

  const referenceAt = async (octave: number): Promise<number> => {
    const { density, slope, spread } = await readingAt(model, view, octave);
    const read = density + 2 * (octaves - octave);
    const sharper = Math.log2(spread / (DISC_SPREAD * lineWidth)) - (octaves - octave);
    // The meter takes separate lines for an area, so the density is at least that of one alone.
    const asLines = Math.min(read + sharper, alone + CROSSING_STOPS);
    return Math.max(read + slope * (sharper - BAND_OCTAVES), asLines);
  };
  const below = Math.floor(octaves);
  return mix(await referenceAt(below), await referenceAt(below + 1), octaves - below);
}

/** How light's sums become weights, which are 1 at the reference density. */
export interface Exposure {
  /** log₂ of what turns the share of the curve on a pixel into its weight. */
  readonly stops: number;
  /** The weight of the faintest line, and what every line gains so that this one can be seen. */
  readonly faintest: number;
  readonly lift: number;
  /** For colour by density: log₂ of the weight in the palette's middle, and a standard deviation round it. */
  readonly spread: readonly [mean: number, deviation: number];
}

/** The weight at which a line is plain to see: it is half opaque. */
const VISIBLE = 0.2;
/** Over this many octaves up from the pen, a line's weight grows as its length, and an area's or a pile's faster. */
const LINE_OCTAVES = 3;

/**
 * Matters of taste, in stops. By density, the palette's middle lies this far under the reference. It spreads over this share
 * of the deviation that the meter sees, which counts a picture's fringes too, and over the grain that the meter blurs away.
 */
const PALETTE = { middle: 1 / 4, share: 1 / 2, grain: 3 / 4 };

/** The line's width is in pixels. */
export async function exposureOf(
  model: Model,
  { view, pixel }: Viewport,
  lineWidth: number,
): Promise<Exposure> {
  const reference = await referenceDensity(model, view, (lineWidth * pixel) / view.size);
  const stops = -reference - 2 * Math.log2(pixel / view.size);
  const pen = Math.log2(lineWidth) + Math.log2(pixel);
  const [stretch, longer] = [pen, pen + LINE_OCTAVES].map((size) =>
    faintestWeight(model.curve.tree.root, size),
  );
  const faintest = Math.min(1, 2 ** (stretch + stops) / lineWidth ** 2);
  const lift = Math.max(0, VISIBLE - faintest) * clamp(2 - (longer - stretch) / LINE_OCTAVES, 0, 1);
  const { exposure } = model.light!;
  const octaves = Math.log2(view.size);
  const below = Math.floor(octaves);
  const readings = [await readingAt(model, view, below), await readingAt(model, view, below + 1)];
  const deviation = mix(readings[0].deviation, readings[1].deviation, octaves - below);
  return {
    stops: stops + exposure,
    faintest: faintest * 2 ** exposure,
    lift: lift * 2 ** exposure,
    spread: [exposure - PALETTE.middle, Math.hypot(PALETTE.grain, PALETTE.share * deviation)],
  };
}
