import { expect, test } from 'vitest';
import { PRESETS } from '../../src/app/gallery/presets.ts';
import { useApp } from '../support/app.js';
import { HILBERT } from '../support/curves.js';
import { inkOf, shareDiffering } from '../support/pictures.js';

const open = useApp();
const CURLICUE = { curve: { type: 'curlicue', steps: 2000 } };
const TALL = { viewport: { width: 900, height: 700 } };

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

test('every edit fits the curve again, until the user has moved the view', async () => {
  const app = await open({ fresh: true, scene: { curve: { type: 'koch', depth: 0 } } });
  const view = async () => (await app.scene()).view;
  const triangle = await view();
  await app.type('Depth', '2');
  expect(await app.scene()).toEqual(await app.load({ curve: { type: 'koch', depth: 2 } }).then(app.scene));
  expect(await view(), 'all levels have one scale').toEqual(triangle);
  await app.type('Sides', '5');
  expect((await view()).size).toBeGreaterThan(triangle.size * 1.5);

  await app.choose('Curve', 'Curlicue');
  await app.type('Steps', '1,000');
  const first = await view();
  await app.choose('Famous S', '√2');
  expect(await view()).not.toEqual(first);
  await app.drag([300, 300], [320, 300]);
  const moved = await view();
  await app.type('Steps', '2e3');
  expect(await app.scene()).toMatchObject({ view: moved, curve: { s: 'sqrt(2)', steps: 2000 } });
});

test('S keeps every digit, and a notch of its slider bends the picture a little', async () => {
  const app = await open({ scene: CURLICUE });
  await app.type('S', '0.12345678901234567891');
  const before = inkOf(await app.screen());
  await app.field('Nudge').press('ArrowRight');
  expect((await app.scene()).curve.s).toBe('0.12345678901234567891 + 2.5e-9');
  const after = inkOf(await app.screen());
  expect(Math.hypot(after.x - before.x, after.y - before.y)).toBeLessThan(10);
  expect(after.x).not.toBe(before.x);
});

test('a bad value gets a message beside its field, keeps its text, and leaves the picture', async () => {
  const app = await open(TALL);
  const cases = [
    [
      {},
      'Depth',
      [
        ['2.5', /whole number.*2\.5/],
        ['5001', /5,000/],
      ],
    ],
    [{}, 'Line width', [['21', /0\.5 to 20/]]],
    [CURLICUE, 'Steps', [['2e15', /1,000,000,000,000,000/]]],
    [
      CURLICUE,
      'S',
      [
        ['1/0', /divides by zero/],
        ['sqrt(-1)', /not a real/],
        ['9^9^9^9', /1e300/],
        ['('.repeat(1e5), /2,000/],
        ['<b>x</b>', /"<b>x<\/b>"/],
      ],
    ],
    [{ curve: { ...HILBERT, depth: 2 } }, 'Depth', [['501', /500/]]],
    [{ curve: { type: 'generator', turns: [0, 40], depth: 2 } }, 'Turns', [['0,'.repeat(257), /256/]]],
  ];
  for (const [scene, label, values] of cases) {
    await app.load(scene);
    const before = await app.scene();
    for (const [text, message] of values) {
      await app.type(label, text);
      expect(await app.alerts()).toMatch(message);
      const [field, alert] = [
        await app.field(label).boundingBox(),
        await app.page.getByRole('alert').boundingBox(),
      ];
      expect(Math.abs(alert.y - field.y - field.height)).toBeLessThan(15);
      expect([await app.field(label).inputValue(), await app.scene()]).toEqual([text, before]);
    }
  }
  await app.type('Turns', '0 60 -120 60');
  expect([await app.alerts(), (await app.scene()).curve.turns]).toEqual(['', [0, 60, -120, 60]]);
});

test('the picture follows a drag in the editor, which is one step to undo', async () => {
  const app = await open(TALL);
  const before = await app.screen();
  await app.press('Edit the generator');
  expect(await app.page.locator('.editor').innerText()).toContain('Dimension 1.2619');
  const [x, y] = await centreOf(app.page.getByRole('button', { name: /^Point 3/ }));
  await app.drag([x, y], [x + 12, y + 25], async () =>
    expect(shareDiffering(await app.screen(), before, 99)).toBeGreaterThan(0.005),
  );
  expect((await app.scene()).curve.points[2][1]).toBeLessThan(0.2);
  await app.press('Undo');
  expect(shareDiffering(await app.screen(), before, 2)).toBe(0);
  await app.press('Redo');
  expect((await app.scene()).curve.points).toHaveLength(5);
});

