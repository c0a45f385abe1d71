import type { Task } from './task';

interface Edge {
  readonly x: number;
  readonly bottom: number;
  readonly top: number;
  readonly slope: number;
  readonly winding: number;
  /** Where the sweep meets it. */
  at: number;
  /** While it is a trapezoid's left side: the right one, and where the trapezoid began. */
  partner?: Edge;
  since: number;
}

/** Edges looked at between pauses. */
const SLICE = 50_000;

const xOf = ({ x, bottom, slope }: Edge, y: number): number => x + (y - bottom) * slope;

/**
 * Cuts a closed path of x, y pairs into trapezoids with level ends, by the non-zero rule. Unlike ear clipping, a sweep is
 * right for a path that crosses itself. Heights are multiples of `grain`, which bounds its work.
 */
export function* trapezoids(
  points: readonly number[],
  grain: number,
  visit: (bottom: number, top: number, left0: number, right0: number, left1: number, right1: number) => void,
): Task<void> {
  const waiting: Edge[] = [];
  for (let at = 0; at + 3 < points.length; at += 2) {
    const [y0, y1] = [Math.round(points[at + 1] / grain), Math.round(points[at + 3] / grain)];
    const [x, slope] = [points[y0 < y1 ? at : at + 2], (points[at + 2] - points[at]) / (y1 - y0)];
    if (y0 !== y1)
      waiting.push({
        x,
        bottom: Math.min(y0, y1),
        top: Math.max(y0, y1),
        slope,
        winding: Math.sign(y1 - y0),
        at: 0,
        partner: undefined,
        since: 0,
      });
  }
  waiting.sort((a, b) => b.bottom - a.bottom);

  function pair(edge: Edge, partner: Edge | undefined, y: number): void {
    const { partner: old, since } = edge;
    if (partner === old) return;
    if (old) visit(since * grain, y * grain, xOf(edge, since), xOf(old, since), xOf(edge, y), xOf(old, y));
    edge.partner = partner;
    edge.since = y;
  }

  let active: Edge[] = [];
  for (let y = waiting.at(-1)?.bottom ?? Infinity, work = 0; y < Infinity;) {
    for (const edge of active) if (edge.top <= y) pair(edge, undefined, y);
    active = active.filter(({ top }) => top > y);
    while (waiting.at(-1)?.bottom === y) active.push(waiting.pop()!);
    for (const edge of active) edge.at = xOf(edge, y + 0.5);
    active.sort((a, b) => a.at - b.at);

    let next = waiting.at(-1)?.bottom ?? Infinity;
    for (let i = 0, winding = 0, left = active[0]; i < active.length; i++) {
      const [edge, after] = [active[i], active[i + 1]];
      if (winding) pair(edge, undefined, y);
      else left = edge;
      if (!(winding += edge.winding)) pair(left, edge, y);
      const crossing =
        after && after.slope < edge.slope ? (after.at - edge.at) / (edge.slope - after.slope) : Infinity;
      next = Math.min(next, edge.top, y + 1 + Math.floor(crossing));
    }
    y = next;
    if ((work += active.length) > SLICE) {
      work = 0;
      yield;
    }
  }
}
