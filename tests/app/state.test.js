import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../src/app/gallery/presets.ts';
import { cancelMorph, markMorph } from '../../src/app/panel/animation.ts';
import { curveField, numeric, setting, styleField } from '../../src/app/panel/binding.ts';
import { coloringField } from '../../src/app/panel/style.ts';
import { formulaField } from '../../src/app/panel/sum.ts';
import { Follower } from '../../src/app/state/follow.ts';
import { fillFor, guideFor } from '../../src/app/state/looks.ts';
import { openKind } from '../../src/app/state/opening.ts';
import { levelOf, scaleSteps, stepLevel, togglePlay } from '../../src/app/state/playing.ts';
import { applied } from '../../src/app/state/edit.ts';
import { contextOf, initialState, reduce } from '../../src/app/state/state.ts';
import { modelOf } from '../../src/curves/common/builder.ts';
import { segments, vertexAt } from '../../src/index.ts';
import { lumaOf } from '../../src/math/color.ts';
import { randomStream } from '../../src/math/random.ts';
import { sceneFromLink, sceneToLink } from '../../src/scene/link.ts';
import { PALETTES } from '../../src/scene/palettes.ts';
import { checkScene, fittedAt } from '../../src/scene/scene.ts';
import { HILBERT } from '../support/curves.js';
import { inFours } from '../support/plain.js';
import { Bench, editing, opening, typing } from '../support/state.js';

const stepDepth = (context, by) =>
  (levelOf(context.scene) === undefined ? scaleSteps : stepLevel)(by)(context);
const VIEW = { x: '0.25', y: '0.5', size: 0.125, rotation: 30 };
const CURLICUE = { type: 'curlicue', s: 'pi', steps: 2000 };
const ZIGZAG = { type: 'generator', turns: [0, 60, -120, 60], depth: 2 };
const sum = (phase, steps, start = 1) => ({ curve: { type: 'sum', phase, steps, start } });
const preset = (name) => PRESETS.find((own) => own.name === name).scene;
const plain = (value) => JSON.parse(JSON.stringify(value));

const moving = (view) => ({ type: 'move', to: { view, fit: undefined } });
const fitting = (rotation) => ({ type: 'move', to: fittedAt(rotation) });
const phase = (text) => typing('Phase', text, formulaField('phase'));
const width = (text) => typing('Line width', text, numeric(styleField('lineWidth')));
const palette = (name) => editing('Palette', { style: PALETTES[name] });
const kind = (type) => editing('Curve', (context) => openKind(type, context));

