import { boxOfBoxes } from '../../engine/geometry/box';
import { listOf } from '../../engine/geometry/segment-list';
import type { Tree } from '../../engine/geometry/tree';
import { memo, weakMemo } from '../../math/memo';
import { clamp, smoothstep } from '../../math/scalar';
import { Resumable } from '../../math/task';
import { LIMITS } from '../../scene/limits';
import { hasLimit, type Curve } from '../../scene/curve';
import { FieldError } from '../../scene/errors';
import type { Scene } from '../../scene/scene';
import type { Cache } from './cache';
import { aspectOf, Figure } from './figure';
import { Levels, type Grammar } from './grammar';
import type { CurveKind, Levelling, Trees } from './kind';
import { grammarRuler } from './sizes';

/** A curve that is made level by level. */
export type LevelledCurve = Extract<Curve, { depth: unknown }>;

// It turns a saved `animation.time` back into its frame, so it is part of the format.
export const LEVEL_SECONDS = 1.5;

/** The share of its time in which a level grows. */
export const GROWING = 0.75;

/** How far a level that is on its way has grown. Each rests for a moment once it has. */
export const growthAt = (level: number): number => smoothstep((level % 1 || 1) / GROWING);

/** A kind with a depth. `growth` below 1 asks for the last level on its way out of the one before. */
export function levelledKind<Own extends LevelledCurve>(
  treeOf: (curve: Own, growth: number) => Tree,
  levels: Levelling<Own>,
): CurveKind<Own> {
  const lastPlayed = (curve: Own): number =>
    Math.min(
      curve.depth === 'auto' ? Infinity : curve.depth,
      levels.converges ? levels.finest(curve) : Infinity,
    );

  /** Such trees are large, so only the levels of one curve are kept. */
  const workOf = (cache: Cache, curve: Own): Resumable<Tree> =>
    cache.get(
      JSON.stringify(['levels', { ...curve, depth: 0 }]),
      () =>
        memo(
          (depth: Own['depth']) => new Resumable(levels.grow!({ ...curve, depth })),
          LIMITS.figureDepth + 1,
        ),
      true,
    )(curve.depth);

  function cached(cache: Cache, curve: Own, growth = 1): Trees {
    const family = JSON.stringify([curve, growth]);
    const tree = levels.grow ? workOf(cache, curve).result : cache.get(family, () => treeOf(curve, growth));
    return { tree, family };
  }

  const levelAt = ({ curve, animation }: Scene & { curve: Own }): number =>
    Math.min(animation!.time / LEVEL_SECONDS, lastPlayed(curve));

  /**
   * One frame for all levels, so that a curve keeps its size from one to the next: that of its limit and of its first two,
   * which a gap may leave outside. A pile's limit can be far larger than its early levels, so it has none.
   */
  function commonFrame(curve: Own): Pick<Tree, 'framing'> | undefined {
    if (!hasLimit(curve)) return undefined;
    const trees = (['auto', 0, 1] as const).map((depth) => treeOf({ ...curve, depth }, 1));
    if (trees[0].isPile) return undefined;
    return {
      framing: (rotation = 0) => ({
        box: boxOfBoxes(trees.map((tree) => tree.framing(rotation).box)),
        rotation,
      }),
    };
  }

  const frameOf = (cache: Cache, curve: Own): Pick<Tree, 'framing'> | undefined =>
    cache.get(JSON.stringify(['frame', { ...curve, depth: 0 }]), () => ({ frame: commonFrame(curve) })).frame;

  function figureOf({ curve, page }: Scene & { curve: Own }, cache: Cache): Figure {
    const aspect = aspectOf(page);
    return cache.get(JSON.stringify(['figure', curve, aspect]), () => {
      const trees = Array.from({ length: (curve.depth as number) + 1 }, (_, depth) =>
        levels.grow ? workOf(cache, { ...curve, depth }).result : treeOf({ ...curve, depth }, 1),
      );
      return new Figure(trees, levels.ruler(curve), levels.converges, aspect);
    });
  }

  return {
    levels,

    timeline: (curve) => ({ duration: lastPlayed(curve) * LEVEL_SECONDS, endless: false }),

    *prepare(scene, cache) {
      if (!levels.grow) return;
      const { curve, animation, guides } = scene;
      const others = guides?.levels
        ? Array(curve.depth).keys()
        : animation?.type === 'levels'
          ? [Math.ceil(levelAt(scene))]
          : [];
      for (const depth of [curve.depth, ...others]) yield* workOf(cache, { ...curve, depth }).run();
    },

    build(scene, cache) {
      const { curve: whole, animation, guides } = scene;
      let [curve, growth]: [Own, number] = [whole, 1];
      if (animation?.type === 'levels') {
        const level = levelAt(scene);
        // Levels past the last that is played look just like it, but a figure must still end with them all.
        const isOver = guides?.levels && level === lastPlayed(whole);
        curve = isOver ? whole : { ...curve, depth: Math.ceil(level) };
        growth = levels.converges ? growthAt(level) : 1;
      }
      const { depth } = curve;
      const isGuided = levels.converges && guides?.previousLevel && depth !== 'auto' && depth > 0;
      if (guides?.levels) {
        const growing = growth < 1 ? treeOf(curve, growth) : undefined;
        const family = JSON.stringify([whole, depth, growth, aspectOf(scene.page)]);
        return { ...figureOf(scene, cache).upTo(depth as number, !!isGuided, growing), family };
      }
      // The whole curve is built first, so that one that cannot be is refused at once.
      const own = cached(cache, whole).tree;
      if (!levels.converges) return cached(cache, curve);
      return {
        framed: frameOf(cache, whole) ?? own,
        ...cached(cache, curve, growth),
        previous: isGuided ? cached(cache, { ...curve, depth: depth - 1 }).tree : undefined,
      };
    },

    segments(curve) {
      if (curve.depth === 'auto')
        throw new FieldError(
          'curve.depth',
          'must be a whole number to list segments: "auto" has no last level',
        );
      return listOf(treeOf(curve, 1).root, 'depth');
    },
  };
}

/** A kind that replaces segments by generators. */
export function grammarKind<Own extends LevelledCurve>(grammarOf: (curve: Own) => Grammar): CurveKind<Own> {
  const finest = weakMemo((curve: Own): number => {
    const { shrink } = new Levels(grammarOf(curve));
    // A fitted curve is about 700 pixels across.
    return clamp(shrink < 1 ? Math.ceil(Math.log(1 / 700) / Math.log(shrink)) : Infinity, 1, 40);
  });
  const treeOf = (curve: Own, growth: number): Tree => new Levels(grammarOf(curve), growth).tree(curve.depth);
  return levelledKind(treeOf, {
    converges: true,
    finest,
    grammar: grammarOf,
    ruler: (curve) => grammarRuler(grammarOf(curve)),
  });
}
