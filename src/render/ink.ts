import { penReach } from '../engine/view/model';
import { clamp, sum } from '../math/scalar';
import type { Box } from '../scene/view';
import { areaNear, dilationCost, hairlinesCost, resolveCost, strokesCost } from './cost';
import { type Dilation, type InkPen } from './ink-pen';
import type { LineBuffer } from './line-buffer';
import { Mask } from './mask';
import type { Shading, Tools } from './shading';
import type { Targets } from './targets';
import type { TileDraw, Work } from './tile-draw';
import type { Batch } from './tiles';

/** How many samples the resolve pass's filter spreads a line. */
const FILTER = 2;

/** Leaves keys as they are, in the other target. */
const COPY: Dilation = { stride: [0, 0], steps: 0 };

/** For a curve of more segments than this, strokes could take longer than the rest of the picture. */
const CROWDED = 20_000;

/**
 * Lines shorter than this many samples are hairlines: those that are shorter than the pen is wide, or than about a pixel,
 * have no straight edge to show. Past 32, one shows under any pen. In a crowd, a pen with no dilations draws all so.
 */
function longestHairline({ width, supersampling, dilations }: InkPen, { lod, layer }: Batch): number {
  const { root, tree, dots } = layer;
  if (lod.drawnAs) return lod.drawnAs === 'hairlines' ? Infinity : -1;
  // A hairline is a sample wide at least, which only a curve that fills an area can hide.
  if (width < 1 && (tree.dimension ?? 2) < 1.999) return -1;
  if (width >= 1 && !dilations.length && !dots && (root.count() ?? Infinity) > CROWDED) return Infinity;
  return clamp(width, 1.25 * supersampling, 32);
}

/** Goes back and forth between the two targets, from `targets.lines`. */
function* dilate(
  { gpu, materials, passes }: Tools,
  targets: Targets,
  dilations: readonly Dilation[],
  boxes: Box[],
): Work {
  if (!dilations.length || !boxes.length) return;
  const { lines } = targets;
  const dilated = targets.forDilation();
  gpu.clear(dilated);
  for (const [index, { stride, steps }] of dilations.entries()) {
    const [from, to] = index % 2 ? [dilated, lines] : [lines, dilated];
    const uniforms = { source: from.texture, stride, first: stride.map((step) => -step * (steps >> 1)) };
    yield* passes.run(materials.dilate(steps + 1), () => uniforms, to, boxes, dilationCost(steps));
  }
}

/** A batch's instances whose lines are drawn as hairlines, and those whose lines are long enough for strokes. */
function split(
  batch: Batch,
  { usualEdge, longestEdge }: LineBuffer,
  { job, tile }: TileDraw<InkPen>,
): Batch[] {
  const edge = (batch.layer.dots ? longestEdge : usualEdge) * tile.zoom;
  const longest = longestHairline(job.pen, batch);
  return [false, true].map((isLong) => ({
    ...batch,
    instances: batch.instances.filter(({ instance }) => edge * instance.scale > longest === isLong),
  }));
}

/** Opaque lines, the later on top: short ones as widened hairlines, and longer lines as strokes. */
export const ink: Shading<InkPen> = {
  *draw(tools, draw) {
    const [{ gpu, buffers, lines, materials, passes }, { job, tile, targets }] = [tools, draw];
    const { pen, list } = job;
    targets.lines.setSize(tile.grid.width, tile.grid.height);
    gpu.clear(targets.lines);

    const mask = new Mask(tile);
    const strokes: { batch: Batch; circles: Float32Array }[] = [];
    for (const whole of tile.batches) {
      const buffer = buffers.of(whole.lod, list.model.family);
      const { circles } = buffer;
      const [short, long] = split(whole, buffer, draw);
      if (long.instances.length) strokes.push({ batch: long, circles });
      for (const { instance } of short.instances) mask.add(instance, circles, pen.reach + FILTER);
      yield* lines.draw(draw, short, 'hairline', targets.lines);
      // Making the buffer may have taken a while, even if none of it is drawn yet.
      yield 0;
    }
    const widened = mask.boxes();
    // Strokes need the target that has a depth buffer, so hairlines make way.
    const hasBoth = widened.length > 0 && strokes.length > 0;
    yield* dilate(tools, targets, hasBoth ? [...pen.dilations, COPY] : pen.dilations, widened);

    if (hasBoth) gpu.clear(targets.lines);
    for (const { batch, circles } of strokes) {
      for (const { instance } of batch.instances)
        mask.add(instance, circles, penReach(batch.layer, pen.width) + FILTER);
      yield* lines.draw(draw, batch, batch.lod.drawnAs === 'shapes' ? 'shape' : 'stroke', targets.lines);
    }

    const taps = pen.supersampling < 1 ? 4 : Math.max(2, pen.supersampling);
    const material = materials.resolve(taps)(widened.length > 0)(strokes.length > 0);
    const uniforms = (): Record<string, unknown> => ({
      hairlines: (hasBoth ? targets.dilated : targets.lines).texture,
      strokes: targets.lines.texture,
      palette: materials.palettes.of(list.layers),
    });
    yield* passes.resolve(material, uniforms, draw, mask.boxes(), resolveCost(taps));
  },

  costOf({ pen }, { batches, zoom, grid }) {
    let [cost, widened, covered] = [0, 0, 0];
    for (const batch of batches) {
      const { lod, instances } = batch;
      for (const { instance } of instances) {
        const scale = instance.scale * zoom;
        const area = areaNear(lod, scale, pen);
        const isShort = (lod.length / lod.segments) * scale < 2 * longestHairline(pen, batch);
        cost += isShort ? hairlinesCost(lod, scale) : strokesCost(lod, scale, pen);
        [covered, widened] = [covered + area, widened + (isShort ? area : 0)];
      }
    }
    const widening = sum(pen.dilations.map(({ steps }) => dilationCost(steps)));
    const whole = grid.width * grid.height;
    return (
      cost +
      widening * Math.min(whole, widened) +
      (resolveCost(Math.ceil(pen.supersampling)) * Math.min(whole, covered)) / pen.supersampling ** 2
    );
  },
};
