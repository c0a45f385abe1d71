import {
  CustomBlending,
  DoubleSide,
  GLSL3,
  GreaterEqualDepth,
  NoBlending,
  OneFactor,
  RawShaderMaterial,
} from 'three';
import dilateFragment from '../../shaders/dilate.frag?raw';
import discFragment from '../../shaders/disc.frag?raw';
import dither from '../../shaders/dither.glsl?raw';
import tonemapFragment from '../../shaders/tonemap.frag?raw';
import reconstructFragment from '../../shaders/reconstruct.frag?raw';
import backdropFragment from '../../shaders/backdrop.frag?raw';
import backdrop from '../../shaders/backdrop.glsl?raw';
import hairlineFragment from '../../shaders/hairline.frag?raw';
import hairlineVertex from '../../shaders/hairline.vert?raw';
import impostorFragment from '../../shaders/impostor.frag?raw';
import impostorVertex from '../../shaders/impostor.vert?raw';
import instance from '../../shaders/instance.glsl?raw';
import key from '../../shaders/key.glsl?raw';
import lightFragment from '../../shaders/light.frag?raw';
import lightVertex from '../../shaders/light.vert?raw';
import nib from '../../shaders/nib.glsl?raw';
import presentFragment from '../../shaders/present.frag?raw';
import presentVertex from '../../shaders/present.vert?raw';
import rectangleVertex from '../../shaders/rectangle.vert?raw';
import resolveFragment from '../../shaders/resolve.frag?raw';
import strokeFragment from '../../shaders/stroke.frag?raw';
import strokeVertex from '../../shaders/stroke.vert?raw';
import palette from '../../shaders/palette.glsl?raw';
import tonemap from '../../shaders/tonemap.glsl?raw';
import { FOLDS } from '../engine/view/coloring';
import { DOT_SPACING } from '../engine/view/model';
import { memo } from '../math/memo';
import { PALETTE_SIZE, Palettes } from './palette';

/** WebGL 2 promises 256 uniform vectors. An instance takes two, and a rectangle one. */
export const MAX_INSTANCES = 96;
export const MAX_RECTANGLES = 192;

const DEFINES = {
  MAX_INSTANCES,
  MAX_RECTANGLES,
  PALETTE_SIZE,
  FOLDS,
  DOT_SPACING,
  // Light is summed this many times smaller, so that half floats hold a weight that is past the palette curve's end.
  HEADROOM: 64,
};

/** Those that a pair declares, but for the camera's, which three.js sets. */
const uniformsIn = (parts: string[]): string[] =>
  [...parts.join('\n').matchAll(/^uniform [\w ]+ (\w+)/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== 'projectionMatrix');

/** A shader pair. Its uniforms are set by name, just before each draw. */
export class Material extends RawShaderMaterial {
  constructor(
    vertex: string[],
    fragment: string[],
    { keepsGreatest = false, adds = false, defines = {} } = {},
  ) {
    const source = (parts: string[]): string =>
      ['precision highp float;', 'precision highp int;', key, ...parts].join('\n');
    super({
      glslVersion: GLSL3,
      vertexShader: source(vertex),
      fragmentShader: source(fragment),
      uniforms: Object.fromEntries(
        uniformsIn([...vertex, ...fragment]).map((name) => [name, { value: null }]),
      ),
      defines: { ...DEFINES, ...defines },
      depthTest: keepsGreatest,
      depthWrite: keepsGreatest,
      depthFunc: GreaterEqualDepth,
      side: DoubleSide,
      blending: adds ? CustomBlending : NoBlending,
      blendSrc: OneFactor,
      blendDst: OneFactor,
    });
  }

  set(values: Record<string, unknown>): this {
    for (const name in values) if (name in this.uniforms) this.uniforms[name].value = values[name];
    this.uniformsNeedUpdate = true;
    return this;
  }
}

/** Writes a loop out: in software, one that is left to the compiler is several times slower. */
const tapsIn = (offsets: number[][]): string => offsets.map(([x, y]) => `TAP(${x}, ${y})`).join(' ');

const gridOf = (columns: number, rows: number): number[][] =>
  Array.from({ length: columns * rows }, (_, i) => [i % columns, Math.floor(i / columns)]);

function discOf(radius: number): number[][] {
  const reach = Math.ceil(radius);
  return gridOf(2 * reach + 1, 2 * reach + 1)
    .map(([x, y]) => [x - reach, y - reach])
    .filter(([x, y]) => Math.hypot(x, y) < radius + 0.5);
}

/** A fragment shader that is run over rectangles. */
const pass = (fragment: string[], defines = {}): Material =>
  new Material([rectangleVertex], fragment, { defines });

export class Materials {
  readonly palettes = new Palettes();
  readonly backdrop = pass([backdrop, backdropFragment]);
  readonly present = new Material([presentVertex], [presentFragment]);

  readonly hairline = new Material([instance, nib, hairlineVertex], [palette, nib, hairlineFragment], {
    keepsGreatest: true,
  });
  readonly stroke = new Material([instance, strokeVertex], [palette, strokeFragment], {
    keepsGreatest: true,
  });
  readonly dilate = memo((taps: number) => pass([dilateFragment], { EACH_TAP: tapsIn(gridOf(taps, 1)) }));
  /** By the samples that it reads along a pixel's side, and whether there are hairlines and strokes. */
  readonly resolve = memo((TAPS: number) =>
    memo((hairlines: boolean) =>
      memo((strokes: boolean) =>
        pass([backdrop, nib, resolveFragment], {
          EACH_ROW: tapsIn(gridOf(TAPS, 1)),
          EACH_TAP: tapsIn(gridOf(TAPS, TAPS)),
          TAPS,
          HAIRLINES: +hairlines,
          STROKES: +strokes,
        }),
      ),
    ),
  );

  readonly light = new Material([instance, lightVertex], [palette, lightFragment], { adds: true });
  readonly impostor = new Material([impostorVertex], [palette, impostorFragment], { adds: true });
  readonly reconstruct = pass([reconstructFragment]);
  /** By its radius in halves of a sample, rounded up. */
  readonly disc = memo((halves: number) => pass([discFragment], { EACH_TAP: tapsIn(discOf(halves / 2)) }));
  /** By whether samples are larger than pixels, and whether there is a stencil. */
  readonly tonemap = memo((enlarged: boolean) =>
    memo((stencilled: boolean) =>
      pass([backdrop, dither, tonemap, tonemapFragment], {
        EACH_TAP: tapsIn(gridOf(4, 4)),
        ENLARGED: +enlarged,
        STENCILLED: +stencilled,
      }),
    ),
  );
}
