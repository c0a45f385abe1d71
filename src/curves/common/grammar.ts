import { boundsOf, group, NOTHING } from '../../engine/geometry/group';
import type { Bounds, Part, Piece } from '../../engine/geometry/piece';
import { fromExact, type ExactPlacement } from '../../engine/geometry/placement';
import { segment } from '../../engine/geometry/segment';
import { tree, type Tree } from '../../engine/geometry/tree';
import { fromNumber, minus, plus, times, toPoint, type Complex } from '../../math/fixed';
import { lazy, memo } from '../../math/memo';
import { accumulate, maxOf } from '../../math/scalar';
import { BASE_BITS, isReplaced, type Depth, type SegmentKind } from '../../scene/generator';
import { dimensionOf, shares, type Rule } from './measure';

/** A polyline whose segments are replaced by generators. */
export interface Shape {
  points(bits: number): readonly Complex[];
  /** For each segment; "plain" if left out. */
  readonly kinds?: readonly SegmentKind[];
  /** For each segment, the index of the generator that replaces it; 0 if left out. */
  readonly next?: readonly number[];
}

/** An initiator, and generators that run from (0, 0) to (1, 0) and all replace, keep and skip as many segments. */
export interface Grammar {
  readonly initiator: Shape;
  readonly generators: readonly Shape[];
}

type Edge = Pick<Part, 'at' | 'exact' | 'reversed'> & { length: number; next?: number };

/** Levels beyond the one that moves the curve by less than this share of a piece cannot change its buffers. */
const INVISIBLE = 2 ** -16;

function edgesOf({ points, kinds, next }: Shape): Edge[] {
  const pointsAt = memo(points);
  return pointsAt(BASE_BITS)
    .slice(1)
    .flatMap((_, i) => {
      const kind = kinds?.[i] ?? 'plain';
      if (kind === 'gap') return [];
      const reversed = kind === 'reverse' || kind === 'both';
      const exact = memo((bits: number): ExactPlacement => {
        const [start, end] = [pointsAt(bits)[reversed ? i + 1 : i], pointsAt(bits)[reversed ? i : i + 1]];
        return { turn: minus(end, start), shift: start, flip: kind === 'mirror' || kind === 'both' ? -1 : 1 };
      });
      const at = fromExact(exact(BASE_BITS), BASE_BITS);
      return { at, exact, reversed, length: at.scale, next: isReplaced(kind) ? (next?.[i] ?? 0) : undefined };
    });
}

/** A generator part of the way out of the straight segment that it replaces. */
function partlyGrown(shape: Shape, growth: number): Shape {
  const points = shape.points(BASE_BITS).map((point) => toPoint(point, BASE_BITS));
  const rises = points.every(([x], i) => i === 0 || x >= points[i - 1][0]);
  const along = accumulate(
    points.slice(1).map(([x, y], i) => Math.hypot(x - points[i][0], y - points[i][1])),
  );
  return {
    ...shape,
    points: (bits) =>
      shape.points(bits).map((point, i) => {
        const flat: Complex = [
          fromNumber(rises ? points[i][0] : along[i] / along[along.length - 1], bits),
          0n,
        ];
        return plus(flat, times(minus(point, flat), [fromNumber(growth, bits), 0n], bits));
      }),
  };
}

/** Builds the pieces of a grammar: one for each generator and level, made as a walk reaches them. */
export class Levels {
  readonly dimension: number | undefined;
  readonly colorDimension: number;
  /** The longest segment that is replaced: each level is this much finer than the one before. */
  readonly shrink: number;
  private readonly rules: Edge[][];
  private readonly lastRules: Edge[][];
  private readonly marks: (rule: Rule) => number[];
  /** The level past which all look alike. */
  private readonly settled: number;
  private readonly levelBounds: Bounds[][] = [];

