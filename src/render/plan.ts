import type { Coloring } from '../curves/coloring';
import { inkReach, type Layer, type Picture } from '../curves/picture';
import type { Sketch } from '../curves/piece';
import { walk, type Frame, type Instance } from '../curves/walk';
import { sum } from '../math/scalar';
import type { Box } from '../scene/view';

/** One buffer and all its placements. */
export interface Batch {
  readonly sketch: Sketch;
  readonly instances: Instance[];
  readonly layer: Layer;
  readonly coloring: Coloring;
}

export interface Exposure {
  /** In the frame's pixels. */
  readonly lineWidth: number;
  /** Samples along a pixel's side. */
  readonly samples: 1 | 2;
  /** A draft trades smooth edges for speed. */
  readonly draft?: boolean;
}

/** Everything that one image takes to draw. */
export interface Plan extends Exposure {
  readonly picture: Picture;
  readonly frame: Frame;
  readonly batches: readonly Batch[];
  /** Holds all the ink, in pixels from the frame's lower left corner. */
  readonly inked: Box;
  readonly segments: number;
  readonly cut: boolean;
}

export async function planOf(picture: Picture, frame: Frame, exposure: Exposure): Promise<Plan> {
  const inked = { left: frame.width, bottom: frame.height, right: 0, top: 0 };
  const walks = picture.layers.map(async (layer) => {
    const reach = inkReach(layer, exposure.lineWidth);
    const { instances, coloring, segments, cut } = await walk(layer, frame, reach);
    const batches = new Map<string, Batch>();
    for (const instance of instances) {
      const { sketch, x, y, scale } = instance;
      if (!batches.has(sketch.key)) batches.set(sketch.key, { sketch, instances: [], layer, coloring });
      batches.get(sketch.key)!.instances.push(instance);
      inked.left = Math.min(inked.left, frame.width / 2 + x - scale - reach);
      inked.right = Math.max(inked.right, frame.width / 2 + x + scale + reach);
      inked.bottom = Math.min(inked.bottom, frame.height / 2 + y - scale - reach);
      inked.top = Math.max(inked.top, frame.height / 2 + y + scale + reach);
    }
    return { batches: [...batches.values()].sort((a, b) => a.sketch.order - b.sketch.order), segments, cut };
  });
  const sightings = await Promise.all(walks);
  return {
    ...exposure,
    picture,
    frame,
    inked,
    batches: sightings.flatMap(({ batches }) => batches),
    segments: sum(sightings.map(({ segments }) => segments)),
    cut: sightings.some(({ cut }) => cut),
  };
}

/** Whether hairlines, thickened to two samples, have this exposure's weight. */
export const thickens = ({ lineWidth, samples, draft }: Exposure): boolean =>
  !draft && Math.abs(lineWidth * samples - 2) <= 0.25;

/**
 * Whether to draw segments of this mean length, in pixels, as LineSegments, which is several times faster.
 * A crowd of pixel-sized ones has no edge long enough to show the difference.
 */
export function asHairlines(exposure: Exposure, segments: number, length: number, radius: number): boolean {
  if (exposure.draft) return exposure.lineWidth * exposure.samples < 1.75;
  return thickens(exposure) && length <= 1.1 && segments >= 12 * radius;
}

/** The time that one segment takes, where a short hairline takes 1. */
export function weightOf({ lineWidth, samples }: Exposure, hairline: boolean, length: number): number {
  const [width, long] = [lineWidth * samples + 1, length * samples];
  return hairline ? 1 + long / 30 : 3 + (width * (long + width)) / 12;
}

/** A plan's weight, estimated before its buffers are known. */
export function estimate(plan: Plan, isHeld: (sketch: Sketch) => boolean): number {
  let weight = 0;
  for (const { sketch, instances } of plan.batches) {
    if (!isHeld(sketch)) weight += sketch.work;
    for (const { scale } of instances) {
      const length = scale / sketch.segments ** 0.6;
      weight += sketch.segments * weightOf(plan, asHairlines(plan, sketch.segments, length, scale), length);
    }
  }
  return weight;
}
