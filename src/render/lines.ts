import { BufferAttribute, LineSegments, Mesh, type BufferGeometry, type WebGLRenderTarget } from 'three';
import { memo } from '../math/memo';
import { sum } from '../math/scalar';
import type { Buffers } from './buffers';
import { hairlinesCost, lightCost, strokesCost } from './cost';
import type { Gpu } from './gpu';
import type { LineBuffer } from './line-buffer';
import { MAX_INSTANCES, type Material, type Materials } from './materials';
import { entriesOf, PALETTE_SIZE } from './palette';
import { Targets } from './targets';
import type { Throughput } from './throughput';
import type { TileDraw, Work } from './tile-draw';
import type { Batch } from './tiles';

/** The priorities of a key that tell the order of lines: see shaders/key.glsl. */
const ORDERS = 2 ** 31 / PALETTE_SIZE - 256;
/** A hairline's offsets leave 64 of these. Lists of few instances all get this many, and so their tiles agree to the sample. */
const MOST_PER_INSTANCE = 2 ** 14;

const COSTS = { hairline: hairlinesCost, stroke: strokesCost, shape: strokesCost, light: lightCost };

type Drawable = LineSegments<BufferGeometry, Material> | Mesh<BufferGeometry, Material>;

/** A quad for each of this many even segments, and then for as many odd ones: see shaders/stroke.vert. */
function quadsOf(count: number): BufferAttribute {
  const corners = [0, 1, 2, 2, 1, 3];
  const index = new Uint32Array(12 * count);
  for (let at = 0; at < 6 * count; at++) {
    index[at] = 4 * Math.floor(at / 6) + corners[at % 6];
    index[6 * count + at] = index[at] + 2;
  }
  return new BufferAttribute(index, 1);
}

/** Draws buffers: as LineSegments, or as strokes, each a quad. */
export class LineDrawer {
  private readonly placements = new Float32Array(8 * MAX_INSTANCES);
  private readonly nowhere = new Targets().lines;
  /** All buffers share one index, or a few if some are very large. */
  private readonly quads = memo(quadsOf);
  private readonly objects: Record<keyof typeof COSTS, Drawable>;

  constructor(
    private readonly gpu: Gpu,
    private readonly materials: Materials,
    private readonly buffers: Buffers,
    private readonly throughput: Throughput,
  ) {
    this.objects = {
      hairline: new LineSegments(undefined, materials.hairline),
      stroke: new Mesh(undefined, materials.stroke),
      shape: new Mesh(undefined, materials.shape),
      light: new LineSegments(undefined, materials.light),
    };
  }

  /** three.js uploads a geometry when it first draws it, even if that is none of it. */
  upload({ geometry }: LineBuffer): void {
    geometry.instanceCount = 0;
    geometry.setDrawRange(0, 0);
    const { hairline } = this.objects;
    hairline.geometry = geometry;
    hairline.material.set({ instances: this.placements, entries: [0, 0], core: [0, 0] });
    this.gpu.draw(hairline, this.nowhere);
  }

  *draw({ job, tile }: TileDraw, batch: Batch, as: keyof typeof COSTS, target: WebGLRenderTarget): Work {
    const { pen, list } = job;
    // It is asked before each call: between two, another drawing may free the buffer.
    const bufferOf = (): LineBuffer => this.buffers.of(batch.lod, list.model.family);
    const { segments, length } = bufferOf();
    const { instances, layer, coloring } = batch;
    const object = this.objects[as];
    const ranks = 1 + sum(list.layers.map(({ instances }) => instances.length));
    const uniforms = {
      instances: this.placements,
      segments,
      prioritiesPerInstance: Math.min(MOST_PER_INSTANCE, 2 ** Math.floor(Math.log2(ORDERS / ranks))),
      fade: coloring.fade,
      entries: entriesOf(layer, list.layers),
      width: pen.width,
      core: pen.shading === 'ink' ? [pen.core, pen.shortfall] : [],
      dots: layer.dots ? 1 : 0,
    };
    // Hairlines are drawn off centre, so that the dilations bring them back.
    const [dx, dy] =
      as === 'hairline' && pen.shading === 'ink' ? pen.shift.map((by) => by / tile.zoom) : [0, 0];
    const { left, bottom, right, top } = tile.seen;

    for (let next = 0; next < instances.length;) {
      const [first, most] = [next, this.throughput.budget / 2];
      let cost = 0;
      while (next < instances.length && next - first < MAX_INSTANCES && cost < most)
        cost += COSTS[as]({ segments, length }, instances[next++].instance.scale * tile.zoom, pen);

      // One instance of wide strokes can be too much for a slice.
      const calls = Math.ceil(cost / (2 * most));
      const count = 2 * Math.ceil(segments / calls / 2);
      for (let from = 0; from < segments; from += count) {
        for (let i = first; i < next; i++) {
          const { instance, rank } = instances[i];
          const { a, b, x, y, flip, reversed, phase, span, logWeight } = instance;
          const rankOrWeight = job.exposure
            ? 2 ** Math.min(100, logWeight + job.exposure.stops) * pen.supersampling ** 2
            : reversed
              ? -rank
              : rank;
          this.placements.set([a, b, x, y, flip, rankOrWeight, phase, span], 8 * (i - first));
        }
        object.geometry = Object.assign(bufferOf().geometry, { instanceCount: next - first });
        object.material.set({ ...uniforms, palette: this.materials.palettes.of(list.layers) });
        this.gpu.look({ left: left + dx, bottom: bottom + dy, right: right + dx, top: top + dy });
        this.drawRange(object, from, Math.min(count, segments - from), target);
        yield cost / calls;
      }
    }
  }

  /** `first` is even. */
  private drawRange(object: Drawable, first: number, count: number, target: WebGLRenderTarget): void {
    const { geometry, material } = object;
    if (object instanceof LineSegments) {
      geometry.setDrawRange(2 * first, 2 * count);
      return this.gpu.draw(object, target);
    }
    const quads = 2 ** Math.max(15, Math.ceil(Math.log2((first + count) / 2)));
    try {
      geometry.setIndex(this.quads(quads));
      for (const odd of [0, 1]) {
        geometry.setDrawRange(6 * (odd * quads + first / 2), 6 * Math.ceil((count - odd) / 2));
        material.set({ shift: 2 * odd });
        this.gpu.draw(object, target);
      }
    } finally {
      // Or the index would be freed with the geometry.
      geometry.setIndex(null);
    }
  }
}