  /** `growth` below 1 draws the last level part of the way out of the one before. */
  constructor(
    private readonly grammar: Grammar,
    growth = 1,
  ) {
    const { generators } = grammar;
    this.rules = generators.map(edgesOf);
    this.lastRules = growth < 1 ? generators.map((shape) => edgesOf(partlyGrown(shape, growth))) : this.rules;
    const replaced = this.rules.map((rule) => rule.filter(({ next }) => next !== undefined));
    const unbroken = generators.every(({ kinds }) => !kinds?.includes('gap'));
    this.dimension = dimensionOf(replaced);
    if (this.dimension !== undefined && (unbroken || replaced[0].length < this.rules[0].length))
      this.dimension = Math.max(1, this.dimension);
    this.colorDimension = dimensionOf(this.rules) ?? 1;
    this.marks = memo(shares(this.rules, this.colorDimension));
    this.shrink = maxOf(
      replaced.flat().map(({ length }) => length),
      0,
    );
    const levels = Math.ceil(Math.log(INVISIBLE) / Math.log(this.shrink)) + 1;
    this.settled = this.shrink < 1 - 1e-9 ? Math.min(levels, 5000) : Infinity;
  }

  /** The initiator with each edge replaced `depth` times. */
  root(depth: Depth): Piece {
    const edges = this.initiator();
    const parts = this.partsOf(edges, this.marks(edges), depth === 'auto' ? Infinity : depth);
    return parts.length ? group(parts) : NOTHING;
  }

  tree(depth: Depth): Tree {
    const { dimension, colorDimension, shrink } = this;
    return tree(this.root(depth), {
      dimension,
      colorDimension,
      isPile: shrink >= 1 || (dimension ?? 0) > 2.001,
    });
  }

  private readonly initiator = lazy(() => edgesOf(this.grammar.initiator));

  private partsOf(edges: Edge[], marks: number[], level: number): Part[] {
    return edges
      .map(({ at, exact, reversed, next }, i) => ({
        piece: next === undefined || level === 0 ? segment() : this.pieces(level)(next),
        at,
        exact,
        from: marks[i],
        to: marks[i + 1],
        reversed,
      }))
      .filter(({ piece }) => piece !== NOTHING);
  }

  private generatorParts(level: number, index: number): Part[] {
    const edges = (level === 1 ? this.lastRules : this.rules)[index];
    return this.partsOf(edges, this.marks(this.rules[index]), level - 1);
  }

  private readonly pieces = memo((level: number) => {
    const count = lazy(() => this.count(level));
    return memo((index: number): Piece => {
      if (!this.rules[index].length) return NOTHING;
      return {
        bounds: this.bounds(level, index),
        parts: lazy(() => this.generatorParts(level, index)),
        count,
      };
    });
  });

  private count(level: number): bigint | undefined {
    const all = BigInt(this.rules[0].length);
    const replaced = BigInt(this.rules[0].filter(({ next }) => next !== undefined).length);
    if (replaced === 0n) return all;
    if (level === Infinity) return undefined;
    const leaves = replaced ** BigInt(level);
    return leaves + (all - replaced) * (replaced === 1n ? BigInt(level) : (leaves - 1n) / (replaced - 1n));
  }

  private bounds(level: number, index: number): Bounds {
    if (level > this.settled) return this.limitBounds(index);
    // Built from the bottom up, since thousands of levels would overflow the stack.
    for (let built = this.levelBounds.length; built < level; built++) {
      const overflowed = this.levelBounds.at(-1)?.[0].radius === Infinity;
      this.levelBounds.push(
        overflowed
          ? this.levelBounds[built - 1]
          : this.rules.map((_, i) => boundsOf(this.generatorParts(built + 1, i))),
      );
    }
    return this.levelBounds[level - 1][index];
  }

  /** Deeper levels add, to each last segment, at most a generator's reach, and then that again, shrunk. */
  private readonly limitBounds = memo((index: number): Bounds => {
    const bounds = this.bounds(this.settled, index);
    const reach = maxOf(this.levelBounds[0].map(({ x, y, radius }) => Math.hypot(x - 0.5, y) + radius)) + 0.5;
    return { ...bounds, radius: bounds.radius + (reach * this.shrink ** this.settled) / (1 - this.shrink) };
  });
}
