import { memo } from '../../math/memo';
import { clamp } from '../../math/scalar';
import { atOnce, inSlices, type Task } from '../../math/task';
import type { View } from '../../scene/view';
import type { Impostor } from '../geometry/lines';
import { inverse, placeX, placeY } from '../geometry/placement';
import { coversItself } from '../geometry/tree';
import { densityAt } from '../lod/impostor';
import { SplatGrid } from '../lod/splat';
import type { Model } from '../view/model';
import type { Viewport } from '../view/viewport';
import type { WalkOptions } from '../walk/search';
import type { Instance } from '../walk/draw-list';
import { walk } from '../walk/walk';

/*
 * Exposure is metered on a small picture of its own, which depends on the model and the view alone. So every tile of
 * every image of that view gets the same. Nothing in it has a threshold, so it changes smoothly with the view.
 */

/** The meter's picture has this many cells a side, and reaches this many times the view's size from its centre. */
const [SIDE, REACH] = [144, 1.1];
// Two matters of taste. Stored scenes owe their look to them.
/** A cell counts as this power of its density: a pile's faint tails must not rule, and nor must a spiral's core. */
const EMPHASIS = { pile: 0.5, other: 0.1 };
/** The reading lies this many standard deviations above the mean, so that an even picture is bright and a varied one has room. */
const DEVIATIONS = 0.7;
/** The deviation in cells after this many blurs, each twice as wide as the last. The grid's own variance is a quarter. */
export const spreadAfter = (blurs: number): number => Math.sqrt(1 / 4 + (4 ** blurs - 1) / 6);

/** By (1, 2, 1)/4 each way, with its taps `step` apart. */
export function blurred(cells: Float32Array, side: number, step: number): Float32Array {
  return [step, step * side].reduce((from, stride) => {
    const to = new Float32Array(from.length);
    for (let at = stride; at < from.length - stride; at++)
      to[at] = (from[at - stride] + 2 * from[at] + from[at + stride]) / 4;
    return to;
  }, cells);
}

/** log₂ of a high but usual density, and of the area that is lit. Cells count for less towards the rim, and on the fringe of something denser. */
function statisticsOf(
  cells: Float32Array,
  softer: Float32Array,
  side: number,
  emphasis: number,
): { density: number; deviation: number; area: number } {
  let [area, total, first, second] = [0, 0, 0, 0];
  for (let at = 0; at < cells.length; at++) {
    if (!(cells[at] > 0)) continue;
    const inside =
      1 - (((at % side) - side / 2) ** 2 + (Math.floor(at / side) - side / 2) ** 2) / (SIDE / 2) ** 2;
    if (inside <= 0) continue;
    const logDensity = Math.log2(cells[at]);
    const lit = (inside * Math.min(1, cells[at] / softer[at])) ** 2;
    const weight = lit * 2 ** (emphasis * logDensity);
    area += lit;
    total += weight;
    first += weight * logDensity;
    second += weight * logDensity * logDensity;
  }
  const deviation = Math.sqrt(Math.max(0, second / total - (first / total) ** 2));
  return { density: first / total + DEVIATIONS * deviation, deviation, area: Math.log2(area) };
}

export interface MeterReading {
  /** log₂ of a high but usual density, as a share of the curve on a square of the view's size. */
  readonly density: number;
  /** The standard deviation of the densities, in stops. */
  readonly deviation: number;
  /** How many stops that rises each time that it is seen twice as sharply: 1 for a line, 0 for an area. */
  readonly slope: number;
  /** How sharply it was seen: a standard deviation, in views. */
  readonly spread: number;
  /** The picture that was read: its cells, the length of one in views, and the weight on one at that density. */
  readonly cells: Float32Array;
  readonly cell: number;
  readonly usual: number;
}

/** Adds an impostor's light to every `stride`th cell of a square picture. */
function addImpostor(
  cells: Float32Array,
  impostor: Impostor,
  at: Instance,
  weight: number,
  stride: number,
): void {
  const side = Math.sqrt(cells.length);
  const middle = (side - 1) / 2;
  const back = inverse(at);
  const gain = weight * (stride / at.scale) ** 2;
  const first = (centre: number): number =>
    stride * Math.ceil(Math.max(-middle, centre - 2 * at.scale) / stride);
  for (let y = first(at.y); y <= Math.min(middle, at.y + 2 * at.scale); y += stride)
    for (let x = first(at.x); x <= Math.min(middle, at.x + 2 * at.scale); x += stride)
      cells[(y + middle) * side + x + middle] +=
        gain * densityAt(impostor, placeX(back, x, y), placeY(back, x, y));
}

