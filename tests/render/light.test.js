import { expect, test } from 'vitest';
import { referenceDensity } from '../../src/engine/probes/exposure.ts';
import { randomStream } from '../../src/math/random.ts';
import { fitted, panned } from '../../src/scene/view.ts';
import { useApp } from '../support/app.js';
import { HILBERT, modelOf, PLANT, SMALL } from '../support/curves.js';
import {
  crop,
  greysOf,
  meanOf,
  pixelAt,
  rankCorrelation,
  reduced,
  shareDiffering,
} from '../support/pictures.js';
import { chaosGame, curlicuePoints, plainCount } from '../support/plain.js';

const open = useApp();
const LIGHT = { shading: 'light', background: '#000000', colors: ['#ffffff'] };
const lit = (curve, style, view) => ({ curve, view, style: { ...LIGHT, ...style } });

function generator(...inner) {
  const points = [[0, 0], ...inner, [1, 0]];
  return [{ type: 'generator', points }, chaosGame(points, 6e6, randomStream(1, 1))];
}
const curlicue = (s, value, steps, each) => [
  { type: 'curlicue', s, steps },
  curlicuePoints(value, steps, each),
];
const CLOUD = generator([0.6, 0.45], [0.3, -0.35]);

async function correlation(app, [curve, points], view) {
  await app.load(lit(curve, {}, view ?? fitted(modelOf({ curve }).framing(), SMALL)));
  const counts = plainCount(points, (await app.scene()).view, SMALL.width, SMALL.height);
  return rankCorrelation(await app.png({ ...SMALL, lineWidth: 1 }), counts);
}

test.each([
  ['the curlicue of π', curlicue('pi', Math.PI - 3, 1e6)],
  ['the curlicue of φ', curlicue('phi', (Math.sqrt(5) - 1) / 2, 1e6)],
  ['a curlicue of single steps', curlicue('pi', Math.PI - 3, 1e4, 32)],
  ['the core of a spiral', curlicue('1e-6', 1e-6, 1e6, 8), { x: '353.8', y: '353.5', size: 12 }],
  ['the Lévy curve', generator([0.5, 0.5])],
  ['a generator that covers itself', generator([0.5, 0.62])],
  ['a generator that is a cloud', CLOUD],
])('brightness ranks the pixels of %s as a plain count does, with nothing cut', async (_, sample, view) => {
  const app = await open({ viewport: SMALL });
  expect(await correlation(app, sample, view)).toBeGreaterThanOrEqual(0.95);
  expect(await app.status()).not.toContain('cut');
});

test.each([
  ['300 steps of π', curlicue('pi', Math.PI - 3, 300, 400)],
  ['2,000 steps of √2', curlicue('sqrt(2)', Math.SQRT2 - 1, 2000, 200)],
  ['smooth spirals', curlicue('sqrt(2)/1000', Math.SQRT2 / 1000, 3000, 100)],
])('the light on each part of %s ranks as the length of line there', async (_, [curve, points]) => {
  const app = await open({ scene: lit(curve) });
  const [image, { view }] = [await app.png({ ...SMALL, lineWidth: 1 }), await app.scene()];
  // A thin line's pixels hardly differ, so both are summed over squares.
  const lengths = reduced(plainCount(points, view, SMALL.width, SMALL.height), SMALL.width, 8);
  const greys = reduced(greysOf(image), SMALL.width, 8);
  const squares = {
    width: SMALL.width / 8,
    data: Float64Array.from([...greys].flatMap((grey) => [0, grey, 0, 0])),
  };
  expect(rankCorrelation(squares, lengths)).toBeGreaterThanOrEqual(0.95);
});

const hiding = (...names) => `{
  const { getExtension } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.getExtension = function (name) {
    return ${JSON.stringify(names)}.includes(name) ? null : getExtension.call(this, name);
  };
}`;

const [LINES, TRIANGLES] = ['1', '4'];

test('a GPU that cannot blend 32-bit floats draws nearly the same picture, from LineSegments or impostors', async () => {
  const [usual, limited] = [
    await open({ viewport: SMALL }),
    await open({ viewport: SMALL, scene: lit({ type: 'koch' }), before: hiding('EXT_float_blend') }),
  ];
  for (const curve of [CLOUD[0], { type: 'curlicue', steps: 1e7 }]) {
    for (const app of [usual, limited]) await app.load(lit(curve, { colors: ['#f80', '#08f'] }));
    expect(shareDiffering(await usual.png(SMALL), await limited.png(SMALL), 6)).toBeLessThan(0.002);
  }
  expect((await limited.stats()).gpuBytes).toBeLessThan((await usual.stats()).gpuBytes);
  expect(await limited.page.evaluate(() => Object.keys(window.gl.modes))).toEqual([LINES, TRIANGLES]);
});

