import type { Model } from '../engine/view/model';
import { wholeViewport, type Viewport } from '../engine/view/viewport';
import { encodePng } from '../export/png';
import type { SvgOptions as EncoderOptions } from '../export/svg';
import { renderBands, type BandOptions } from '../render/bands';
import { penFor } from '../render/pen';
import type { Renderer } from '../render/renderer';
import { read } from '../scene/fields';
import { checkImageSize, lineWidthField, lineWidthIn } from '../scene/page';
import { seenIn, type Scene } from '../scene/scene';
import { fitted, shorterSide, type Frame, type Framing, type Size, type View } from '../scene/view';
import { lettered } from './lettering';
import type { PngOptions } from './types';

export interface ImageOptions extends PngOptions, Pick<BandOptions, 'onCut'> {
  dpi?: number;
  /** Draws only this part of the image. */
  part?: Frame;
}

export type SvgOptions = ImageOptions & Omit<EncoderOptions, 'scene' | 'lineWidth'>;

/** A scene as it was seen, which no later change can reach. */
export interface Snapshot {
  readonly scene: Scene & { view: View };
  readonly model: Model;
  /** The canvas that it was seen in, in CSS pixels. */
  readonly canvas: Size;
  /** Set if its view is a fitted one. */
  fit?(framing: Framing): View;
}

/** A scene, as it would be seen on a canvas of this size. */
export function snapshotOf(
  scene: Scene,
  canvas: Size,
  model: Model,
  fit = (framing: Framing): View => fitted(framing, canvas),
): Snapshot {
  const view = scene.view ?? fit(model.framing(scene.fit?.rotation));
  return { scene: seenIn(scene, view), model, canvas, fit: scene.view ? undefined : fit };
}

export function layOut(
  { scene, model, canvas }: Snapshot,
  options: ImageOptions,
): { viewport: Viewport; lineWidth: number; pixelRatio: number } {
  checkImageSize(options);
  read(lineWidthField, options.lineWidth, 'lineWidth');
  const whole = wholeViewport(scene.view, options);
  const pixelRatio = shorterSide(options) / shorterSide(canvas);
  const lineWidth = lineWidthIn(options, model.lineWidth, canvas);
  return { viewport: { ...whole, ...options.part }, lineWidth, pixelRatio };
}

export async function pngOf(renderer: Renderer, snapshot: Snapshot, options: ImageOptions): Promise<Blob> {
  const { viewport, pixelRatio } = layOut(snapshot, options);
  const model = renderer.drawable(snapshot.model);
  const bands = renderBands(renderer, model, viewport, penFor(model, pixelRatio, options.lineWidth), options);
  return encodePng(lettered(bands, model, viewport, options, options.transparent), {
    ...options,
    ...options.part,
    scene: snapshot.scene,
  });
}

export async function svgOf(snapshot: Snapshot, options: SvgOptions): Promise<Blob> {
  const { viewport, lineWidth } = layOut(snapshot, options);
  const { encodeSvg } = await import('../export/svg');
  return encodeSvg(snapshot.model, viewport, { ...options, lineWidth, scene: snapshot.scene });
}
