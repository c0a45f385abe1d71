import {
  canEncodeVideo,
  Mp4OutputFormat,
  Output,
  StreamTarget,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
  type StreamTargetChunk,
  type VideoCodec,
} from 'mediabunny';
import { bitrateOf } from '../scene/limits';
import type { Size } from '../scene/view';
import { toI420 } from './i420';

export type Container = 'mp4' | 'webm';
/** Takes a part of a file. Parts come in order, but for a few small ones that go back to fill in sizes and an index. */
export type Write = (bytes: Uint8Array<ArrayBuffer>, position: number) => Promise<void> | void;

export interface Film extends Size {
  /** RGBA. Each is taken before the next is asked for. */
  readonly frames: AsyncIterable<Uint8Array>;
  readonly count: number;
  readonly fps: number;
  /** Left out, it is MP4 if the browser has H.264 for this size, and otherwise WebM. */
  readonly container?: Container;
}

const CODECS: Record<Container, VideoCodec[]> = { mp4: ['avc', 'vp9', 'av1'], webm: ['vp9', 'vp8', 'av1'] };
/** Many players take any video to be this, whatever it says. */
const BT709 = { primaries: 'bt709', transfer: 'bt709', matrix: 'bt709', fullRange: false } as const;

/** Encodes frames and writes them as they come, holding only a few. Resolves with the file's type. */
export async function writeVideo(
  { frames, count, width, height, fps, container }: Film,
  write: Write,
): Promise<string> {
  const bitrate = bitrateOf({ width, height, fps });
  const can = (codec: VideoCodec): Promise<boolean> =>
    canEncodeVideo(codec, { width, height, bitrate, frameRate: fps });
  container ??= (await can('avc')) ? 'mp4' : 'webm';
  const able = await Promise.all(CODECS[container].map(can));
  const codec = CODECS[container].find((_, i) => able[i]);
  if (!codec)
    throw new Error(
      `This browser cannot encode a video of ${width} × ${height}. That takes WebCodecs, in a page served over HTTPS or from localhost`,
    );

  // With room kept for its index at the start, an MP4 plays before all of it is fetched.
  const format = container === 'mp4' ? new Mp4OutputFormat({ fastStart: 'reserve' }) : new WebMOutputFormat();
  const parts = new WritableStream<StreamTargetChunk>({
    write: ({ data, position }) => write(data, position),
  });
  const output = new Output({ format, target: new StreamTarget(parts) });
  const source = new VideoSampleSource({ codec, bitrate });
  output.addVideoTrack(source, { frameRate: fps, maximumPacketCount: count });
  await output.start();
  try {
    let index = 0;
    for await (const pixels of frames) {
      const timing = { timestamp: index++ / fps, duration: 1 / fps };
      const sample = new VideoSample(toI420(pixels, { width, height }), {
        format: 'I420',
        colorSpace: BT709,
        codedWidth: width,
        codedHeight: height,
        ...timing,
      });
      await source.add(sample).finally(() => sample.close());
    }
    await output.finalize();
  } catch (error) {
    // Cancelling fails too if writing did, and would hide the cause.
    await output.cancel().catch(() => {});
    throw error;
  }
  return format.mimeType;
}

/** A video as a blob. Chromium keeps one that is read from a stream on disk, and one made of parts in memory. */
export async function encodeVideo(film: Film): Promise<Blob> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const writer = writable.getWriter();
  const stored = new Response(readable).blob().catch((cause: unknown) => {
    throw new Error(
      'The browser has no room for this video. Free some disk space, leave private browsing, or make it shorter',
      { cause },
    );
  });
  const patches: { position: number; bytes: Uint8Array<ArrayBuffer> }[] = [];
  let size = 0;
  const write: Write = async (bytes, position) => {
    const [behind, ahead] = [bytes.slice(0, size - position), bytes.subarray(size - position)];
    if (behind.length) patches.push({ position, bytes: behind });
    size += ahead.length;
    if (ahead.length) await Promise.race([stored, writer.write(ahead).catch(() => stored)]);
  };
  const written = writeVideo(film, write).finally(() => writer.close().catch(() => {}));
  const [type, blob] = await Promise.all([written, stored]);
  return patches.reduce(
    (file, { position, bytes }) =>
      new Blob([file.slice(0, position), bytes, file.slice(position + bytes.length)], { type }),
    blob.slice(0, size, type),
  );
}
