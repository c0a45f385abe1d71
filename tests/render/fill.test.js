import fc from 'fast-check';
import { expect, test } from 'vitest';
import { segments } from '../../src/index.ts';
import { decimals } from '../../src/math/constants.ts';
import { coverageOf } from '../../src/render/coverage.ts';
import { useApp } from '../support/app.js';
import { anyGenerator, look, seeded, SMALL } from '../support/curves.js';
import { drawSvg, inkOf, shareDiffering } from '../support/pictures.js';
import { inFours, plainWinding } from '../support/plain.js';

const open = useApp();
const WINDOW = { left: -240, bottom: -180, right: 240, top: 180 };

async function covered(scene) {
  const { outline, view } = await look({ ...scene, style: { fill: '#000', ...scene.style } }, SMALL, 0.5);
  return { bytes: outline && coverageOf(outline, WINDOW, SMALL), view };
}

const areaOf = ({ bytes, view }) => (bytes.reduce((a, b) => a + b) / 255) * (view.size / SMALL.height) ** 2;

test('the filled snowflake has 8/5 of the area of its triangle, and rounded at depth 0 is its incircle', async () => {
  const triangle = Math.sqrt(3) / 4;
  expect(areaOf(await covered({ curve: { type: 'koch', depth: 0 } })) / triangle).toBeCloseTo(1, 3);
  expect(areaOf(await covered({ curve: { type: 'koch' }, fit: { rotation: 20 } })) / triangle).toBeCloseTo(
    8 / 5,
    2,
  );
  expect(areaOf(await covered({ curve: { type: 'koch', depth: 0 }, style: { corners: 1 } }))).toBeCloseTo(
    Math.PI / 12,
    2,
  );
});

test('any generator on a closed initiator is filled by the non-zero rule, whole or close up', () =>
  fc.assert(
    fc.asyncProperty(anyGenerator, fc.nat(1000), fc.constantFrom(1, 0.05, 1e-5), async (any, pick, size) => {
      const kinds = any.kinds.map((kind) => (kind === 'gap' ? 'plain' : kind));
      const curve = {
        ...any,
        kinds,
        depth: Math.min(3, any.depth),
        initiator: [...any.initiator, any.initiator[0]],
        initiatorKinds: undefined,
      };
      const lines = await Promise.resolve()
        .then(() => inFours(segments(curve)))
        .catch(() => []);
      fc.pre(lines.length > 2);
      // Close to a segment, but far enough for Float32 to say on which side.
      const [x0, y0, x1, y1] = lines[pick % lines.length];
      const [x, y] = [0.37 * x0 + 0.63 * x1 + 3e-4, 0.37 * y0 + 0.63 * y1 + 2e-4];
      const { bytes } = await covered({ curve, view: { x, y, size } });
      let wrong = 0;
      for (let at = 77; at < bytes.length; at += 431) {
        const [column, row] = [(at % 480) - 239.5, Math.floor(at / 480) - 179.5];
        if (bytes[at] > 127 !== !!plainWinding(lines, x + (column * size) / 360, y + (row * size) / 360))
          wrong++;
      }
      expect(wrong).toBeLessThanOrEqual(6);
    }),
    seeded(40),
  ));

test('at 1e-250 the snowflake is filled as its copy 3^520 times larger is, and all of a view inside it or none outside', async () => {
  const curve = { type: 'koch' };
  // Thirds and the peak between them, where most of the plane nearby is inside, and where most is outside.
  const Real = decimals(400);
  for (const [x, y] of [
    [new Real(1).div(3), new Real(0)],
    [new Real(0.5), new Real(3).sqrt().div(6)],
  ]) {
    const at = (size) => covered({ curve, view: { x: x.toFixed(), y: y.toFixed(), size, rotation: 25 } });
    const [near, deep] = [await at(3 ** -4), await at(3 ** -524)];
    expect(new Set(near.bytes).size).toBeGreaterThan(100);
    expect(near.bytes.filter((byte, i) => Math.abs(byte - deep.bytes[i]) > 128).length).toBeLessThan(20);
  }
  const beside = async (y) =>
    new Set(
      (
        await covered({
          curve,
          view: { x: '0.5', y: new Real(3).sqrt().div(6).plus(y).toFixed(), size: 1e-250 },
        })
      ).bytes,
    );
  expect([await beside('-1e-200'), await beside('1e-200')]).toEqual([new Set([255]), new Set([0])]);
});

test('falling flakes are each filled, with nothing between them; an open or half-traced curve is not', async () => {
  const sky = {
    curve: { type: 'snowfall', flakes: 5, drift: 1, seed: 4 },
    animation: { type: 'snow', time: 0.45, playing: false },
    view: { x: 0, y: 0, size: 4 },
  };
  const lines = (await look(sky)).listed().map(({ x0, y0, x1, y1 }) => [x0, y0, x1, y1]);
  const { bytes } = await covered(sky);
  const probes = [...bytes.keys()].filter((at) => at % 13 === 0 && bytes[at] % 255 === 0);
  expect(probes.filter((at) => bytes[at]).length).toBeGreaterThan(10);
  expect(
    probes.filter(
      (at) => !!bytes[at] !== !!plainWinding(lines, (at % 480) + 0.5, 359.5 - Math.floor(at / 480)),
    ),
  ).toEqual([]);
  expect((await covered({ curve: { type: 'dragon' } })).bytes).toBeUndefined();
  expect(
    (await covered({ curve: { type: 'koch' }, animation: { type: 'trace', time: 3 } })).bytes,
  ).toBeUndefined();
});

test('fill, corners and rotation reach the screen, a tiled PNG and an SVG alike', async () => {
  const style = { fill: '#4080c0', corners: 0.7, lineWidth: 3 };
  const app = await open({
    scene: {
      curve: { type: 'koch', depth: 2 },
      style,
      view: { x: '0.5', y: '-0.1', size: 0.7, rotation: 33 },
    },
  });
  const size = { width: 900, height: 600 };
  expect(shareDiffering(await app.screen(), await app.png(size))).toBe(0);
  const large = { width: 2400, height: 1600 };
  const [png, svg] = [
    await app.png(large),
    drawSvg((await app.exported('exportSvg', large)).toString(), 2400),
  ];
  expect(inkOf(png).area).toBeGreaterThan(1e6);
  expect(shareDiffering(png, svg, 160)).toBeLessThan(1e-4);
});

test('a line of 0.01 pixels changes the filled snowflake’s area by under 0.3%', async () => {
  const size = { width: 1500, height: 1500 };
  const view = { x: '0.5', y: '-0.29', size: 1.3 };
  const app = await open();
  for (const colors of [['#000000'], ['#ffffff']]) {
    await app.load({ curve: { type: 'koch' }, view, style: { fill: '#000000', colors } });
    const area = inkOf(await app.png({ ...size, lineWidth: 0.01 })).area * (view.size / size.height) ** 2;
    expect(Math.abs(area / ((2 * Math.sqrt(3)) / 5) - 1)).toBeLessThan(0.003);
  }
});
