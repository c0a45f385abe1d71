import { ClampedPath } from '../../math/clip';
import type { Task } from '../../math/task';
import { DESCEND, descend } from '../geometry/descend';
import { FLOATS_PER_SEGMENT, type Lines, type Lod } from '../geometry/lines';
import { asLoop } from '../geometry/loop';
import { isWithin, radiusOf, type Node } from '../geometry/node';
import { chordEnd } from '../geometry/piece';
import { placeX, placeY } from '../geometry/placement';
import { LARGEST_RADIUS, lodOf } from '../lod/lod';
import { nodesNear } from '../view/frontier';
import type { Layer } from '../view/model';
import type { Region } from '../view/viewport';

/** The x, y pairs of one closed polygon, in pixels from a viewport's centre. */
export type Outline = readonly number[];

const MAX_SEGMENTS = 2_000_000;

/** A polygon that winds round each point of a window as the layer's curve does, if that is closed. */
export function* outlineOf(
  layer: Layer,
  region: Region,
  tolerance: number,
): Task<{ outline: Outline; cut: boolean } | undefined> {
  const loop = asLoop(layer.root);
  if (!loop) return undefined;
  const { halfWidth, halfHeight } = region;
  const near = yield* nodesNear(loop, region, 0, 'outline');
  const lods = new Map<Node, Lod>();
  for (let coarseness = 1; ; coarseness *= 2) {
    lods.clear();
    const judge = function* (node: Node): Task<number> {
      // Off screen, a piece can be pulled straight without passing over any pixel.
      if (!isWithin(node, halfWidth, halfHeight) || radiusOf(node) < (coarseness * tolerance) / 2) return 1;
      if (radiusOf(node) > LARGEST_RADIUS) return DESCEND;
      const lod = yield* lodOf(node.piece, {
        tolerance: (coarseness * tolerance) / node.at.scale,
        mode: 'path',
      });
      if (lod) lods.set(node, lod);
      return lod ? lod.segments + 1 : DESCEND;
    };
    const search = {
      halfWidth: Infinity,
      halfHeight: Infinity,
      judge,
      maxCost: MAX_SEGMENTS,
      maxNodes: 100_000,
    };
    const { nodes, gaveUp } = yield* descend(near.nodes, search);
    if (gaveUp && coarseness * tolerance < halfWidth) continue;

    const path = new ClampedPath(halfWidth, halfHeight);
    const made = new Map<string, Lines>();
    for (const node of nodes) {
      const lod = lods.get(node);
      if (lod && !made.has(lod.id)) made.set(lod.id, lod.lines().slice());
      if (lod) follow(path, node, made.get(lod.id)!);
      else for (const isLast of [false, true]) path.lineTo(...chordEnd(node, isLast));
      yield;
    }
    return { outline: path.points, cut: near.cut || coarseness > 8 };
  }
}

function follow(path: ClampedPath, { at, piece: { bounds }, reversed }: Node, lines: Lines): void {
  const vertex = FLOATS_PER_SEGMENT / 2;
  let [lastX, lastY] = [NaN, NaN];
  for (let i = 0; i < lines.length; i += vertex) {
    const from = reversed ? lines.length - vertex - i : i;
    const x = bounds.x + bounds.radius * lines[from];
    const y = bounds.y + bounds.radius * lines[from + 1];
    if (x !== lastX || y !== lastY) path.lineTo(placeX(at, x, y), placeY(at, x, y));
    lastX = x;
    lastY = y;
  }
}
