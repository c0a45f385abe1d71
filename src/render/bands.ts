import { occupancyOf } from '../engine/probes/occupancy';
import type { Model } from '../engine/view/model';
import type { Viewport } from '../engine/view/viewport';
import { accumulate, mix } from '../math/scalar';
import { shorterSide } from '../scene/view';
import { tileJobOf } from './job';
import type { Pen } from './pen';
import type { Renderer } from './renderer';
import { Targets } from './targets';
import { evenPart, largestTile } from './tiles';

/** Two bands are held at a time. */
const BAND_BYTES = 40 * 2 ** 20;
const LARGEST_TILE = 1500;

export interface BandOptions {
  readonly transparent?: boolean;
  readonly signal?: AbortSignal;
  onProgress?(share: number): void;
  /** Called for each tile in which detail was cut. */
  onCut?(): void;
}

/** A pixel that the curve is near takes about this many times as long as an empty one. */
const BUSY = 12;

/** About how much work each tile is, from a coarse look at the whole. Progress by area would race and then stall. */
async function workOf(model: Model, viewport: Viewport, columns: number, rows: number): Promise<number[]> {
  const size = viewport.pixel * shorterSide(viewport);
  const { width, height, cells } = await occupancyOf(model, { ...viewport.view, size }, viewport);
  const work = Array<number>(columns * rows).fill(1);
  cells.forEach((cell, at) => {
    const [column, row] = [
      Math.floor(((at % width) * columns) / width),
      Math.floor((Math.floor(at / width) * rows) / height),
    ];
    work[row * columns + column] += (cell * BUSY * work.length) / cells.length;
  });
  return work;
}

/** Renders a viewport of any size as RGBA rows, from the top. Each band is drawn while the one before is being used. */
export async function* renderBands(
  renderer: Renderer,
  model: Model,
  viewport: Viewport,
  pen: Pen,
  { transparent, signal, onProgress, onCut }: BandOptions,
  borrowed?: Targets,
): AsyncGenerator<Uint8Array> {
  const side = Math.min(LARGEST_TILE, largestTile(pen));
  const width = evenPart(viewport.width, side);
  const height = evenPart(viewport.height, Math.min(side, Math.floor(BAND_BYTES / (4 * viewport.width))));
  const [columns, rows] = [Math.ceil(viewport.width / width), Math.ceil(viewport.height / height)];
  const bands: Uint8Array[] = [];
  const pixels = new Uint8Array(4 * width * height);
  const targets = borrowed ?? new Targets();
  const { life } = renderer.gpu;
  const prefersLines = renderer.throughput.isQuick;
  let abandoned = false;

  const tiles = Array.from({ length: rows * columns }, (_, tile): Viewport => {
    const [left, top] = [(tile % columns) * width, Math.floor(tile / columns) * height];
    const offset = [
      viewport.offset[0] + left + width / 2 - viewport.width / 2,
      viewport.offset[1] + viewport.height / 2 - top - height / 2,
    ] as const;
    return { ...viewport, width, height, offset };
  });
  const marks = accumulate(
    tiles.length > 1 && onProgress ? await workOf(model, viewport, columns, rows) : tiles.map(() => 1),
  );

  async function drawBand(row: number): Promise<Uint8Array> {
    const band = (bands[row % 2] ??= new Uint8Array(4 * viewport.width * height));
    const top = row * height;
    for (let column = 0; column < columns && !abandoned; column++) {
      const [left, tile] = [column * width, row * columns + column];
      const job = await tileJobOf(model, tiles[tile], pen, { signal, prefersLines });
      const report = (share: number): void =>
        onProgress?.(
          (share < 1 ? mix(marks[tile], marks[tile + 1], share) : marks[tile + 1]) / marks[tiles.length],
        );
      life.signal.throwIfAborted();
      const { cut } = await renderer.draw(job, targets, { signal, transparent, onProgress: report });
      renderer.gpu.read(targets.image, pixels);
      if (cut) onCut?.();

      const rowBytes = 4 * Math.min(width, viewport.width - left);
      for (let y = 0; y < height; y++) {
        const from = 4 * width * (height - 1 - y);
        band.set(pixels.subarray(from, from + rowBytes), 4 * (y * viewport.width + left));
      }
      report(1);
    }
    return band.subarray(0, 4 * viewport.width * Math.min(height, viewport.height - top));
  }

  let next = drawBand(0);
  try {
    for (let row = 1; row <= rows; row++) {
      const band = await next;
      if (row < rows) (next = drawBand(row)).catch(() => {});
      yield band;
    }
  } finally {
    abandoned = true;
    await next.catch(() => {});
    if (!borrowed) renderer.free(targets);
  }
}