describe('what an edit does to a view that was moved', () => {
  const POINTS = {
    turns: undefined,
    points: [
      [0, 0],
      [0.5, 0.2],
      [1, 0],
    ],
  };
  test.each([
    ['fit', CURLICUE, { curve: { s: 'ln(2)' } }],
    ['fit', sum('n^1.5', 100).curve, { curve: { phase: 'n^1.25' } }],
    ['fit', { ...HILBERT, depth: 2 }, { curve: { depth: 3 } }],
    ['fit', { ...HILBERT, depth: 2 }, { curve: { rules: { A: 'F+A' } } }],
    ['fit', { type: 'koch' }, { curve: { sides: 4 } }],
    ['fit', { type: 'coastline' }, { curve: { seed: 2 } }],
    ['fit', { type: 'koch' }, { scene: { animation: { type: 'zoom' } } }],
    ['stay', { type: 'dragon', depth: 3 }, { curve: { depth: 12 } }],
    ['stay', ZIGZAG, { curve: { depth: 0 } }],
    ['stay', ZIGZAG, { curve: POINTS }],
    ['stay', CURLICUE, { curve: { steps: 2001 } }],
    ['stay', CURLICUE, { curve: { s: ' pi ' } }],
    ['stay', CURLICUE, { style: PALETTES.Ember }],
    ['stay', CURLICUE, { guides: { vertices: true } }],
    ['stay', CURLICUE, { page: { size: 'Square' } }],
    ['follow', CURLICUE, { curve: { steps: 1999 } }],
    ['follow', CURLICUE, { curve: { s: 'pi + 1e-9' }, view: 'follow' }],
  ])('%s: %j with %j', (rule, curve, changes) => {
    const bench = new Bench({ curve, view: VIEW });
    const before = bench.scene;
    expect(bench.begin(editing('Any', changes)).state.asked.view).toBe(rule);
    const { view, fit } = bench.do().scene;
    expect({ view, fit }).toEqual(rule === 'fit' ? { fit: { rotation: 30 } } : { view: VIEW });
    expect(bench.do('undo').scene).toEqual(before);
  });

  test('each step holds its view as it was left, and Fit is a step', () => {
    const bench = new Bench({ curve: CURLICUE }).do(width('2'), moving({ ...VIEW, rotation: 0 }));
    const zoomed = bench.scene;
    expect(bench.do(fitting(), fitting(), 'undo').scene).toEqual(zoomed);
    expect(bench.do('undo').scene).toMatchObject({ style: { lineWidth: 1 } });
    expect([bench.scene.view, bench.state.past]).toEqual([undefined, []]);
    expect(bench.do('redo').scene).toEqual(zoomed);
  });

  test('a pan while the curve is on its way is kept', () => {
    const bench = new Bench({ curve: CURLICUE, view: VIEW }).begin(typing('Steps', '3000'));
    const view = { ...VIEW, x: '7' };
    expect(bench.do(moving(view)).scene).toMatchObject({ view, curve: { steps: 3000 } });
  });

  test.each([
    [CURLICUE, { s: 'pi + 3e-6' }],
    [CURLICUE, { s: 'pi + 0.125' }],
    [{ type: 'sum', phase: 's*n^1.5', s: 0.7, steps: 2000 }, { s: 0.7001 }],
  ])('in %j, the nearest step keeps its place on the screen under %j', async (curve, change) => {
    const random = randomStream(3, 0);
    const bent = { ...curve, ...change };
    const [from, to] = [curve, bent].map((curve) => modelOf(checkScene({ version: 1, curve })));
    const lines = inFours(segments(curve));
    for (let time = 0; time < 5; time++) {
      const [x, y] = vertexAt(curve, Math.floor(random() * 2000)).map((value) => value + random() - 0.5);
      const view = { x: String(x), y: String(y), size: 5, rotation: 40 };
      const follower = new Follower();
      const anchor = await follower.anchorIn(from, view);
      const distances = lines.map(([x0, y0, x1, y1]) => {
        const along = Math.min(1, Math.max(0, (x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)));
        return Math.hypot(x0 + along * (x1 - x0) - x, y0 + along * (y1 - y0) - y);
      });
      expect(distances[anchor.step]).toBeCloseTo(Math.min(...distances), 3);

      const moved = follower.viewAfter(view, anchor, from, to, 2000);
      const offsetIn = (curve, { x, y }) => {
        const [start, end] = [0n, 1n].map((end) => vertexAt(curve, anchor.step + end));
        return [x, y].map((centre, axis) => start[axis] + anchor.share * (end[axis] - start[axis]) - centre);
      };
      expect(offsetIn(bent, moved)).toEqual(offsetIn(curve, view).map((part) => expect.closeTo(part, 3)));
      expect([moved.size, moved.rotation, await follower.anchorIn(to, moved)]).toEqual([5, 40, anchor]);
      expect(follower.viewAfter(view, anchor, from, to, Number(anchor.step))).toBeUndefined();
    }
  });
});

describe('undo', () => {
  test('brings back a whole scene, without the animation of the next', () => {
    const bench = new Bench(preset('The dragon at 1e-100'));
    const before = bench.scene;
    expect(bench.do(opening(preset('Down the dragon’s tail')), 'undo').scene).toEqual(before);
  });

  test('never goes forwards after Back, also to an entry from before a reload', () => {
    const bench = new Bench({ curve: { type: 'koch', depth: 1 } });
    const entries = ['2', '3', '4'].map((depth) => bench.do(typing('Depth', depth)).state.now);
    const back = ({ serial, scene }) => ({ type: 'visit', serial, change: opening(scene).change });
    expect(bench.do(back(entries[1]), 'undo').scene.curve.depth).toBe(2);
    expect(bench.do('redo', 'redo').scene.curve.depth).toBe(4);
    bench.do(back({ serial: -5, scene: { curve: { type: 'dragon' } } }), 'undo');
    expect([bench.scene.curve.type, bench.do('redo').scene.curve.depth]).toEqual(['dragon', 1]);
  });

  test('a drag is one step, and playing, pausing or the same value again is none', () => {
    const bench = new Bench({ curve: CURLICUE, animation: { type: 'trace' } });
    for (const text of ['2', '3', '4']) bench.do({ ...width(text), isDrag: true });
    bench.do('release', { ...width('5'), isDrag: true }, 'release', 'undo');
    bench.do(editing('Play', togglePlay), width('4.0'));
    expect([bench.state.past.length, bench.state.future.length]).toEqual([1, 1]);
    expect(bench.do('undo').scene).toMatchObject({ style: { lineWidth: 1 }, animation: { playing: false } });
  });

  test('holds 200 steps, however many edits are made', () => {
    const bench = new Bench({ curve: ZIGZAG });
    for (let edit = 0; edit < 260; edit++) bench.do(width(String(1 + (edit % 7))));
    expect(bench.state.past.length).toBeLessThanOrEqual(201);
    expect(bench.state.past.length).toBeGreaterThanOrEqual(200);
  });
});

