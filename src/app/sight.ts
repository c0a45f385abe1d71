import { occupancyOf } from '../engine/probes/occupancy';
import type { Viewer } from '../viewer/viewer';

/** A coarse look is off by up to this many cells, so those along the edges prove nothing. */
const RIM = 2;
/** A dot may touch this many cells, and is no picture. */
const SPECK = 4;

/** Whether the view has more than a speck of the curve. A trace counts as finished. */
export async function showsCurve({ model, view, surface }: Viewer): Promise<boolean> {
  const whole = { ...model, curve: { ...model.curve, drawnTo: undefined } };
  const { width, height, cells } = await occupancyOf(whole, view, surface.css);
  const isClear = (cell: number, count: number): boolean => cell >= RIM && cell < count - RIM;
  const seen = cells.filter(
    (cell, at) => cell && isClear(at % width, width) && isClear(Math.floor(at / width), height),
  );
  return seen.length > SPECK;
}
