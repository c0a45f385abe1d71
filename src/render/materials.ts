import {
  CustomBlending,
  DoubleSide,
  GLSL3,
  GreaterEqualDepth,
  NoBlending,
  OneFactor,
  RawShaderMaterial,
} from 'three';
import { GRADIENT } from '../engine/geometry/shapes';
import { FOLDS } from '../engine/view/coloring';
import { DOT_SPACING } from '../engine/view/model';
import { memo } from '../math/memo';
import { PALETTE_SIZE, Palettes } from './palette';

const SHADERS = import.meta.glob<string>('../../shaders/*', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** WebGL 2 promises 256 uniform vectors. An instance takes two, and a rectangle one. */
export const MAX_INSTANCES = 96;
export const MAX_RECTANGLES = 192;

const DEFINES = {
  MAX_INSTANCES,
  MAX_RECTANGLES,
  PALETTE_SIZE,
  FOLDS,
  GRADIENT,
  DOT_SPACING,
  // Light is summed this many times smaller, so that half floats hold a weight that is past the palette curve's end.
  HEADROOM: 64,
};

const sourceOf = (files: string[]): string =>
  `precision highp float;\nprecision highp int;\n${['key.glsl', ...files].map((file) => SHADERS[`../../shaders/${file}`]).join('\n')}`;

/** But for the camera's, which three.js sets. */
const uniformsIn = (files: string[]): string[] =>
  [...sourceOf(files).matchAll(/^uniform [\w ]+ (\w+)/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== 'projectionMatrix');

/** A shader pair, each of some files. Its uniforms are set by name, just before each draw. */
export class Material extends RawShaderMaterial {
  constructor(
    vertex: string[],
    fragment: string[],
    { keepsGreatest = false, adds = false, defines = {} } = {},
  ) {
    super({
      glslVersion: GLSL3,
      vertexShader: sourceOf(vertex),
      fragmentShader: sourceOf(fragment),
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
  new Material(['rectangle.vert'], fragment, { defines });

export class Materials {
  readonly palettes = new Palettes();
  readonly backdrop = pass(['backdrop.glsl', 'backdrop.frag']);
  readonly present = new Material(['present.vert'], ['present.frag']);

  readonly hairline = new Material(
    ['instance.glsl', 'offsets.glsl', 'hairline.vert'],
    ['palette.glsl', 'offsets.glsl', 'hairline.frag'],
    {
      keepsGreatest: true,
    },
  );
  readonly stroke = new Material(['instance.glsl', 'stroke.vert'], ['palette.glsl', 'stroke.frag'], {
    keepsGreatest: true,
  });
  readonly shape = new Material(['instance.glsl', 'shape.vert'], ['shape.frag'], { keepsGreatest: true });
  readonly dilate = memo((taps: number) => pass(['dilate.frag'], { EACH_TAP: tapsIn(gridOf(taps, 1)) }));
  /** By the samples that it reads along a pixel's side, and whether there are hairlines and strokes. */
  readonly resolve = memo((TAPS: number) =>
    memo((hairlines: boolean) =>
      memo((strokes: boolean) =>
        pass(['backdrop.glsl', 'offsets.glsl', 'resolve.frag'], {
          EACH_ROW: tapsIn(gridOf(TAPS, 1)),
          EACH_TAP: tapsIn(gridOf(TAPS, TAPS)),
          TAPS,
          HAIRLINES: +hairlines,
          STROKES: +strokes,
        }),
      ),
    ),
  );

  readonly light = new Material(['instance.glsl', 'light.vert'], ['palette.glsl', 'light.frag'], {
    adds: true,
  });
  readonly impostor = new Material(['impostor.vert'], ['palette.glsl', 'impostor.frag'], { adds: true });
  readonly reconstruct = pass(['reconstruct.frag']);
  /** By its radius in halves of a sample, rounded up. */
  readonly disc = memo((halves: number) => pass(['disc.frag'], { EACH_TAP: tapsIn(discOf(halves / 2)) }));
  /** By whether samples are larger than pixels, whether there is a stencil, and whether colour goes by density. */
  readonly tonemap = memo((enlarged: boolean) =>
    memo((stencilled: boolean) =>
      memo((byDensity: boolean) =>
        pass(['backdrop.glsl', 'dither.glsl', 'tonemap.glsl', 'tonemap.frag'], {
          EACH_TAP: tapsIn(gridOf(4, 4)),
          ENLARGED: +enlarged,
          STENCILLED: +stencilled,
          BY_DENSITY: +byDensity,
        }),
      ),
    ),
  );
}