describe('typing loses nothing', () => {
  test('a late refusal takes back only its own field, and leaves Redo', () => {
    const bench = new Bench(sum('ln(900 - n)', 100)).do(width('3'), 'undo', typing('Steps', '1e3'));
    expect([bench.message('Steps'), bench.text('Steps')]).toEqual([
      expect.stringContaining('n = 900'),
      '1e3',
    ]);
    expect(bench.do('redo').scene.style.lineWidth).toBe(3);

    bench.begin(typing('Steps', '2e3')).begin(width('5')).do();
    expect(bench.scene).toMatchObject({ curve: { steps: 100 }, style: { lineWidth: 5 } });
    expect([bench.text('Steps'), bench.message('Line width')]).toEqual(['2e3', '']);
    // The long work is not asked for again until the curve changes.
    expect(bench.begin(width('6')).build().state.asked).toBeUndefined();
    bench.begin(phase('n^1.5')).build();
    expect([bench.state.asked.scene.curve.steps, bench.message('Steps')]).toEqual([2000, '']);
  });

  test('a refused phase waits, with its message, while others change, until one mends it', () => {
    const bench = new Bench(sum('n^1.5', 100, 0)).do(phase('ln(n)'), typing('Steps', '500'));
    expect([bench.message('Phase'), bench.message('Steps')]).toEqual([expect.stringContaining('n = 0'), '']);
    expect(bench.scene.curve).toMatchObject({ phase: 'n^1.5', steps: 500 });
    expect(bench.do(typing('Start', '1')).scene.curve).toMatchObject({
      phase: 'ln(n)',
      steps: 500,
      start: 1,
    });
    expect(bench.state.now.draft).toEqual([]);
    expect([bench.do('undo').text('Phase'), bench.scene.curve.start]).toEqual(['ln(n)', 0]);
  });

  test('two values that only go together are taken together, and until then the one at fault has the message', () => {
    const bench = new Bench(sum('ln(n)', 100)).do(phase('ln(-n)'), typing('Start', '-50'));
    expect([bench.message('Phase'), bench.message('Start')]).toEqual([expect.stringContaining('n = 0'), '']);
    expect(bench.do(typing('Steps', '40')).scene.curve).toMatchObject({
      phase: 'ln(-n)',
      start: -50,
      steps: 40,
    });
  });

  test('a slip and its mending are one step, and another curve takes no text that was typed for this one', () => {
    const bench = new Bench({ curve: ZIGZAG }).do(
      typing('Depth', '3r'),
      typing('Depth', '4r'),
      typing('Depth', '4'),
    );
    expect([bench.do('undo').scene.curve.depth, bench.state.now.draft, bench.state.past]).toEqual([
      2,
      [],
      [],
    ]);
    bench.do(typing('Depth', '6000'), kind('koch'));
    expect([bench.text('Depth'), bench.do('undo').text('Depth')]).toEqual([undefined, '6000']);
  });

  test('a slip is told at once, while long work goes on', () => {
    const bench = new Bench(sum('n^1.5', 100)).begin(typing('Steps', '900')).begin(width('wide'));
    expect([bench.message('Line width'), bench.state.asked.scene.curve.steps]).toEqual([
      expect.stringContaining('wide'),
      900,
    ]);
  });

  test('a press that is refused is not made later', () => {
    const bench = new Bench({ curve: ZIGZAG }).do(
      editing('Morph', markMorph(false)),
      editing('Morph', markMorph(false)),
    );
    expect(bench.message('Morph')).toMatch(/^The two ends are the same/);
    expect([bench.do(typing('Depth', '3')).message('Morph'), bench.scene.animation]).toEqual(['', undefined]);
  });
});

