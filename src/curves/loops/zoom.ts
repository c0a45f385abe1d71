import { looseGroup } from '../../engine/geometry/group';
import { radiusOf, type Node } from '../../engine/geometry/node';
import type { Part } from '../../engine/geometry/piece';
import { compose, placement } from '../../engine/geometry/placement';
import { tree, type Tree } from '../../engine/geometry/tree';
import { Resumable } from '../../math/task';
import type { Scene } from '../../scene/scene';
import type { Cache } from '../common/cache';
import type { Trees } from '../common/kind';
import { kindOf } from '../kinds';
import { bestCentreOf, type Centre } from './centre';

/*
 * The view stays still, and the curve grows: shell within shell round the origin, from far outside the view to far under
 * a pixel. After a period each shell lies where the next one out did. Colour goes by the logarithm of the way along the
 * curve to the centre, so all shells have the same colours, and the same light.
 */

const BOX = { left: -0.5, bottom: -0.5, right: 0.5, top: 0.5 };
/** In sides of that box: how far out every shell is there, and the radius of the copy that stands for the innermost. */
const REACH = { outer: 100, inner: 1e-5 };
/** The palette runs there and back about once in this much zoom. */
const ZOOM_FOR_PALETTE = 16;

function shellsOf({ copy, shell, clearance }: Centre, share: number): Part[] {
  const [{ a, b, scale }, span] = [copy.at, copy.to - copy.from];
  const periodsTo = (ratio: number): number => Math.log(ratio) / Math.log(scale);
  const first = Math.floor(periodsTo(REACH.outer / clearance));
  const last = Math.ceil(periodsTo(REACH.inner / radiusOf(copy))) + 1;
  const [centre, cycles] = [
    copy.from / (1 - span),
    Math.ceil(Math.log(1 / scale) / Math.log(ZOOM_FOR_PALETTE) - 0.5) || 1,
  ];
  // The two ways out of the centre are a palette apart.
  const phaseAt = (along: number, side: number): number =>
    side + (2 * cycles * Math.log(Math.abs(along - centre))) / Math.log(span);

  const partOf = (node: Node, k: number, side = 0): Part => {
    const [size, angle] = [scale ** (k - share), Math.atan2(b, a) * (k - share)];
    const [from, to] = (node.reversed ? [node.to, node.from] : [node.from, node.to]).map((along) =>
      node === copy ? 0 : phaseAt(along, side),
    );
    const at = compose(placement(size * Math.cos(angle), size * Math.sin(angle), 0, 0), node.at);
    return {
      piece: node.piece,
      at,
      from,
      to,
      weight: node.weight * span ** (k - first),
      reversed: node.reversed,
    };
  };
  const inOrder = [...shell].sort((one, other) => one.from + one.to - other.from - other.to);
  const inwards = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const sideOf = (side: number, periods: number[]): Part[] =>
    periods.flatMap((k) =>
      inOrder
        .filter(({ from, to }) => Number(from + to > 2 * centre) === side)
        .map((node) => partOf(node, k, side)),
    );
  return [...sideOf(0, inwards), partOf(copy, last), ...sideOf(1, [...inwards].reverse())];
}

function workOf(scene: Scene, cache: Cache): { whole: Tree; family: string; work: Resumable<Centre> } {
  const { tree: whole, family } = kindOf(scene.curve).build({ ...scene, animation: undefined }, cache);
  const id = `zoom ${family}`;
  return { whole, family: id, work: cache.get(id, () => new Resumable(bestCentreOf(whole))) };
}

export const zoom = {
  prepare: (scene: Scene, cache: Cache): Iterable<number> => workOf(scene, cache).work.run(),

  build(scene: Scene, cache: Cache, share: number): Trees {
    const { whole, family, work } = workOf(scene, cache);
    const facts = {
      dimension: whole.dimension,
      isPile: whole.isPile,
      colorDimension: 0,
      smallestView: () => 100 * REACH.inner,
    };
    return { tree: tree(looseGroup(shellsOf(work.result, share)), facts, () => BOX), family };
  },
};
