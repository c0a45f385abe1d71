import type { SegmentList } from '../../engine/geometry/segment-list';
import type { Tree } from '../../engine/geometry/tree';
import type { Label } from '../../engine/view/model';
import type { Curve } from '../../scene/curve';
import type { Scene } from '../../scene/scene';
import type { Cache } from './cache';
import type { Grammar } from './grammar';
import type { Ruler } from './sizes';

/** The trees that draw one moment of a scene. */
export interface Trees {
  readonly tree: Tree;
  /** Equal for trees that share their buffers and their coordinates. */
  readonly family: string;
  /** The level before, if the scene's guides ask for it and there is one. */
  readonly previous?: Tree;
  /** The tree to fit the view to, if it is another. */
  readonly framed?: Pick<Tree, 'framing'>;
  readonly labels?: readonly Label[];
}

/** How long an animation lasts, in seconds. One that is `endless` goes on after that, and one that `loops` as it began. */
export interface Timeline {
  readonly duration: number;
  readonly endless: boolean;
  readonly loops?: boolean;
}

/** What the levels of a curve with a depth are like. */
export interface Levelling<Own extends Curve> {
  /** Whether they close in on a limit curve. If not, each has its own size, and no two share a view. */
  readonly converges: boolean;
  /** The level past which a fitted view shows nothing new. */
  finest(curve: Own): number;
  ruler(curve: Own): Ruler;
  /** If a level is long work: the same tree, a share at a time. */
  grow?(curve: Own): Iterator<number, Tree>;
  /** If it replaces segments by generators. */
  grammar?(curve: Own): Grammar;
}

/** How a kind of curve is built, counted and animated. */
export interface CurveKind<Own extends Curve> {
  /** Does a share at a time of any long work that `build` would do at once. It may be left, and may throw. */
  prepare?(scene: Scene & { curve: Own }, cache: Cache): Iterable<number>;
  /** Throws if a curve that passed its schema still cannot be built. */
  build(scene: Scene & { curve: Own }, cache: Cache): Trees;
  /** Throws if the segments cannot be listed. */
  segments(curve: Own): SegmentList;
  /** Of the kind's own animation. Tracing is the same for all. */
  timeline(curve: Own): Timeline;
  readonly levels?: Levelling<Own>;
}

/** What builds a moment of a scene: its kind of curve, or a loop, which serves all kinds. */
export type Builder = Pick<CurveKind<Curve>, 'prepare' | 'build'>;
