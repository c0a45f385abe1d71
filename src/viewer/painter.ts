import type { Model } from '../engine/view/model';
import { ContextLost, Gpu } from '../render/gpu';
import { jobOf, movedJob, type DrawJob } from '../render/job';
import { penFor } from '../render/pen';
import { Renderer } from '../render/renderer';
import { Drafter } from './drafter';
import { Screen, within, type Request } from './screen';
import type { Stats } from './types';
import { after, delay, nextFrame, Signal } from './waiting';
import { WarmUp } from './warm-up';

/** How long the view must rest before it is walked again, or a picture of many slices is begun. */
const REST = { milliseconds: 70, frames: 2 };
/** A moving view is walked with this share of the canvas to spare on each side. */
const SPARE = 1 / 8;
/** A picture of more slices than this, about half a second, is worth a draft even when nothing moves. */
const LONG_WAIT = 16;
/** So is a walk of this long. Its draft is made meanwhile, which slows it. */
const LONG_WALK_MS = 1500;

/** After a walk this long, a moving view is drafted before it is walked. */
const SLOW_WALK_MS = 100;

/** Frames count too: on a slow machine, input that never stopped can still be far apart in time. */
async function rest(outdated: AbortSignal): Promise<void> {
  await delay(REST.milliseconds, outdated);
  for (let frame = 0; frame < REST.frames && !outdated.aborted && !document.hidden; frame++)
    await nextFrame();
}

/**
 * Keeps the canvas up with the requests. A picture that fits one slice is drawn on every frame, by moving the camera
 * over the last walk. For any other, the screen shows what it has until the view rests and a sharp image is finished.
 */
export class Painter {
  readonly changed = new Signal();
  readonly failed = new Signal<unknown>();
  /** About the last sharp image. */
  result: { model?: Model; segments: number; cut: boolean; milliseconds: number } = {
    segments: 0,
    cut: false,
    milliseconds: 0,
  };
  /** The share drawn of a picture that takes many slices. */
  progress?: number;
  failure?: unknown;
  readonly renderer: Renderer;

  private readonly screen: Screen;
  private readonly drafter: Drafter;
  private readonly warmUp = new WarmUp();
  /** The last walk at full detail. */
  private walked?: DrawJob;
  private request?: Request;
  /** How far the latest request has come: to nothing yet, to a draft on the canvas, or to its end. */
  private stage: 'requested' | 'shown' | 'finished' = 'finished';
  private outdated = new AbortController();
  private running = false;
  private isWalkSlow = false;
  /** Whether detail was cut from the last sharp image or export. */
  private wasCut = false;
  /** When the work on the sharp image began. */
  private began = 0;

  constructor(canvas: HTMLCanvasElement, signal: AbortSignal) {
    const restored = (): void => this.request && this.show({ ...this.request, moving: false });
    this.renderer = new Renderer(new Gpu(canvas, { lost: () => this.forget(), restored }, signal));
    this.screen = new Screen(this.renderer);
    this.drafter = new Drafter(this.renderer, this.screen);
  }

  get isShown(): boolean {
    return this.stage !== 'requested';
  }

  get isFinished(): boolean {
    return this.stage === 'finished';
  }

  get isLost(): boolean {
    return this.renderer.gpu.life.signal.aborted;
  }

  stats(): Stats {
    const { segments, milliseconds } = this.result;
    const { uploads, bytes } = this.renderer.buffers;
    return {
      segments,
      uploads,
      gpuBytes: this.isLost ? 0 : bytes + this.screen.bytes,
      pictureMs: milliseconds,
      cut: this.wasCut,
    };
  }

  /** Runs an export, and keeps for `stats` whether its detail was cut. */
  async exporting(make: (onCut: () => void) => Promise<Blob>, onCut?: () => void): Promise<Blob> {
    let cut = false;
    const file = await make(() => (cut = true));
    this.wasCut = cut;
    if (cut) onCut?.();
    return file;
  }

  show(wanted: Request): void {
    const request = within(this.renderer.gpu.maxSide, wanted);
    if (request.pixelRatio !== this.request?.pixelRatio) this.walked = undefined;
    [this.request, this.stage] = [request, 'requested'];
    this.outdated.abort();
    this.screen.follow(request);
    if (!this.running) void this.run();
  }

  /** What is on the canvas, as a data URL. A canvas can be read only in the task that drew on it. */
  still(): string | undefined {
    const { canvas, three } = this.renderer.gpu;
    this.screen.present();
    const url = canvas.toDataURL();
    // The context knows of its loss before the event comes.
    return three.getContext().isContextLost() ? undefined : url;
  }

  /** Takes back the last request if nothing has been drawn yet, and says whether it did. */
  withdraw(): boolean {
    if (this.screen.images.length) return false;
    this.stage = 'finished';
    this.outdated.abort();
    return true;
  }

