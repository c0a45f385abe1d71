import { readdirSync, readFileSync } from 'node:fs';
import { Resvg } from '@resvg/resvg-js';
import { PNG } from 'pngjs';

export const INK = { background: '#ffffff', colors: ['#000000'], lineWidth: 1 };

export const decodePng = (bytes) => PNG.sync.read(Buffer.from(bytes));

/** Draws an SVG with a renderer that is not a browser's. */
export function drawSvg(svg, width) {
  const image = new Resvg(svg, {
    fitTo: { mode: 'width', value: width },
    dpi: 96,
    font: { loadSystemFonts: false },
  }).render();
  return { width: image.width, height: image.height, data: image.pixels };
}

export const pixelAt = ({ data, width }, x, y) => [
  ...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 4),
];

const grey = ({ data, width }, x, y) => data[4 * (y * width + x) + 1];

function shareNear(image, other) {
  let [ink, matched] = [0, 0];
  for (let y = 2; y < image.height - 2; y++)
    for (let x = 2; x < image.width - 2; x++) {
      if (grey(image, x, y) >= 160) continue;
      ink++;
      if ([-1, 0, 1].some((dy) => [-1, 0, 1].some((dx) => grey(other, x + dx, y + dy) < 224))) matched++;
    }
  return ink && matched / ink;
}

/** The lesser share of either image's ink that has ink of the other within a pixel. 0 if either is blank. */
export const agreement = (a, b) => Math.min(shareNear(a, b), shareNear(b, a));

/** The area of a dark-on-white image's ink, its box and its centre of mass. */
export function inkOf(image) {
  const ink = { area: 0, left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity, x: 0, y: 0 };
  for (let y = 0; y < image.height; y++)
    for (let x = 0; x < image.width; x++) {
      const darkness = 1 - grey(image, x, y) / 255;
      ink.area += darkness;
      ink.x += darkness * (x + 0.5);
      ink.y += darkness * (y + 0.5);
      if (darkness < 0.2) continue;
      [ink.left, ink.right] = [Math.min(ink.left, x), Math.max(ink.right, x + 1)];
      [ink.top, ink.bottom] = [Math.min(ink.top, y), Math.max(ink.bottom, y + 1)];
    }
  return { ...ink, x: ink.x / ink.area, y: ink.y / ink.area };
}

/** The share of pixels in which some channel differs by more than `slack`. */
export function shareDiffering(a, b, slack = 0) {
  if (a.width !== b.width || a.height !== b.height) return 1;
  const gap = (at) => Math.abs(a.data[at] - b.data[at]);
  let differing = 0;
  for (let i = 0; i < a.data.length; i += 4)
    if (Math.max(gap(i), gap(i + 1), gap(i + 2)) > slack) differing++;
  return differing / (a.width * a.height);
}

export function crop(image, left, top, width, height) {
  const part = new PNG({ width, height });
  PNG.bitblt(image, part, left, top, width, height, 0, 0);
  return part;
}

const folder = new URL('../reference/pictures/', import.meta.url);
export const REFERENCE_PICTURES = readdirSync(folder)
  .filter((file) => file.endsWith('.json'))
  .map((file) => ({
    name: file.replace('.json', ''),
    scene: JSON.parse(readFileSync(new URL(file, folder), 'utf8')),
    mask: () => decodePng(readFileSync(new URL(file.replace('.json', '.png'), folder))),
  }));

/** For each pixel, mostly ink or mostly paper, that lies on the wrong side of the pen's edge: by how much. */
export const edgeErrors = ({ data }, distances, lineWidth) =>
  distances
    .map((distance, i) => (distance - lineWidth / 2) * (data[4 * i + 1] < 128 ? 1 : -1))
    .filter((error) => error > 0);

export const greysOf = ({ data }) => new Float64Array(data.length / 4).map((_, i) => data[4 * i + 1]);

export const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

/** Spearman's, between an image's greys and some counts, both blurred 3×3, over the pixels with a count. */
export function rankCorrelation(image, counts) {
  const { width } = image;
  const near = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => row * width + column));
  const touched = [...counts.keys()].filter((at) => counts[at]);
  const [a, b] = [greysOf(image), counts].map((values) => {
    const blurred = touched.map((at) => near.reduce((total, step) => total + (values[at + step] ?? 0), 0));
    const sorted = Float64Array.from(blurred).sort();
    const [first, last] = [new Map(), new Map()];
    sorted.forEach((value, rank) => (last.set(value, rank), first.has(value) || first.set(value, rank)));
    return blurred.map((value) => (first.get(value) + last.get(value) - touched.length + 1) / 2);
  });
  const dot = (u, v) => u.reduce((total, value, i) => total + value * v[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

const LINEAR = Float64Array.from({ length: 256 }, (_, code) =>
  code <= 10 ? code / 255 / 12.92 : ((code / 255 + 0.055) / 1.055) ** 2.4,
);

/** How far each pixel's luminance lies from the ground's, which is the first pixel's, in linear light. */
export function lightOf({ data }) {
  const at = (i) => 0.2126 * LINEAR[data[i]] + 0.7152 * LINEAR[data[i + 1]] + 0.0722 * LINEAR[data[i + 2]];
  const light = new Float64Array(data.length / 4);
  for (let i = 0; i < light.length; i++) light[i] = Math.abs(at(4 * i) - at(0));
  return light;
}

/** The means of squares of this side, in rows of `width`. */
export function reduced(values, width, side) {
  const means = new Float64Array(values.length / side ** 2);
  for (let i = 0; i < values.length; i++)
    means[((i / width / side) | 0) * (width / side) + (((i % width) / side) | 0)] += values[i] / side ** 2;
  return means;
}

/** Pearson's. */
export function correlation(a, b) {
  const [meanA, meanB] = [meanOf(a), meanOf(b)];
  let [aa, ab, bb] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    aa += (a[i] - meanA) ** 2;
    ab += (a[i] - meanA) * (b[i] - meanB);
    bb += (b[i] - meanB) ** 2;
  }
  return ab / Math.sqrt(aa * bb);
}

/** The correlation of an image's greys with log(1 + 2·count/median), once a 5×5 box blur is taken from each. */
export function detailOf(image, counts) {
  const lit = counts.filter(Boolean).sort();
  const [a, b] = [greysOf(image), counts.map((count) => Math.log1p((2 * count) / lit[lit.length >> 1]))].map(
    (values) => {
      const blurred = [1, image.width].reduce((from, step) => {
        const to = from.slice();
        for (let i = 2 * step; i < to.length - 2 * step; i++)
          to[i] = (from[i - 2 * step] + from[i - step] + from[i] + from[i + step] + from[i + 2 * step]) / 5;
        return to;
      }, values);
      return values.map((value, i) => value - blurred[i]);
    },
  );
  return Math.abs(correlation(a, b));
}

/** The share of some light that is over `reach` pixels, along either axis, from every pixel with a count. */
export function shareAway(light, counts, width, reach) {
  const near = [1, width].reduce((from, step) => {
    const to = new Uint8Array(from.length);
    for (let i = 0; i < from.length; i++)
      if (from[i]) for (let by = -reach; by <= reach; by++) to[i + by * step] = 1;
    return to;
  }, counts);
  return light.reduce((away, value, i) => (near[i] ? away : away + value), 0) / light.length / meanOf(light);
}
