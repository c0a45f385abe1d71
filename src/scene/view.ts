import * as v from 'valibot';
import { decimals } from '../math/constants';
import { clamp, modulo } from '../math/scalar';
import { accepting, real, record, type Field } from './fields';
import { LIMITS } from './limits';

/** The camera, as an immutable value: an exact centre, and the world length across the canvas's shorter side. */
export interface View {
  readonly x: string;
  readonly y: string;
  readonly size: number;
  /** Degrees by which the curve appears turned to the left. */
  readonly rotation?: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

/** A displacement on the screen, in units of `View.size`, with y up. */
export type Offset = readonly [x: number, y: number];

/** A part of a canvas or an image, in its pixels. Its offset is from the whole's centre, with y up. */
export interface Frame extends Size {
  readonly offset: Offset;
}

/** Spans the largest coordinate down to a billionth of the smallest view. */
const Real = decimals(640);

const isCoordinate = (input: unknown): boolean =>
  (typeof input === 'string' || typeof input === 'number') &&
  /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,4})?$/i.test(String(input)) &&
  Math.abs(Number(input)) <= LIMITS.largestView;

const coordinate = v.pipe(
  accepting<string | number>('a decimal such as "0.25", of at most 1e303', isCoordinate),
  v.transform(String),
);

export const rotationField = real(-360, 360);

export const viewFields: Field<View> = record({
  x: coordinate,
  y: coordinate,
  size: real(LIMITS.smallestView, LIMITS.largestView),
  rotation: v.optional(rotationField),
});

/** A vector turned to the left. Quarter turns are exact. */
export function rotated([x, y]: Offset, degrees = 0): Offset {
  const [cos, sin] = [Math.cos, Math.sin]
    .map((part) => part((degrees * Math.PI) / 180))
    .map((value) => (degrees % 90 ? value : Math.round(value)));
  return [cos * x - sin * y, sin * x + cos * y];
}

/** Adds `distance`, and keeps the digits that a view of `size` can tell apart. */
function shifted(coordinate: string, distance: number, size: number): string {
  if (distance === 0) return coordinate;
  const places = Math.max(0, Math.ceil(10 - Math.log10(size)));
  const moved = new Real(coordinate).plus(distance).clamp(-LIMITS.largestView, LIMITS.largestView);
  return moved.toDecimalPlaces(places).toFixed();
}

/** Moves the centre by a world length. */
export const translated = (view: View, [dx, dy]: Offset): View => ({
  ...view,
  x: shifted(view.x, dx, view.size),
  y: shifted(view.y, dy, view.size),
});

/** The same, given along the screen's axes. */
const moved = (view: View, distance: Offset): View => translated(view, rotated(distance, -rotationOf(view)));

/** Moves the centre by `offset`. */
export const panned = (view: View, [dx, dy]: Offset): View => moved(view, [dx * view.size, dy * view.size]);

/** Takes a new size, while the point at `anchor` from the centre stays where it is on screen. */
export const zoomed = (view: View, size: number, [dx, dy]: Offset): View =>
  moved({ ...view, size }, [dx * (view.size - size), dy * (view.size - size)]);

/** The same angle from −180 to 180, without the dust of arithmetic. */
export const principal = (degrees: number): number => Number((180 - modulo(180 - degrees, 360)).toFixed(6));

/** Takes a new rotation, while the point at `anchor` stays where it is on screen. */
export function turned(view: View, degrees: number, [dx, dy]: Offset = [0, 0]): View {
  const { x, y, size } = panned(view, [dx, dy]);
  const rotation = principal(degrees);
  return panned({ x, y, size, ...(rotation && { rotation }) }, [-dx, -dy]);
}

/** Where `other`'s centre lies in `view`: the inverse of `panned`. */
export function offsetOf(other: Pick<View, 'x' | 'y'>, view: View): Offset {
  const along = (axis: 'x' | 'y'): number => new Real(other[axis]).minus(view[axis]).toNumber() / view.size;
  return rotated([along('x'), along('y')], view.rotation);
}

/** The centre, cut to the digits that can matter to any view. */
export const centreOf = (view: View): string[] =>
  [view.x, view.y].map((coordinate) => new Real(coordinate).toDecimalPlaces(330).toFixed());

export const rotationOf = ({ rotation = 0 }: Pick<View, 'rotation'> = {}): number => rotation;

export const sameView = (a: View, b: View): boolean =>
  a.x === b.x && a.y === b.y && a.size === b.size && rotationOf(a) === rotationOf(b);

export const shorterSide = ({ width, height }: Size): number => Math.min(width, height);

export interface Inset {
  readonly top: number;
  readonly bottom: number;
}

export interface Framing {
  /** Round the curve once it has been turned by `rotation` about the origin. */
  readonly box: Box;
  readonly rotation?: number;
  /** Fill the canvas with the box, instead of showing all of it. */
  readonly cover?: boolean;
  /** How far ink may lie outside the box, in line widths. A half if left out. */
  readonly reach?: number;
  /** The pixels of a canvas that are kept for something else, above and below. */
  inset?(canvas: Size): Inset;
}

/** The share of a side that a fitted curve takes, and that it leaves at each end. */
const FILL = 0.9;
export const USUAL_MARGIN = (1 - FILL) / 2;

/** Frames a box in the middle of the canvas. A `margin` in its pixels takes the place of the usual share. */
export function fitted({ box, cover, rotation, inset }: Framing, canvas: Size, margin?: number): View {
  const { top = 0, bottom = 0 } = (!cover && inset?.(canvas)) || {};
  const width = box.right - box.left;
  const height = box.top - box.bottom;
  const within = (side: number): number =>
    margin === undefined ? FILL * side : Math.max(1, side - 2 * margin);
  const pixel = cover
    ? Math.min(width / canvas.width, height / canvas.height)
    : Math.max(width / within(canvas.width), height / within(Math.max(1, canvas.height - top - bottom))) ||
      1 / shorterSide(canvas);
  const size = clamp(
    Number((pixel * shorterSide(canvas)).toPrecision(6)),
    LIMITS.smallestView,
    LIMITS.largestView,
  );
  const centre: Offset = [(box.left + box.right) / 2, (box.bottom + box.top + (top - bottom) * pixel) / 2];
  return moved({ x: '0', y: '0', size, ...(rotation && { rotation }) }, centre);
}
