import { modelOf, prepare, preparing } from '../curves/common/builder';
import { Cache } from '../curves/common/cache';
import type { Model } from '../engine/view/model';
import { pause } from '../math/task';
import type { Scene } from '../scene/scene';

/** This much is done at once, so that most scenes are shown or refused at once too. */
const QUICK_MS = 30;

/** Turns scenes into models. Long work leaves the page alive, and gives way to the next scene. */
export class Modeller {
  /** The share that is done, while there is long work. */
  progress?: number;
  readonly cache = new Cache();
  private wanted = new AbortController();

  /** `onChange` hears when long work begins, advances and ends. */
  constructor(private readonly onChange: () => void) {}

  /** Calls `take` or `refuse`, at once if it can, unless another scene is taken first. A refusal at once lets earlier work go on. */
  async build(scene: Scene, take: (model: Model) => void, refuse: (fault: unknown) => void): Promise<void> {
    // What is done at once counts towards the picture's first slice.
    void pause();
    let model: Model;
    let signal: AbortSignal | undefined;
    try {
      if (!this.isPrepared(scene)) {
        this.stop();
        signal = (this.wanted = new AbortController()).signal;
        this.report(0);
        await prepare(
          scene,
          this.cache,
          signal,
          (share) => share >= this.progress! + 0.01 && this.report(share),
        );
        signal.throwIfAborted();
      }
      model = modelOf(scene, this.cache);
    } catch (fault) {
      if (signal?.aborted) return;
      if (signal) this.stop();
      queueMicrotask(this.onChange);
      return refuse(fault);
    }
    this.stop();
    take(model);
  }

  stop(): void {
    this.wanted.abort();
    this.progress = undefined;
  }

  private isPrepared(scene: Scene): boolean {
    const work = preparing(scene, this.cache);
    for (const end = performance.now() + QUICK_MS; performance.now() < end;)
      if (work.next().done) return true;
    return false;
  }

  private report(share: number): void {
    this.progress = share;
    this.onChange();
  }
}