  dispose(reason: unknown): void {
    this.forget();
    this.renderer.gpu.dispose(reason);
  }

  /** Lets go of all that the GPU held. */
  private forget(): void {
    this.renderer.release();
    this.screen.forget();
    this.stage = 'requested';
    this.changed.emit();
  }

  private reach(stage: 'shown' | 'finished', request: Request): void {
    if (request === this.request) this.stage = stage;
  }

  private async run(): Promise<void> {
    this.running = true;
    // Requests made in one go are painted as one.
    await Promise.resolve();
    while (!this.isFinished && !this.isLost) {
      const request = this.request!;
      const { signal } = (this.outdated = new AbortController());
      try {
        this.failure = undefined;
        await this.paint(request, signal);
        this.reach('shown', request);
        this.changed.emit();
        if (!request.moving) await this.warmUp.run(this.renderer, request.pixelRatio, signal);
        this.renderer.buffers.keepOnly(request.model.family);
        this.reach('finished', request);
      } catch (error) {
        // The event that reports a lost context comes a little after the loss.
        if (error instanceof ContextLost) await delay(50, signal);
        else if (!signal.aborted) {
          [this.failure, this.stage] = [error, 'finished'];
          this.failed.emit(error);
        }
      }
      this.progress = undefined;
      this.changed.emit();
    }
    this.running = false;
  }

  /*
   *                  a job of one slice            a job of more
   *     at rest      sharp                         a draft, if it is long; then sharp
   *     moving       the last list, moved;         a draft;
   *                  rest, walk, sharp             rest, walk, sharp
   *
   * A newer request ends it in the walk, at the rest, or between slices.
   */
  private async paint(request: Request, outdated: AbortSignal): Promise<void> {
    const [{ model, viewport, moving }, { renderer, drafter }] = [request, this];
    const last = moving && this.walked?.list.model === model ? this.walked : undefined;
    const moved = last && (await movedJob(last, viewport));
    const spare = last ? SPARE * Math.max(viewport.width, viewport.height) : 0;
    if (moving && !moved && this.isWalkSlow)
      await this.showMeanwhile(drafter.draft(request), request, outdated);

    this.began = performance.now();
    const job = moved ?? (await this.draftedIfLate(this.walk(request, spare, outdated), request, outdated));
    const slices = renderer.slicesFor(job);
    if (!moving) drafter.expect(slices);
    if (slices > (moving ? 1 : LONG_WAIT))
      await this.showMeanwhile(drafter.draft(request), request, outdated);
    else if (moved) await this.showMeanwhile(this.screen.draw('sharp', job), request, outdated);
    await this.finish(
      moved ? await this.walk(request, spare, outdated) : job,
      slices > 1 ? outdated : undefined,
    );
  }

  private async walk(
    { model, viewport, pixelRatio, moving }: Request,
    spare: number,
    outdated: AbortSignal,
  ): Promise<DrawJob> {
    const began = performance.now();
    // In a drag every request is soon outdated. With nothing shown for it, a walk gets a little time, or none might end.
    const signal = moving && !this.isShown ? after(outdated, SLOW_WALK_MS) : outdated;
    try {
      const options = { spare, signal, isFinal: true, prefersLines: this.renderer.throughput.isQuick };
      return (this.walked = await jobOf(model, viewport, penFor(model, pixelRatio), options));
    } finally {
      this.isWalkSlow = performance.now() - began >= SLOW_WALK_MS || (this.isWalkSlow && signal.aborted);
    }
  }

  private async draftedIfLate(
    walking: Promise<DrawJob>,
    request: Request,
    outdated: AbortSignal,
  ): Promise<DrawJob> {
    const job = await Promise.race([walking, delay(LONG_WALK_MS, outdated)]);
    if (job || outdated.aborted) return walking;
    this.drafter.expect(LONG_WAIT);
    await this.drafter.draft(request);
    return walking;
  }

  /** Shows an image that will do for now, and waits for the view to rest. */
  private async showMeanwhile(
    drawing: Promise<unknown>,
    request: Request,
    outdated: AbortSignal,
  ): Promise<void> {
    await drawing;
    this.reach('shown', request);
    this.changed.emit();
    if (request.moving) await rest(outdated);
    outdated.throwIfAborted();
    this.began = performance.now();
  }

  /** Draws the sharp image. With a signal it is a long one, which reports its progress. */
  private async finish(job: DrawJob, signal?: AbortSignal): Promise<void> {
    const onProgress = (share: number): void => {
      this.progress = share;
      this.changed.emit();
    };
    const drawn = await this.screen.draw('sharp', job, signal && { signal, onProgress });
    const { model } = job.list;
    this.screen.dropDraft();
    this.wasCut = drawn.cut;
    this.result = { model, ...drawn, milliseconds: performance.now() - this.began };
  }
}
