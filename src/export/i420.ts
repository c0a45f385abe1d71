import type { Size } from '../scene/view';

// BT.709's shares of luma.
const RED = 0.2126;
const BLUE = 0.0722;
const GREEN = 1 - RED - BLUE;
// The limited range: luma has 219 steps from 16, and chroma 224 round 128.
const LUMA = 219 / 255;
const CHROMA = 224 / 255;

/** RGBA as a plane of luma, and two of chroma at half the resolution. Left to a browser, the range would be full. */
export function toI420(rgba: Uint8Array, { width, height }: Size): Uint8Array {
  const columns = Math.ceil(width / 2);
  const quarter = columns * Math.ceil(height / 2);
  const planes = new Uint8Array(width * height + 2 * quarter);
  for (let block = 0; block < quarter; block++) {
    const left = 2 * (block % columns);
    const top = 2 * Math.floor(block / columns);
    let blue = 0;
    let red = 0;
    for (let corner = 0; corner < 4; corner++) {
      const at = Math.min(top + (corner >> 1), height - 1) * width + Math.min(left + (corner & 1), width - 1);
      const luma = RED * rgba[4 * at] + GREEN * rgba[4 * at + 1] + BLUE * rgba[4 * at + 2];
      planes[at] = 16.5 + LUMA * luma;
      blue += rgba[4 * at + 2] - luma;
      red += rgba[4 * at] - luma;
    }
    planes[width * height + block] = 128.5 + (CHROMA * blue) / (8 * (1 - BLUE));
    planes[width * height + quarter + block] = 128.5 + (CHROMA * red) / (8 * (1 - RED));
  }
  return planes;
}
