import { entering } from '../../math/clip';
import { FLOATS_PER_SEGMENT, type Lines } from '../geometry/lines';
import { placeX, placeY } from '../geometry/placement';
import type { Viewport } from '../view/viewport';
import type { Instance } from '../walk/draw-list';

/** A segment in pixels from a viewport's upper left corner, with y down. */
export interface VisibleSegment {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
  phase0: number;
  phase1: number;
  /** Whether each end is a vertex of the curve. */
  vertex0: boolean;
  vertex1: boolean;
  /** Before clipping. */
  length: number;
}

/** An instance's segments in the curve's order, each pointing forward, clipped to the viewport and a margin round it. */
function visibleSegments(
  instance: Instance,
  lines: Lines,
  { width, height }: Viewport,
  margin: number,
): VisibleSegment[] {
  const outside = (x: number, y: number, dx: number, dy: number): number =>
    Math.max(entering(x + margin, dx, width + 2 * margin), entering(y + margin, dy, height + 2 * margin));
  const segments: VisibleSegment[] = [];
  for (let i = 0; i < lines.length; i += FLOATS_PER_SEGMENT) {
    const start = instance.reversed ? lines.length - i - 4 : i;
    const end = instance.reversed ? start - 4 : start + 4;
    const x = width / 2 + placeX(instance, lines[start], lines[start + 1]);
    const y = height / 2 - placeY(instance, lines[start], lines[start + 1]);
    const dx = width / 2 + placeX(instance, lines[end], lines[end + 1]) - x;
    const dy = height / 2 - placeY(instance, lines[end], lines[end + 1]) - y;
    const enter = outside(x, y, dx, dy);
    const leave = 1 - outside(x + dx, y + dy, -dx, -dy);
    if (enter > leave) continue;

    const phase = instance.phase + instance.span * lines[start + 2];
    const span = instance.span * (lines[end + 2] - lines[start + 2]);
    segments.push({
      x0: x + dx * enter,
      y0: y + dy * enter,
      x1: x + dx * leave,
      y1: y + dy * leave,
      phase0: phase + span * enter,
      phase1: phase + span * leave,
      vertex0: enter === 0 && lines[start + 3] === 0,
      vertex1: leave === 1 && lines[end + 3] === 0,
      length: Math.sqrt(dx * dx + dy * dy),
    });
  }
  return segments;
}

/** The visible segments of each instance in turn. */
export function* segmentsOf(
  instances: readonly Instance[],
  viewport: Viewport,
  margin = 0,
): Generator<VisibleSegment[]> {
  const uses = new Map<string, number>();
  for (const { lod } of instances) uses.set(lod.id, (uses.get(lod.id) ?? 0) + 1);
  const shared = new Map<string, Lines>();
  for (const instance of instances) {
    const { lod } = instance;
    const lines = shared.get(lod.id) ?? lod.lines();
    if (uses.get(lod.id)! > 1 && !shared.has(lod.id)) shared.set(lod.id, lines.slice());
    yield visibleSegments(instance, lines, viewport, margin);
  }
}
