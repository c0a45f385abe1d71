import { ClampedPath, entering } from '../../math/clip';
import { clamp, mix } from '../../math/scalar';
import type { Task } from '../../math/task';
import type { Box } from '../../scene/view';
import { placeX, placeY, type Placement } from './placement';

/** Opaque things that are painted in turn: lines with widths of their own, and filled polygons. */
export interface Shapes {
  /** For each line: x0, y0, x1, y1. */
  readonly ends: Float64Array;
  /** Each of these is for its start and then its end. */
  readonly radii: Float64Array;
  readonly paints: Float32Array;
  /** The number of equal parts in which it is painted. */
  readonly cuts: Uint8Array;
  readonly polygons: readonly Polygon[];
  /** From the first that is painted: a line and which of its parts, or the complement of a polygon. */
  readonly order: Int32Array;
  readonly parts: Uint8Array;
}

export interface Polygon {
  /** x, y for each vertex. */
  readonly points: readonly number[];
  readonly paint: number;
  /** A trace comes to it after this many lines. */
  readonly after: number;
}

export interface PlacedShapes {
  readonly shapes: Shapes;
  readonly x: number;
  readonly y: number;
}

/*
 * A paint is an entry in a table, so that a change of palette changes no buffer.
 *
 *     | the palette as a gradient | its first colour, in ever darker shades | its second … | the leaves' colour |
 */
export const GRADIENT = 504;
export const SHADES = 8;
export const LEAF = 64;
/** A polygon is darker by up to this many shades as it turns from the eye, and its outline by the rest. */
export const TILTS = 5;
export const OUTLINE = SHADES - 1 - TILTS;

export const paintAlong = (place: number): number => place * (GRADIENT - 1);
export const paintOf = (color: number, shade = 0): number => GRADIENT + SHADES * color + shade;
/** Negative for a paint of the gradient. */
export const colorOf = (paint: number): number => Math.floor((paint - GRADIENT) / SHADES);

/** Widens a box, as left, bottom, right and top, to hold some points. */
function include(
  box: Float64Array,
  { a, b, x, y }: Placement,
  points: ArrayLike<number>,
  radii?: Float64Array,
): void {
  for (let i = 0; i < points.length; i += 2) {
    const right = a * points[i] - b * points[i + 1] + x;
    const up = b * points[i] + a * points[i + 1] + y;
    const radius = radii ? radii[i >> 1] : 0;
    if (right - radius < box[0]) box[0] = right - radius;
    if (up - radius < box[1]) box[1] = up - radius;
    if (right + radius > box[2]) box[2] = right + radius;
    if (up + radius > box[3]) box[3] = up + radius;
  }
}

/** `at` is no reflection. */
export function boxOfShapes(
  { ends, radii, polygons }: Pick<Shapes, 'ends' | 'polygons'> & Partial<Shapes>,
  at: Placement,
): Box {
  const box = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);
  include(box, at, ends, radii);
  for (const { points } of polygons) include(box, at, points);
  const [left, bottom, right, top] = box[0] <= box[2] ? box : box.fill(0);
  return { left, bottom, right, top };
}

/** Is given the shapes in turn. */
export interface Painter {
  /** x, y, paint and radius for each end. The array is used again. */
  line(ends: Float64Array): void;
  polygon(points: number[], paint: number): Task<void> | void;
}

/** Where shapes are seen: they are placed, and clipped to a rectangle round the origin. */
export interface Window {
  readonly at: Placement;
  readonly halfWidth: number;
  readonly halfHeight: number;
  /** The share of the lines that a trace has come to. */
  readonly drawnTo?: number;
}

/** Shapes between pauses. */
const SLICE = 4096;
/** In windows. The edge of a line of greater radius is straight, and float32 could not place it. */
const VAST = 4096;

