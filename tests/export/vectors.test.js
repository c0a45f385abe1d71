import { expect, test } from 'vitest';
import { segmentListOf } from '../../src/curves/common/segments.ts';
import { encodeCsv } from '../../src/export/csv.ts';
import { sceneInFile } from '../../src/export/open.ts';
import { encodeSvg } from '../../src/export/svg.ts';
import { estimateSvg } from '../../src/export/svg-size.ts';
import { checkCurve } from '../../src/scene/curve.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { look, PILING, SMALL } from '../support/curves.js';
import { agreement, drawSvg, INK, REFERENCE_PICTURES } from '../support/pictures.js';
import { greatestGap, plainCurlicue } from '../support/plain.js';

async function svgOf(input, size = SMALL, options = {}) {
  const scene = checkScene({ version: 1, style: INK, ...input });
  const { model, viewport } = await look(scene, size);
  return (await encodeSvg(model, viewport, { scene, lineWidth: 1, ...options })).text();
}

const pathsOf = (svg) => [...svg.matchAll(/ d="([^"]*)"/g)].map(([, d]) => d);
const numbersOf = (d) => d.match(/-?[\d.]+/g).map(Number);

test.each(REFERENCE_PICTURES)('the SVG of $name agrees with its mask', async ({ scene, mask }) => {
  const svg = await svgOf(scene);
  expect(agreement(drawSvg(svg, 480), mask())).toBeGreaterThanOrEqual(0.99);
  const outside = pathsOf(svg)
    .flatMap(numbersOf)
    .filter((value, i) => value < 0 || value > (i % 2 ? 360 : 480));
  expect(outside).toEqual([]);
});

test.each([
  [{ type: 'koch', depth: 3 }, true, 192],
  [{ type: 'koch' }, true],
  [{ type: 'coastline' }, true],
  [{ type: 'dragon', depth: 12 }, false, 4097],
  [{ type: 'dragon', depth: 40 }, false],
  [{ type: 'curlicue', steps: 3e6 }, false],
  [{ type: 'curlicue', s: 0, steps: 5e6 }, false, 2],
])('%j in one colour is one unbroken line, closed where the curve is', async (curve, closed, points) => {
  const paths = pathsOf(await svgOf({ curve }));
  expect(paths.map((d) => [d.match(/M/g).length, d.endsWith('Z')])).toEqual(paths.map(() => [1, closed]));
  // A long one is cut only where a path reaches 30,000 points.
  const full = paths.slice(0, -1).map(numbersOf);
  expect(full.map((numbers) => [numbers.length, ...numbers.slice(-2)])).toEqual(
    paths.slice(1).map((d) => [60_000, ...numbersOf(d).slice(0, 2)]),
  );
  if (points) expect(numbersOf(paths[0])).toHaveLength(2 * points);
});

test('a fill of very many points is several short paths, with no seam between them', async () => {
  const size = { width: 9000, height: 9000 };
  const svg = await svgOf({ curve: { type: 'koch' }, style: { ...INK, fill: '#000' } }, size);
  const lengths = pathsOf(svg).map((d) => numbersOf(d).length);
  expect([svg.match(/<path fill/g).length > 1, Math.max(...lengths) <= 60_000]).toEqual([true, true]);
  const { data } = drawSvg(svg, 900);
  expect(
    data.filter(
      (value, i) =>
        i % 4 === 1 && value > 8 && Math.hypot(((i >> 2) % 900) - 450, (i >> 2) / 900 - 450) < 200,
    ),
  ).toHaveLength(0);
});

test('a large SVG has a long run of spaces every few megabytes, without which librsvg stops at ten', async () => {
  const stretches = (await svgOf({ curve: { type: 'dragon' } }, { width: 800, height: 600 })).split(
    / {8000,}/,
  );
  expect([stretches.length > 3, Math.max(...stretches.map(({ length }) => length)) < 3e6]).toEqual([
    true,
    true,
  ]);
});

test('an SVG states its physical size and tolerance', async () => {
  const svg = await svgOf(
    { curve: { type: 'koch', depth: 1 } },
    { width: 3000, height: 1500 },
    { dpi: 300, transparent: true },
  );
  expect(svg).toContain('width="254mm" height="127mm" viewBox="0 0 3000 1500"');
  expect(svg).toContain('within 0.5 px (0.042 mm)');
  expect(svg).not.toContain('<rect');
});

