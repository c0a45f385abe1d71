import { exposureOf, type Exposure } from '../engine/probes/exposure';
import { coloringOf } from '../engine/view/coloring';
import { penReach, type Model } from '../engine/view/model';
import type { Viewport } from '../engine/view/viewport';
import type { DrawList } from '../engine/walk/draw-list';
import type { WalkOptions } from '../engine/walk/search';
import { walk } from '../engine/walk/walk';
import { offsetOf, rotationOf } from '../scene/view';
import { coarsened } from './light-pen';
import { toleranceOf, type Pen } from './pen';
import { fittedPen } from './print-pen';

/** One image to draw. Its list may have been walked for a viewport nearby: the camera makes up the difference. */
export interface DrawJob<Own extends Pen = Pen> {
  readonly list: DrawList;
  readonly viewport: Viewport;
  readonly pen: Own;
  /** Pixels round its own viewport that the list holds too. */
  readonly spare: number;
  /** Set in light. */
  readonly exposure?: Exposure;
  /** The same in ink, if the pen has a stencil. */
  readonly stencil?: DrawJob;
}

/** Samples over which light's grids and filters spread a line. */
const LIGHT_MARGIN = 6;

export interface JobOptions extends Pick<WalkOptions, 'signal' | 'effort' | 'isFinal' | 'prefersLines'> {
  /** Pixels round the viewport that are walked too. */
  readonly spare?: number;
}

/** Walks a model for a viewport. */
export async function jobOf(
  model: Model,
  viewport: Viewport,
  wanted: Pen,
  options: JobOptions = {},
): Promise<DrawJob> {
  const { spare = 0 } = options;
  const pen = await fittedPen(model, viewport, wanted);
  const { lineWidth } = pen;
  const isLight = pen.shading === 'light';
  const spread = isLight ? LIGHT_MARGIN / pen.supersampling : 0;
  const margin = penReach(model.curve, lineWidth) + spare + spread;
  const tolerance = toleranceOf(pen);
  const list = await walk(model, viewport, { ...options, margin, tolerance, lineWidth, mode: pen.shading });
  if (!isLight) return { list, viewport, pen, spare };

  // A pile that ink must cut has, in light, no edges to keep crisp.
  const inInk = { ...model, light: undefined, fill: undefined };
  const stencil =
    pen.stencil && list.coarseness === 1 ? await jobOf(inInk, viewport, pen.stencil, options) : undefined;
  return metered({
    list,
    viewport,
    pen: coarsened(pen, list.coarseness),
    spare,
    stencil: stencil?.list.cut ? undefined : stencil,
  });
}

/** A print's tile may lie wholly on the densest part of the curve, which the screen's budget would blur. */
const PRINT_EFFORT = 4;

/** The job for one tile of a file. */
export const tileJobOf = (model: Model, tile: Viewport, pen: Pen, options?: JobOptions): Promise<DrawJob> =>
  jobOf(model, tile, pen, {
    ...options,
    isFinal: true,
    effort: pen.shading === 'light' && pen.print ? PRINT_EFFORT : 1,
  });

async function metered(job: DrawJob): Promise<DrawJob> {
  const { list, viewport, pen } = job;
  if (pen.shading === 'ink') return job;
  return { ...job, exposure: await exposureOf(list.model, viewport, pen.meteredWidth) };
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
  const moved = { ...job, viewport, stencil: job.stencil && { ...job.stencil, viewport } };
  const { x, y, pixel } = cameraOf(moved);
  const fits =
    rotationOf(viewport.view) === rotationOf(list.viewport.view) &&
    Math.abs(Math.log(pixel)) <= Math.log(ZOOM_SLACK) &&
    Math.abs(x) + (pixel * viewport.width) / 2 <= list.viewport.width / 2 + spare &&
    Math.abs(y) + (pixel * viewport.height) / 2 <= list.viewport.height / 2 + spare &&
    list.layers.every((layer) => coloringOf(layer, viewport.view.size).exponent === layer.coloring.exponent);
  if (!fits) return undefined;
  // A stencil's list, or a blurred one, is good only for the pen that it was walked for.
  const keepsPen = job.stencil || list.coarseness > 1;
  return metered({ ...moved, pen: keepsPen ? job.pen : await fittedPen(list.model, viewport, job.pen) });
}
