import type { Piece } from '../../engine/geometry/piece';
import { listOf } from '../../engine/geometry/segment-list';
import type { Model } from '../../engine/view/model';
import { mix } from '../../math/scalar';
import { inSlices } from '../../math/task';
import { sameView, translated, type Offset, type View } from '../../scene/view';

/** The search takes a view to be this many pixels across, and tries less hard once it is within one. */
const PIXELS = 100;

/** A curve that shrinks to less than this share of the picture is fitted. */
const SMALLEST = 1 / 2;

/** A place on a curve of steps: a step, from 0, and the share of the way along it. */
export interface Anchor {
  readonly step: bigint;
  readonly share: number;
}

/** A curve that closes is built for one period. */
function endsOf(root: Piece, step: bigint): Offset[] {
  const list = listOf(root, 'steps');
  return [0n, 1n].map((end) => list.vertex((step % list.count) + end));
}

/** The place that is nearest to a view's centre. */
async function anchorOf({ curve }: Model, view: View): Promise<Anchor | undefined> {
  const { nearestTo } = await import('../../engine/probes/nearest');
  const { root } = curve.tree;
  const pointer = { view, pixel: view.size / PIXELS, offset: [0, 0] as const, reach: Infinity };
  const found = await inSlices(nearestTo({ ...curve, root, drawnTo: undefined }, pointer));
  if (!found) return undefined;
  const [[x0, y0], [x1, y1]] = endsOf(root, found.segment);
  return {
    step: found.segment,
    share: Math.hypot(found.x - x0, found.y - y0) / Math.hypot(x1 - x0, y1 - y0) || 0,
  };
}

/** Keeps a step in its place on the screen while its curve bends. It is the same step until the user moves the view. */
export class Follower {
  private held?: { family: string; view: View; anchor: Promise<Anchor | undefined> };

  anchorIn(model: Model, view: View): Promise<Anchor | undefined> {
    if (this.held?.family !== model.family || !sameView(this.held.view, view))
      this.held = { family: model.family, view, anchor: anchorOf(model, view) };
    return this.held.anchor;
  }

  /** The view that goes with an anchor from one curve to the next, unless that has too few steps, or has shrunk. */
  viewAfter(view: View, anchor: Anchor | undefined, from: Model, to: Model, steps: number): View | undefined {
    const isSmall = ({ framing }: Model): boolean => {
      const { box } = framing(view.rotation);
      return Math.max(box.right - box.left, box.top - box.bottom) < SMALLEST * view.size;
    };
    if (!anchor || anchor.step >= steps || (isSmall(to) && !isSmall(from))) return undefined;
    const [before, after] = [from, to].map(({ curve }) => {
      const [start, end] = endsOf(curve.tree.root, anchor.step);
      return start.map((value, axis) => mix(value, end[axis], anchor.share));
    });
    // Each curve's doubles are rounded in their own way.
    const distance = after
      .map((value, axis) => value - before[axis])
      .map((part) => (Math.abs(part) > 1e-6 * view.size ? part : 0));
    const moved = translated(view, [distance[0], distance[1]]);
    this.held = { family: to.family, view: moved, anchor: Promise.resolve(anchor) };
    return moved;
  }
}
