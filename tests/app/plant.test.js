import { expect, test } from 'vitest';
import { segments } from '../../src/index.ts';
import { useApp } from '../support/app.js';
import { PLANT } from '../support/curves.js';
import { drawSvg, inkOf, pixelAt, shareDiffering } from '../support/pictures.js';

const open = useApp();
const SIZE = { width: 360, height: 300 };
const plant = (axiom, more) => ({ type: 'plant', axiom, ...more });
const BUSH = plant('A', {
  rules: [
    "A -> [&FL!A]/////'[&FL!A]///////'[&FL!A]",
    'F -> S/////F',
    'S -> FL',
    "L -> ['''^^{-f+f+f-|-f+f+f}]",
  ],
  angle: 22.5,
  thickness: 0.06,
});
const TREE = plant('A(1)', {
  rules: ['A(l) -> F(l)[&(a)A(l*0.7)]/(137.5)A(l*0.8)'],
  constants: { a: 40 },
  depth: 7,
  thickness: 0.08,
});
const COLORS = { colors: ['#ff0000', '#0000ff', '#008000', '#c0a000'] };
const [RED, BLUE] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
];

test('a PNG is what resvg makes of the SVG: whole, turned, zoomed, traced and side by side', async () => {
  const app = await open({ viewport: SIZE });
  for (const scene of [
    { curve: BUSH },
    { curve: BUSH, view: { x: '1', y: '6', size: 3, rotation: 30 } },
    { curve: TREE, animation: { type: 'trace', time: 7, playing: false } },
    { curve: TREE, view: { x: '0.158', y: '0', size: 0.02 } },
    { curve: plant('{F+F+F+F+F}', { angle: 144 }), view: { x: '-0.3', y: '0.5', size: 0.6, rotation: 10 } },
    { curve: plant('{f(1)+f(1)+f(1)}', { angle: 120 }), view: { x: '0', y: '1', size: 1e-5 } },
    { curve: TREE, guides: { levels: true } },
  ]) {
    await app.load({ ...scene, style: COLORS });
    const [png, svg] = [await app.png(SIZE), drawSvg(await app.exported('exportSvg', SIZE), SIZE.width)];
    // resvg has no font here for a figure's labels.
    expect(shareDiffering(png, svg, 100), JSON.stringify(scene)).toBeLessThan(scene.guides ? 0.03 : 0.003);
    expect(inkOf(png).area, JSON.stringify(scene)).toBeGreaterThan(300);
  }
});

test('a line has its width and its taper, and near things hide far ones', async () => {
  const view = { x: '0', y: '1', size: 3 };
  const app = await open({ viewport: SIZE, scene: { curve: plant('!(2)F!(1)F', { thickness: 0.2 }), view } });
  // In pixels, radii of 20 and then 10: half a disc, a trapezoid, a rectangle and half a disc.
  expect(inkOf(await app.png(SIZE)).area / (200 * Math.PI + 3000 + 2000 + 50 * Math.PI)).toBeCloseTo(1, 1.7);

  // The red line's middle is nearer than the blue one, but it is farther where they cross.
  const axiom = "[&(-60)f(-1)F(12)]'f(0.2)^f(0.6)&+f(-0.5)F";
  for (const [azimuth, color] of [
    [0, BLUE],
    [180, RED],
  ]) {
    await app.load({
      curve: plant(axiom, { azimuth }),
      view: { ...view, y: '0.2' },
      style: { ...COLORS, lineWidth: 9 },
    });
    expect(pixelAt(await app.png(SIZE), 180, 150)).toEqual(color);
  }
});

test('the edge of a trunk is in its place at any zoom, and no view hangs', async () => {
  const curve = plant('F{f+f+f}', { thickness: 0.1 / Math.hypot(1, 2) });
  const app = await open({ viewport: SIZE });
  for (const [x, y, size, share] of [
    ['0.0500000001', '0.5', 1e-9, 150 / 360],
    ['0', '0.5', 1e-250, 1],
    ['0.7', '0.5', 1e-250, 0],
    ['1e200', '1', 1e-200, 0],
    ['0', '0', 1e250, 0],
  ]) {
    await app.load({ curve, view: { x, y, size } });
    expect(inkOf(await app.png(SIZE)).area / (360 * 300), `${x} ${size}`).toBeCloseTo(share, 2);
  }
});

test('a crowd whose hidden lines are dropped has the ink of all its lines', async () => {
  const curve = { ...TREE, depth: 17, thickness: 0.02 };
  const app = await open({ viewport: SIZE, scene: { curve } });
  expect((await app.stats()).segments).toBeLessThan(2 ** 16);
  const [png, svg] = [await app.png(SIZE), drawSvg(await app.exported('exportSvg', SIZE), SIZE.width)];
  // resvg adds up the soft edges of lines that lie on one another, so only the grey pixels may differ.
  expect(shareDiffering(png, svg, 200)).toBeLessThan(0.002);
});

test('new colours and a pan upload nothing, a segment can be picked, and a plot has centre lines and outlines', async () => {
  const curve = plant('F[+{f+f+f}]F', { angle: 120, thickness: 0.2 });
  const app = await open({ viewport: SIZE, scene: { curve, view: { x: '0', y: '1', size: 3 } } });
  const { uploads } = await app.stats();
  await app.load({ curve, view: { x: '0.1', y: '1', size: 3 }, style: { ...COLORS, fill: '#123456' } });
  expect((await app.stats()).uploads).toBe(uploads);
  const picked = (x) => app.page.evaluate(async (x) => String((await fractaline.pick(x, 100))?.segment), x);
  // The upper line is 14 pixels in radius.
  expect([await picked(170), await picked(186), await picked(192)]).toEqual(['1', '1', 'undefined']);
  const plot = String(await app.exported('exportSvg', { ...SIZE, plotter: true }));
  // Two steps and two sides of 100 pixels: the triangle's third side lies on the stem.
  expect([/([\d.]+) m with the pen down/.exec(plot)[1], /fill="#/.test(plot)]).toEqual(['0.106', false]);
});

test('an L-system is made a plant in one press, whose constants, rules and colours can be edited', async () => {
  const curve = { ...PLANT, depth: 3, heading: 90 };
  const app = await open({ scene: { curve, style: { shading: 'light' } } });
  await app.press('Make it a plant');
  await app.field('Thickness').waitFor();
  const made = (await app.scene()).curve;
  expect([made.type, made.thickness > 0, segments(made).length]).toEqual([
    'plant',
    true,
    segments(curve).length,
  ]);
  expect([await app.radio('Light').isVisible(), await app.status()]).toEqual([
    false,
    expect.not.stringMatching(/ink/),
  ]);

  const rules = await app.reach('Rules');
  await rules.fill("X -> F(r)[+X]'[-X]");
  await rules.blur();
  expect(await app.alerts()).toMatch(/"r" is no parameter/);
  await (await app.reach('Constants')).fill('r = 0.5');
  await app.field('Constants').blur();
  await app.type('r', '8');
  await app.press('Undo');
  expect(await app.field('r slider').getAttribute('max')).toBe('1');
  await app.field('r slider').fill('0.8');
  await app.field('Rule colour 3').fill('#00ff00');
  const { curve: edited, style } = await app.scene();
  expect([await app.alerts(), edited.rules, edited.constants, style.colors]).toEqual([
    '',
    ["X -> F(r)[+X]'[-X]"],
    { r: 0.8 },
    ['#000000', '#000000', '#00ff00'],
  ]);
});
