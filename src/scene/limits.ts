import { clamp } from '../math/scalar';
import { formatCount } from './errors';

/** Past one of these, input is refused at once with a message that names it. */
export const LIMITS = {
  depth: 5000,
  lsystemDepth: 500,
  steps: 1e15,
  /** Of a sum that is taken step by step. Each takes 8 bytes. */
  summedSteps: 1e7,
  /** A sum's steps are held as floats. */
  stepLength: 1e20,
  smallestView: 1e-300,
  largestView: 1e303,
  /** The farthest that a curve may reach from its start, so that a view can still frame it. */
  extent: 1e300,
  generatorSegments: 256,
  initiatorPoints: 1024,
  expressionLength: 2000,
  /** Logarithms, exponentials and powers in one generator. */
  powers: 1000,
  /** All that a curve's expressions may cost to check, in square roots of 100 digits: about two seconds. */
  arithmetic: 30_000,
  sceneBytes: 2 ** 20,
  fractintBytes: 5 * 2 ** 20,
  collectionBytes: 64 * 2 ** 20,
  lsystemSymbols: 20_000,
  plantRules: 1000,
  /** Of a plant's word. It may have four times as many parameters. */
  modules: 6_000_000,
  /** Modules and parameters written, and rules tried, in all the levels of one plant. */
  rewriting: 400_000_000,
  title: 200,
  caption: 200,
  /** Of levels side by side. */
  figureDepth: 11,
  colors: 64,
  flakes: 5000,
  segments: 2 ** 25,
  imageSide: 32_768,
  videoSide: 4096,
  videoSeconds: 600,
  /** In all its frames. */
  gifPixels: 400e6,
  /** Browsers slow down a frame of under two hundredths of a second. */
  gifFps: 50,
  svgSegments: 4_000_000,
  csvSegments: 2 ** 22,
} as const;

/** Why there can be no such GIF, if there cannot. */
export function gifRefusal({
  width,
  height,
  seconds,
  fps,
}: Record<'width' | 'height' | 'seconds' | 'fps', number>): string | undefined {
  const count = Math.max(1, Math.round(seconds * fps));
  if (fps > LIMITS.gifFps)
    return `A GIF may have up to ${LIMITS.gifFps} frames a second, not ${fps}. Take fewer, or save a video`;
  if (count * width * height > LIMITS.gifPixels)
    return `A GIF may hold ${LIMITS.gifPixels / 1e6} million pixels in all, not ${formatCount(count)} frames of ${formatCount(width)} × ${formatCount(height)}. Make it smaller or shorter, or save a video`;
}

/** A video's bits a second. At 0.3 for each pixel, fine lines get about three times what a film needs. */
export const bitrateOf = ({ width, height, fps }: Record<'width' | 'height' | 'fps', number>): number =>
  Math.round(clamp(0.3 * width * height * fps, 4e6, 80e6));
