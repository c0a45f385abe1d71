import { expect, test } from 'vitest';
import { centreX, centreY, childrenOf, radiusOf, rootNode } from '../../src/engine/geometry/node.ts';
import { IDENTITY } from '../../src/engine/geometry/placement.ts';
import { segments, vertexAt } from '../../src/index.ts';
import { between } from '../../src/scene/morph.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { ARROWHEAD, HILBERT, LEVY, look, modelOf, SMALL } from '../support/curves.js';
import { greatestGap } from '../support/plain.js';

const zoomAt = (curve, time) => modelOf({ curve, animation: { type: 'zoom', time } });
const morph = (curve, to, time) => ({ curve, animation: { type: 'morph', to: { ...curve, ...to }, time } });
const tent = (x, y) => ({
  type: 'generator',
  depth: 6,
  points: [
    [0, 0],
    [x, y],
    [1, 0],
  ],
});

/** The place, colour and share of the light of each small piece in a ring round the centre. */
function ringOf({ curve }) {
  const [found, nodes] = [[], [rootNode(curve.root, IDENTITY)]];
  for (let node; (node = nodes.pop());) {
    const [distance, radius] = [Math.hypot(centreX(node), centreY(node)), radiusOf(node)];
    if (distance - radius > 2 || distance + radius < 0.1) continue;
    if (radius > 0.0731) nodes.push(...childrenOf(node));
    else found.push([centreX(node), centreY(node), Math.cos(Math.PI * node.phaseFrom), node.weight]);
  }
  return found.flatMap(([x, y, color, weight]) => [x, y, color, weight / found[0][3]]);
}

test.each([
  ['the snowflake', { type: 'koch' }],
  ['the dragon', { type: 'dragon' }],
  ['the Lévy curve', LEVY],
  ['the arrowhead', ARROWHEAD],
  ['a coast', { type: 'coastline' }],
])('a zoom into %s ends as it began, in shape, colour and light', (_, curve) => {
  const [first, middle, last] = [0, 3, 8 - 1e-9].map((time) => ringOf(zoomAt(curve, time)));
  expect([first.length > 100, last.length]).toEqual([true, first.length]);
  expect(greatestGap(first, last)).toBeLessThan(1e-6);
  expect(greatestGap(first.slice(0, 40), middle.slice(0, 40))).toBeGreaterThan(0.01);
});

test('the points of zooms stay where they were released', () => {
  const starts = [{ type: 'koch' }, { type: 'dragon' }].map((curve) =>
    zoomAt(curve, 0)
      .curve.root.parts()
      .slice(0, 2)
      .map(({ at }) => [at.x, at.y].map((value) => value.toPrecision(6))),
  );
  expect(starts).toMatchInlineSnapshot(`
    [
      [
        [
          "-347481",
          "-35403.2",
        ],
        [
          "-170334",
          "-35403.2",
        ],
      ],
      [
        [
          "0.00000",
          "0.00000",
        ],
        [
          "4.76837e-7",
          "-4.76837e-7",
        ],
      ],
    ]
  `);
});

test.each([
  [{ type: 'dragon', depth: 20 }, /needs the depth "auto"/],
  [{ type: 'curlicue' }, /only a limit curve .* "curlicue" has none/],
  [HILBERT, /"lsystem" has none/],
  [{ ...tent(0.5, 0.62), depth: 'auto' }, /covers itself/],
  [{ ...tent(0.5, 0.3), depth: 'auto', kinds: ['fixed', 'fixed'] }, /no small copy/],
])('%j says why it has no endless zoom', (curve, why) => {
  expect(() => zoomAt(curve, 0)).toThrow(why);
});

test('a morph is the curve, then halfway, then the other, and back', () => {
  const endAt = (time) => {
    const [first] = modelOf(morph(tent(0.5, 0.1), tent(0.3, 0.5), time))
      .curve.root.parts()[0]
      .piece.parts();
    return [first.at.a, first.at.b];
  };
  expect(
    greatestGap([0, 2, 4, 6, 8].flatMap(endAt), [0.5, 0.1, 0.4, 0.3, 0.3, 0.5, 0.4, 0.3, 0.5, 0.1]),
  ).toBeLessThan(1e-12);
  expect(greatestGap(endAt(0.08), endAt(0))).toBeLessThan(1e-3);
});

test.each([
  [{ type: 'curlicue', s: 0.01, steps: 300 }, 0.010003],
  [{ type: 'curlicue', s: 0.009997, steps: 300 }, 0.01],
  [{ type: 'sum', phase: 's*n^2', s: '1/50', steps: 300 }, 0.020003],
  [{ type: 'sum', phase: 's*n^3', s: '1/9', steps: 30 }, 0.11112],
])('a morph of %j, which closes at one end, moves least as it turns back', async (curve, s) => {
  const pathAt = async (frame) => {
    const { listed } = await look(morph(curve, { s }, frame / 4), SMALL, 1e-3);
    return listed().map(({ x1, y1 }) => [x1, y1]);
  };
  const paths = await Promise.all(Array.from({ length: 32 }, (_, frame) => pathAt(frame)));
  // The colours are spread over the steps that are drawn.
  expect(paths.map(({ length }) => length)).toEqual(Array(32).fill(curve.steps));
  const moves = paths.map((path, frame) => greatestGap(path, paths[(frame + 1) % 32]));
  const seams = [0, 15, 16, 31];
  expect(Math.max(...seams.map((frame) => moves[frame]))).toBeLessThan(
    Math.min(...moves.filter((_, frame) => !seams.includes(frame))),
  );
});

