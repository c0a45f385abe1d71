import { fromDecimal } from '../../math/fixed';
import { weakMemo } from '../../math/memo';
import { mix, modulo, smoothstep, sum } from '../../math/scalar';
import { centreOf } from '../../scene/view';
import type { Piece } from '../geometry/piece';
import type { Model } from '../view/model';
import type { Viewport } from '../view/viewport';
import { readingAt } from './exposure';
import { blurred, pictureOf, spreadAfter, type MeterReading } from './meter';

/*
 * The meter cannot see what a curve is like within a pixel, so a few patches of the view are drawn that finely. They are
 * squares of a lattice that is fixed in the world. Each has a rank, and fades in as its odds rise past that. So what they
 * show changes smoothly with the view, and a pan finds most of them drawn.
 */

/** So many for each time that the screen's pen is as wide as the finest: the more they differ, the more there is to learn. */
const PATCHES = 4;

/** The share of a patch in each bin, after each blur. A bin is 8 × the density in half stops + the ridge in halves, from −1. */
type Histograms = Map<number, number>[];
const histogramsOf = weakMemo<Piece, Map<string, Histograms>>(() => new Map());

/** About `count` squares near a point of the lattice: column, row and the area that each stands for. The lit are likelier. */
function squaresOf(
  { cells, usual }: MeterReading,
  [x, y]: number[],
  stride: number,
  count: number,
): number[][] {
  const side = Math.sqrt(cells.length);
  const radius = (side / 2 - 2) / stride;
  const lit: number[][] = [];
  for (let row = Math.ceil(y - radius); row < y + radius; row++)
    for (let column = Math.ceil(x - radius); column < x + radius; column++) {
      const u = (side - 1) / 2 + (column - x) * stride;
      const v = (side - 1) / 2 + (row - y) * stride;
      const at = (v | 0) * side + (u | 0);
      const below = mix(cells[at], cells[at + 1], u % 1);
      const weight = mix(below, mix(cells[at + side], cells[at + side + 1], u % 1), v % 1);
      const area = Math.max(0, 1 - ((column - x) ** 2 + (row - y) ** 2) / radius ** 2) ** 2;
      if (weight * area) lit.push([column, row, area, area * Math.sqrt(weight / (weight + usual))]);
    }
  const total = sum(lit.map(([, , , appeal]) => appeal));
  return lit.flatMap(([column, row, area, appeal]) => {
    const odds = (count * appeal) / total;
    // Ranks step by the R2 sequence, which spreads them evenly. They repeat after 2¹⁶ squares, so they suit any zoom.
    const share = Math.min(1, 1.5 - modulo((49471 * column + 37345 * row + 0.5) / 2 ** 16, 1) / odds);
    return share > 0 ? [[column, row, (share * area) / Math.min(1, odds)]] : [];
  });
}

/** Of the middle `inner` cells a side. A patch is small, and so are its lods and its budget. */
async function measure(model: Model, patch: Viewport, inner: number, blurs: number): Promise<Histograms> {
  const { cells: sharp, side, logUnit } = await pictureOf(model, patch, { largestGrid: 32, effort: 0.5 });
  const first = (side - inner) >> 1;
  let cells = sharp;
  return Array.from({ length: blurs + 1 }, (_, level) => {
    if (level) cells = blurred(cells, side, 2 ** (level - 1));
    const variance = spreadAfter(level) ** 2;
    const shares = new Map<number, number>();
    for (let row = first; row < first + inner; row++)
      for (let at = row * side + first; at < row * side + first + inner; at++) {
        if (!cells[at]) continue;
        const beside = cells[at - 1] + cells[at + 1] + cells[at - side] + cells[at + side];
        const bend = variance * (4 - beside / cells[at]);
        const ridge = Math.sign(bend) * smoothstep((Math.abs(bend) - 0.04) / 0.3);
        const bin = 8 * Math.round(2 * (Math.log2(cells[at]) + logUnit)) + Math.round(2 * ridge + 2);
        shares.set(bin, (shares.get(bin) ?? 0) + 1 / inner ** 2);
      }
    return shares;
  });
}

/** The mean of `tone` over a view, through a blur with this deviation in pixels. A density is the curve's share on a pixel. */
type Grain = (spread: number, tone: (logDensity: number, ridge: number) => number) => number;

/** One octave's part in the mean, for blurs between two deviations. Like the meter's readings, two octaves are mixed. */
export async function grainOf(model: Model, whole: Viewport, octave: number, blur: number[]): Promise<Grain> {
  const view = { ...whole.view, rotation: 0 };
  const reading = await readingAt(model, view, octave);
  const part = 1 - Math.abs(Math.log2(view.size) - octave);
  // A square is about two of the meter's cells long. Its own cells are about as fine as the finest pen.
  const pitch = 2 ** Math.round(Math.log2(2 * reading.cell));
  const [finest, widest] = blur.map((pixels) => (pixels * whole.pixel) / view.size / pitch);
  const inner = Math.ceil(Math.min(0.4 / finest, 8 / widest, 256));
  const blurs = Math.max(1, Math.ceil(Math.log2(Math.sqrt(6) * widest * inner)));
  const width = inner + 2 * Math.ceil(1.5 * spreadAfter(blurs));
  const pixel = (pitch / inner) * 2 ** octave;
  const bits = 32 - octave - Math.log2(pitch);
  const [x, y] = centreOf(view).map((at) => Number(BigInt.asUintN(48, fromDecimal(at, bits))) / 2 ** 32);
  const count = PATCHES * Math.min(widest / finest, 8) * Math.sqrt(part);

  const known = histogramsOf(model.curve.root);
  if (known.size > 1000) known.clear();
  const levels: Histograms = Array.from({ length: blurs + 1 }, () => new Map());
  for (const [column, row, area] of squaresOf(reading, [x, y], pitch / reading.cell, count)) {
    const id = String([pixel, width, column, row]);
    const offset = [(column - x) * inner, (row - y) * inner] as const;
    const patch = { view, width, height: width, pixel, offset };
    if (!known.has(id)) known.set(id, await measure(model, patch, inner, blurs));
    for (const [level, shares] of known.get(id)!.entries())
      for (const [bin, share] of shares) levels[level].set(bin, (levels[level].get(bin) ?? 0) + area * share);
  }

  const cell = pixel / whole.pixel;
  return (spread, tone) => {
    const toneOf = (bin: number): number => tone((bin >> 3) / 2 - 2 * Math.log2(cell), (bin & 7) / 2 - 1);
    const meanAt = (level: number): number =>
      sum([...levels[level]].map(([bin, area]) => area * toneOf(bin)));
    let level = 0;
    while (level < blurs - 1 && spreadAfter(level + 1) * cell < spread) level++;
    // Between two blurs, the mean goes as a power of the deviation.
    const growth = Math.log(meanAt(level + 1) / meanAt(level));
    const power = growth / Math.log(spreadAfter(level + 1) / spreadAfter(level));
    return part * pitch ** 2 * meanAt(level) * (spread / cell / spreadAfter(level)) ** power || 0;
  };
}
