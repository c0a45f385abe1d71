import {
  Color,
  LinearSRGBColorSpace,
  OrthographicCamera,
  WebGLRenderer,
  type Object3D,
  type WebGLRenderTarget,
} from 'three';
import { parseColor } from '../math/color';
import type { Box, Size } from '../scene/view';
import type { Material } from './materials';
import { Timer } from './timer';

const NO_WEBGL =
  'Fractaline draws with WebGL 2, which this browser does not offer. ' +
  'Turn on hardware acceleration in its settings, or try a current Chrome, Firefox or Safari.';

export class ContextLost extends Error {
  constructor() {
    super('The graphics card was reset while the picture was being drawn. Try again');
  }
}

function enableFloats(gl: WebGL2RenderingContext): Gpu['floatBits'] {
  if (gl.getExtension('EXT_color_buffer_float')) return gl.getExtension('EXT_float_blend') ? 32 : 16;
  return gl.getExtension('EXT_color_buffer_half_float') ? 16 : 0;
}

/** The WebGL context, and the one camera. */
export class Gpu {
  readonly three: WebGLRenderer;
  /** Aborts when the context is lost, and with it everything that the GPU held. */
  life = new AbortController();
  /** How many bits the floats have that it can add light into. */
  floatBits: 32 | 16 | 0;
  private readonly gl: WebGL2RenderingContext;
  private readonly timer = new Timer();
  private readonly camera = new OrthographicCamera(0, 1, 1, 0, -1, 1);

  constructor(
    readonly canvas: HTMLCanvasElement,
    listener: { lost(): void; restored(): void },
    signal: AbortSignal,
  ) {
    const context = canvas.getContext('webgl2', {
      antialias: false,
      depth: false,
      powerPreference: 'high-performance',
    });
    if (!context) throw new Error(NO_WEBGL);
    this.gl = context;
    this.floatBits = enableFloats(context);
    this.three = new WebGLRenderer({ canvas, context });
    this.three.autoClear = false;
    // Sorting would ask geometries for bounds that only the shaders know.
    this.three.sortObjects = false;
    // Colours are sRGB bytes from palette to file, so three must convert nothing.
    this.three.outputColorSpace = LinearSRGBColorSpace;

    const lost = (): void => {
      this.life.abort(new ContextLost());
      listener.lost();
    };
    const restored = (): void => {
      this.life = new AbortController();
      this.floatBits = enableFloats(context);
      listener.restored();
    };
    canvas.addEventListener('webglcontextlost', lost, { signal });
    canvas.addEventListener('webglcontextrestored', restored, { signal });
  }

  /** The longest side that a target can have. */
  get maxSide(): number {
    return this.three.capabilities.maxTextureSize;
  }

  /** Pans and zooms the camera so that a box of the draw list fills the target. */
  look(box: Box): void {
    Object.assign(this.camera, box).updateProjectionMatrix();
  }

  /** Fills a target, or with `null` the canvas, with a colour or with nothing. */
  clear(target: WebGLRenderTarget | null, color?: string): void {
    const [red, green, blue] = parseColor(color ?? '#000');
    this.three.setRenderTarget(target);
    this.three.setClearColor(new Color(red / 255, green / 255, blue / 255), color ? 1 : 0);
    this.three.state.buffers.depth.setClear(0);
    this.three.clear(true, !!target?.depthBuffer, false);
  }

  draw(object: Object3D & { material: Material }, target: WebGLRenderTarget | null): void {
    const { width, height }: Size = target ?? this.canvas;
    object.material.set({ targetSize: [width, height] });
    object.frustumCulled = false;
    this.three.setRenderTarget(target);
    this.three.render(object, this.camera);
  }

  /** Resolves once the GPU has done all that it was given. The page runs on meanwhile. `before` is an earlier such wait. */
  async finished(before?: Promise<void>): Promise<void> {
    const { gl, life } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    await before;
    for (;;) {
      this.check(life);
      if (gl.getSyncParameter(fence!, gl.SYNC_STATUS) === gl.SIGNALED) return gl.deleteSync(fence);
      await this.timer.tick();
    }
  }

  /** Copies a target's pixels, bottom row first. Call it after `finished`, and it does not wait. */
  read(target: WebGLRenderTarget, pixels: Uint8Array): void {
    this.three.readRenderTargetPixels(target, 0, 0, target.width, target.height, pixels);
    this.check(this.life);
  }

  /** Drawings under way fail with `reason`. */
  dispose(reason: unknown): void {
    this.life.abort(reason);
    this.timer.dispose();
    this.three.dispose();
    if (!this.gl.isContextLost()) this.three.forceContextLoss();
  }

  /** The context knows of its loss before the event comes. */
  private check({ signal }: AbortController): void {
    signal.throwIfAborted();
    if (this.gl.isContextLost()) throw new ContextLost();
  }
}