test.each([
  [1e15, 'pi + 1e-30'],
  [1e15, '1/100 + 1e-30', 0.01],
  [300, 0.5, 0.01],
])('a morph of %d steps to %s starts on its own curve', (steps, s, from = 'pi') => {
  const curve = { type: 'curlicue', s: from, steps };
  const [own, first] = [curve, between(curve, { ...curve, s }, 0)].map((end) => vertexAt(end, steps));
  expect(greatestGap(first, own)).toBeLessThan(1e-6);
});

test.each([
  [
    { type: 'lsystem', axiom: 'FX', rules: { X: 'X+YF+', Y: '-FX-Y' }, depth: 8 },
    { angle: 100, heading: 30 },
  ],
  [{ type: 'curlicue', steps: 2000 }, { s: 'pi + 2e-6' }],
  [{ type: 'sum', phase: 's*ln(n)', s: 100, steps: 300 }, { s: 100.3 }],
  [{ type: 'coastline', depth: 2, roughness: 0 }, { roughness: 1 }],
  [
    { type: 'generator', depth: 3, turns: [0, 60, -120, 60], scale: '1/3' },
    { turns: [0, -85, 170, -85], scale: undefined },
  ],
])('one box holds all of a morph of %j', (curve, to) => {
  const [{ box }, later] = [0, 3].map((time) => modelOf(morph(curve, to, time)).framing());
  const scene = checkScene({ version: 1, ...morph(curve, to) });
  const points = Array.from({ length: 38 }, (_, i) => [
    ...segments(between(scene.curve, scene.animation.to, i / 37)),
  ]).flat();
  const reach = (axis, sign) =>
    points.reduce((most, value, i) => (i % 2 === axis ? Math.max(most, sign * value) : most), -Infinity);
  expect(later.box).toEqual(box);
  // A fitted view leaves a twentieth of each side.
  const slack = Math.min(box.right - box.left, box.top - box.bottom) / 20;
  expect(
    greatestGap(
      [-box.left, box.right, -box.bottom, box.top],
      [reach(0, -1), reach(0, 1), reach(1, -1), reach(1, 1)],
    ),
  ).toBeLessThan(slack);
});

test.each([
  [morph(tent(0.5, 0.1), { depth: 7 }), /animation.to .* for depth it has 7, not 6/],
  [
    morph(tent(0.5, 0.1), {
      points: [
        [0, 0],
        [1, 0],
      ],
    }),
    /it has 2 points, not 3/,
  ],
  [morph(tent(0.5, 0.1), { kinds: ['plain', 'mirror'] }), /for kinds it has a list of 2, not nothing/],
  [morph(tent(0.5, 0.1), { points: undefined, turns: [30, -60] }), /for points it has nothing/],
  [morph(HILBERT, { rules: { ...HILBERT.rules, A: 'F' } }), /for rules.A it has "F"/],
  [
    morph({ type: 'curlicue' }, { type: 'sum', phase: 'n', steps: 9 }),
    /for type it has "sum", not "curlicue"/,
  ],
  [morph({ type: 'curlicue' }, { s: '1/0' }), /animation.to.s must be/],
  [
    morph({ type: 'generator', turns: [0, 60] }, { turns: [0, 300] }),
    /cannot be reached: \d+% of the way there, curve.depth cannot be "auto"/,
  ],
  [morph({ type: 'koch' }, {}), /must be "levels" or "trace" or "zoom" for a koch/],
  [{ curve: { type: 'curlicue' }, animation: { type: 'morph' } }, /animation.to is required/],
  [{ curve: { type: 'curlicue' }, animation: { type: 'trace', to: {} } }, /only with a morph/],
])('%j is refused with the difference named', (scene, difference) => {
  expect(() => modelOf(scene)).toThrow(difference);
});

const turning = (...turns) => ({ type: 'generator', depth: 3, turns });
const endingAt = (x, y) => ({
  ...tent(0.5, 0.3),
  points: [
    [0, 0],
    [0.5, 0.3],
    [x, y],
  ],
});

test.each([
  // 180° is 10/23 of the way.
  [turning(0, 170), turning(0, 193), /43% of the way there, curve.turns must not lead back to the start/],
  // Koch's ends are 2 + 2·cos(angle) apart: they touch at 180°, and do not cross.
  [turning(0, 60, -120, 60), turning(0, 190, -380, 190), /92% .* must not lead back/],
  [turning(0, 179.99), turning(0, 250), / 0% .* must not lead back/],
  [endingAt(1, 0), endingAt(-1.1, 0), /48% .* curve.points must not lead back/],
])('a morph from %j to %j is refused for a curve between the places that are fitted', (curve, to, why) => {
  expect(() => modelOf(morph(curve, to))).toThrow(why);
});

test('a morph whose ends come near and do not meet is drawn', () => {
  for (const [curve, to] of [
    [turning(0, 170), turning(0, 179)],
    [endingAt(1, 0.1), endingAt(-1.1, 0.1)],
  ])
    expect(modelOf(morph(curve, to, 2)).curve.root.count()).toBe(2n ** BigInt(curve.depth));
});