/** Of the pixels that are lit in either picture, on black. */
const shareOfLitDiffering = (a, b, levels) =>
  shareDiffering(a, b, levels) / meanOf(greysOf(a).map((grey, i) => Number(grey + b.data[4 * i + 1] > 0)));

test('half floats hold a spiral’s core and the highest exposures, on the screen and in a print', async () => {
  const [usual, limited] = [
    await open({ viewport: SMALL }),
    await open({ viewport: SMALL, before: hiding('EXT_float_blend') }),
  ];
  const spiral = { type: 'curlicue', s: '[0; 300, 200, 3, 80]', steps: 3e5 };
  for (const [curve, exposure, size] of [
    [spiral, 1, SMALL],
    [spiral, 15, SMALL],
    [{ type: 'curlicue', steps: 1e7 }, 1, SMALL],
    [{ type: 'curlicue', steps: 1e7 }, 15, SMALL],
    [spiral, 1, { width: 1000, height: 1000 }],
  ]) {
    for (const app of [usual, limited]) await app.load(lit(curve, { exposure }));
    expect(shareOfLitDiffering(await usual.png(size), await limited.png(size), 12)).toBeLessThan(0.01);
  }
});

test('light is the same whether GL draws a line by Bresenham’s rule or as a thin rectangle', async () => {
  const [usual, other] = [
    await open({ viewport: SMALL }),
    await open({ viewport: SMALL, args: ['--disable-angle-features=bresenhamLineRasterization'] }),
  ];
  expect(await other.page.evaluate(pixelsOfLine)).toBeGreaterThan(await usual.page.evaluate(pixelsOfLine));
  for (const curve of [
    { type: 'curlicue', steps: 1e6 },
    { type: 'koch', depth: 3 },
    { ...PLANT, depth: 5 },
  ]) {
    for (const app of [usual, other]) await app.load(lit(curve));
    expect(shareOfLitDiffering(await usual.png(SMALL), await other.png(SMALL), 3)).toBeLessThan(0.01);
  }
});

/** How many pixels a plain GL line lights, to show that the two browsers do differ. */
function pixelsOfLine() {
  const gl = new OffscreenCanvas(64, 64).getContext('webgl', { antialias: false });
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, 'attribute vec4 at; void main() { gl_Position = at; }'],
    [gl.FRAGMENT_SHADER, 'void main() { gl_FragColor = vec4(1.0); }'],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, Float32Array.of(-0.9, -0.7, 0.9, 0.8), gl.STATIC_DRAW);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.drawArrays(gl.LINES, 0, 2);
  const pixels = new Uint8Array(4 * 64 * 64);
  gl.readPixels(0, 0, 64, 64, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return pixels.filter(Boolean).length / 4;
}

test('a GPU with no float targets draws in ink, and says so', async () => {
  const app = await open({
    scene: lit({ type: 'koch' }),
    before: hiding('EXT_color_buffer_float', 'EXT_color_buffer_half_float'),
  });
  expect(meanOf(greysOf(await app.png(SMALL)))).toBeGreaterThan(1);
  expect(await app.status()).toContain('Drawn in ink');
});

test.each([
  ['dragon', { type: 'dragon' }, { x: '0.55', y: '-0.3', size: 0.001 }, 6],
  ['Hilbert curve', { ...HILBERT, depth: 20 }, { x: '524288', y: '524288', size: 4e5 }, 10],
])('the inside of the %s is even at any zoom and turn', async (_, curve, view, levels) => {
  const app = await open({ viewport: { width: 300, height: 200 } });
  for (let step = 0; step < 6; step++) {
    await app.load(
      lit(
        curve,
        { lineWidth: step < 5 ? 1 : 12 },
        { ...view, size: view.size * 0.87 ** step, rotation: 17 * step },
      ),
    );
    const greys = greysOf(await app.png({ width: 300, height: 200 })).sort();
    expect(greys[0]).toBeGreaterThan(150);
    expect(greys.at(-1) - greys[0]).toBeLessThanOrEqual(levels);
    expect(greys.at(-600) - greys[600]).toBeLessThanOrEqual(levels / 3);
  }
});