/** Paints what reaches into a window. Clipping in doubles keeps a deep zoom exact. */
export function* paint(shapes: Shapes, window: Window, painter: Painter): Task<void> {
  const { ends, radii, paints, cuts, polygons, order, parts } = shapes;
  const { at, halfWidth, halfHeight, drawnTo = Infinity } = window;
  const traced = drawnTo * Math.max(1, cuts.length);
  const out = new Float64Array(8);

  const size = Math.hypot(halfWidth, halfHeight);

  /** Paints a short line that has the same edge in the window: that of the nearest of the discs along it. */
  function paintVast(line: number, x: number, y: number, dx: number, dy: number): void {
    const [r0, r1] = [at.scale * radii[2 * line], at.scale * radii[2 * line + 1]];
    const length = Math.hypot(dx, dy);
    const [ux, uy] = [dx / length, dy / length];
    const lean = Math.tan(Math.asin(clamp((r1 - r0) / length, -1, 1)));
    const nearest = (Math.abs(x * uy - y * ux) * lean - x * ux - y * uy) / length;
    const share = clamp(nearest || 0, 0, Math.min(1, traced - line));
    const [centreX, centreY] = [x + share * dx, y + share * dy];
    const edge = Math.hypot(centreX, centreY) - mix(r0, r1, share);
    if (!(edge < size) || traced <= line) return;
    const heading = Math.atan2(centreY, centreX);
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const away = Math.max(edge, -2 * size) + 2 * size;
    const own = mix(paints[2 * line], paints[2 * line + 1], share);
    for (const side of [-1, 1])
      out.set([away * cos - side * size * sin, away * sin + side * size * cos, own, 2 * size], 2 + 2 * side);
    painter.line(out);
  }

  function paintLine(line: number, part: number): void {
    const x = placeX(at, ends[4 * line], ends[4 * line + 1]);
    const y = placeY(at, ends[4 * line], ends[4 * line + 1]);
    const dx = placeX(at, ends[4 * line + 2], ends[4 * line + 3]) - x;
    const dy = placeY(at, ends[4 * line + 2], ends[4 * line + 3]) - y;
    if (at.scale * radii[2 * line] > VAST * size) return part ? undefined : paintVast(line, x, y, dx, dy);
    const across = halfWidth + at.scale * radii[2 * line];
    const up = halfHeight + at.scale * radii[2 * line];
    const from = Math.max(
      part / cuts[line],
      entering(x + across, dx, 2 * across),
      entering(y + up, dy, 2 * up),
    );
    const beyond = Math.max(entering(x + dx + across, -dx, 2 * across), entering(y + dy + up, -dy, 2 * up));
    const to = Math.min((part + 1) / cuts[line], 1 - beyond, traced - line);
    if (!(from < to)) return;
    for (let end = 0; end < 8; end += 4) {
      const share = end ? to : from;
      // Past the precision of doubles, an end could land anywhere.
      out[end] = clamp(x + share * dx, -across, across);
      out[end + 1] = clamp(y + share * dy, -up, up);
      out[end + 2] = mix(paints[2 * line], paints[2 * line + 1], share);
      out[end + 3] = at.scale * mix(radii[2 * line], radii[2 * line + 1], share);
    }
    painter.line(out);
  }

  function clamped({ points }: Polygon): number[] {
    const path = new ClampedPath(halfWidth, halfHeight);
    for (let i = 0; i <= points.length; i += 2) {
      const [x, y] = [points[i % points.length], points[(i + 1) % points.length]];
      path.lineTo(placeX(at, x, y), placeY(at, x, y));
    }
    return path.points;
  }

  for (let i = 0; i < order.length; i++) {
    if (i % SLICE === 0) yield;
    if (order[i] >= 0) paintLine(order[i], parts[i]);
    else if (traced > 0 && polygons[~order[i]].after <= traced) {
      const points = clamped(polygons[~order[i]]);
      const isOutside =
        points.every((value, i) => i % 2 || (Math.abs(value) === halfWidth && value === points[0])) ||
        points.every((value, i) => i % 2 === 0 || (Math.abs(value) === halfHeight && value === points[1]));
      if (!isOutside && !points.includes(NaN))
        yield* painter.polygon(points, polygons[~order[i]].paint) ?? [];
    }
  }
}
