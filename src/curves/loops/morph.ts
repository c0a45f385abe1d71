import { boxOfPoints, cornersOf } from '../../engine/geometry/box';
import { evaluate } from '../../math/expression';
import type { Point } from '../../math/hull';
import { accumulate, maxOf, mix, sum } from '../../math/scalar';
import { Resumable } from '../../math/task';
import { checkCurve } from '../../scene/curve';
import { FieldError, messageOf } from '../../scene/errors';
import type { GeneratorCurve } from '../../scene/generator';
import { between } from '../../scene/morph';
import type { Scene } from '../../scene/scene';
import { rotated, rotationOf, type Box, type Framing } from '../../scene/view';
import { Cache } from '../common/cache';
import type { Trees } from '../common/kind';
import { kindOf } from '../kinds';

/** The way is looked at in ever more places, from the first number to the last, until its box grows by less than the share. */
const LOOKS = { first: 16, most: 64, growth: 0.01 };

const sceneAt = (scene: Scene, way: number): Scene => ({
  ...scene,
  curve: between(scene.curve, scene.animation!.to!, way),
  animation: undefined,
});

/** A generator's span is sampled this often, and each dip is then narrowed by a third this many times. */
const SEARCH = { samples: 256, thirds: 80 };

/** The distance between a generator's ends, in its longest segments. `values` are its turns, or its points' x and y. */
function spanOf(values: number[], areTurns: boolean): number {
  const steps = areTurns
    ? accumulate(values)
        .slice(1)
        .map((heading) => rotated([1, 0], heading))
    : values.flatMap((x, i) =>
        i && i % 2 === 0 ? [[x - values[i - 2], values[i + 1] - values[i - 1]]] : [],
      );
  const along = (axis: number): number => sum(steps.map((step) => step[axis]));
  return Math.hypot(along(0), along(1)) / maxOf(steps.map(([x, y]) => Math.hypot(x, y)));
}

/** Where a generator's ends come closest. They meet for an instant only, which evenly spaced looks would miss. */
function narrowestWay(curve: GeneratorCurve, to: GeneratorCurve): number {
  const [start, end] = [curve, to].map(({ turns, points }) =>
    (turns ?? points!.flat()).map((value) => evaluate(value).toNumber()),
  );
  const spanAt = (way: number): number =>
    spanOf(
      start.map((value, i) => mix(value, end[i], way)),
      !!curve.turns,
    );
  const spans = Array.from({ length: SEARCH.samples + 1 }, (_, i) => spanAt(i / SEARCH.samples));
  let narrowest = 0;
  spans.forEach((span, i) => {
    // A flat stretch has no dip, whatever its rounding says.
    if (span > spans[i - 1] * (1 - 1e-9) || span > spans[i + 1]) return;
    let low = Math.max(0, i - 1) / SEARCH.samples;
    let high = Math.min(1, (i + 1) / SEARCH.samples);
    for (let round = 0; round < SEARCH.thirds; round++) {
      const third = (high - low) / 3;
      if (spanAt(low + third) < spanAt(high - third)) high -= third;
      else low += third;
    }
    if (spanAt(low) < spanAt(narrowest)) narrowest = low;
  });
  return narrowest;
}

function unreachable(way: number, cause: unknown): FieldError {
  const where = `${Math.round(100 * way)}% of the way there`;
  return new FieldError('animation.to', `cannot be reached: ${where}, ${messageOf(cause)}`);
}

/** The box round every curve on the way, as the scene is fitted. Throws if one of them cannot be drawn. */
function* envelopeOf(scene: Scene): Generator<number, Box> {
  const kind = kindOf(scene.curve);
  let [corners, size, box]: [Point[], number, Box?] = [[], 0];
  for (let parts = LOOKS.first; parts <= LOOKS.most; parts *= 2) {
    for (let i = box ? 1 : 0; i <= parts; i += box ? 2 : 1) {
      const [moment, cache, done] = [
        sceneAt(scene, i / parts),
        new Cache(),
        corners.length / 4 / (LOOKS.most + 1),
      ];
      try {
        checkCurve(moment.curve);
        for (const share of kind.prepare?.(moment, cache) ?? []) yield done + share / (LOOKS.most + 1);
        const { tree, framed = tree } = kind.build(moment, cache);
        corners = [...corners, ...cornersOf(framed.framing(scene.fit?.rotation).box)];
      } catch (error) {
        throw unreachable(i / parts, error);
      }
      yield done;
    }
    box = boxOfPoints(corners);
    if (size * (1 + LOOKS.growth) >= (size = box.right - box.left + box.top - box.bottom)) break;
  }
  if ('initiator' in scene.curve) {
    const way = narrowestWay(scene.curve, scene.animation!.to as GeneratorCurve);
    try {
      checkCurve(sceneAt(scene, way).curve);
    } catch (error) {
      throw unreachable(way, error);
    }
  }
  return box!;
}

const workOf = (scene: Scene, cache: Cache): Resumable<Box> =>
  cache.get(
    JSON.stringify([scene.curve, scene.animation!.to, scene.fit]),
    () => new Resumable(envelopeOf(scene)),
  );

/** There and back, by a cosine: no frame moves more than π/2 times the mean. */
const momentOf = (scene: Scene, share: number): Scene =>
  sceneAt(scene, Math.sin(Math.PI * Math.min(share, 1 - share)) ** 2);

export const morph = {
  *prepare(scene: Scene, cache: Cache, share: number): Generator<number> {
    yield* workOf(scene, cache).run();
    yield* kindOf(scene.curve).prepare?.(momentOf(scene, share), cache) ?? [];
  },

  build(scene: Scene, cache: Cache, share: number): Trees {
    const corners = cornersOf(workOf(scene, cache).result);
    const framing = (rotation = 0): Framing => ({
      box: boxOfPoints(corners.map((corner) => rotated(corner, rotation - rotationOf(scene.fit)))),
      rotation,
    });
    return { ...kindOf(scene.curve).build(momentOf(scene, share), cache), framed: { framing } };
  },
};
