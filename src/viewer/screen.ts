import type { Model } from '../engine/view/model';
import { resampled, type Viewport } from '../engine/view/viewport';
import type { DrawJob } from '../render/job';
import type { Drawn, DrawOptions, Renderer } from '../render/renderer';
import { Targets } from '../render/targets';
import { offsetOf, rotationOf, sameView, type Box, type Size } from '../scene/view';

/** What the canvas should show. */
export interface Request {
  readonly model: Model;
  /** The canvas, in device pixels. */
  readonly viewport: Viewport;
  readonly pixelRatio: number;
  /** Whether another request is likely to follow at once. */
  readonly moving: boolean;
}

/** The request at a lower resolution, if its canvas is larger than the GPU can hold. */
export function within(maxSide: number, request: Request): Request {
  const { viewport, pixelRatio } = request;
  const scale = maxSide / Math.max(viewport.width, viewport.height);
  return scale >= 1
    ? request
    : { ...request, viewport: resampled(viewport, scale), pixelRatio: pixelRatio * scale };
}

type TurnedBox = Box & { readonly degrees: number };

/** Where an image lies on a canvas, in the canvas's pixels. Both are centred on their views. */
function boxOf(image: Viewport, canvas: Viewport): TurnedBox {
  const [scale, degrees] = [image.pixel / canvas.pixel, rotationOf(canvas.view) - rotationOf(image.view)];
  const centre = offsetOf(image.view, canvas.view);
  const [x, y] = [canvas.width, canvas.height].map(
    (side, axis) => side / 2 + centre[axis] * (canvas.view.size / canvas.pixel),
  );
  const [across, up] = [(image.width * scale) / 2, (image.height * scale) / 2];
  return { left: x - across, right: x + across, bottom: y - up, top: y + up, degrees };
}

const covers = (box: TurnedBox, { width, height }: Size): boolean =>
  !box.degrees && box.left < 0.5 && box.bottom < 0.5 && box.right > width - 0.5 && box.top > height - 0.5;

/** The canvas pixels across one of an image's. */
export const blurOf = (job: DrawJob, { viewport }: Request): number => job.viewport.pixel / viewport.pixel;

export const fillsCanvas = (job: DrawJob, { viewport }: Request): boolean =>
  covers(boxOf(job.viewport, viewport), viewport);

type Quality = 'draft' | 'sharp';

/** The canvas and the two images that it shows: the last sharp one, over a coarse draft. */
export class Screen {
  private readonly targets = { draft: new Targets(), sharp: new Targets() };
  /** What each image shows. */
  private readonly jobs: Partial<Record<Quality, DrawJob>> = {};
  private request?: Request;
  private nextFrame?: number;

  constructor(private readonly renderer: Renderer) {}

  get images(): DrawJob[] {
    return [this.jobs.draft, this.jobs.sharp].filter((job) => job !== undefined);
  }

  get bytes(): number {
    return this.targets.sharp.bytes + this.targets.draft.bytes;
  }

  /** Moves the images to a new view by the next frame. */
  follow(request: Request): void {
    const { canvas } = this.renderer.gpu;
    const moved = !this.request || !sameView(request.viewport.view, this.request.viewport.view);
    this.request = request;
    // Resizing empties the canvas, and the next frame would be too late.
    if (request.viewport.width !== canvas.width || request.viewport.height !== canvas.height) this.present();
    else if (
      !this.images.length ||
      (moved && this.images.some(({ list }) => list.model.family === request.model.family))
    )
      this.nextFrame ??= requestAnimationFrame(() => this.present());
  }

  /** Replaces an image, and the other too if that no longer adds to it. */
  draw(quality: Quality, job: DrawJob, options?: DrawOptions): Promise<Drawn> {
    const { jobs } = this;
    const onImage = (): void => {
      if (quality === 'sharp') jobs.draft = undefined;
      else if (jobs.sharp?.list.model !== job.list.model) jobs.sharp = undefined;
      jobs[quality] = job;
      this.present();
    };
    return this.renderer.draw(job, this.targets[quality], { ...options, onImage });
  }

  dropDraft(): void {
    this.jobs.draft = undefined;
    this.renderer.free(this.targets.draft);
  }

  forget(): void {
    this.dropDraft();
    this.jobs.sharp = undefined;
    this.renderer.free(this.targets.sharp);
  }

  /** Puts the images that there are on the canvas, each moved and scaled to the requested view. */
  present(): void {
    cancelAnimationFrame(this.nextFrame ?? 0);
    this.nextFrame = undefined;
    const [{ gpu, passes }, { draft, sharp }, request] = [this.renderer, this.jobs, this.request!];
    if (gpu.life.signal.aborted) return;
    const { width, height } = request.viewport;
    if (gpu.canvas.width !== width || gpu.canvas.height !== height) gpu.three.setSize(width, height, false);

    const isOutdone = draft && sharp && blurOf(sharp, request) > blurOf(draft, request);
    const placed = this.images.slice(0, isOutdone ? 1 : 2).map((job) => {
      const [{ view }, canvas] = [job.viewport, request.viewport];
      const inPlace = boxOf(job.viewport, {
        ...canvas,
        view,
        pixel: view.size * (canvas.pixel / canvas.view.size),
      });
      const moved = boxOf(job.viewport, canvas);
      // An image of another curve stays as it was until this one has its own. So does one that is beyond float32.
      const follows =
        job.list.model.family === request.model.family &&
        Object.values(moved).every((side) => Math.abs(side) < 1e6);
      return { job, box: follows ? moved : inPlace };
    });
    const hidden = placed.findLastIndex(({ box }) => covers(box, request.viewport));
    if (hidden < 0) gpu.clear(null, (placed.at(-1)?.job.list ?? request).model.background);
    for (const { job, box } of placed.slice(Math.max(0, hidden)))
      passes.present(this.targets[job === sharp ? 'sharp' : 'draft'], box, box.degrees);
  }
}
