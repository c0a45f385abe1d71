import { mix } from '../../math/scalar';
import { shorterSide, type Size, type View } from '../../scene/view';
import { withoutShapes, type Model } from '../view/model';
import { wholeViewport } from '../view/viewport';
import { walk } from '../walk/walk';
import { segmentsOf } from './visible';

const CELLS = 36;

/** A coarse grid of where the curve passes: 1 or 0 for each cell, in rows from the top. */
export interface Occupancy extends Size {
  readonly cells: Uint8Array;
  /** The mean length of the curve's own segments in it, in cells; 0 if all are finer than that. */
  readonly segmentLength: number;
}

/** Corners count as sharp, unless `root` is the rounded one. */
export async function occupancyOf(
  model: Model,
  view: View,
  canvas: Size,
  root = model.curve.tree.root,
): Promise<Occupancy> {
  const [width, height] = [canvas.width, canvas.height].map((side) =>
    Math.min(8 * CELLS, Math.round((side * CELLS) / shorterSide(canvas))),
  );
  const viewport = wholeViewport(view, { width, height });
  const cells = new Uint8Array(width * height);
  let [count, length] = [0, 0];
  const { layers } = await walk(
    { ...model, fill: undefined, layers: [withoutShapes({ ...model.curve, root })] },
    viewport,
    {
      tolerance: 1,
      mode: 'ink',
    },
  );
  for (const segments of segmentsOf(layers[0].instances, viewport)) {
    for (const segment of segments) {
      const { x0, y0, x1, y1 } = segment;
      const steps = Math.ceil(2 * Math.hypot(x1 - x0, y1 - y0)) || 1;
      for (let step = 0; step <= steps; step++) {
        const x = Math.min(width - 1, mix(x0, x1, step / steps)) | 0;
        const y = Math.min(height - 1, mix(y0, y1, step / steps)) | 0;
        cells[y * width + x] = 1;
      }
      // A line that stands for finer things says nothing of their size.
      if (segment.vertex0 || segment.vertex1) [count, length] = [count + 1, length + segment.length];
    }
  }
  return { width, height, cells, segmentLength: count && length / count };
}
