import {
  Color,
  LinearSRGBColorSpace,
  OrthographicCamera,
  WebGLRenderer,
  type Object3D,
  type Texture,
  type WebGLRenderTarget,
} from 'three';
import { parseColor } from '../math/color';
import type { Box, Size } from '../scene/view';
import type { Material } from './materials';
import { Timer } from './timer';

const NO_WEBGL =
  'Fractaline draws with WebGL 2, which this browser does not offer. ' +
  'Turn on hardware acceleration in its settings, or try a current Chrome, Firefox or Safari.';

const NO_MEMORY =
  'The graphics card ran out of memory. Close other tabs or programs, and load the page again';

export class ContextLost extends Error {
  constructor() {
    super('The graphics card was reset while the picture was being drawn. Try again');
  }
}

function enableFloats(gl: WebGL2RenderingContext): Gpu['floatBits'] {
  if (gl.getExtension('EXT_color_buffer_float')) return gl.getExtension('EXT_float_blend') ? 32 : 16;
  return gl.getExtension('EXT_color_buffer_half_float') ? 16 : 0;
}

function shaderError(gl: WebGL2RenderingContext, program: WebGLProgram, shaders: WebGLShader[]): Error {
  const broken = shaders.find((shader) => !gl.getShaderParameter(shader, gl.COMPILE_STATUS));
  const log = broken ? gl.getShaderInfoLog(broken) : gl.getProgramInfoLog(program);
  const cause = log?.match(/[^\n\0]+/)?.[0] ?? 'its driver gave no reason';
  return new Error(`The graphics card could not ${broken ? 'compile' : 'link'} a shader: ${cause}`);
}

/**
 * The WebGL context, and the one camera. GL fails in silence, and a question stalls it, so it is asked only about what
 * is new: a program, a target or a buffer. A bad program or target fails each drawing that needs it.
 */
export class Gpu {
  readonly three: WebGLRenderer;
  /** Aborts when the context is lost, and with it everything that the GPU held. */
  life = new AbortController();
  /** How many bits the floats have that it can add light into. */
  floatBits: 32 | 16 | 0;
  /** Gives the context back, and asks for it again. A context that is lost hands out no extension. */
  readonly lender: WEBGL_lose_context | null;
  private readonly gl: WebGL2RenderingContext;
  private readonly timer = new Timer();
  private readonly camera = new OrthographicCamera(0, 1, 1, 0, -1, 1);
  private readonly brokenPrograms = new WeakMap<WebGLProgram, Error>();
  private completeTargets = new WeakSet<WebGLRenderTarget>();
  private readonly newTargets = new Set<WebGLRenderTarget>();
  /** Fails every drawing: after running out of memory, there is no telling which buffers are whole. */
  private fault?: Error;
  /** Whether something was allocated since GL was last asked about its memory. */
  private hasAllocated = false;
  private fences = 0;
  /** How many programs there were when it last finished. */
  private programs = 0;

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
    this.lender = context.getExtension('WEBGL_lose_context');
    this.floatBits = enableFloats(context);
    this.three = new WebGLRenderer({ canvas, context });
    this.three.autoClear = false;
    // Sorting would ask geometries for bounds that only the shaders know.
    this.three.sortObjects = false;
    // Colours are sRGB bytes from palette to file, so three must convert nothing.
    this.three.outputColorSpace = LinearSRGBColorSpace;
    this.three.debug.onShaderError = (_, program, ...shaders) =>
      void this.brokenPrograms.set(program, shaderError(context, program, shaders));