test('adding by a drag, and a drag that ends where nothing can be drawn, are one step each', async () => {
  const curve = { type: 'generator', turns: [0, 60, -120, 60] };
  const app = await open({ ...TALL, scene: { curve } });
  for (const [handle, dx] of [
    ['.adder', 9],
    ['.point[data-point="1"]', -330],
  ]) {
    const [x, y] = await centreOf(app.page.locator(handle).first());
    await app.drag([x, y], [x + dx, y - 20]);
    expect((await app.scene()).curve.points).toBeDefined();
    await app.press('Undo');
    expect([(await app.scene()).curve, await app.alerts()]).toMatchObject([curve, '']);
  }
  await app.choose('Curve', 'Koch snowflake');
  await app.choose('Curve', 'Your own generator');
  expect((await app.scene()).curve).toMatchObject(curve);
});

test('the right button begins no drag, since a context menu takes its release', async () => {
  const curve = { type: 'generator', turns: [0, 60, -120, 60], depth: 1 };
  const app = await open({ ...TALL, scene: { curve } });
  const { mouse } = app.page;
  const rightDrag = async (from, to) => {
    await mouse.move(...from);
    await mouse.down({ button: 'right' });
    await mouse.move(...to);
    await mouse.up({ button: 'right' });
  };
  const [x, y] = await centreOf(app.page.getByRole('button', { name: /^Point 3/ }));
  await rightDrag([x, y], [x + 12, y + 25]);
  expect.soft((await app.scene()).curve).toMatchObject(curve);
  await rightDrag([300, 300], await centreOf(app.field('Depth')));
  for (const depth of ['2', '3']) await app.type('Depth', depth);
  await app.press('Undo');
  expect((await app.scene()).curve.depth).toBe(2);
});

test('points are added, moved on a grid, given kinds and removed by keyboard', async () => {
  const app = await open(TALL);
  const { keyboard } = app.page;
  await app.press('Edit the generator');
  await app.choose('Grid', 'Triangular');
  await app.page.getByRole('button', { name: /^Point 1/ }).focus();
  for (const key of ['Enter', 'ArrowUp']) await keyboard.press(key);
  await app.choose('Its kind', 'Gap: not drawn');
  expect((await app.scene()).curve).toMatchObject({
    points: { 1: ['3/12', '1*sqrt(3)/12'], length: 6 },
    kinds: { 1: 'gap', length: 5 },
  });
  await app.choose('Segment', '4');
  await app.choose('Its kind', 'Mirrored');
  expect((await app.scene()).curve.kinds).toEqual(['plain', 'gap', 'plain', 'mirror', 'plain']);
  await app.press('Remove the point');
  expect((await app.scene()).curve.points).toHaveLength(5);

  await app.choose('Edit', 'Initiator');
  await app.page.getByRole('button', { name: /^Point 1/ }).focus();
  await keyboard.press('ArrowLeft');
  const { initiator } = (await app.scene()).curve;
  expect([initiator[0][0], initiator.at(-1)[0]]).toEqual(['-2/12', '-2/12']);
});

test('a generator that cannot be drawn gets a message, and the edit is kept', async () => {
  const app = await open({ ...TALL, scene: { curve: { type: 'generator', turns: [0, 60, -120, 60] } } });
  await app.type('Turns', '0, 120, 120');
  expect(await app.alerts()).toMatch(/ends coincide/);
  expect(await app.page.locator('.drawing .segment').count()).toBe(3);
  await app.type('Turns', '60, -120');
  expect([await app.alerts(), (await app.scene()).curve]).toMatchObject([
    '',
    { turns: [60, -120], depth: 9 },
  ]);
  expect([await app.page.locator('.editor').innerText(), await app.status()]).toEqual([
    expect.stringContaining('no limit curve'),
    expect.stringMatching(/^512 segments(?!.*dimension)/),
  ]);
  await app.type('Turns', '30, -60');
  expect((await app.scene()).curve.depth).toBe('auto');
});

test('the gallery’s pictures are fetched when it opens, and only today’s is drawn', async () => {
  const app = await open({ fresh: true });
  const fetched = () =>
    app.page.evaluate(
      () => performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('.webp')).length,
    );
  const uploads = async () => (await app.stats()).uploads;
  const before = await uploads();
  expect(await fetched()).toBe(0);
  await app.press('Gallery');
  for (const image of await app.page.locator('.card img').all()) {
    await image.evaluate((image) => image.scrollIntoView());
    await expect.poll(() => image.evaluate((image) => image.naturalWidth)).toBe(400);
  }
  await expect.poll(() => app.page.locator('.card img[src^="blob:"]').count()).toBe(1);
  expect(await fetched()).toBe(PRESETS.length);
  expect((await uploads()) - before).toBeLessThan(PRESETS.length / 4);
});

