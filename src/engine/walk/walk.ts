import { maxOf, sum } from '../../math/scalar';
import { inSlices, type Task } from '../../math/task';
import type { Mode } from '../geometry/lines';
import { lodOf } from '../lod/lod';
import { coloringOf } from '../view/coloring';
import { nodesNear } from '../view/frontier';
import { withoutShapes, type Layer, type Model } from '../view/model';
import { regionOf, type Region, type Viewport } from '../view/viewport';
import type { DrawList } from './draw-list';
import { walkInk } from './ink';
import { isDeepPile, walkLight } from './light';
import { outlineOf } from './outline';
import { cellsIn, search, type Walk, type Walked, type WalkOptions } from './search';
import { walkShapes } from './shapes';

/** The chords that a plane-filling curve takes on a cell, and how many more a path may have where it overlaps itself. */
const PATH = { perCell: 17, overlap: 4e6 };

/** A path must be unbroken, so nothing of it can be left out. */
const walkPath = (walk: Walk): Task<Walked> =>
  search(walk, {
    maxCost: walk.maxSegments ?? PATH.perCell * cellsIn(walk) + PATH.overlap,
    // A plot's lods are small.
    linesPerNode: walk.maxSegments && 16,
    lodOf: ({ piece }, fidelity) => lodOf(piece, fidelity),
    keep: (_, lod) => lod.segments,
  });

const POLICIES: Record<Mode, (walk: Walk) => Task<Walked>> = {
  ink: walkInk,
  light: walkLight,
  path: walkPath,
};

function* walkLayer(plain: Layer, region: Region, options: WalkOptions): Task<Walk['layer'] & Walked> {
  const own = options.mode === 'ink' ? plain : withoutShapes(plain);
  const layer = { ...own, coloring: coloringOf(own, region.view.size) };
  if (layer.shapes) {
    const instances = yield* walkShapes({ ...options, layer, region });
    return { ...layer, instances, coarseness: 1, gaveUp: false, unvisited: [], cut: false };
  }
  const purpose = options.mode !== 'light' ? 'opaque' : isDeepPile(layer, region) ? 'pile' : 'light';
  const near = yield* nodesNear(layer.root, region, layer.coloring.exponent, purpose);
  return { ...layer, ...(yield* POLICIES[options.mode]({ ...options, layer, region, near })) };
}

/** Finds the instances that draw a model in a viewport. */
export async function walk(model: Model, viewport: Viewport, options: WalkOptions): Promise<DrawList> {
  const { margin = 0, tolerance, signal } = options;
  const region = regionOf(viewport, margin);
  const layers: (Walk['layer'] & Walked)[] = [];
  for (const layer of model.layers) layers.push(await inSlices(walkLayer(layer, region, options), signal));
  const filled = model.fill ? await inSlices(outlineOf(model.curve, region, tolerance), signal) : undefined;
  return {
    model,
    viewport,
    layers,
    outline: filled?.outline,
    segments: sum(layers.flatMap(({ instances }) => instances.map(({ lod }) => lod.segments))),
    coarseness: maxOf(layers.map(({ coarseness }) => coarseness)),
    cut: [...layers, filled].some((part) => part?.cut),
  };
}
