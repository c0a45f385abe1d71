import { coloringOf } from '../engine/coloring';
import { keyDensity } from '../engine/exposure';
import { penReach, type Model } from '../engine/model';
import type { Viewport } from '../engine/viewport';
import { walk, type DrawList } from '../engine/walk';
import { offsetOf, rotationOf } from '../scene/view';
import { lightPenOf, toleranceOf, type Pen } from './pen';

/** One image to draw. Its list may have been walked for a viewport nearby: the camera makes up the difference. */
export interface DrawJob {
  readonly list: DrawList;
  readonly viewport: Viewport;
  readonly pen: Pen;
  /** Pixels round its own viewport that the list holds too. */
  readonly spare: number;
  /** In light: log₂ of what turns the share of the curve on a sample into its density against the key. */
  readonly stops: number;
}

/** Samples over which light's lattices and filters spread a line. */
const LIGHT_MARGIN = 6;

/** Walks a model for a viewport, and `spare` pixels round it. For light, only the pen's width counts. */
export async function jobOf(model: Model, viewport: Viewport, inkPen: Pen, spare = 0): Promise<DrawJob> {
  const { lineWidth } = inkPen;
  const pen = model.light ? lightPenOf(lineWidth) : inkPen;
  const margin = penReach(model.curve, lineWidth) + spare + (model.light ? LIGHT_MARGIN / pen.density : 0);
  const list = await walk(model, viewport, {
    margin,
    tolerance: toleranceOf(pen),
    lineWidth,
    weighted: !!model.light,
  });
  return metered({
    list,
    viewport,
    pen: model.light ? lightPenOf(lineWidth, list.blur) : pen,
    spare,
    stops: 0,
  });
}

async function metered(job: DrawJob): Promise<DrawJob> {
  const { list, viewport, pen } = job;
  if (!list.model.light) return job;
  const pixel = viewport.pixel / viewport.view.size;
  const key = await keyDensity(list.model, viewport.view, Math.max(1, pen.lineWidth) * pixel);
  return { ...job, stops: -key - 2 * Math.log2(pixel / pen.density) };
}

/** Where the image's centre lies in its list, and the size of its pixels there. */
export function cameraOf({ list: { viewport: walked }, viewport }: DrawJob): {
  x: number;
  y: number;
  pixel: number;
} {
  const pixel = viewport.pixel / walked.pixel;
  const [x, y] = offsetOf(viewport.view, walked.view).map(
    (moved, axis) =>
      moved * (walked.view.size / walked.pixel) + viewport.offset[axis] * pixel - walked.offset[axis],
  );
  return { x, y, pixel };
}

/** A list serves for this much zoom either way. */
const ZOOM_SLACK = 1.25;

/** The job for another viewport with the same list, if that holds all that the viewport shows, in the same colours. */
export async function movedJob(job: DrawJob, viewport: Viewport): Promise<DrawJob | undefined> {
  const { list, spare } = job;
  const moved = { ...job, viewport };
  const { x, y, pixel } = cameraOf(moved);
  const fits =
    rotationOf(viewport.view) === rotationOf(list.viewport.view) &&
    Math.abs(Math.log(pixel)) <= Math.log(ZOOM_SLACK) &&
    Math.abs(x) + (pixel * viewport.width) / 2 <= list.viewport.width / 2 + spare &&
    Math.abs(y) + (pixel * viewport.height) / 2 <= list.viewport.height / 2 + spare &&
    list.layers.every((layer) => coloringOf(layer, viewport.view.size).level === layer.coloring.level);
  return fits ? metered(moved) : undefined;
}
