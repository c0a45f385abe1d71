import { segmentsOf } from '../engine/probes/visible';
import type { Model } from '../engine/view/model';
import type { Viewport } from '../engine/view/viewport';
import type { Instance } from '../engine/walk/draw-list';
import { sum } from '../math/scalar';
import { inSlices, pause } from '../math/task';
import { embeddedJson } from '../scene/scene';
import { fillIn, svgListOf, type SvgOptions } from './svg';
import { LayerWriter } from './svg-layer';
import { shapeElements } from './svg-shapes';

/*
 * A segment takes from no bytes to forty, as lines merge, leave the frame or change colour. So the size is found by
 * writing a sample: runs of instances, spread evenly along the curve.
 */
const SAMPLE = { runs: 40, segments: 2000 };
/** The header, but for the scene. */
const HEAD_BYTES = 450;
/** A plot's coordinates have a third decimal. */
const PLOT_GROWTH = 1.15;
/** Its multiples spread evenly from 0 to 1, and keep step with no repeat in the curve. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

interface Run {
  readonly instances: Instance[];
  segments: number;
}

const bytesOf = (elements: string[]): number => sum(elements.map(({ length }) => length));

function runsOf(instances: readonly Instance[]): Run[] {
  const runs: Run[] = [];
  for (const instance of instances) {
    if (!runs.length || runs.at(-1)!.segments >= SAMPLE.segments) runs.push({ instances: [], segments: 0 });
    runs.at(-1)!.instances.push(instance);
    runs.at(-1)!.segments += instance.lod.segments;
  }
  return runs;
}

/** About how many bytes an SVG will take; a plot takes fewer where lines overlap. Throws if it would be refused. */
export async function estimateSvg(model: Model, viewport: Viewport, options: SvgOptions): Promise<number> {
  const list = await svgListOf(model, viewport, options);
  let bytes = HEAD_BYTES + embeddedJson(options.scene).length + bytesOf(fillIn(list));
  if (!options.plotter)
    bytes += bytesOf(await inSlices(shapeElements(model.curve, viewport, options.lineWidth), options.signal));
  for (const layer of list.layers) {
    const runs = runsOf(layer.instances);
    const sample = runs.filter((_, i) => (i * GOLDEN) % 1 < SAMPLE.runs / runs.length);
    const plain = options.plotter && { colors: layer.colors.slice(0, 1), dots: false };
    const writer = new LayerWriter({ ...layer, ...plain }, options.lineWidth);
    for (const segments of segmentsOf(
      sample.flatMap(({ instances }) => instances),
      viewport,
      list.margin,
    )) {
      segments.forEach((segment) => writer.add(segment));
      await pause(options.signal);
    }
    const [all, sampled] = [runs, sample].map((some) => sum(some.map(({ segments }) => segments)));
    if (sampled) bytes += bytesOf(writer.elements()) * (all / sampled) * (options.plotter ? PLOT_GROWTH : 1);
  }
  return Math.round(bytes);
}
