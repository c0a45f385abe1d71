import {
  DataTexture,
  FloatType,
  HalfFloatType,
  IntType,
  NearestFilter,
  RedFormat,
  RedIntegerFormat,
  WebGLRenderTarget,
} from 'three';
import { sum } from '../math/scalar';
import type { Size } from '../scene/view';
import type { DrawJob } from './job';

const UNFILTERED = { minFilter: NearestFilter, magFilter: NearestFilter };
const INTEGERS = { ...UNFILTERED, type: IntType, format: RedIntegerFormat };

/** Where light is summed, and two targets for the passes after that. */
export interface LightTargets {
  readonly sums: WebGLRenderTarget;
  readonly spread: readonly [WebGLRenderTarget, WebGLRenderTarget];
}

const area = ({ width, height }: Size): number => width * height;

function free(target: WebGLRenderTarget): void {
  target.dispose();
  target.setSize(1, 1);
}

/** What one drawing needs to itself. The image outlasts the next drawing's start. */
export class Targets {
  /** Hairlines and strokes are drawn here, and passes go back and forth between it and `dilated`. */
  readonly lines = new WebGLRenderTarget(1, 1, INTEGERS);
  readonly dilated = new WebGLRenderTarget(1, 1, {
    ...INTEGERS,
    depthBuffer: false,
  });
  /** How much of each pixel of a tile the fill covers. */
  covered = new DataTexture(new Uint8Array(1), 1, 1, RedFormat);
  private light?: LightTargets;
  private wasDilated = false;
  private images = [0, 1, 2].map(() => new WebGLRenderTarget(1, 1, { depthBuffer: false }));

  /** The last finished image. */
  get image(): WebGLRenderTarget {
    return this.images[0];
  }

  /** Where tiles are put until all are there. */
  get nextImage(): WebGLRenderTarget {
    return this.images[1];
  }

  /** The ink through which light is drawn. */
  get stencil(): WebGLRenderTarget {
    return this.images[2];
  }

  get bytes(): number {
    const { sums, spread = [] } = this.light ?? {};
    const floats = sums
      ? (sums.texture.type === FloatType ? 16 : 8) * (2 * area(sums) + sum(spread.map(area)))
      : 0;
    return (
      floats + 8 * area(this.lines) + 4 * sum([this.dilated, ...this.images].map(area)) + area(this.covered)
    );
  }

  /** Frees the targets that a job has no use for. */
  keepFor({ pen, stencil, list }: Partial<DrawJob>): void {
    if (pen?.shading !== 'ink' && !stencil) [this.lines, this.dilated].forEach(free);
    if (!stencil) free(this.stencil);
    if (this.light && list?.layers.every(({ instances }) => instances.every(({ lod }) => lod.cell)))
      free(this.light.sums);
    if (pen?.shading === 'light' || !this.light) return;
    [this.light.sums, ...this.light.spread].forEach(free);
    this.light = undefined;
  }

  /** `dilated`, as large as `lines`. An image that never asks for it frees it. */
  forDilation(): WebGLRenderTarget {
    this.wasDilated = true;
    this.dilated.setSize(this.lines.width, this.lines.height);
    return this.dilated;
  }

  forLight(bits: number): LightTargets {
    if (this.light) return this.light;
    const floats = (count: number): WebGLRenderTarget =>
      new WebGLRenderTarget(1, 1, {
        ...UNFILTERED,
        type: bits === 32 ? FloatType : HalfFloatType,
        depthBuffer: false,
        count,
      });
    return (this.light = { sums: floats(2), spread: [floats(1), floats(1)] });
  }

  /** The bytes must last until the next draw. */
  cover(bytes: Uint8Array, { width, height }: Size): void {
    if (width !== this.covered.width || height !== this.covered.height) {
      this.covered.dispose();
      this.covered = new DataTexture(bytes, width, height, RedFormat);
    }
    this.covered.image.data = bytes;
    this.covered.needsUpdate = true;
  }

  uncover(): void {
    if (area(this.covered) > 1) this.cover(new Uint8Array(1), { width: 1, height: 1 });
  }

  swap(): void {
    if (!this.wasDilated) free(this.dilated);
    this.wasDilated = false;
    this.images = [this.nextImage, this.image, this.stencil];
    this.nextImage.setSize(this.image.width, this.image.height);
  }

  keepAsStencil(): void {
    this.images = [this.image, this.stencil, this.nextImage];
  }

  /** Frees them all. They can be used again. */
  dispose(): void {
    this.uncover();
    this.covered.dispose();
    this.keepFor({});
    this.images.forEach(free);
  }
}
