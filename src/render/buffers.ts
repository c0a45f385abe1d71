import type { Lod } from '../engine/geometry/lines';
import { impostorBufferOf, type ImpostorBuffer } from './impostor-buffer';
import { lineBufferOf, type LineBuffer } from './line-buffer';
import type { Throughput } from './throughput';

/** Past the first, the buffers that were used longest ago are freed. Those that an image is drawn from stay, up to the second. */
export const MAX_BYTES = 16 * 2 ** 20;
const MAX_PINNED_BYTES = 384 * 2 ** 20;

/** A lod on the GPU. */
export type Buffer = LineBuffer | ImpostorBuffer;

/** `cut` says that lines are missing. */
type Held = Buffer & { readonly cut: boolean; family: string };

/** The buffers on the GPU. Each is uploaded once and never rewritten. After a lost context, it is made again. */
export class Buffers {
  uploads = 0;
  bytes = 0;
  /** When the latest was made. Until then, a slice that needs it waits for the CPU and not the GPU. */
  madeAt = 0;
  /** For each image that is shown or being drawn, the ids of its lods. */
  readonly pinned = new Map<object, Set<string>>();
  private readonly held = new Map<string, Held>();

  /** `send` must upload a buffer at once. */
  constructor(
    private readonly send: (buffer: Buffer) => void,
    private readonly throughput?: Throughput,
  ) {}

  peek(lod: Lod): Held | undefined {
    return this.held.get(lod.id);
  }

  /** Uploads a lod if need be, and marks it as just used by a family of models. */
  of<Own extends Buffer = LineBuffer>(lod: Lod, family: string): Own {
    const buffer = this.held.get(lod.id) ?? this.upload(lod, family);
    this.held.delete(lod.id);
    this.held.set(lod.id, buffer);
    buffer.family = family;
    return buffer as Buffer as Own;
  }

  /** Frees the buffers of every family but this one. */
  keepOnly(family?: string): void {
    this.free((buffer) => buffer.family !== family);
    this.makeRoom(0);
  }

  private upload(lod: Lod, family: string): Held {
    let cut = false;
    const onCut = (): void => void (cut = true);
    const buffer = lod.impostor
      ? impostorBufferOf(lod.impostor(onCut))
      : lineBufferOf(lod.lines(onCut), this.throughput?.isQuick, lod.drawnAs === 'shapes');
    this.send(buffer);
    this.makeRoom(buffer.bytes);
    this.bytes += buffer.bytes;
    this.uploads++;
    this.madeAt = performance.now();
    return { ...buffer, cut, family };
  }

  private makeRoom(bytes: number): void {
    const pins = [...this.pinned.values()];
    const limitFor = (id: string): number => (pins.some((ids) => ids.has(id)) ? MAX_PINNED_BYTES : MAX_BYTES);
    this.free((_, id) => this.bytes + bytes > limitFor(id));
  }

  private free(isUnwanted: (buffer: Held, id: string) => boolean): void {
    for (const [id, buffer] of this.held) {
      if (!isUnwanted(buffer, id)) continue;
      buffer.geometry.dispose();
      if ('texture' in buffer) buffer.texture.dispose();
      this.held.delete(id);
      this.bytes -= buffer.bytes;
    }
  }
}
