import { readFileSync } from 'node:fs';
import { HARD_TO_DRAW } from '../support/scenes.js';

const DRAGON = { type: 'dragon', depth: 24 };
const EIGHT_K = { width: 7680, height: 4320 };
const curlicue = (steps, s = 'pi') => ({ type: 'curlicue', s, steps });
const hilbert = (depth) => ({
  type: 'lsystem',
  axiom: 'A',
  rules: { A: '+BF-AFA-FB+', B: '-AF+BFB+FA-' },
  depth,
});
const { view: deep } = JSON.parse(
  readFileSync(new URL('../reference/pictures/koch-1e-295.json', import.meta.url)),
);

const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US');
const pair = (a, b, unit = 'ms') => `${figure(a)} against ${figure(b)} ${unit}`;
const times = (ratio) => `${figure(ratio)}×`;

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const IRRATIONALS = ['pi', 'e', 'gamma', 'ln(3)', 'sqrt(7)'];
const NEAR_FRACTIONS = ['0', '1/3', '355/113', '1/2 + 1e-9', '1/4 + 1e-20', '1e-12', '1e-25'];
const CLASSICS = { dragon: DRAGON, 'π at 10⁷': curlicue(1e7) };
const PILES = [
  [
    [0.6, 0.45],
    [0.3, -0.35],
  ],
  [[0.5, 0.62]],
].map((inner) => ({ type: 'generator', points: [[0, 0], ...inner, [1, 0]] }));
const RAM = {
  type: 'generator',
  points: [
    [0, 0],
    [0.5, 0.56],
    [1, 0],
  ],
};
const list = (ratios) => ratios.map(times).join(', ');

const againstPlain = (label, curve) =>
  async function ({ inPage, sideBySide }) {
    const [picture, frame, empty, plainPicture, plainFrame] = await sideBySide(
      () => inPage('picture', { curve }),
      () => inPage('zoom', { curve }),
      () => inPage('emptyFrame'),
      () => inPage('plain', curve),
    );
    const zoom = `${pair(frame, plainFrame)}; an empty frame takes ${figure(empty)}`;
    return [
      [
        `${label}, time to the picture`,
        pair(picture, plainPicture),
        `${times(plainPicture / picture)} sooner`,
      ],
      [`${label}, mean frame in a wheel zoom`, zoom, `${times(plainFrame / frame)} shorter`],
    ];
  };

const ratioOf = (label, method, scenes) =>
  async function ({ inPage, sideBySide }) {
    const [a, b] = await sideBySide(...scenes.map((scene) => () => inPage(method, scene)));
    return [[label, pair(a, b), times(a / b)]];
  };

/** A row for each classic curve. */
const forClassics = (rowOf) =>
  async function (tools) {
    const rows = [];
    for (const [name, curve] of Object.entries(CLASSICS)) rows.push(await rowOf(tools, name, curve));
    return rows;
  };

const GALLERY = Object.values(JSON.parse(readFileSync('src/app/gallery/presets.json', 'utf8'))).flat();
const LIGHT = { shading: 'light' };
const inBoth = (name, scene) => [
  [`${name}, ink`, scene],
  [`${name}, light`, { ...scene, style: LIGHT }],
];

/** Rows for the slowest of some named scenes, and for their longest task, against the dragon's time. */
const slowestOf = (label, scenesOf) =>
  async function (tools) {
    const { inPage, sideBySide } = tools;
    // One look at each finds the few that are worth timing side by side.
    const looked = [];
    for (const [name, scene] of await scenesOf(tools))
      looked.push({ name, scene, both: await inPage('hardPicture', scene) });
    const worst = (i) => looked.toSorted((a, b) => b.both[i] - a.both[i]).slice(0, 3);
    const few = [...new Set([...worst(0), ...worst(1)])];
    const [dragon, ...all] = await sideBySide(
      () => inPage('picture', { curve: DRAGON }),
      ...few.map(
        ({ scene }) =>
          () =>
            inPage('hardPicture', scene),
      ),
    );
    return [`${label}, the slowest`, `${label}, the longest task`].map((title, i) => {
      const figures = few.map((_, at) => all[2 * at + i]);
      const most = Math.max(...figures);
      return [`${title}: ${few[figures.indexOf(most)].name}`, pair(most, dragon), times(most / dragon)];
    });
  };

