import type { Model } from '../engine/view/model';
import { sum } from '../math/scalar';
import { pause } from '../math/task';
import { Buffers } from './buffers';
import { fillCost } from './cost';
import type { Gpu } from './gpu';
import { ImpostorDrawer } from './impostors';
import { ink } from './ink';
import type { DrawJob } from './job';
import { light } from './light';
import { LineDrawer } from './lines';
import { Materials } from './materials';
import { Passes } from './passes';
import type { Pen } from './pen';
import type { Shading, Tools } from './shading';
import type { Targets } from './targets';
import { Throughput } from './throughput';
import type { TileDraw, Work } from './tile-draw';
import { tilesOf, type Tile } from './tiles';

const SHADINGS: Record<Pen['shading'], Shading> = { ink, light };

/** The images that a job takes, in turn, each with its tiles. */
const stepsOf = (job: DrawJob, { maxSide }: Gpu): { job: DrawJob; tiles: Tile[] }[] =>
  [job.stencil ?? [], job].flat().map((job) => ({ job, tiles: tilesOf(job, maxSide) }));

export interface DrawOptions {
  readonly signal?: AbortSignal;
  readonly transparent?: boolean;
  onProgress?(share: number): void;
  /** Called once `targets.image` may be drawn from. For a job of one slice, that is before the GPU has finished. */
  onImage?(): void;
}

export interface Drawn {
  readonly segments: number;
  /** Whether detail was left out. */
  readonly cut: boolean;
}

/** Turns jobs into images, for the screen and for files alike. */
export class Renderer implements Tools {
  readonly materials = new Materials();
  readonly throughput = new Throughput();
  readonly buffers: Buffers = new Buffers(
    (buffer) => ('texture' in buffer ? this.impostors.upload(buffer) : this.lines.upload(buffer)),
    this.throughput,
  );
  readonly passes: Passes;
  readonly lines: LineDrawer;
  readonly impostors: ImpostorDrawer;

  constructor(readonly gpu: Gpu) {
    this.lines = new LineDrawer(gpu, this.materials, this.buffers, this.throughput);
    this.impostors = new ImpostorDrawer(gpu, this.materials, this.buffers, this.throughput);
    this.passes = new Passes(gpu, this.materials, this.throughput);
  }

  /** About how many slices a job will take. */
  slicesFor(job: DrawJob): number {
    return this.totalCost(stepsOf(job, this.gpu)) / this.throughput.budget;
  }

  /**
   * Draws a job into `targets.image` a slice at a time, so that the page runs on and a newer job can take over.
   * Resolves when the GPU has finished.
   */
  async draw(job: DrawJob, targets: Targets, options: DrawOptions = {}): Promise<Drawn> {
    const { gpu, throughput } = this;
    const { life } = gpu;
    const check = (): void => {
      life.signal.throwIfAborted();
      options.signal?.throwIfAborted();
    };
    const steps = stepsOf(job, gpu);
    const expected = this.totalCost(steps);
    const drawn = new Map<number, Drawn>();
    let [cost, done, began] = [0, 0, performance.now()];
    let inFlight = Promise.resolve();

    // The next slice is sent while the GPU works on the last, and so the CPU makes buffers while the GPU draws others.
    const endSlice = async (): Promise<void> => {
      const [before, sent, { madeAt }] = [inFlight, cost, this.buffers];
      inFlight = gpu.finished(before).then(() => {
        throughput.record(sent, performance.now() - Math.max(began, madeAt));
        began = performance.now();
      });
      inFlight.catch(() => {});
      [done, cost] = [done + cost, 0];
      await before;
      options.onProgress?.(Math.min(1, done / expected) || 0);
    };

    check();
    targets.keepFor(job);
    const batches = steps.flatMap(({ tiles }) => tiles.flatMap(({ batches }) => batches));
    this.buffers.pinned.set(targets, new Set(batches.map(({ lod }) => lod.id)));
    for (const { job: step, tiles } of steps) {
      const transparent = step !== job || !!options.transparent;
      drawn.clear();
      targets.nextImage.setSize(job.viewport.width, job.viewport.height);
      gpu.clear(targets.nextImage, transparent ? undefined : job.list.model.background);
      for (const tile of tiles)
        for (const call of this.drawTile({ job: step, tile, targets, transparent }, drawn)) {
          if ((cost += call) >= throughput.budget) await endSlice();
          await pause();
          check();
        }
      if (step !== job) targets.keepAsStencil();
    }
    // A frame that shows unfinished work can hold the page until the GPU has done it.
    if (done || gpu.isSettingUp) await endSlice().then(() => inFlight);
    check();
    targets.swap();
    options.onImage?.();
    await endSlice();
    await inFlight;
    const instances = [...drawn.values()];
    return {
      segments: sum(instances.map(({ segments }) => segments)),
      cut: job.list.cut || instances.some(({ cut }) => cut),
    };
  }

  /** Lets go of an image's targets, and of its hold on its buffers. */
  free(targets: Targets): void {
    targets.dispose();
    this.buffers.pinned.delete(targets);
  }

  /** Forgets what the GPU held. */
  release(): void {
    this.buffers.keepOnly(undefined);
    this.materials.palettes.free();
  }

  /** The model in ink, if this GPU cannot draw it in light. */
  drawable(model: Model): Model {
    return model.light && !this.gpu.floatBits ? { ...model, light: undefined } : model;
  }

  /** Notes in `drawn` what the instance of each rank holds. */
  private *drawTile(draw: TileDraw, drawn: Map<number, Drawn>): Work {
    const { job, tile } = draw;
    if (job.list.outline) yield* this.passes.fill(draw);
    else draw.targets.uncover();
    if (tile.batches.length) yield* SHADINGS[job.pen.shading].draw(this, draw);
    for (const { lod, instances } of tile.batches)
      for (const { rank } of instances)
        drawn.set(rank, this.buffers.peek(lod) ?? { segments: lod.segments, cut: false });
  }

  private totalCost(steps: ReturnType<typeof stepsOf>): number {
    return sum(steps.flatMap(({ job, tiles }) => tiles.map((tile) => this.costOf(job, tile))));
  }

  private costOf(job: DrawJob, tile: Tile): number {
    const [{ list, pen }, { batches, grid }] = [job, tile];
    const uploads = sum(batches.map(({ lod }) => (this.buffers.peek(lod) ? 0 : lod.segments)));
    const fill = list.outline
      ? fillCost(list.outline, (grid.width * grid.height) / pen.supersampling ** 2)
      : 0;
    return uploads + fill + SHADINGS[pen.shading].costOf(job, tile);
  }
}
