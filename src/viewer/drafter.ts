import { resampled } from '../engine/view/viewport';
import { clamp } from '../math/scalar';
import { penOf } from '../render/ink-pen';
import { jobOf, type DrawJob } from '../render/job';
import { lightPenOf } from '../render/light-pen';
import type { Renderer } from '../render/renderer';
import { sameView } from '../scene/view';
import { blurOf, fillsCanvas, type Request, type Screen } from './screen';

/** A draft reaches this far past the canvas, and serves until it is magnified this much more. */
const SLACK = 1.4;
const COARSEST = 8;
/** A draft has this share of a picture's budgets. */
const EFFORT = 0.2;

/** Draws coarse images that stand in while a GPU is too slow for the sharp one. */
export class Drafter {
  /** Canvas pixels across one of a draft's. */
  private coarseness = 2;

  constructor(
    private readonly renderer: Renderer,
    private readonly screen: Screen,
  ) {}

  /** Sets the coarseness for a picture that takes this many slices in full detail. */
  expect(slices: number): void {
    this.coarseness = clamp(2 ** Math.ceil(Math.log2(slices) / 2), 1, COARSEST);
  }

  /** Draws a draft, unless the screen has an image that will do. */
  async draft(request: Request): Promise<void> {
    const { renderer, screen } = this;
    if (screen.images.some((job) => this.serves(job, request))) return;
    // The coarseness changes only when it is far off, so that a pan finds its buffers already there.
    let job = await this.jobAt(request, this.coarseness);
    if (renderer.slicesFor(job) < 0.1 && this.coarseness > 1)
      job = await this.jobAt(request, (this.coarseness /= 2));
    while (renderer.slicesFor(job) > 1 && this.coarseness < COARSEST)
      job = await this.jobAt(request, (this.coarseness *= 2));
    await screen.draw('draft', job);
    if (screen.images.length === 1) renderer.buffers.keepOnly(request.model.family);
  }

  private serves(job: DrawJob, request: Request): boolean {
    const { model, viewport, moving } = request;
    // A change of style keeps the old image until the new is ready, and so needs no draft's buffers.
    if (job.list.model !== model)
      return !moving && job.list.model.family === model.family && sameView(job.viewport.view, viewport.view);
    return fillsCanvas(job, request) && blurOf(job, request) <= this.coarseness * SLACK;
  }

  private jobAt({ model, viewport, pixelRatio }: Request, coarseness: number): Promise<DrawJob> {
    // A model that is new may well be gone by the next frame.
    const slack = this.screen.images.some(({ list }) => list.model === model) ? SLACK : 1;
    const most = (this.renderer.gpu.maxSide * coarseness) / Math.max(viewport.width, viewport.height);
    const lineWidth = Math.max(1, (model.lineWidth * pixelRatio) / coarseness);
    const pen = model.light ? lightPenOf(lineWidth) : penOf(lineWidth, 1);
    return jobOf(model, resampled(viewport, 1 / coarseness, Math.min(slack, most)), pen, { effort: EFFORT });
  }
}