describe('what was put aside returns', () => {
  const morph = editing('Morph', markMorph(false));
  const MORPHING = {
    curve: ZIGZAG,
    animation: { type: 'morph', to: { ...ZIGZAG, turns: [0, 80, -160, 80] } },
  };
  const points = (height) => [
    [0, 0],
    ['1/3', 0],
    [0.5, height],
    ['2/3', 0],
    [1, 0],
  ];
  const drag = editing('Turns', { curve: { turns: undefined, points: points(0.4) } });

  test('a morph can go from turns to dragged points, and outlasts such a drag', () => {
    const { curve, animation } = new Bench({ curve: ZIGZAG }).do(morph, drag, morph).scene;
    expect([...segments(curve)]).toEqual([...segments(ZIGZAG)].map((value) => expect.closeTo(value, 6)));
    expect(animation.to.points).toEqual(points(0.4));
    const { to } = new Bench(MORPHING).do(drag).scene.animation;
    expect([...segments(to)]).toEqual(
      [...segments(MORPHING.animation.to)].map((value) => expect.closeTo(value, 6)),
    );
  });

  test('a morph, after Cancel or after None and Undo', () => {
    const bench = new Bench(MORPHING);
    const before = bench.scene;
    expect(bench.do(morph).scene.animation).toBeUndefined();
    expect(bench.do(editing('Morph', cancelMorph)).scene).toEqual(before);
    expect(bench.do(editing('Animation', { scene: { animation: undefined } }), 'undo').scene).toEqual(before);
  });

  test('the colours, after Flat', () => {
    const coloring = (blend) => editing('Colouring', setting(coloringField, blend));
    const bench = new Bench({ curve: ZIGZAG, style: PALETTES.Ember }).do(coloring('flat'));
    expect(bench.scene.style.colors).toHaveLength(1);
    expect(bench.do(coloring('smooth')).scene.style.colors).toEqual(PALETTES.Ember.colors);
    const { style } = bench.do(opening(preset('Koch snowflake'))).scene;
    expect(bench.do(coloring('flat'), coloring('loop')).scene.style).toEqual(style);
  });
});

describe('looks', () => {
  test('each curve opens in its own look, but for what the user has set, also after a reload', () => {
    const bench = new Bench(PRESETS[0].scene);
    expect(bench.do(kind('koch')).scene.style).toEqual(checkScene(preset('Koch snowflake')).style);
    expect(bench.do(kind('dragon')).scene.style).toEqual(checkScene(preset('Heighway dragon')).style);
    expect(bench.do(kind('curlicue')).scene).toEqual(checkScene(PRESETS[0].scene));
    bench.do(palette('Woodcut (paper)'), width('3'));
    for (const { scene } of [new Bench(bench.scene).do(kind('dragon')), bench.do(kind('dragon'))])
      expect(scene.style).toEqual({ ...PALETTES['Woodcut (paper)'], lineWidth: 3 });
    expect(lumaOf(bench.do(kind('koch')).scene.style.fill)).toBeGreaterThan(150);
  });

  test('the fill and the level before follow the palette, until the user picks them', () => {
    const bench = new Bench(preset('Koch snowflake')).do(typing('Depth', '3'));
    bench.do(
      editing('Guide', { guides: { previousLevel: guideFor(bench.scene.style) } }),
      palette('Garden (paper)'),
    );
    const colors = ({ style, guides }) => [style.fill, guides.previousLevel];
    expect(colors(bench.scene).map((color) => lumaOf(color) > 150)).toEqual([true, true]);
    expect(bench.do(palette('Ember')).scene.style.fill).toBe(fillFor(PALETTES.Ember));
    bench.do(
      editing('Fill', { style: { fill: '#123456' } }),
      editing('Guide', { guides: { previousLevel: '#654321' } }),
    );
    expect(colors(bench.do(palette('Ink (paper)')).scene)).toEqual(['#123456', '#654321']);
  });
});

