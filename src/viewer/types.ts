import type { Scene, SceneInput } from '../scene/scene';

export interface PngOptions {
  width: number;
  height: number;
  /** In output pixels. Left out, lines scale with the picture. */
  lineWidth?: number;
  transparent?: boolean;
  signal?: AbortSignal;
  /** Gets the share that is done, from 0 to 1. */
  onProgress?(share: number): void;
}

export interface SvgOptions extends Pick<PngOptions, 'width' | 'height' | 'lineWidth' | 'transparent'> {
  /** Draws each stretch of line once, in few strokes, with a layer for each colour. */
  plotter?: boolean;
}

export interface VideoOptions extends Omit<PngOptions, 'transparent'> {
  seconds: number;
  fps: number;
}

export interface Stats {
  /** Segments drawn in the last finished picture. */
  segments: number;
  /** Vertex buffers uploaded so far. */
  uploads: number;
  /** Bytes held on the GPU, in buffers and render targets. */
  gpuBytes: number;
  /** Milliseconds that the last finished picture took to draw. */
  pictureMs: number;
  /** Whether detail was cut from the last finished picture, PNG, video or GIF, whichever was last. */
  cut: boolean;
}

/** What other programs may rely on. */
export interface FractalineViewer {
  /** Shows a scene. Rejects on a bad one, and the old picture stays. */
  load(scene: SceneInput): Promise<void>;
  /** The current scene, with its current view. */
  scene(): Scene;
  /** Resolves once the GPU has drawn the finished picture; for an animation, its current frame. */
  settled(): Promise<void>;
  stats(): Stats;
  /**
   * For a point in CSS pixels from the canvas's top left, the nearest segment within a few pixels, counted from 0, and
   * the nearest point on it. Undefined over empty ground, and for a limit curve, a snowfall or levels side by side.
   */
  pick(x: number, y: number): Promise<{ segment: bigint; x: number; y: number } | undefined>;
  /** A PNG with the view's centre and size. */
  exportPng(options: PngOptions): Promise<Blob>;
  exportSvg(options: SvgOptions): Promise<Blob>;
  /** The scene's animation, or else a zoom from the whole curve to the view. MP4, or WebM where there is no H.264. */
  exportVideo(options: VideoOptions): Promise<Blob>;
  /** Frees GPU memory and listeners, and removes the canvas. */
  dispose(): void;
}