test.each([1, 3, 8, 20])(
  'a long line is smooth and about %d pixels wide, and brighter where it is crossed',
  async (lineWidth) => {
    const cross = { type: 'lsystem', axiom: 'FF+F+F+FF', rules: {}, depth: 0, heading: 10 };
    const app = await open({
      viewport: { width: 200, height: 200 },
      scene: lit(cross, {}, { x: '0.985', y: '0.174', size: 1 }),
    });
    const image = await app.png({ width: 200, height: 200, lineWidth });
    const columns = Array.from({ length: 40 }, (_, i) => greysOf(crop(image, 10 + i, 0, 1, 200)));
    const widths = columns.map((greys) => greys.reduce((a, b) => a + b) / Math.max(...greys));
    for (const width of widths) expect(Math.abs(width - lineWidth)).toBeLessThan(1.2 + 0.15 * lineWidth);
    expect(Math.max(...greysOf(crop(image, 98, 98, 4, 4)))).toBeGreaterThan(
      Math.max(...columns.flatMap((greys) => [...greys])) + 10,
    );
  },
);

test.each([4, 12])('a line %d pixels wide goes from ground to full in two pixels', async (lineWidth) => {
  const line = { type: 'lsystem', axiom: 'F', rules: {}, depth: 0, heading: 3 };
  const app = await open({ scene: lit(line, { lineWidth }, { x: '0.5', y: '0.026', size: 0.5 }) });
  const image = await app.screen();
  for (let x = 100; x < 140; x++) {
    const greys = greysOf(crop(image, x, 200, 1, 200));
    const full = Math.max(...greys);
    expect(full).toBeGreaterThan(128);
    expect(greys.filter((grey) => grey > 0.1 * full && grey < 0.85 * full).length).toBeLessThanOrEqual(4);
  }
});

test.each([
  ['a plant, with its trunk', { curve: { ...PLANT, depth: 8 } }],
  ['a curve with its vertices marked', { curve: { type: 'koch', depth: 2 }, guides: { vertices: true } }],
])('all that ink shows of %s can be seen in light', async (_, scene) => {
  const app = await open();
  const greysIn = async (shading) => {
    await app.load({ ...scene, style: { ...LIGHT, shading } });
    return greysOf(await app.screen());
  };
  const [ink, light] = [await greysIn('ink'), await greysIn('light')];
  // Ink's round caps reach a pixel past a line's end.
  const near = (i) => Math.max(...[-900, 0, 900].flatMap((row) => [-1, 0, 1].map((x) => light[i + row + x])));
  const inked = [...ink.keys()].filter((i) => ink[i] > 200);
  expect(inked.length).toBeGreaterThan(1000);
  // A contrast of 3 to 1 against black, which WCAG asks of graphics, begins at 89.
  expect(inked.filter((i) => near(i) < 89)).toEqual([]);
});

test('colour is the mean along the curve, in linear light', async () => {
  const there = { type: 'lsystem', axiom: 'F|F', rules: {}, depth: 0 };
  const app = await open({
    scene: lit(there, { colors: ['#f00', '#00f'], blend: 'bands', lineWidth: 8, exposure: -2 }),
  });
  const [red, green, blue] = pixelAt(await app.png({ width: 900, height: 600, transparent: true }), 300, 300);
  expect(Math.abs(red - blue)).toBeLessThanOrEqual(1);
  // Half of full light is 188 in sRGB, and half of the code is 128.
  expect([red > 175, red < 195, green < 12]).toEqual([true, true, true]);
});

test.each([
  ['a generator that covers itself', generator([0.5, 0.56])],
  ['the curlicue of e', curlicue('e', Math.E - 2, 1e6)],
])(
  'by density, the palette runs from the faintest pixels of %s to the densest, on the screen and in files',
  async (_, [curve, points]) => {
    // Opacity scales all channels alike, so red's share of a pixel tells its place in the palette.
    const style = { colorBy: 'density', colors: ['#00ff00', '#ff0000'], exposure: 1 };
    const app = await open({ viewport: SMALL, scene: lit(curve, style) });
    const [image, { view }] = [await app.png(SMALL), await app.scene()];
    expect(shareDiffering(image, await app.screen(), 8)).toBe(0);
    const counts = plainCount(points, view, SMALL.width, SMALL.height);
    const rednessOf = ({ data }, at) => data[4 * at] / (data[4 * at] + data[4 * at + 1] || 1);
    const byCount = [...counts.keys()].filter((at) => counts[at] > 0).sort((a, b) => counts[a] - counts[b]);
    const fifths = [0, 1, 2, 3, 4].map((i) =>
      meanOf(
        byCount
          .slice((i * byCount.length) / 5, ((i + 1) * byCount.length) / 5)
          .map((at) => rednessOf(image, at)),
      ),
    );
    expect(fifths).toEqual(fifths.toSorted((a, b) => a - b));
    expect([fifths[0] < 0.3, rednessOf(image, byCount.at(-1)) > 0.75]).toEqual([true, true]);

    const hueOf = ({ data }) => {
      const [red, green] = [0, 1].map((channel) => meanOf(data.filter((_, i) => i % 4 === channel)));
      return red / (red + green);
    };
    expect(hueOf(await app.png({ width: 3 * SMALL.width, height: 3 * SMALL.height }))).toBeCloseTo(
      hueOf(image),
      1,
    );
  },
);

