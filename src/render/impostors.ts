import { Mesh, type WebGLRenderTarget } from 'three';
import { CELLS_PER_LINE, POLYGON_COST } from '../engine/lod/impostor';
import { mixingOf } from '../engine/view/coloring';
import { sum } from '../math/scalar';
import type { Buffers } from './buffers';
import type { Gpu } from './gpu';
import type { ImpostorBuffer } from './impostor-buffer';
import { MAX_INSTANCES, type Materials } from './materials';
import { entriesOf, meanColorOf } from './palette';
import type { Throughput } from './throughput';
import type { TileDraw, Work } from './tile-draw';
import type { Batch, Tile } from './tiles';

/** Of an impostor with this area and scale, in the units of cost.ts. */
export const impostorCost = (area: number, scale: number, { zoom, grid }: Tile): number =>
  POLYGON_COST + Math.min(area * (scale * zoom) ** 2, grid.width * grid.height) / CELLS_PER_LINE;

/** Adds impostors' light into a target. */
export class ImpostorDrawer {
  private readonly placements = new Float32Array(8 * MAX_INSTANCES);
  private readonly mesh;

  constructor(
    private readonly gpu: Gpu,
    private readonly materials: Materials,
    private readonly buffers: Buffers,
    private readonly throughput: Throughput,
  ) {
    this.mesh = new Mesh(undefined, materials.impostor);
  }

  upload({ texture }: ImpostorBuffer): void {
    this.gpu.upload(texture);
    texture.image.data = null;
  }

  *draw(
    { job, tile }: TileDraw,
    { lod, layer, coloring, instances }: Batch,
    target: WebGLRenderTarget,
  ): Work {
    const { list, pen, exposure } = job;
    const colors = { fade: coloring.fade, entries: entriesOf(layer, list.layers), mean: meanColorOf(layer) };
    const most = 3e4 / sum(list.layers.map(({ instances }) => instances.length));
    for (let next = 0; next < instances.length;) {
      // It is asked before each call: between two, another drawing may free the buffer.
      const { geometry, area, texture, gain } = this.buffers.of<ImpostorBuffer>(lod, list.model.family);
      let [count, cost] = [0, 0];
      while (next < instances.length && count < MAX_INSTANCES && cost < this.throughput.budget / 2) {
        const { a, b, x, y, flip, scale, phase, span, logWeight } = instances[next++].instance;
        const weight =
          2 ** Math.min(100, logWeight + exposure!.stops) *
          gain *
          (pen.supersampling / (scale * tile.zoom)) ** 2;
        // The flip is only a sign, so its size can tell how far the colours are mixed.
        const mixed = flip * (1 + (list.coarseness > 1 ? mixingOf(coloring, span) : 0));
        this.placements.set([a, b, x, y, mixed, weight, phase, span], 8 * count++);
        cost += impostorCost(area, scale, tile);
      }
      geometry.instanceCount = count;
      this.mesh.geometry = geometry;
      const palette = this.materials.palettes.of(list.layers);
      const aside = [texture.width, texture.height].map((side) => Math.sqrt(1 / 6) / side);
      this.mesh.material.set({
        aside,
        ...colors,
        most,
        instances: this.placements,
        impostor: texture,
        palette,
      });
      this.gpu.look(tile.seen);
      this.gpu.draw(this.mesh, target);
      yield cost;
    }
  }
}
