import { planGif, type Gif } from '../export/gif';
import { clamp } from '../math/scalar';
import type { Renderer } from '../render/renderer';
import { gifRefusal } from '../scene/limits';
import type { Snapshot } from './exports';
import { filmOf, type VideoOptions } from './video';

const SAMPLE_FRAMES = 8;

/** Draws a few frames of a video, for the palette and the likely size of its GIF. */
export async function gifOf(renderer: Renderer, snapshot: Snapshot, options: VideoOptions): Promise<Gif> {
  const refusal = gifRefusal(options);
  if (refusal) throw new Error(refusal);
  // Like a WebM, it may have odd sides.
  const whole = { ...options, container: 'webm', repeats: true } as const;
  const seconds = Math.min(options.seconds, SAMPLE_FRAMES);
  const few = { seconds, fps: clamp(SAMPLE_FRAMES / seconds, 1, options.fps), onProgress: undefined };
  return planGif(filmOf(renderer, snapshot, whole), filmOf(renderer, snapshot, { ...whole, ...few }), {
    grows: snapshot.scene.animation?.type === 'trace',
    signal: options.signal,
  });
}