test('guides reach the SVG', async () => {
  const svg = await svgOf({
    curve: { type: 'koch', depth: 1 },
    guides: { vertices: true, previousLevel: '#ff0000' },
  });
  expect(svg.match(/<circle/g)).toHaveLength(12);
  expect(numbersOf(/stroke="#ff0000" d="([^"]*)"/.exec(svg)[1])).toHaveLength(6);
});

test('text in a scene stays text in an SVG, and comes back whole', async () => {
  const curve = {
    type: 'lsystem',
    axiom: 'F</metadata><script>alert("&amp;")</script>\u0001\uffff',
    depth: 0,
  };
  const svg = await svgOf({ curve });
  expect(svg).not.toContain('<script');
  expect(drawSvg(svg, 48).height).toBe(36);
  expect(sceneInFile(Buffer.from(svg)).curve.axiom).toBe(curve.axiom);
  expect(() => sceneInFile(Buffer.from('<svg/>'))).toThrow(/holds no scene/);
});

test('too large an SVG or CSV is refused with its size and what to lower', async () => {
  await expect(svgOf({ curve: { type: 'dragon' } }, { width: 8000, height: 6000 })).rejects.toThrow(
    /about \d+ MB.*Lower its width/,
  );
  await expect(svgOf({ curve: PILING })).rejects.toThrow(/overlapping.*Lower/);
  await expect(encodeCsv(segmentListOf(checkCurve({ type: 'curlicue', steps: 1e9 })))).rejects.toThrow(
    /1,000,000,001 rows, about 38,000 MB.*Lower the steps/,
  );
});

test('a cancelled SVG stops in its walk, before it is found too large', async () => {
  const signal = AbortSignal.abort(new Error('Cancelled'));
  for (const plotter of [false, true])
    await expect(svgOf({ curve: PILING }, SMALL, { signal, plotter })).rejects.toThrow('Cancelled');
});

test('a CSV lists each vertex once, in doubles, with an empty line at each gap', async () => {
  const csvOf = async (curve) => (await encodeCsv(segmentListOf(checkCurve(curve)))).text();
  const [header, ...rows] = (await csvOf({ type: 'curlicue', s: '0.123', steps: 3000 })).trim().split('\n');
  const expected = [[0, 0], ...plainCurlicue(123, 1000, 3000).map((segment) => segment.slice(2))];
  expect(header).toBe('x,y');
  expect(
    greatestGap(
      rows.map((row) => row.split(',').map(Number)),
      expected,
    ),
  ).toBeLessThan(1e-9);
  expect(await csvOf({ type: 'lsystem', axiom: 'FfF+F', depth: 0 })).toBe('x,y\n0,0\n1,0\n\n2,0\n3,0\n3,1\n');
});

test('a CSV can number its strokes instead', async () => {
  const list = segmentListOf(checkCurve({ type: 'lsystem', axiom: 'FfF+F', depth: 0 }));
  expect(await (await encodeCsv(list, { numbersStrokes: true })).text()).toBe(
    'x,y,stroke\n0,0,0\n1,0,0\n2,0,1\n3,0,1\n3,1,1\n',
  );
});

test('a gradient that loops has no seam, and a plot of it has as many pens as were asked for', async () => {
  const scene = {
    curve: { type: 'koch', depth: 4 },
    style: { colors: ['#f00', '#0f0', '#00f'], blend: 'loop' },
  };
  const strokesOf = (svg) => [...svg.matchAll(/stroke="(#\w+)"/g)].map(([, color]) => color);
  const shades = strokesOf(await svgOf(scene));
  expect([shades[0], shades.at(-1), new Set(shades).size]).toEqual(['#ff0000', '#ff0000', 128]);
  const pensOf = async (page) => strokesOf(await svgOf({ ...scene, page }, SMALL, { plotter: true }));
  expect(await pensOf()).toEqual(['#ff0000', '#00ff00', '#0000ff']);
  expect(await pensOf({ pens: 5 })).toHaveLength(5);
});

test.each([
  { curve: { type: 'curlicue', s: 'phi', steps: 200_000 }, style: { colors: ['#c00000', '#0040c0'] } },
  { curve: { type: 'koch' }, style: { fill: '#cccccc' }, view: { x: '0.5', y: '0.2', size: 0.3 } },
  { curve: { type: 'dragon', depth: 8 }, guides: { vertices: true } },
])('the estimate of an SVG of $curve.type is within 5% of the file', async (input) => {
  const scene = checkScene({ version: 1, ...input });
  const { model, viewport } = await look(scene, SMALL);
  const args = [model, viewport, { scene, lineWidth: 1 }];
  expect((await estimateSvg(...args)) / (await encodeSvg(...args)).size).toBeCloseTo(1, 1);
});
