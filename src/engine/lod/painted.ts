import { counter } from '../../math/memo';
import type { Task } from '../../math/task';
import { trapezoids } from '../../math/trapezoids';
import { FLOATS_PER_SEGMENT, lodOfLines, type Lines, type Lod } from '../geometry/lines';
import { OUTLINE, paint, type Shapes, type Window } from '../geometry/shapes';
import { Occluder } from './occluder';

/** An instance tells the order of this many of its lines. */
const PER_LOD = 2 ** 14;
/** In the window's half sides. A polygon's corners move up or down by under half of this, which its outline hides. */
const GRAIN = 2 ** -15;
/** In place of a radius. */
const TRAPEZOID = -1;

const nextId = counter();

/** In the window's half sides: the side of a cell, and the pen's width. */
export interface Culling {
  readonly cell: number;
  readonly lineWidth: number;
}

/** Drops the lines that are no wider than the pen, and that nearer ones of that width hide. It works in place. */
function* culled(buffers: Lines[], { cell, lineWidth }: Culling): Task<Lines[]> {
  const occluder = new Occluder(1, 1, cell, lineWidth / cell);
  const kept: Lines[] = [];
  for (const lines of buffers.toReversed()) {
    let start = lines.length;
    for (let at = start - FLOATS_PER_SEGMENT; at >= 0; at -= FLOATS_PER_SEGMENT) {
      const radius = lines[at + 3];
      if (radius >= 0 && 2 * radius <= lineWidth && !occluder.shows(lines, at, undefined, 0)) continue;
      start -= FLOATS_PER_SEGMENT;
      for (let i = 0; i < FLOATS_PER_SEGMENT; i++) lines[start + i] = lines[at + i];
    }
    kept.push(lines.slice(start));
    yield;
  }
  return kept.reverse();
}

/**
 * The shapes in a window, as buffers. Each takes the eight floats of a line:
 *
 *     a line         x0, y0, paint, radius          x1, y1, paint, radius
 *     a trapezoid    left0, bottom, paint, −1       left1, top, right0, right1
 */
export function* lodsOfShapes(shapes: Shapes, window: Window, culling?: Culling): Task<Lod[]> {
  const buffers: Lines[] = [];
  const floats = new Float32Array(FLOATS_PER_SEGMENT * PER_LOD);
  let end = 0;

  function finish(): void {
    buffers.push(floats.slice(0, end));
    end = 0;
  }

  function add(shape: ArrayLike<number>): void {
    for (let i = 0; i < FLOATS_PER_SEGMENT; i++) floats[end++] = shape[i];
    if (end === floats.length) finish();
  }

  yield* paint(shapes, window, {
    line: add,
    *polygon(points, paint) {
      yield* trapezoids(points, GRAIN, (bottom, top, left0, right0, left1, right1) =>
        add([left0, bottom, paint, TRAPEZOID, left1, top, right0, right1]),
      );
      const edge = paint + OUTLINE;
      for (let at = 0; at + 3 < points.length; at += 2)
        add([points[at], points[at + 1], edge, 0, points[at + 2], points[at + 3], edge, 0]);
    },
  });
  finish();
  return (culling ? yield* culled(buffers, culling) : buffers)
    .filter(({ length }) => length)
    .map((lines) => ({ ...lodOfLines(`shapes ${nextId()}`, lines), drawnAs: 'shapes' }));
}
