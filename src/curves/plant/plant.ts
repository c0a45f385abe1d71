import { boxOfShapes } from '../../engine/geometry/shapes';
import { tooFar, tree, type Tree } from '../../engine/geometry/tree';
import { pieceOfLines } from '../../engine/geometry/wireframe';
import { Real } from '../../math/closed-form';
import { memo } from '../../math/memo';
import { atOnce } from '../../math/task';
import { FieldError } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import { systemOf, type PlantCurve } from '../../scene/plant';
import { levelledKind } from '../common/levelled';
import type { Ruler, Sizes } from '../common/sizes';
import { derive } from './derive';
import { fleshed } from './flesh';
import { skeletonOf, type Skeleton } from './turtle';

/** A share of the reach. Past it, the turtle's rounding would show. */
const SMALLEST_VIEW = 1e-9;
/** A level is measured only if it takes at most this many slices, about a tenth of a second. */
const MEASURED = 200;

function* within<Result>(
  from: number,
  to: number,
  work: Generator<number, Result>,
): Generator<number, Result> {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
    yield from + (to - from) * value;
  }
}

function* grown(curve: PlantCurve): Generator<number, Skeleton> {
  const system = systemOf(curve);
  const word = yield* within(0, 0.5, derive(system, curve.depth, curve.seed));
  const skeleton = yield* within(0.5, 1, skeletonOf(curve, system.kinds, word));
  if (!(skeleton.reach <= LIMITS.extent)) throw tooFar();
  return skeleton;
}

function* plantTree(curve: PlantCurve): Generator<number, Tree> {
  const skeleton = yield* grown(curve);
  const shapes = yield* fleshed(skeleton, curve.thickness);
  const smallest = Math.max(LIMITS.smallestView, SMALLEST_VIEW * skeleton.reach);
  return tree(
    pieceOfLines(shapes.ends),
    { colorDimension: 0, shapes: [{ shapes, x: 0, y: 0 }], smallestView: () => smallest },
    (turn) => boxOfShapes(shapes, turn),
  );
}

/** Lengths are those in space, not as they are seen. */
function sizesOf({ count, lengths }: Skeleton): Sizes {
  const [total, shortest, longest] = [(a: number, b: number) => a + b, Math.min, Math.max].map(
    (combine) => new Real(count && lengths.subarray(0, count).reduce((a, b) => combine(a, b))),
  );
  return { count: BigInt(count), length: total, shortest, longest };
}

const rulerOf = (curve: PlantCurve): Ruler => ({
  digits: 9,
  at: memo((depth: number) => {
    const work = grown({ ...curve, depth });
    try {
      for (let slices = 0; slices < depth + MEASURED; slices++) {
        const { done, value } = work.next();
        if (done) return sizesOf(value);
      }
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
    }
  }),
});

export const plant = levelledKind<PlantCurve>((curve) => atOnce(plantTree(curve)), {
  converges: false,
  finest: () => 16,
  ruler: rulerOf,
  grow: plantTree,
});
