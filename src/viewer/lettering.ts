import {
  FONT,
  groupAttributes,
  letteringOf,
  textAttributes,
  widthOf,
  type PlacedLabel,
} from '../engine/view/lettering';
import type { Model } from '../engine/view/model';
import type { Viewport } from '../engine/view/viewport';
import { parseColor } from '../math/color';
import type { Size, View } from '../scene/view';

export function svgElement(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** A model's texts on the screen. They lie over the canvas, and are in the page only while there are some. */
export class Overlay {
  private svg?: SVGElement;

  constructor(private readonly canvas: HTMLCanvasElement) {}

  show(model: Model, view: View, { width, height }: Size): void {
    this.remove();
    const lettering = letteringOf(model, view, { width, height });
    if (!lettering) return;
    const { labels, band, caption } = lettering;
    const texts = (some: readonly PlacedLabel[]): SVGElement[] =>
      some.map((label) => svgElement('text', textAttributes(label), label.text));
    const ground = svgElement('rect', { y: band, width, height: height - band, fill: model.background });
    this.svg = svgElement(
      'svg',
      { width, height, ...groupAttributes(lettering) },
      ...texts(labels),
      ground,
      ...texts(caption),
    );
    // With no offsets it stays where it would have been, which is where the canvas is.
    this.svg.style.cssText = 'position:absolute;z-index:0;display:block;pointer-events:none';
    this.canvas.before(this.svg);
  }

  remove(): void {
    this.svg?.remove();
    this.svg = undefined;
  }
}

/** A 2D canvas of this side is within every browser's limits. */
const TILE = 2048;

/** Lays text over some RGBA pixels, which are not premultiplied. They are an area of an image. */
function write(
  pixels: Uint8Array,
  area: Size & { left: number; top: number },
  labels: readonly PlacedLabel[],
  color: string,
): void {
  const ink = parseColor(color);
  const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
  for (const { text, x, y, size, isBold, degrees } of labels) {
    const across = size * (widthOf(text) + 1) * 0.75;
    const up = degrees ? across : 1.5 * size;
    const right = Math.min(area.width, Math.ceil(x + across - area.left));
    const bottom = Math.min(area.height, Math.ceil(y + up - area.top));
    for (let top = Math.max(0, Math.floor(y - up - area.top)); top < bottom; top += TILE)
      for (let left = Math.max(0, Math.floor(x - across - area.left)); left < right; left += TILE) {
        const width = (context.canvas.width = Math.min(TILE, right - left));
        const height = (context.canvas.height = Math.min(TILE, bottom - top));
        context.font = `${isBold ? 'bold ' : ''}${size}px ${FONT}`;
        context.textAlign = 'center';
        context.translate(x - area.left - left, y - area.top - top);
        context.rotate((-degrees * Math.PI) / 180);
        context.fillText(text, 0, 0);
        const { data } = context.getImageData(0, 0, width, height);
        for (let at = 0; at < width * height; at++) {
          const cover = data[4 * at + 3] / 255;
          if (!cover) continue;
          const to = 4 * ((top + Math.floor(at / width)) * area.width + left + (at % width));
          const under = (pixels[to + 3] / 255) * (1 - cover);
          for (let channel = 0; channel < 3; channel++)
            pixels[to + channel] =
              0.5 + (ink[channel] * cover + pixels[to + channel] * under) / (cover + under);
          pixels[to + 3] = 0.5 + 255 * (cover + under);
        }
      }
  }
}

/** Bands of RGBA rows with a model's texts on them. `viewport` may be a part of the `whole` image. */
export async function* lettered(
  bands: AsyncIterable<Uint8Array>,
  model: Model,
  viewport: Viewport,
  whole: Size,
  transparent?: boolean,
): AsyncGenerator<Uint8Array> {
  const lettering = letteringOf(model, viewport.view, whole);
  if (!lettering) return yield* bands;
  const { width, offset } = viewport;
  const left = (whole.width - width) / 2 + offset[0];
  let top = (whole.height - viewport.height) / 2 - offset[1];
  const [ground] = new Uint32Array(Uint8Array.from([...parseColor(model.background), 255]).buffer);
  for await (const band of bands) {
    const area = { left, top, width, height: band.length / 4 / width };
    write(band, area, lettering.labels, lettering.color);
    new Uint32Array(band.buffer, band.byteOffset, band.length / 4).fill(
      transparent ? 0 : ground,
      Math.max(0, lettering.band - top) * width,
    );
    write(band, area, lettering.caption, lettering.color);
    top += area.height;
    yield band;
  }
}
