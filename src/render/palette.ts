import { DataTexture } from 'three';
import type { Layer } from '../engine/view/model';
import { paintsOf } from '../engine/view/paints';
import { gradient } from '../math/color';
import { weakMemo } from '../math/memo';
import { sum } from '../math/scalar';

export const PALETTE_SIZE = 1024;
const KEPT = 4;

/** The first and last entries of a layer in the palette, which the layers share equally. */
export function entriesOf(layer: Layer, layers: readonly Layer[]): [number, number] {
  const each = Math.floor(PALETTE_SIZE / layers.length);
  const first = layers.indexOf(layer) * each;
  return [first, first + each - 1];
}

/** The top layer's entries from its first colour to its last, without a loop's way back. */
export function openEntriesOf(layers: readonly Layer[]): [number, number] {
  const top = layers.at(-1)!;
  const [first, last] = entriesOf(top, layers);
  return [first, top.blend === 'loop' ? last - (last - first) / top.colors.length : last];
}

/** Red, green and blue in linear light, from 0 to 1, with the gamma of 2 that light uses. */
export const meanColorOf = weakMemo(({ colors, blend }: Layer): number[] => {
  const colorAt = gradient(colors, blend);
  const samples = Array.from({ length: 64 }, (_, i) => colorAt((i + 0.5) / 64));
  return [0, 1, 2].map(
    (channel) => sum(samples.map((color) => (color[channel] / 255) ** 2)) / samples.length,
  );
});

/** Textures of the last few sets of colours. */
export class Palettes {
  private readonly held = new Map<string, DataTexture>();

  of(layers: readonly Layer[]): DataTexture {
    const key = layers
      .map(({ colors, blend, pens, shapes, leaf }) => `${colors} ${blend} ${pens} ${shapes && leaf}`)
      .join(' ');
    if (!this.held.has(key)) {
      if (this.held.size >= KEPT) this.free();
      const bytes = new Uint8Array(4 * PALETTE_SIZE);
      for (const layer of layers) {
        const [first, last] = entriesOf(layer, layers);
        const colorAt = layer.pens ? gradient(layer.pens, 'bands') : gradient(layer.colors, layer.blend);
        const paints = layer.shapes && paintsOf(layer);
        for (let i = first; i <= last; i++)
          bytes.set(paints?.[i] ?? colorAt((i - first) / (last - first)), 4 * i);
      }
      this.held.set(key, Object.assign(new DataTexture(bytes, PALETTE_SIZE, 1), { needsUpdate: true }));
    }
    return this.held.get(key)!;
  }

  free(): void {
    for (const texture of this.held.values()) texture.dispose();
    this.held.clear();
  }
}
