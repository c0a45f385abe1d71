import { atOnce } from '../../math/task';
import { centreX, centreY, childrenOf, radiusOf, type Node } from '../geometry/node';
import { nodesNear } from '../view/frontier';
import type { Layer } from '../view/model';
import { regionOf, type Viewport } from '../view/viewport';

/** Where a curve that is being traced has got to, in pixels from the viewport's centre, if that is near the viewport. */
export function tipOf({ root, drawnTo }: Layer, viewport: Viewport): [x: number, y: number] | undefined {
  if (drawnTo === undefined) return undefined;
  const holdsTip = ({ from, to }: Node): boolean =>
    Math.min(from, to) <= drawnTo && drawnTo <= Math.max(from, to);
  let node = atOnce(nodesNear(root, regionOf(viewport, 0), 0, 'opaque')).nodes.find(holdsTip);
  while (node && radiusOf(node) > 0.5) node = childrenOf(node).find(holdsTip);
  return node && [centreX(node), centreY(node)];
}
