import { CELLS_PER_LINE } from '../engine/lod/impostor';
import { inkReach } from '../engine/view/model';
import { isDark } from '../math/color';
import { areaNear, lightCost, tapsCost } from './cost';
import { impostorCost } from './impostors';
import { discRadius, sharpening, type LightPen } from './light-pen';
import { Mask } from './mask';
import { openEntriesOf } from './palette';
import type { Shading } from './shading';
import type { Batch } from './tiles';

/** How many samples the filters spread a line, all told. */
const FILTERS = 4;

function costsOf(pen: LightPen): { reconstruct: number; disc: number; tonemap: number } {
  const radius = discRadius(pen.width);
  return {
    reconstruct: tapsCost(10),
    disc: radius && tapsCost(Math.PI * (radius + 0.5) ** 2),
    tonemap: tapsCost(pen.supersampling < 1 ? 20 : 8),
  };
}

/** Lines add their weights into a float target. Passes spread the sums to the pen, and map them to brightness. */
export const light: Shading<LightPen> = {
  *draw(tools, draw) {
    const [{ gpu, buffers, lines, impostors, materials, passes }, { job, tile, targets }] = [tools, draw];
    const { pen, list, viewport, exposure } = job;
    const { sums, spread } = targets.forLight(gpu.floatBits);
    const radius = discRadius(pen.width);
    for (const target of spread.slice(0, radius ? 2 : 1)) {
      target.setSize(tile.grid.width, tile.grid.height);
      gpu.clear(target);
    }

    const [mask, costs] = [new Mask(tile), costsOf(pen)];
    // Dots reach past the light.
    const reach = Math.ceil(pen.width * (job.stencil ? inkReach(list.model.curve) : 1 / 2)) + FILTERS;
    const mark = ({ lod, instances }: Batch): void => {
      const buffer = buffers.of(lod, list.model.family);
      for (const { instance } of instances) mask.add(instance, buffer.circles, reach);
    };
    const ofLines = tile.batches.filter(({ lod }) => !lod.cell);
    if (ofLines.length) {
      sums.setSize(tile.grid.width, tile.grid.height);
      gpu.clear(sums);
      for (const batch of ofLines) {
        mark(batch);
        yield* lines.draw(draw, batch, 'light', sums);
      }
      const [source, neighbours] = sums.textures;
      yield* passes.run(
        materials.reconstruct,
        () => ({ source, neighbours }),
        spread[0],
        mask.boxes(),
        costs.reconstruct,
      );
    }
    for (const batch of tile.batches.filter(({ lod }) => lod.cell)) {
      mark(batch);
      yield* impostors.draw(draw, batch, spread[0]);
    }

    const boxes = mask.boxes();
    if (radius) {
      const uniforms = { source: spread[0].texture, radius };
      yield* passes.run(materials.disc(Math.ceil(2 * radius)), () => uniforms, spread[1], boxes, costs.disc);
    }
    const uniforms = {
      source: spread[radius ? 1 : 0].texture,
      peak: Number(isDark(list.model.background)),
      faintest: [exposure!.faintest, exposure!.lift],
      spread: exposure!.spread,
      entries: openEntriesOf(list.layers),
      push: pen.push ?? 0,
      width: pen.width,
      relief: pen.relief ?? 0,
      crispness: pen.crispness,
      phase: [viewport.width, viewport.height].map(
        (side, axis) => Math.floor(viewport.offset[axis] - side / 2) & 1,
      ),
      sharpening: sharpening(pen.width),
      stencil: job.stencil && targets.stencil.texture,
    };
    const material = materials.tonemap(pen.supersampling < 1)(!!job.stencil)(
      list.model.light!.colorsByDensity,
    );
    const withPalette = (): Record<string, unknown> => ({
      ...uniforms,
      palette: materials.palettes.of(list.layers),
    });
    yield* passes.resolve(material, withPalette, draw, boxes, costs.tonemap);
  },

  costOf({ pen }, tile) {
    const { batches, zoom, grid } = tile;
    let [cost, covered] = [0, 0];
    for (const { lod, instances } of batches)
      for (const { instance } of instances) {
        const own = lod.cell
          ? impostorCost(Math.min(Math.PI, lod.segments * lod.cell ** 2), instance.scale, tile)
          : lightCost(lod, instance.scale * zoom);
        cost += own;
        covered += lod.cell ? own * CELLS_PER_LINE : areaNear(lod, instance.scale * zoom, pen) + lod.segments;
      }
    const { reconstruct, disc, tonemap } = costsOf(pen);
    return (
      cost +
      (reconstruct + disc + tonemap / pen.supersampling ** 2) * Math.min(grid.width * grid.height, covered)
    );
  },
};
