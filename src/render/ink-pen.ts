import { clamp, maxOf, minOf, sum } from '../math/scalar';

/*
 * Short lines are drawn as hairlines, which are then widened to the pen in image space. The pen's disc is the Minkowski sum
 * of a round core, about one sample in radius, and a few line segments. Each segment takes one pass, and the resolve pass
 * adds the core: see shaders/offsets.glsl.
 *
 *       core          segments             pen
 *        o    ⊕   ─  ⊕  │  ⊕  ╱  ⊕  ╲   =   an octagon with round corners; more directions for a wider pen
 */

type Vector = readonly [x: number, y: number];

/** A line segment of `steps` times `stride`. */
export interface Dilation {
  readonly stride: Vector;
  readonly steps: number;
}

export interface InkPen {
  /** In the image's pixels. */
  readonly lineWidth: number;
  readonly shading: 'ink';
  /** Samples along a pixel's side. The other lengths are in samples. */
  readonly supersampling: number;
  readonly width: number;
  /** The core's radius. */
  readonly core: number;
  /** How much less than their mean radius the dilations reach along the axes. */
  readonly shortfall: number;
  /** An even number of them. */
  readonly dilations: readonly Dilation[];
  /** How far the dilations move a line: those of an odd number of steps are off centre. */
  readonly shift: Vector;
  /** No sample farther than this from a hairline is touched. */
  readonly reach: number;
}

/** Dilations leave about this radius to the core, give or take a third: that of the thinnest pen, which needs none. */
const USUAL_CORE = 1;

/** Each stands for its turns and mirror images too. A wider pen uses more of the list. */
const DIRECTIONS: Vector[] = [
  [1, 0],
  [1, 1],
  [2, 1],
  [4, 1],
  [3, 2],
];
/**
 * How far the polygon's radius may vary before it takes another direction. Half of that lies each way, and hairline.vert
 * makes up half again, so a straight line's ink is within about 3%, and an edge within a third of a sample.
 */
const UNEVENNESS = { share: 1 / 8, samples: 0.6 };
/** A wider pen than this many samples gets larger samples, which bounds the passes and a tile's margin. */
const WIDEST = 128;

const imagesOf = ([x, y]: Vector): Vector[] =>
  y === 0 || y === x
    ? [
        [x, y],
        [-y, x],
      ]
    : [
        [x, y],
        [-y, x],
        [y, x],
        [x, -y],
      ];

/** By Cauchy's formula, the mean radius of a convex shape is its perimeter over 2π. Ink follows it. */
const meanRadius = (dilations: readonly Dilation[]): number =>
  sum(dilations.map(({ stride, steps }) => Math.hypot(...stride) * steps)) / Math.PI;

const radiusAlong = (dilations: readonly Dilation[], angle: number): number =>
  sum(
    dilations.map(({ stride: [x, y], steps }) => steps * Math.abs(x * Math.cos(angle) + y * Math.sin(angle))),
  ) / 2;

/** The polygon with sides in these directions whose mean radius is nearest to `radius`. */
function polygon(radius: number, [axis, ...oblique]: Vector[]): Dilation[] {
  const angles = [axis, ...oblique].map(([x, y]) => Math.atan2(y, x));
  const sides = (direction: Vector, length: number): Dilation[] =>
    imagesOf(direction).map((stride) => ({ stride, steps: Math.round(length / Math.hypot(...stride)) }));
  // Each side is as long as the arc that it stands for, and the level ones make up the rest.
  const slanted = oblique.flatMap((direction, i) => {
    const below = maxOf(angles.filter((other) => other < angles[i + 1]));
    const above = minOf(
      angles.filter((other) => other > angles[i + 1]),
      Math.PI / 2 - below,
    );
    return sides(direction, (radius * (above - below)) / 2);
  });
  return [...sides(axis, ((radius - meanRadius(slanted)) * Math.PI) / 2), ...slanted].filter(
    ({ steps }) => steps > 0,
  );
}

/** How far a polygon's radius varies. It repeats every eighth of a turn, in mirror image. */
function unevenness(dilations: readonly Dilation[]): number {
  const radii = Array.from({ length: 17 }, (_, i) => radiusAlong(dilations, (i * Math.PI) / 64));
  return maxOf(radii) - minOf(radii);
}

/** The polygon of the fewest directions that is round enough for a pen of this radius, or else the roundest. */
function dilationsFor(radius: number): Dilation[] {
  const allowed = Math.min(UNEVENNESS.samples, UNEVENNESS.share * radius);
  return DIRECTIONS.map((_, i) => polygon(radius - USUAL_CORE, DIRECTIONS.slice(0, i + 1))).reduce(
    (best, next) => (unevenness(best) > Math.max(allowed, unevenness(next)) ? next : best),
  );
}

/**
 * Samples along a pixel's side: two across a line at least, and two to a pixel unless the pen is wide. Where a CSS
 * pixel is several of the image's, an edge may be off by more of them, and so that comes sooner.
 */
function supersamplingFor(lineWidth: number, pixelRatio: number): number {
  if (lineWidth < (pixelRatio < 2.5 ? 5 : 2.5)) return clamp(Math.ceil(2 / lineWidth), 2, 4);
  return Math.min(1, 2 ** Math.floor(Math.log2(WIDEST / lineWidth)));
}

export function penOf(lineWidth: number, supersampling: number): InkPen {
  const width = lineWidth * supersampling;
  const dilations = dilationsFor(width / 2);
  const offCentre = (axis: 0 | 1): number =>
    sum(dilations.map(({ stride, steps }) => (-stride[axis] * (steps % 2)) / 2));
  const shift: Vector = [offCentre(0), offCentre(1)];
  // The core has offsets of two samples, on a hairline that may end one past its line.
  const reach =
    Math.ceil(
      sum(dilations.map(({ stride, steps }) => Math.abs(stride[0]) * steps)) / 2 + Math.hypot(...shift),
    ) + 3;
  const core = width / 2 - meanRadius(dilations);
  return {
    lineWidth,
    shading: 'ink',
    supersampling,
    width,
    core,
    shortfall: meanRadius(dilations) - radiusAlong(dilations, 0),
    dilations,
    shift,
    reach,
  };
}

export const inkPenOf = (lineWidth: number, pixelRatio: number): InkPen =>
  penOf(lineWidth, supersamplingFor(lineWidth, pixelRatio));

/** Shapes are never dilated. Where one lies on another, only samples smooth its edge, so a pixel always has four. */
export const shapePenOf = (lineWidth: number): InkPen => ({
  ...penOf(1, 2),
  lineWidth,
  width: 2 * lineWidth,
});