/** The weight on each cell. Coarse impostors are read as textures, since their points would be too far apart. */
function* weightsOf(
  instances: readonly Instance[],
  half: number,
  logUnit: number,
  coarseness: number,
): Task<Float32Array> {
  const lods = new Map(instances.map(({ lod }) => [lod.id, lod]));
  const linesOf = memo((id: string) => lods.get(id)!.lines().slice());
  const textureOf = memo((id: string) => {
    const impostor = lods.get(id)!.impostor!();
    return { ...impostor, texels: impostor.texels.slice() };
  });
  const isRead = ({ lod }: Instance): boolean => !!lod.cell && coarseness > 1;
  const grid = new SplatGrid({ left: -half, bottom: -half, right: half, top: half }, 1);
  for (const at of instances.filter((at) => !isRead(at))) {
    const placing = { at, from: 0, span: 0, weight: 2 ** (at.logWeight - logUnit) };
    if (at.lod.isShared)
      for (const steps = grid.splat(linesOf(at.lod.id), placing); !steps.next().done;) yield;
    else yield atOnce(grid.splat(at.lod.lines(), placing));
  }
  const cells = grid.weights();
  for (const at of instances.filter(isRead)) {
    addImpostor(cells, textureOf(at.lod.id), at, 2 ** (at.logWeight - logUnit), coarseness);
    yield;
  }
  // Sharpening leaves negative weights at an edge, whose sum with others can be anything down to 0.
  for (let at = 0; at < cells.length; at++) if (cells[at] < 0) cells[at] = 0;
  return cells;
}

type Limits = Pick<WalkOptions, 'largestGrid' | 'effort'>;
/** A square viewport and a narrow margin, as weights in units of 2^`logUnit` of the curve. */
type Picture = { cells: Float32Array; side: number; logUnit: number; coarseness: number };

export async function pictureOf(model: Model, square: Viewport, limits: Limits): Promise<Picture> {
  // A curve that is being traced is metered whole, so that it does not dim as it grows.
  const whole = {
    ...model,
    fill: undefined,
    layers: [{ ...model.curve, drawnTo: undefined, colors: [], blend: 'smooth' as const }],
  };
  const { layers, coarseness } = await walk(whole, square, {
    tolerance: 1,
    mode: 'light',
    // A change to impostors in the middle of a pan would move the reading.
    prefersLines: true,
    ...limits,
  });
  const { instances } = layers[0];
  const logUnit = instances.reduce((most, { logWeight }) => Math.max(most, logWeight), -1e9);
  let cells = await inSlices(weightsOf(instances, square.width / 2, logUnit, coarseness));
  const side = Math.sqrt(cells.length);
  for (let step = 1; step < coarseness; step *= 2) cells = blurred(cells, side, step);
  return { cells, side, logUnit, coarseness };
}

export async function meter(model: Model, view: View, reach = REACH): Promise<MeterReading> {
  const cell = (2 * reach) / SIDE;
  const viewport = { view, width: SIDE, height: SIDE, pixel: cell * view.size, offset: [0, 0] as const };
  const { cells, side, logUnit, coarseness } = await pictureOf(model, viewport, {});
  const sharp = blurred(cells, side, coarseness);
  const soft = blurred(sharp, side, 2 * coarseness);
  const emphasis = coversItself(model.curve.tree) ? EMPHASIS.pile : EMPHASIS.other;
  const [{ density, deviation, area }, wider] = [
    statisticsOf(sharp, soft, side, emphasis),
    statisticsOf(soft, blurred(soft, side, 4 * coarseness), side, emphasis),
  ];
  // On a very wide screen, all that is in sight may lie beyond the meter.
  if (Number.isNaN(density) && reach < 8 * REACH) return meter(model, view, 3 * reach);
  return {
    density: density + logUnit - 2 * Math.log2(cell) || 0,
    deviation: deviation || 0,
    slope: clamp((wider.area - area) / Math.log2(spreadAfter(2) / spreadAfter(1)) || 0, 0, 1),
    spread: spreadAfter(1) * cell * coarseness,
    cells: sharp,
    cell,
    usual: 2 ** density,
  };
}
