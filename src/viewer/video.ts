import { modelOf, prepare } from '../curves/common/builder';
import { Cache } from '../curves/common/cache';
import { timelineOf } from '../curves/common/timeline';
import type { Model } from '../engine/view/model';
import { wholeViewport } from '../engine/view/viewport';
import type { Container, Film } from '../export/video';
import { renderBands, type BandOptions } from '../render/bands';
import { penFor } from '../render/pen';
import type { Renderer } from '../render/renderer';
import { Targets } from '../render/targets';
import { formatCount } from '../scene/errors';
import { read } from '../scene/fields';
import { LIMITS } from '../scene/limits';
import { fpsField, secondsField } from '../scene/page';
import { fittedAt } from '../scene/scene';
import { fitted, offsetOf, shorterSide, type Size, type View } from '../scene/view';
import { zoomBetween } from '../scene/zoom';
import { layOut, type Snapshot } from './exports';
import { lettered } from './lettering';
import type { VideoOptions as PublicOptions } from './types';

export interface VideoOptions extends PublicOptions, Pick<BandOptions, 'onCut'> {
  container?: Container;
  /** Set for a file that plays over and over. */
  repeats?: boolean;
}

/** What to show in one of a video's frames. */
type Script = (index: number, count: number) => Promise<{ model: Model; view: View }>;

const shareAt = (index: number, count: number): number => (count > 1 ? index / (count - 1) : 1);

/** The share of a repeating film that shows the finished curve. */
const REST = 1 / 5;

/** The rest lies on both sides of the join, so that the first frame, which is the file's still, is the finished curve. */
const repeatingShareAt = (index: number, count: number): number =>
  index ? Math.min(1, index / ((1 - REST) * count)) : 1;

function zoomScript({ model, scene: { view } }: Snapshot, size: Size): Script {
  const whole = fitted(model.framing(view.rotation), size);
  // It starts far enough out to see its target, wherever that is.
  const [x, y] = offsetOf(view, whole);
  const beyond = 2.1 * shorterSide(size) * Math.max(Math.abs(x) / size.width, Math.abs(y) / size.height);
  const from = { ...whole, size: whole.size * Math.max(1, beyond) };
  return async (index, count) => ({ model, view: zoomBetween(from, view, shareAt(index, count)) });
}

/** One that ends is fitted whole into the video, and so is a period of a loop. Any other runs in real time. */
function animationScript({ scene, fit }: Snapshot, { fps, repeats, signal }: VideoOptions): Script {
  const [{ duration, endless, loops }, cache] = [timelineOf(scene), new Cache()];
  const { time: start, speed = 1 } = scene.animation!;
  const script: Script = async (index, count) => {
    const time = endless
      ? start + index * (loops ? duration / count : speed / fps)
      : (repeats ? repeatingShareAt : shareAt)(index, count) * duration;
    const moment = {
      ...scene,
      ...(fit && fittedAt(scene.view.rotation)),
      animation: { ...scene.animation!, time },
    };
    await prepare(moment, cache, signal);
    const model = modelOf(moment, cache);
    // An L-system's first levels may draw nothing.
    if (repeats && !endless && time < duration && model.curve.tree.root.count() === 0n)
      return script(index + 1, count);
    return { model, view: fit?.(model.framing(scene.view.rotation)) ?? scene.view };
  };
  return script;
}

function frameCount({ width, height, seconds, fps }: VideoOptions): number {
  read(secondsField, seconds, 'seconds');
  read(fpsField, fps, 'fps');
  if (width * height > LIMITS.videoSide * 2160 || Math.max(width, height) > LIMITS.videoSide)
    throw new Error(`A video may be up to 4K, not ${formatCount(width)} × ${formatCount(height)}`);
  return Math.max(1, Math.round(seconds * fps));
}

/** The frames of a video, each drawn when it is asked for. */
export function filmOf(renderer: Renderer, snapshot: Snapshot, options: VideoOptions): Film {
  const { fps, container, signal, onProgress, onCut } = options;
  const { pixelRatio } = layOut(snapshot, options);
  const count = frameCount(options);
  // H.264 takes only even sides.
  const [width, height] = [options.width, options.height].map((side) =>
    container === 'webm' ? side : side + (side % 2),
  );
  const pen = penFor(renderer.drawable(snapshot.model), pixelRatio, options.lineWidth);
  const script = snapshot.scene.animation
    ? animationScript(snapshot, options)
    : zoomScript(snapshot, { width, height });

  async function* frames(): AsyncGenerator<Uint8Array> {
    const [pixels, targets] = [new Uint8Array(4 * width * height), new Targets()];
    try {
      for (let index = 0; index < count; index++) {
        const { model, view } = await script(index, count);
        const [drawn, viewport] = [renderer.drawable(model), wholeViewport(view, { width, height })];
        let end = 0;
        const bands = renderBands(renderer, drawn, viewport, pen, { signal, onCut }, targets);
        for await (const band of lettered(bands, model, viewport, viewport)) {
          pixels.set(band, end);
          end += band.length;
        }
        yield pixels;
        onProgress?.((index + 1) / count);
        signal?.throwIfAborted();
      }
    } finally {
      renderer.free(targets);
    }
  }

  return { frames: frames(), count, width, height, fps, container };
}

export async function videoOf(renderer: Renderer, snapshot: Snapshot, options: VideoOptions): Promise<Blob> {
  const film = filmOf(renderer, snapshot, options);
  // WebKitGTK crashes in WebCodecs unless something has started its media framework first.
  document.createElement('video').canPlayType('video/mp4');
  // The encoder is large, so it is fetched on first use.
  const { encodeVideo } = await import('../export/video');
  return encodeVideo(film);
}