test('every gallery card gets its own thumbnail, and opens its scene', async () => {
  const app = await open({ window: { width: 480, height: 360 } });
  await app.press('Gallery');
  await expect
    .poll(() => app.page.locator('.card img[src]').count(), { timeout: 150_000 })
    .toBe(PRESETS.length);
  const sizes = await app.page.$$eval('.card img', (images) =>
    Promise.all(images.map(async ({ src }) => (await (await fetch(src)).blob()).size)),
  );
  expect(new Set(sizes).size).toBe(PRESETS.length);
  expect(Math.min(...sizes)).toBeGreaterThan(3000);
  await app.press('Classic snowfall');
  expect(await app.scene()).toMatchObject({
    curve: { type: 'snowfall' },
    style: { background: '#add8e6' },
    animation: { playing: false },
  });
});

test('an animation plays, pauses and scrubs, and its paused frame is what is exported', async () => {
  const app = await open({ reducedMotion: 'no-preference' });
  const whole = inkOf(await app.screen()).area;
  await app.choose('Animation', 'Trace from start to end');
  await expect.poll(async () => (await app.scene()).animation.time).toBeGreaterThan(0.1);
  await app.press('Pause');
  expect((await app.scene()).animation.playing).toBe(false);
  await app.field('Time').fill('6');
  const half = await app.screen();
  expect(inkOf(half).area / whole).toBeCloseTo(0.5, 1);
  expect(shareDiffering(await app.png({ width: 900, height: 600 }), half, 8)).toBe(0);
  await app.field('Time').fill('11.9');
  await app.press('Play');
  await expect
    .poll(async () => (await app.scene()).animation)
    .toEqual({ type: 'trace', time: 12, playing: false });
});

test('guides add the previous level in its colour, and dots while they are far apart', async () => {
  const app = await open({ scene: { curve: { type: 'koch', depth: 2 } }, ...TALL });
  const area = async () => inkOf(await app.screen()).area;
  const plain = await area();
  await app.tick('Mark vertices');
  expect(((await area()) - plain) / 48).toBeCloseTo(Math.PI * 2.5 ** 2 - 5, -0.5);
  await app.load({ curve: { type: 'koch', depth: 5 } });
  const fine = await area();
  await app.tick('Mark vertices');
  expect(await area()).toBe(fine);
  await app.load({ curve: { type: 'koch', depth: 1 }, guides: { previousLevel: '#ff0000' } });
  const { data } = await app.screen();
  expect(data.filter((red, i) => i % 4 === 0 && red === 255 && data[i + 1] < 128).length).toBeGreaterThan(
    300,
  );
});

test('rules are typed as text, errors name the line, and depth keeps the curve framed', async () => {
  const app = await open({ ...TALL, scene: { curve: { ...HILBERT, depth: 2 } } });
  const rules = app.page.locator('textarea');
  await rules.fill('A -> F+A\nF → F[−F');
  await rules.press('Control+Enter');
  await app.type('Angle', '45');
  expect([await app.alerts(), await rules.inputValue()]).toEqual([
    expect.stringMatching(/Line 2: .*never closed/),
    'A -> F+A\nF → F[−F',
  ]);
  await rules.fill('A = F+F−−F+F\nF → F+F−−F+F');
  await app.type('Angle', '60°');
  for (const depth of ['2', '40']) {
    await app.type('Depth', depth);
    const { left, right } = inkOf(await app.screen());
    expect(right - left).toBeCloseTo(0.9 * 900, -1);
  }
  await app.type('Axiom', 'Q');
  await app.settled();
  expect(await app.status()).toContain('draws nothing');
});

test('a dropped .l file gives a searchable list, in which names stay text', async () => {
  const app = await open(TALL);
  const file =
    'Bad {\nAngle 4\n}\n<i>Saw</i> {\nAngle 6\nAxiom F\nF=F+F--F+F\n}\nTree {\nAngle 12\nAxiom X\nX=F@.7[+X]-X\n}\n';
  await app.drop('<img src=x>.l', Buffer.from(`\uFEFF${file}`, 'utf16le'));
  await expect
    .poll(async () => (await app.scene()).curve)
    .toMatchObject({ rules: { F: 'F+F--F+F' }, depth: 6 });
  expect(await app.page.locator('#panel').innerText()).toMatch(/<img src=x>\.l: 3 entries[^]*<i>Saw<\/i>/);
  await app.choose('Entries', 'Bad (broken)');
  expect(await app.alerts()).toBe('Bad: The entry has no Axiom');
  await app.field('Search the entries').fill('tre');
  expect(await app.field('Entries').locator('option').allInnerTexts()).toEqual(['Tree']);
  await app.choose('Entries', 'Tree');
  expect((await app.scene()).curve.axiom).toBe('X');
});

