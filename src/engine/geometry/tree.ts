import { memo } from '../../math/memo';
import { FieldError } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import type { Box, Framing, View } from '../../scene/view';
import { boxRound } from './box';
import type { Piece } from './piece';
import { turnBy, type Placement } from './placement';
import type { PlacedShapes } from './shapes';

/** A whole curve, ready to walk. */
export interface Tree {
  readonly root: Piece;
  /** If set, these are what is seen, and `root` is only their centre lines. */
  readonly shapes?: readonly PlacedShapes[];
  /** The similarity dimension, where it is known. */
  readonly dimension?: number;
  /** The share of the curve that is in view falls as the zoom to this power. 0 holds the colours still. */
  readonly colorDimension: number;
  /** Whether most of it is hidden in ink. Unlike `coversItself`, it holds whatever sets the colours. */
  readonly isPile?: boolean;
  /** Zooming stops here, for a view with this centre. */
  smallestView(view: View): number;
  /** The size at which a dive ends, if that is before single segments fill the view. */
  readonly lastView?: number;
  framing(rotation?: number): Framing;
}

export const tooFar = (): Error =>
  new FieldError('curve.depth', `makes this curve reach beyond ${LIMITS.extent}; lower it`);

/** `boxOf` finds the box round the curve when it is turned. */
export function tree(
  root: Piece,
  facts: Pick<Tree, 'colorDimension'> & Partial<Tree>,
  boxOf = (turn: Placement): Box => boxRound(root, turn),
): Tree {
  if (!(root.bounds.radius <= LIMITS.extent)) throw tooFar();
  const boxAt = memo((rotation: number) => boxOf(turnBy(rotation)));
  return {
    root,
    smallestView: () => LIMITS.smallestView,
    framing: (rotation = 0) => ({ box: boxAt(rotation), rotation }),
    ...facts,
  };
}

/** Whether ever more of the curve lies on each point, as its levels go on. */
export const coversItself = ({ colorDimension }: Tree): boolean => colorDimension > 2.001;