function frozen(value) {
  if (value && typeof value === 'object' && !Object.isFrozen(value) && !(value instanceof Error))
    Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** Each typed field, with where its value lies in a scene. */
const FIELDS = {
  Depth: [['0', '2', '3', 'x', '6000'], ({ curve }) => curve.depth],
  Steps: [['5', '60', '200', '-1', '1e16'], ({ curve }) => curve.steps],
  Start: [['0', '1', '-20', 'x'], ({ curve }) => curve.start],
  Phase: [['n^1.5', 'ln(n)', 'ln(100 - n)', 'n^^2'], ({ curve }) => curve.phase, formulaField('phase')],
  S: [['e', '1/7', '1/0'], ({ curve }) => curve.s, curveField('s')],
  Width: [['1', '4', '99'], ({ style }) => style.lineWidth, numeric(styleField('lineWidth'))],
};
const SCENES = [
  { curve: ZIGZAG },
  { curve: CURLICUE, view: VIEW },
  sum('n^1.5', 50),
  { curve: { ...HILBERT, depth: 2 }, animation: { type: 'trace' } },
];

test.each([1, 2, 3, 4, 5, 6])('seeded actions %d keep the invariants', (seed) => {
  const random = randomStream(seed, 29);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const bench = new Bench(pick(SCENES));
  const entries = [];
  const type = () => {
    const [field, [texts, , binding]] = pick(
      Object.entries(FIELDS).filter(([, [, valueIn]]) => valueIn(bench.context.scene) !== undefined),
    );
    return { ...typing(field, pick(texts), binding), isDrag: random() < 0.2 };
  };
  const actions = [
    type,
    type,
    type,
    type,
    () => opening(pick(SCENES)),
    () => kind(pick(['dragon', 'koch', 'generator'])),
    () => palette(pick(Object.keys(PALETTES))),
    () => editing('Key', (context) => stepDepth(context, -1)),
    () => editing('Play', togglePlay),
    () => moving({ ...VIEW, x: String(random()), rotation: pick([0, 0, 15]) }),
    () => fitting(),
    () => ({ type: pick(['undo', 'undo', 'redo', 'release']) }),
    () => (entries.length ? pick(entries) : fitting()),
  ];
  const seen = { refused: 0, taken: 0, waited: 0 };
  const whole = ({ now }) => plain([now.scene, now.draft.map(({ field, text }) => [field, text])]);

  for (let count = 0; count < 400; count++) {
    const before = frozen(bench.state);
    const action = pick(actions)();
    expect(reduce(before, action), 'the reducer is pure').toEqual(bench.begin(action).state);
    if (bench.state.asked && random() < 0.3 && ++seen.waited) continue;
    while (bench.state.asked) bench.build();
    const { state, scene } = bench;
    expect(sceneFromLink(sceneToLink(scene)), 'the address can hold the scene').toEqual(plain(scene));
    expect(
      state.now.draft.filter(({ fault }) => !fault),
      'nothing is left waiting',
    ).toEqual([]);
    entries.push({ type: 'visit', serial: state.now.serial, change: opening(scene).change });

    if (action.text !== undefined && !before.asked) {
      const isRefused = bench.text(action.field) === action.text;
      seen[isRefused ? 'refused' : 'taken']++;
      if (isRefused)
        expect([scene, state.future], 'a refusal changes nothing else').toEqual([
          before.now.scene,
          before.future,
        ]);
      for (const [field, [, valueIn]] of Object.entries(FIELDS)) {
        const typed =
          field === action.field ? action.text : before.now.draft.find((edit) => edit.field === field)?.text;
        if (typed === undefined)
          expect(valueIn(scene), 'a field changes only itself').toBe(valueIn(before.now.scene));
        else expect(bench.text(field) ?? String(valueIn(scene)), 'what was typed is kept').toBe(typed);
      }
    }
    // An edit that was left waiting is made on the way, and may start or stop an animation that plays on.
    if (state.past.at(-1)?.draft.every(({ fault }) => fault)) {
      expect(whole(bench.do('undo', 'redo').state), 'undo and then redo changes nothing').toEqual(
        whole(state),
      );
      bench.state = state;
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test.each([
  ['in a figure', { depth: 6 }, { levels: true }, -1, 5],
  ['past the last level that is played', { depth: 'auto' }, undefined, 1, 7],
])('a step %s ends the growth, and sets the depth', (_, curve, guides, by, depth) => {
  const scene = checkScene({
    version: 1,
    curve: { type: 'koch', ...curve },
    guides,
    animation: { type: 'levels', time: 9, playing: false },
  });
  const after = applied({ ...contextOf(initialState(scene)), view: 'stay' }, stepLevel(by)).scene;
  expect([after.curve.depth, after.animation]).toEqual([depth, undefined]);
});
