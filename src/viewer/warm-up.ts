import { modelOf } from '../curves/common/builder';
import { wholeViewport } from '../engine/view/viewport';
import { jobOf, type DrawJob } from '../render/job';
import { penFor } from '../render/pen';
import type { Renderer } from '../render/renderer';
import { Targets } from '../render/targets';
import { checkScene } from '../scene/scene';

const SIZE = { width: 40, height: 40 };
const VIEW = { x: '0.55', y: '-0.3' };

/** Between them they use the shaders of the usual pictures: hairlines, strokes, both, and light's lines and impostors. */
const SCENES = [
  { curve: { type: 'dragon' }, view: { ...VIEW, size: 2 } },
  { curve: { type: 'dragon', depth: 2 }, view: { ...VIEW, size: 2 } },
  { curve: { type: 'generator', turns: [45, -90], kinds: ['plain', 'fixed'] }, view: { ...VIEW, size: 2 } },
  { curve: { type: 'dragon', depth: 2 }, view: { ...VIEW, size: 2 }, style: { shading: 'light' } },
  { curve: { type: 'generator', turns: [48, -96] }, view: { ...VIEW, size: 1 }, style: { shading: 'light' } },
];

/** The CPU takes about this long to merge or cull a line, in milliseconds. */
const CPU_PER_LINE = 50e-6;
/** Each trial spares a slow GPU the next. */
const TRIAL_LINES = [30_000, 125_000, 500_000];
/** The wait for any drawing, however small. */
const LATENCY_MS = 12;

function jobFor(
  renderer: Renderer,
  given: object,
  pixelRatio: number,
  signal: AbortSignal,
): Promise<DrawJob> {
  const scene = checkScene({ version: 1, ...given });
  const model = renderer.drawable(modelOf(scene));
  return jobOf(model, wholeViewport(scene.view!, SIZE), penFor(model, pixelRatio), { signal });
}

/** Slices can only hint at it, since the GPU draws one while the CPU makes the next. So this draws one buffer over and over. */
async function isQuick(
  renderer: Renderer,
  targets: Targets,
  job: DrawJob,
  signal: AbortSignal,
): Promise<boolean> {
  const [layer] = job.list.layers;
  for (const lines of TRIAL_LINES) {
    const instances = Array(Math.ceil(lines / layer.instances[0].lod.segments)).fill(layer.instances[0]);
    const began = performance.now();
    await renderer.draw({ ...job, list: { ...job.list, layers: [{ ...layer, instances }] } }, targets, {
      signal,
    });
    if (performance.now() - began > LATENCY_MS + CPU_PER_LINE * lines) return false;
  }
  return true;
}

/**
 * Draws a few tiny pictures out of sight, so that the next real one finds its shaders ready. To link them would not be
 * enough: drivers finish a shader when they first draw with it. Then it tries the speed of a GPU that seems quick.
 */
export class WarmUp {
  private readonly left = [...SCENES];

  /** Goes on from where it was last aborted. */
  async run(renderer: Renderer, pixelRatio: number, signal: AbortSignal): Promise<void> {
    const targets = new Targets();
    try {
      for (; this.left.length; this.left.shift())
        await renderer.draw(await jobFor(renderer, this.left[0], pixelRatio, signal), targets, { signal });
      const { throughput } = renderer;
      if (throughput.isQuick || throughput.budget < TRIAL_LINES.at(-1)!) return;
      throughput.isQuick = await isQuick(
        renderer,
        targets,
        await jobFor(renderer, SCENES[0], pixelRatio, signal),
        signal,
      );
    } catch (error) {
      // A picture that needs a broken shader will say so itself.
      if (signal.aborted) throw error;
      this.left.length = 0;
    } finally {
      renderer.free(targets);
    }
  }
}