test('screen, tiles and a larger export agree, and a transparent one lies on the ground as the opaque one does', async () => {
  const app = await open({
    scene: lit({ type: 'generator', turns: [45, -90] }, { background: '#203040', colors: ['#f80', '#0cf'] }),
  });
  const [screen, same] = [await app.screen(), await app.png({ width: 900, height: 600 })];
  expect(shareDiffering(screen, same, 1)).toBe(0);
  const wide = await app.png({ width: 2700, height: 600, lineWidth: 1 });
  expect(shareDiffering(crop(wide, 900, 0, 900, 600), same, 2)).toBe(0);
  const large = await app.png({ width: 1800, height: 1200 });
  expect(meanOf(greysOf(large)) / meanOf(greysOf(same))).toBeCloseTo(1, 1);

  const clear = await app.png({ width: 900, height: 600, transparent: true });
  const laid = clear.data.map((value, i) => {
    const alpha = clear.data[i | 3] / 255;
    return Math.round(value * alpha + [0x20, 0x30, 0x40, 0][i & 3] * (1 - alpha));
  });
  expect(shareDiffering({ ...clear, data: laid }, same, 2)).toBe(0);
});

test('a stop of exposure is twice the curve', async () => {
  const app = await open();
  const brightest = async (axiom, exposure) => {
    await app.load(
      lit(
        { type: 'lsystem', axiom, rules: {}, depth: 0 },
        { lineWidth: 6, exposure },
        { x: '1', y: '0', size: 2 },
      ),
    );
    const image = await app.png({ width: 900, height: 600 });
    return [300, 600].map((x) => pixelAt(image, x, 300)[1]);
  };
  const [[, twice], [once]] = [await brightest('FF|F', -2), await brightest('FF|F', -1)];
  expect(Math.abs(twice - once)).toBeLessThanOrEqual(1);
});

test.each([
  ['the dragon', { type: 'dragon' }, ['0', '0']],
  ['the snowflake', { type: 'koch' }, ['0', '0']],
  ['the curlicue', { type: 'curlicue', steps: 1e7 }, ['0', '0']],
])('exposure does not flicker in a zoom or a pan over %s', async (_, curve, [x, y]) => {
  const model = modelOf(lit(curve));
  const { size } = fitted(model.framing(), SMALL);
  for (const viewAt of [
    (i) => ({ x, y, size: size * 0.97 ** i }),
    (i) => panned({ x, y, size: size / 4 }, [0.003 * i, 0.001 * i]),
  ]) {
    const stops = [];
    for (let frame = 0; frame < 100; frame++)
      stops.push(await referenceDensity(model, viewAt(frame), 1 / 720));
    const changes = stops.slice(1).map((stop, i) => stop - stops[i]);
    const reversals = changes.map((change, i) =>
      change * changes[i + 1] < 0 ? Math.min(Math.abs(change), Math.abs(changes[i + 1])) : 0,
    );
    // A twentieth of a stop is under 3 levels of 255 anywhere on the tone curve.
    expect(Math.max(...reversals)).toBeLessThan(0.05);
    expect(Math.max(...changes.map(Math.abs))).toBeLessThan(1 / 3);
  }
});

test('light works at 1e-100, and for a curve that is being traced', async () => {
  const deep = { x: '0', y: '0', size: 1e-100 };
  const app = await open({ viewport: SMALL, scene: lit({ type: 'dragon' }, { blend: 'bands' }, deep) });
  const whole = greysOf(await app.png(SMALL));
  expect(Math.max(...whole.slice(0, 1e5))).toBeGreaterThan(150);
  await app.load(lit({ type: 'dragon' }));
  const all = meanOf(greysOf(await app.png(SMALL)));
  await app.load({ ...lit({ type: 'dragon' }), animation: { type: 'trace', time: 6, playing: false } });
  expect(meanOf(greysOf(await app.png(SMALL))) / all).toBeCloseTo(0.5, 1);
});
