import fc from 'fast-check';
import { modelOf as build } from '../../src/curves/common/builder.ts';
import { segmentsOf } from '../../src/engine/probes/visible.ts';
import { CELLS_PER_LINE } from '../../src/engine/lod/impostor.ts';
import { wholeViewport } from '../../src/engine/view/viewport.ts';
import { walk } from '../../src/engine/walk/walk.ts';
import { Buffers } from '../../src/render/buffers.ts';
import { jobOf } from '../../src/render/job.ts';
import { penFor } from '../../src/render/pen.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { fitted } from '../../src/scene/view.ts';

export const SMALL = { width: 480, height: 360 };

export const FULL_HD = { width: 1920, height: 1080 };

export const NEAR_FRACTIONS = [
  '0',
  '1/3',
  '355/113',
  '1/2 + 1e-9',
  '1/4 + 1e-20',
  '1e-12',
  '1e-25',
  '1/2 + 1e-30',
];

export const HILBERT = {
  type: 'lsystem',
  axiom: 'A',
  rules: { A: '+BF-AFA-FB+', B: '-AF+BFB+FA-' },
  angle: 90,
};
export const PLANT = { type: 'lsystem', axiom: 'X', rules: { X: 'F+[[X]-X]-F[-FX]+X', F: 'FF' }, angle: 25 };
export const LEVY = { type: 'generator', turns: [45, -90] };
export const ARROWHEAD = { type: 'generator', turns: [60, -60, -60], kinds: ['mirror', 'plain', 'mirror'] };
export const MINKOWSKI = { type: 'generator', turns: [0, 90, -90, -90, 0, 90, 90, -90] };
export const QUADRATIC_KOCH = { type: 'generator', turns: [0, 90, -90, -90, 90] };
export const FLAT_KOCH = { type: 'generator', turns: [0, 10, -20, 10] };
/** Eight segments, each half the edge: of dimension 3, so it covers itself without end. */
export const PILING = { type: 'generator', turns: [0, 90, 90, 90, 90, 90, -90, -90] };
/** A curve from whose whole picture detail is cut, at 200 pixels and more. */
export const CUT = {
  type: 'generator',
  points: [
    [0, 0],
    [0.95, 0.29],
    [1, 0],
  ],
};
export const OVERLONG = { ...CUT, points: CUT.points.with(1, [1.1, 0.3]), depth: 5000 };

/** A pile that is too deep to compose. */
export const NEVER_SPREADS = {
  type: 'lsystem',
  axiom: 'Y|--+Y',
  rules: { X: '-YX|YXF', Y: '-++X+' },
  angle: 45,
  depth: 336,
};

export const modelOf = (scene) => build(checkScene({ version: 1, ...scene }));

export const treeOf = (curve) => modelOf({ curve }).curve.tree;

/** What a scene shows, with a way to list its segments in pixels. */
export async function look(scene, size = SMALL, tolerance) {
  const model = modelOf(scene);
  return lookAt(model, scene.view ?? fitted(model.framing(scene.fit?.rotation), size), size, tolerance);
}

export async function lookAt(model, view, size, tolerance = 1.7) {
  const viewport = wholeViewport(view, size);
  const list = await walk(model, viewport, { tolerance, mode: 'path' });
  const { instances, coloring } = list.layers.at(-1);
  const listed = () => [...segmentsOf(instances, viewport)].flat();
  return { ...list, coloring, view, listed };
}

/** What the screen and a PNG draw of a scene, short of the GPU: its job, its cost in lines, and whether any were cut. */
export async function drawn(scene, size = FULL_HD) {
  const model = modelOf(scene);
  const view = scene.view ?? fitted(model.framing(scene.fit?.rotation), size);
  const job = await jobOf(model, wholeViewport(view, size), penFor(model, 1), { isFinal: true });
  const buffers = new Buffers(() => {});
  buffers.pinned.set(job, { has: () => true });
  const used = job.list.layers.flatMap(({ instances }) => instances.map(({ lod }) => buffers.of(lod, '')));
  // An impostor that is larger than the picture is clipped to it.
  const whole = (size.width * size.height) / CELLS_PER_LINE;
  const cost = used.reduce(
    (total, { segments, texture }) => total + (texture ? Math.min(segments, whole) : segments),
    0,
  );
  return { ...job, cost, cut: job.list.cut || used.some(({ cut }) => cut) };
}

export const seeded = (numRuns) => ({ seed: 20261220, numRuns });

const coordinate = (low, high) =>
  fc.integer({ min: low * 100, max: high * 100 }).map((hundredths) => hundredths / 100);
const kind = fc.constantFrom('plain', 'plain', 'mirror', 'reverse', 'both', 'fixed', 'gap');

/** Small generators of every kind of segment. Some have segments longer than their edge. */
export const anyGenerator = fc
  .record({
    inner: fc.array(fc.tuple(coordinate(-0.25, 1.25), coordinate(-0.5, 0.5)), { minLength: 1, maxLength: 3 }),
    initiator: fc.array(fc.tuple(coordinate(-2, 2), coordinate(-2, 2)), { minLength: 2, maxLength: 4 }),
    names: fc.array(kind, { minLength: 7, maxLength: 7 }),
    depth: fc.nat(4),
  })
  .map(({ inner, initiator, names, depth }) => ({
    type: 'generator',
    depth,
    initiator,
    initiatorKinds: names.slice(4, 3 + initiator.length),
    points: [[0, 0], ...inner, [1, 0]],
    kinds: names.slice(0, inner.length + 1),
  }));