    const lost = (): void => {
      this.life.abort(new ContextLost());
      listener.lost();
    };
    const restored = (): void => {
      this.life = new AbortController();
      this.completeTargets = new WeakSet();
      this.newTargets.clear();
      this.fault = undefined;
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

  /** Whether it has a new program or target to set up, which can take far longer than to draw. */
  get isSettingUp(): boolean {
    return this.newTargets.size > 0 || this.three.info.programs!.length > this.programs;
  }

  /** Pans and zooms the camera so that a box of the draw list fills the target. */
  look(box: Box): void {
    Object.assign(this.camera, box).updateProjectionMatrix();
  }

  /** Fills a target, or with `null` the canvas, with a colour or with nothing. */
  clear(target: WebGLRenderTarget | null, color?: string): void {
    const [red, green, blue] = parseColor(color ?? '#000');
    this.bind(target);
    this.three.setClearColor(new Color(red / 255, green / 255, blue / 255), color ? 1 : 0);
    this.three.state.buffers.depth.setClear(0);
    this.three.clear(true, !!target?.depthBuffer, false);
  }

  draw(object: Object3D & { material: Material }, target: WebGLRenderTarget | null): void {
    const { width, height }: Size = target ?? this.canvas;
    object.material.set({ targetSize: [width, height] });
    object.frustumCulled = false;
    this.bind(target);
    const { memory } = this.three.info;
    const held = memory.geometries + memory.textures;
    this.three.render(object, this.camera);
    this.hasAllocated ||= memory.geometries + memory.textures > held;

    const { currentProgram } = this.three.properties.get(object.material) as {
      currentProgram?: { program: WebGLProgram };
    };
    const error = currentProgram && this.brokenPrograms.get(currentProgram.program);
    if (error && target) throw error;
    // The canvas is also drawn on between drawings, where nobody would catch an error.
    this.fault ??= error;
  }

  upload(texture: Texture): void {
    this.three.initTexture(texture);
    this.hasAllocated = true;
  }

  /** Resolves once the GPU has done all that it was given. The page runs on meanwhile. `before` is an earlier such wait. */
  async finished(before?: Promise<void>): Promise<void> {
    const { gl, life } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    this.fences++;
    try {
      await before;
      for (;;) {
        this.check(life);
        if (gl.getSyncParameter(fence!, gl.SYNC_STATUS) === gl.SIGNALED) break;
        await this.timer.tick();
      }
    } finally {
      this.fences--;
      gl.deleteSync(fence);
    }
    if (!this.fences) this.programs = this.three.info.programs!.length;
    // With no other work under way, the question does not wait.
    if ((this.hasAllocated || this.newTargets.size) && !this.fences) this.checkAllocations();
  }

  /** Copies a target's pixels, bottom row first. Call it after `finished`, and it does not wait. */
  read(target: WebGLRenderTarget, pixels: Uint8Array): void {
    this.three.readRenderTargetPixels(target, 0, 0, target.width, target.height, pixels);
    this.checkAllocations();
  }

  /** Drawings under way fail with `reason`. */
  dispose(reason: unknown): void {
    this.life.abort(reason);
    this.timer.dispose();
    this.three.dispose();
    if (!this.gl.isContextLost()) this.three.forceContextLoss();
  }

  private bind(target: WebGLRenderTarget | null): void {
    this.three.setRenderTarget(target);
    if (!target || this.completeTargets.has(target)) return;
    this.newTargets.add(target);
    // A target is disposed of when its size changes, too.
    target.addEventListener('dispose', this.forgetTarget);
  }

  private readonly forgetTarget = ({ target }: { target: WebGLRenderTarget }): void => {
    this.completeTargets.delete(target);
    this.newTargets.delete(target);
  };

  private checkAllocations(): void {
    const { gl } = this;
    this.hasAllocated = false;
    for (let error; !this.fault && (error = gl.getError());)
      if (error === gl.OUT_OF_MEMORY) this.fault = new Error(NO_MEMORY);
    this.check(this.life);
    for (const target of this.newTargets) {
      this.three.setRenderTarget(target);
      const status = gl.checkFramebufferStatus(gl.FRAMEBUFFER);
      if (status !== gl.FRAMEBUFFER_COMPLETE)
        throw new Error(
          `The graphics card cannot draw into an image of ${target.width} × ${target.height}: its framebuffer is incomplete (0x${status.toString(16)})`,
        );
      this.newTargets.delete(target);
      this.completeTargets.add(target);
    }
  }

  /** The context knows of its loss before the event comes. */
  private check({ signal }: AbortController): void {
    signal.throwIfAborted();
    if (this.gl.isContextLost()) throw new ContextLost();
    if (this.fault) throw this.fault;
  }
}
