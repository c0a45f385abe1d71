import { memo, weakMemo } from '../../math/memo';
import type { Task } from '../../math/task';
import { rotated, rotationOf } from '../../scene/view';
import type { Lod } from '../geometry/lines';
import { compose, placement, turnBy, type Placement } from '../geometry/placement';
import { boxOfShapes, type PlacedShapes, type Shapes } from '../geometry/shapes';
import { lodsOfShapes } from '../lod/painted';
import type { Viewport } from '../view/viewport';
import type { Instance } from './draw-list';
import type { Walk } from './search';

/** The windows that are kept for each set of shapes. */
const KEPT = 2;
/** Of more shapes than this, those that are hidden are not drawn. Their buffers then serve half an octave of zoom. */
const CROWD = 100_000;

const boxesOf = weakMemo((shapes: Shapes) =>
  memo((rotation: number) => boxOfShapes(shapes, turnBy(rotation)), 1),
);
const windowsOf = weakMemo<Shapes, (key: string) => { lods?: Lod[] }>(() => memo(() => ({}), KEPT));

/** From some shapes' own coordinates to pixels from a viewport's centre. */
export function placeIn({ x, y }: PlacedShapes, { view, pixel, offset }: Viewport): Placement {
  const [right, up] = rotated([x - Number(view.x), y - Number(view.y)], view.rotation);
  return compose(
    placement(1 / pixel, 0, right / pixel - offset[0], up / pixel - offset[1]),
    turnBy(view.rotation),
  );
}

/**
 * Shapes are uploaded for a square window that holds the region, turned as the view is. It is all of them, or in a zoom
 * a square on a grid of powers of two, so that a pan or a small zoom finds its buffers already there.
 */
function* instancesOf(
  placed: PlacedShapes,
  { layer: { drawnTo }, region, tolerance, lineWidth = 0 }: Omit<Walk, 'near'>,
): Task<Instance[]> {
  const { shapes } = placed;
  const { pixel } = region;
  const rotation = rotationOf(region.view);
  const origin = placeIn(placed, region);
  const { left, bottom, right, top } = boxesOf(shapes)(rotation);
  const whole = 0.6 * Math.max(right - left, top - bottom) || pixel;
  const step = 2 ** Math.ceil(Math.log2((Math.max(region.halfWidth, region.halfHeight) * pixel) / 2));
  const half = Math.min(whole, 2.5 * step);
  const [x, y] =
    half === whole
      ? [(left + right) / 2, (bottom + top) / 2]
      : [origin.x, origin.y].map((at) => step * Math.round((-at * pixel) / step));

  const finest = 2 ** (Math.floor(2 * Math.log2(pixel / half)) / 2);
  const culling =
    shapes.order.length > CROWD ? { cell: finest * tolerance, lineWidth: finest * lineWidth } : undefined;
  const window = windowsOf(shapes)(JSON.stringify([x, y, half, rotation, drawnTo, culling]));
  const at = compose(placement(1 / half, 0, -x / half, -y / half), turnBy(rotation));
  window.lods ??= yield* lodsOfShapes(shapes, { at, halfWidth: 1, halfHeight: 1, drawnTo }, culling);
  const place = placement(half / pixel, 0, origin.x + x / pixel, origin.y + y / pixel);
  // An instance's circle must hold the window's corners.
  return window.lods.map((lod) => ({
    ...place,
    scale: Math.SQRT2 * place.scale,
    lod,
    reversed: false,
    phase: 0,
    span: 1,
    logWeight: 0,
  }));
}

export function* walkShapes(walk: Omit<Walk, 'near'>): Task<Instance[]> {
  const all: Instance[][] = [];
  for (const placed of walk.layer.shapes!) all.push(yield* instancesOf(placed, walk));
  return all.flat();
}
