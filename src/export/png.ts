import { crc32 } from '../math/crc';
import { pause } from '../math/task';
import { MM_PER_INCH } from '../scene/page';
import { embeddedJson, type Scene } from '../scene/scene';
import type { Size } from '../scene/view';

const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);
/** The keyword, then: not compressed, no method, no language, no translation. */
const SCENE_HEAD = 'Fractaline scene\0\0\0\0\0';
const WRITE_BYTES = 2 ** 18;

type Bytes = Uint8Array<ArrayBuffer>;
const encode = (text: string): Bytes => new TextEncoder().encode(text);

function chunk(type: string, data: ArrayLike<number>): Bytes {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(encode(type), 4);
  bytes.set(data, 8);
  view.setUint32(data.length + 8, crc32(bytes.subarray(4, -4)));
  return bytes;
}

const uint32 = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

/** Eight bits a channel, RGBA, not interlaced. */
const IHDR = ({ width, height }: Size): Bytes =>
  chunk('IHDR', [...uint32(width), ...uint32(height), 8, 6, 0, 0, 0]);
const sRGB = (): Bytes => chunk('sRGB', [0]);
const iTXt = (scene: Scene): Bytes => chunk('iTXt', encode(SCENE_HEAD + embeddedJson(scene)));

function pHYs(dpi: number): Bytes {
  const perMetre = uint32(Math.round((dpi * 1000) / MM_PER_INCH));
  return chunk('pHYs', [...perMetre, ...perMetre, 1]);
}

/** Puts filter type 0 before each row: on line art, the others only make larger files. */
async function* scanlines(
  bands: AsyncIterable<Uint8Array>,
  width: number,
  signal?: AbortSignal,
): AsyncGenerator<Bytes> {
  const rowBytes = 4 * width;
  const step = Math.ceil(WRITE_BYTES / rowBytes) * rowBytes;
  for await (const band of bands)
    for (let at = 0; at < band.length; at += step) {
      const rows = Math.min(step, band.length - at) / rowBytes;
      const lines = new Uint8Array(rows * (rowBytes + 1));
      for (let row = 0; row < rows; row++)
        lines.set(band.subarray(at + row * rowBytes, at + (row + 1) * rowBytes), row * (rowBytes + 1) + 1);
      yield lines;
      await pause(signal);
    }
}

/** Encodes bands of RGBA rows as they come, so that only the compressed file is ever held whole. */
export async function encodePng(
  bands: AsyncIterable<Uint8Array>,
  { scene, dpi, signal, ...size }: Size & { scene: Scene; dpi?: number; signal?: AbortSignal },
): Promise<Blob> {
  const chunks = [SIGNATURE, IHDR(size), sRGB(), ...(dpi ? [pHYs(dpi)] : []), iTXt(scene)];
  const deflate = new CompressionStream('deflate');
  const collected = deflate.readable.pipeTo(
    new WritableStream<Bytes>({ write: (data) => void chunks.push(chunk('IDAT', data)) }),
  );
  const writer = deflate.writable.getWriter();
  try {
    for await (const lines of scanlines(bands, size.width, signal)) await writer.write(lines);
  } finally {
    await Promise.all([writer.close(), collected]);
  }
  return new Blob([...chunks, chunk('IEND', [])], { type: 'image/png' });
}

export const isPng = (bytes: Uint8Array): boolean => SIGNATURE.every((byte, i) => bytes[i] === byte);

/** The JSON text of the scene in a PNG. */
export function sceneInPng(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = (from: number, to: number): string => new TextDecoder().decode(bytes.subarray(from, to));
  for (let at = SIGNATURE.length; at + 12 <= bytes.length;) {
    const end = at + 8 + view.getUint32(at);
    if (end + 4 > bytes.length) break;
    const type = text(at + 4, at + 8);
    if (type === 'IEND')
      throw new Error(
        'This PNG holds no scene: it was not saved by Fractaline, or another program removed it',
      );
    if (type === 'iTXt' && text(at + 8, at + 8 + SCENE_HEAD.length) === SCENE_HEAD) {
      if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) break;
      return text(at + 8 + SCENE_HEAD.length, end);
    }
    at = end + 4;
  }
  throw new Error('This PNG is damaged or cut short, and its scene cannot be read');
}
