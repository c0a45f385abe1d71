import { clamp } from '../math/scalar';

/** The time that one slice of drawing should take. */
const SLICE_MS = 28;
const [LEAST, FIRST, MOST] = [40_000, 150_000, 40_000_000];

/** Learns how much this GPU draws in a slice, from the slices that it has drawn. */
export class Throughput {
  /** In the units of cost.ts. */
  budget = FIRST;
  /** Whether it draws lines sooner than the CPU could spare it them. See viewer/warm-up.ts. */
  isQuick = false;
  /** No fence reports sooner than this, even with nothing to do: timers may be aligned to frames, or worse. */
  private shortestWait = Infinity;

  record(cost: number, milliseconds: number): void {
    this.shortestWait = Math.min(this.shortestWait, milliseconds);
    // A light slice is mostly overhead, and says little.
    if (cost < this.budget / 3) return;
    const working = Math.max(1, milliseconds - this.shortestWait);
    const fitting = (cost * SLICE_MS) / working;
    if (working < SLICE_MS && fitting < this.budget) return;
    this.budget = clamp(clamp(fitting, this.budget * 0.7, this.budget * 2), LEAST, MOST);
  }
}