/** Each takes the tools of run.js and returns rows of the table. */
export const MEASURES = {
  dragon: againstPlain('Dragon 24', DRAGON),
  curlicue: againstPlain('Curlicue π, 10⁷ steps', curlicue(1e7)),

  async visitor({ inPage, sideBySide, asVisitor }) {
    const [first, plain] = await sideBySide(
      () => asVisitor({ curve: DRAGON }),
      () => inPage('plain', DRAGON),
    );
    return [
      [
        'Dragon 24 as a visitor’s first picture after the opening one',
        pair(first, plain),
        `${times(plain / first)} sooner`,
      ],
    ];
  },

  async plain({ inPage, sideBySide }) {
    const curves = Object.entries(HARD_TO_DRAW);
    for (let seed = 0; curves.length < 30; seed++) {
      const curve = await inPage('listableOf', seed);
      if (curve) curves.push([`seed ${seed}, ${curve.type}`, curve]);
    }
    const looked = [];
    for (const [name, curve] of curves) {
      const [ours, plain, missing, cut] = await inPage('besidePlain', curve);
      looked.push({ name, curve, ratio: ours / plain, missing, cut });
    }
    const [emptiest] = looked.toSorted((a, b) => b.missing - a.missing);
    const byRatio = looked.toSorted((a, b) => b.ratio - a.ratio);
    const timed = [];
    for (const { name, curve } of byRatio.slice(0, 3))
      timed.push([name, ...(await sideBySide(() => inPage('besidePlain', curve)))]);
    const [[name, ours, plain]] = timed.toSorted((a, b) => b[1] / b[2] - a[1] / a[2]);
    return [
      [
        `30 curves against plain, the most ink missing: ${emptiest.name}`,
        `${looked.filter(({ cut }) => cut).length} were cut`,
        `${figure(100 * emptiest.missing)}%`,
      ],
      [
        `30 curves against plain, the slowest: ${name}`,
        `${pair(ours, plain)}; the median curve takes ${times(byRatio[15].ratio)}`,
        times(ours / plain),
      ],
    ];
  },

  cpu: ({ withoutDrawing, sideBySide }) =>
    withoutDrawing(async (inPage) => {
      let round = 0;
      const newS = (style) =>
        IRRATIONALS.map((s) => () => inPage('next', { curve: curlicue(3e6, `${s} + ${round}/1e20`), style }));
      const timings = [
        () => (round++, inPage('sinCos', 3e6)),
        ...newS({ ...LIGHT, exposure: 2 }),
        ...newS({}),
      ];
      // The viewer learns how quick its GPU is.
      for (const timing of timings) await timing();
      const [loop, ...all] = await sideBySide(...timings);
      return ['light', 'ink'].map((shading) => {
        const usual = all.splice(0, IRRATIONALS.length).toSorted((a, b) => a - b)[IRRATIONALS.length >> 1];
        return [
          `The CPU’s part of a new S at 3 million steps, against a sine and a cosine for each: ${shading}`,
          pair(usual, loop),
          times(usual / loop),
        ];
      });
    }),

  gallery: slowestOf('Gallery against the dragon', () =>
    GALLERY.map(({ name, curve, style, view, fit, guides }) => [name, { curve, style, view, fit, guides }]),
  ),
  long: slowestOf('Curlicues of 10¹⁵ steps against the dragon', () => [
    ...['pi', 'gamma', '1/4 + 1e-20', '1/2 + 1e-30'].flatMap((s) => inBoth(s, { curve: curlicue(1e15, s) })),
    ...inBoth('π, zoomed', { curve: curlicue(1e15), view: { x: '-1602957', y: '-17079487', size: 1.4e6 } }),
    ...[1e4, 300, 3].flatMap((size) =>
      inBoth(`a core at ${size}`, {
        curve: curlicue(1e15, '1e-12'),
        view: { x: '353553', y: '353553', size },
      }),
    ),
  ]),
  inkPiles: slowestOf('Piles in ink against the dragon', () =>
    PILES.flatMap((curve) =>
      [undefined, 0.1, 1e-20].map((size) => [
        `${curve.points[1]} ${size ? `at ${size}` : 'fitted'}`,
        { curve, view: size && { x: '0.4', y: '0.1', size } },
      ]),
    ),
  ),
  piles: slowestOf('Piles in light against the dragon', () =>
    [...PILES, RAM].flatMap((curve) =>
      [undefined, 0.1, 1e-3, 1e-20].map((size) => [
        `${curve.points[1]} ${size ? `at ${size}` : 'fitted'}`,
        { curve, style: LIGHT, view: size && { x: '0.4', y: curve === RAM ? '0.83' : '0.1', size } },
      ]),
    ),
  ),
  sweep: slowestOf('100 seeded scenes against the dragon', async ({ inPage }) => {
    const scenes = [];
    for (let seed = 0; scenes.length < 100; seed++) {
      const scene = await inPage('sceneOf', seed);
      if (scene) scenes.push([`seed ${seed}, ${scene.curve.type} in ${scene.style.shading}`, scene]);
    }
    return scenes;
  }),

  async uploads({ inPage, atPixelRatio }) {
    const scenes = inBoth('', { curve: curlicue(1e15, 'gamma') }).map(([, scene]) => scene);
    const counts = [];
    for (const ratio of [1.5, 3])
      for (const scene of scenes) counts.push(await atPixelRatio(ratio, () => inPage('recolor', scene)));
    return [
      [
        'Uploads to draw γ at 10¹⁵, and to recolour it: ink and light at 1920×1080, and at 3840×2160',
        counts.map(([first]) => first).join(', '),
        counts.map(([, again]) => again).join(', '),
      ],
    ];
  },

  widths: forClassics(async ({ inPage, sideBySide }, name, curve) => {
    const [thin, ...wide] = await sideBySide(
      ...[1, 1.5, 4, 20].map((lineWidth) => () => inPage('picture', { curve, style: { lineWidth } })),
    );
    return [
      `Line widths 1.5, 4 and 20 against 1: ${name}`,
      `${wide.map(figure).join(', ')} against ${figure(thin)} ms`,
      list(wide.map((time) => time / thin)),
    ];
  }),

  ratios: forClassics(async ({ inPage, sideBySide, atPixelRatio }, name, curve) => {
    const ratios = [1, 1.25, 1.5, 3];
    const all = await sideBySide(
      ...ratios.map((ratio) => () => atPixelRatio(ratio, () => inPage('picture', { curve }))),
    );
    const perPixel = all.map((time, i) => time / ratios[i] ** 2 / all[0]);
    return [
      `Pixel ratios 1.25, 1.5 and 3 against 1, time for each pixel: ${name}`,
      `${all.slice(1).map(figure).join(', ')} against ${figure(all[0])} ms`,
      list(perPixel.slice(1)),
    ];
  }),

  async light({ inPage, sideBySide }) {
    const pictureOf = (curve, shading) => () => inPage('picture', { curve, style: { shading } });
    const classics = Object.values(CLASSICS).flatMap((curve) => [
      pictureOf(curve, 'light'),
      pictureOf(curve, 'ink'),
    ]);
    const all = await sideBySide(...classics);
    return Object.keys(CLASSICS).map((name, i) => [
      `Light against ink: ${name}`,
      pair(all[2 * i], all[2 * i + 1]),
      times(all[2 * i] / all[2 * i + 1]),
    ]);
  },

  async '8k'({ inPage, sideBySide }) {
    const exports = Object.values(CLASSICS).flatMap((curve) =>
      [undefined, 1].map(
        (lineWidth) => async () => (await inPage('poster', { curve }, { ...EIGHT_K, lineWidth })).time,
      ),
    );
    const [plain, , ...all] = await sideBySide(() => inPage('plain', DRAGON), ...exports);
    return Object.keys(CLASSICS).map((name, i) => {
      const both = all.slice(2 * i, 2 * i + 2);
      return [
        `8K PNG, as on screen and finest, against plain’s 720p dragon: ${name}`,
        `${both.map(figure).join(', ')} against ${figure(plain)} ms`,
        list(both.map((time) => time / plain)),
      ];
    });
  },

  async prints({ inPage, sideBySide }) {
    const timeOf = (curve) => async () => (await inPage('poster', { curve, style: LIGHT }, EIGHT_K)).time;
    const [plain, , ...all] = await sideBySide(
      () => inPage('plain', DRAGON),
      timeOf(curlicue(1e8, 'e')),
      timeOf(RAM),
    );
    return ['e at 10⁸', 'a pile'].map((name, i) => [
      `8K print in light against plain’s 720p dragon: ${name}`,
      pair(all[i], plain),
      times(all[i] / plain),
    ]);
  },

  poster: forClassics(async ({ inPage, megabytes }, name, curve) => {
    const small = await inPage('poster', { curve }, EIGHT_K);
    await megabytes();
    const exporting = inPage('poster', { curve }, { width: 18_000, height: 12_000 });
    let peak = 0;
    let large;
    // Uncollected garbage counts, and so does the compressed file.
    while (!(large = await Promise.race([exporting, new Promise((resolve) => setTimeout(resolve, 100))]))) {
      const { buffers, heap } = await megabytes({ collect: false });
      peak = Math.max(peak, buffers + heap);
    }
    return [
      `18000×12000 PNG against 8K, and its peak memory: ${name}`,
      pair(large.time, small.time),
      `${times(large.time / small.time)}, ${figure(peak)} MB`,
    ];
  }),

  async figure({ inPage, sideBySide }) {
    const figures = { snowflake: { type: 'koch', depth: 5 }, dragon: { type: 'dragon', depth: 5 } };
    const [dragon, ...all] = await sideBySide(
      () => inPage('picture', { curve: DRAGON }),
      ...Object.values(figures).map(
        (curve) => () => inPage('picture', { curve, guides: { levels: true }, style: { fill: '#16345f' } }),
      ),
    );
    return Object.keys(figures).map((name, i) => [
      `Six levels side by side against the dragon: ${name}`,
      pair(all[i], dragon),
      times(all[i] / dragon),
    ]);
  },

  depth: ratioOf('Dragon 1,000 against 24, time to the picture', 'picture', [
    { curve: { ...DRAGON, depth: 1000 } },
    { curve: DRAGON },
  ]),
  deep: ratioOf(
    'Koch at 1e-295 against 1e-5, frame while zooming',
    'zoom',
    [1e-295, 1e-5].map((size) => ({ curve: { type: 'koch' }, view: { ...deep, size } })),
  ),
  hilbert: ratioOf('Hilbert 40 against 12, time to the picture', 'picture', [
    { curve: hilbert(40) },
    { curve: hilbert(12) },
  ]),

  async steps({ inPage, sideBySide }) {
    const timings = (values, steps) =>
      values.map((s) => () => inPage('picture', { curve: curlicue(steps, s) }));
    const all = await sideBySide(
      ...[1e7, 1e9, 1e15].flatMap((steps) => timings(IRRATIONALS, steps)),
      ...timings(NEAR_FRACTIONS, 1e15),
    );
    const [base, ...longer] = [0, 1, 2].map(() => mean(all.splice(0, IRRATIONALS.length)));
    const worst = Math.max(...all);
    return [
      [
        'Curlicues of 10⁹ and 10¹⁵ steps against 10⁷, time to the picture',
        `${longer.map(figure).join(', ')} against ${figure(base)} ms`,
        list(longer.map((time) => time / base)),
      ],
      [
        `The slowest near-fraction at 10¹⁵ against the same: ${NEAR_FRACTIONS[all.indexOf(worst)]}`,
        pair(worst, base),
        times(worst / base),
      ],
    ];
  },

  async ladder({ inPage, sideBySide }) {
    const [loop, ...all] = await sideBySide(
      () => inPage('sinCos', 1e7),
      ...[1e7, 1e9, 1e15].flatMap((steps) =>
        IRRATIONALS.map((s) => () => inPage('buffers', curlicue(steps, s))),
      ),
    );
    const [usual, worst] = [mean(all), Math.max(...all)];
    return [
      [
        'From a new S to its buffers, mean and slowest, against 10⁷ sines and cosines',
        `${figure(usual)}, ${pair(worst, loop)}`,
        `1/${figure(loop / usual)}, 1/${figure(loop / worst)}`,
      ],
    ];
  },

  async sums({ inPage, sideBySide, megabytes }) {
    const quadratic = { type: 'sum', phase: 's*n*(n-1)/2', s: 'pi', start: 0, steps: 1e15 };
    const cubic = { type: 'sum', phase: 'sqrt(2)*n^3', steps: 1e7 };
    const [loop, summed, other, curl, ladder, dragon, ...zooms] = await sideBySide(
      () => inPage('sinCos', 1e7),
      () => inPage('buffers', cubic),
      () => inPage('buffers', { ...cubic, phase: 'n^1.5' }),
      ...[curlicue(1e15), quadratic, DRAGON].map((curve) => () => inPage('picture', { curve })),
      ...[quadratic, cubic].flatMap((curve) =>
        inBoth('', { curve }).map(
          ([, scene]) =>
            () =>
              inPage('closer', scene),
        ),
      ),
    );
    await inPage('picture', { curve: cubic });
    const { buffers } = await megabytes();
    return [
      [
        '10⁷ steps of a cubic, and of n^1.5, to their buffers, against 10⁷ sines and cosines',
        `${figure(summed)}, ${pair(other, loop)}`,
        list([summed / loop, other / loop]),
      ],
      ['A quadratic sum at 10¹⁵ against the same curlicue', pair(ladder, curl), times(ladder / curl)],
      [
        'A later zoom against the dragon: the quadratic and the cubic, each in ink and light',
        `${zooms.map(figure).join(', ')} against ${figure(dragon)} ms`,
        list(zooms.map((time) => time / dragon)),
      ],
      ['Typed arrays and GPU: a cubic of 10⁷ steps', `${figure(buffers)} MB`, `${figure(buffers)} MB`],
    ];
  },

  async plotter({ inPage, sideBySide }) {
    const [few, many] = await sideBySide(
      ...[1e5, 1e6].map((steps) => () => inPage('plot', curlicue(steps, 'sqrt(7)'))),
    );
    return [['Plotter SVG of 10⁶ segments against 10⁵', pair(many, few), times(many / few)]];
  },

  async lindenmayer({ inPage, sideBySide }) {
    const [ours, theirs] = await sideBySide(() => inPage('lsystemSegments', 22));
    return [
      [
        '`segments()` against `lindenmayer`, dragon of 2²²',
        pair(ours, theirs),
        `${times(theirs / ours)} faster`,
      ],
    ];
  },

  async plants({ inPage, sideBySide, megabytes }) {
    const figures = JSON.parse(readFileSync('tests/reference/plants.json', 'utf8'));
    const [tree, weed] = ['2.8b', '1.31a'].map((name) => figures.find(({ figure }) => figure === name).curve);
    const slid = [18, 19, 20, 21, 22].map((a) => ({ ...tree, constants: { ...tree.constants, a } }));
    // A trunk that forks in four, and 4 × 118,097 segments of a dense crown.
    const large = { ...tree, axiom: `!(1)F(200)${'/(90)[&(15)F(50)A]'.repeat(4)}`, depth: 10 };
    const [dragon, slide, whole, ours, theirs] = await sideBySide(
      () => inPage('picture', { curve: DRAGON }),
      () => inPage('slide', slid),
      () => inPage('picture', { curve: large }),
      () => inPage('contextRules', { ...weed, depth: 42 }),
    );
    await inPage('picture', { curve: large });
    const { buffers } = await megabytes();
    return [
      [
        'The book’s figure 2.8b under a slider, against the dragon',
        pair(slide, dragon),
        times(slide / dragon),
      ],
      [
        'The same tree with 472,000 segments, and its typed arrays and GPU',
        pair(whole, dragon),
        `${times(whole / dragon)}, ${figure(buffers)} MB`,
      ],
      [
        'Context rules against `lindenmayer`, for each module of the word',
        pair(ours, theirs, 'ns'),
        `${times(theirs / ours)} faster`,
      ],
    ];
  },

  async memory({ inPage, megabytes }) {
    const held = [];
    for (const curve of [DRAGON, curlicue(1e7), curlicue(1e15)]) {
      await inPage('picture', { curve });
      held.push((await megabytes()).buffers);
    }
    return [
      [
        'Typed arrays and GPU: dragon, curlicue 10⁷, 10¹⁵',
        `${held.map(figure).join(', ')} MB`,
        `${figure(Math.max(...held))} MB`,
      ],
    ];
  },

  async snow({ inPage, sideBySide, megabytes }) {
    const [many, manyInk, few, fewInk] = await sideBySide(
      () => inPage('snow', 1000, 8),
      () => inPage('snow', 100, 8),
    );
    const after = async (frames, from) => {
      await inPage('snow', 1000, frames, from);
      const { buffers, heap } = await megabytes();
      return buffers + heap;
    };
    const [early, late] = [await after(10, 30), await after(200, 3600)];
    return [
      [
        'Snowfall, 1,000 against 100 flakes, finished frame',
        pair(many, few),
        `${times(many / few)} for ${times(manyInk / fewInk)} the ink`,
      ],
      ['Snowfall, memory 200 frames and an hour of snow later', pair(late, early, 'MB'), times(late / early)],
    ];
  },
};
