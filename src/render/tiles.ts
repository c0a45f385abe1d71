import type { Lod } from '../engine/geometry/lines';
import { coloringOf, type Coloring } from '../engine/view/coloring';
import { penReach, type Layer } from '../engine/view/model';
import type { Instance } from '../engine/walk/draw-list';
import { modulo } from '../math/scalar';
import type { Box, Size } from '../scene/view';
import { cameraOf, type DrawJob } from './job';
import type { Pen } from './pen';

/** A tile has at most the square of this many samples, which bounds its targets' memory on any screen: light's are larger. */
const MAX_SAMPLES = { ink: 2048, light: 1024 };

/** One buffer and its placements. An instance's rank is its place in the whole list, from 1. */
export interface Batch {
  readonly lod: Lod;
  readonly layer: Layer;
  readonly coloring: Coloring;
  readonly instances: { readonly instance: Instance; readonly rank: number }[];
}

/** A part of an image, and the grid of samples on which it is drawn. The grid has a margin for the pen. */
export interface Tile {
  /** In the image's pixels. */
  readonly box: Box;
  /** Where the grid's corner lies in the image. */
  readonly origin: readonly [number, number];
  readonly grid: Size;
  /** The grid in the list's pixels. */
  readonly seen: Box;
  /** Samples to one of the list's pixels. */
  readonly zoom: number;
  readonly batches: readonly Batch[];
}

/** In steps, so that a small change of pen needs no new targets. */
const marginOf = ({ reach }: Pen): number => 16 * Math.ceil((reach + 2) / 16);

export const largestTile = (pen: Pen): number =>
  Math.floor((MAX_SAMPLES[pen.shading] - 2 * marginOf(pen)) / pen.supersampling);

/** The length of the fewest equal parts of at most `most`. The last may overhang. */
export const evenPart = (length: number, most: number): number =>
  Math.ceil(length / Math.ceil(length / most));

function batchesIn({ list, viewport }: DrawJob, seen: Box, lineWidth: number): Batch[] {
  let rank = 0;
  return list.layers.flatMap((layer) => {
    const coloring = coloringOf(layer, viewport.view.size);
    const batches = new Map<string, Batch>();
    for (const instance of layer.instances) {
      const { lod, x, y, scale } = instance;
      const [dx, dy] = [
        Math.max(0, seen.left - x, x - seen.right),
        Math.max(0, seen.bottom - y, y - seen.top),
      ];
      rank++;
      if (dx * dx + dy * dy > (scale + penReach(layer, lineWidth) + 4) ** 2) continue;
      if (!batches.has(lod.id)) batches.set(lod.id, { lod, layer, coloring, instances: [] });
      batches.get(lod.id)!.instances.push({ instance, rank });
    }
    return [...batches.values()];
  });
}

/** Lines are drawn again in each tile that their buffer reaches, so ink takes a wide image whole if its area allows. */
function tileSize({ viewport: { width, height }, pen }: DrawJob, maxSide: number): Size {
  const side = largestTile(pen);
  const fits =
    width * height <= side ** 2 && Math.max(width, height) * pen.supersampling + 2 * marginOf(pen) <= maxSide;
  return pen.shading === 'ink' && fits
    ? { width, height }
    : { width: evenPart(width, side), height: evenPart(height, side) };
}

/** `maxSide` is that of the largest target. */
export function tilesOf(job: DrawJob, maxSide: number): Tile[] {
  const { viewport, pen } = job;
  const { supersampling } = pen;
  const camera = cameraOf(job);
  const { width, height } = tileSize(job, maxSide);
  const margin = marginOf(pen);
  const grid = {
    width: Math.ceil(width * supersampling) + 2 * margin,
    height: Math.ceil(height * supersampling) + 2 * margin,
  };
  const zoom = supersampling / camera.pixel;

  // Samples that are larger than pixels are counted from the view's centre, so that all tiles of a file share them.
  // In ink, those of a pixel's size lie on its corners, so that it blends four.
  const cornerAt = (pixel: number, side: number, offset: number): number =>
    pixel -
    modulo(Math.floor(pixel - side / 2 + offset), Math.max(1, 1 / supersampling)) -
    margin / supersampling -
    (supersampling === 1 && pen.shading === 'ink' ? 0.5 : 0);

  const tiles: Tile[] = [];
  for (let bottom = 0; bottom < viewport.height; bottom += height)
    for (let left = 0; left < viewport.width; left += width) {
      const box = { left, bottom, right: left + width, top: bottom + height };
      const origin = [
        cornerAt(left, viewport.width, viewport.offset[0]),
        cornerAt(bottom, viewport.height, viewport.offset[1]),
      ] as const;
      const x = camera.x + (origin[0] - viewport.width / 2) * camera.pixel;
      const y = camera.y + (origin[1] - viewport.height / 2) * camera.pixel;
      const seen = { left: x, bottom: y, right: x + grid.width / zoom, top: y + grid.height / zoom };
      tiles.push({ box, origin, grid, seen, zoom, batches: batchesIn(job, seen, pen.width / zoom) });
    }
  return tiles;
}