test('S has a slider at every scale, and the panel says what its continued fraction means', async () => {
  const app = await open({ ...TALL, fresh: true, scene: CURLICUE });
  const [s, panel] = [async () => (await app.scene()).curve.s, () => app.page.locator('#panel').innerText()];
  await app.type('S', '22/7');
  const terms = () =>
    app.page.locator('.terms input').evaluateAll((inputs) => inputs.map(({ value }) => +value));
  expect([await terms(), await panel()]).toEqual([
    [7],
    expect.stringMatching(/3;[^]*S is the fraction 22\/7, so the curve repeats every 7 steps/),
  ]);
  await app.type('S', '[0; 3, 7, 40, 2]');
  expect([await terms(), await panel()]).toEqual([
    [3, 7, 40, 2],
    expect.stringMatching(/0;[^]*S is the fraction 569\/1788, so the curve closes after 3,576 steps/),
  ]);

  await app.field('Nudge').fill('0.95');
  expect(await panel()).not.toContain('is the fraction');
  await app.type('S', 'pi');
  await app.field('Nudge').fill('-1');
  expect(await s()).toBe('pi - 5e-1');
  await app.field('Nudge').fill('0');
  expect(await s()).toBe('pi');
  // Half way from 2/steps² to a half, as ratios go; and then 1/steps² more.
  await app.field('Nudge').fill('0.7');
  await app.field('Nudge').blur();
  await app.field('Nudge').fill('0.2');
  expect(await s()).toBe('pi + 5.0025e-4');

  await app.load({ curve: { type: 'curlicue', steps: 1e7 } });
  expect(await app.page.locator('.marked').inputValue()).toBe('292');
  await app.load({ curve: { type: 'curlicue', steps: 1e7 }, view: { x: '0', y: '0', size: 30 } });
  expect(await app.page.locator('.marked').inputValue()).toBe('15');
});

test('the slider of S springs back from a drag, which is one step to undo', async () => {
  const app = await open({ ...TALL, scene: CURLICUE });
  const [x, y] = await centreOf(app.field('Nudge'));
  const offset = async () => Number((await app.scene()).curve.s.replace(/pi| /g, ''));
  await app.drag([x, y], [x + 20, y]);
  const once = await offset();
  expect([once * 2000 ** 2, await app.field('Nudge').inputValue()]).toEqual([expect.closeTo(1, 0), '0']);
  await app.drag([x, y], [x + 20, y]);
  expect((await offset()) / once).toBeCloseTo(2, 6);
  await app.press('Undo');
  expect(await offset()).toBe(once);
});

test('a hand can set Steps: each notch is pixels wide, and the slider stretches to a typed number', async () => {
  const app = await open({ ...TALL, scene: CURLICUE });
  const slider = app.field('Steps slider');
  const perNotch = await slider.evaluate(
    ({ min, max, step, offsetWidth }) => (offsetWidth * step) / (max - min),
  );
  expect(perNotch).toBeGreaterThan(3);
  await slider.press('ArrowRight');
  expect((await app.scene()).curve.steps).toBe(2500);
  await app.type('Steps', '1e12');
  await slider.press('ArrowLeft');
  expect((await app.scene()).curve.steps).toBe(7.9e11);
});

test('the Depth slider stretches to a typed depth, holds still under a drag, and still ends in "auto"', async () => {
  const app = await open({
    viewport: { width: 440, height: 360 },
    scene: { curve: { type: 'dragon', depth: 2 } },
  });
  const slider = app.field('Depth slider');
  const depthAfter = (key) => slider.press(key).then(async () => (await app.scene()).curve.depth);
  await app.type('Depth', '24');
  expect([
    await slider.inputValue(),
    await depthAfter('ArrowLeft'),
    await depthAfter('ArrowRight'),
    await depthAfter('ArrowRight'),
  ]).toEqual(['24', 23, 24, 'auto']);
});

test('an L-system’s angle has a slider, and its rare controls are folded away', async () => {
  const app = await open({ scene: { curve: { ...HILBERT, depth: 2, angle: '360/4' } } });
  await app.field('Angle slider').press('ArrowLeft');
  expect([(await app.scene()).curve.angle, await app.field('Heading').isVisible()]).toEqual([89.5, false]);
});

test('Colouring offers a gradient that loops', async () => {
  const app = await open({ scene: { style: { colors: ['#c00000', '#0040c0'] } } });
  await app.choose('Colouring', 'Gradient that loops');
  expect((await app.scene()).style.blend).toBe('loop');
});
