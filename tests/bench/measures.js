import { readFileSync } from 'node:fs';

const DRAGON = { type: 'dragon', depth: 24 };
const curlicue = (steps) => ({ type: 'curlicue', s: 'pi', steps });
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

const againstPlain = (label, curve, must, aim) =>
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
        must,
        aim,
      ],
      [
        `${label}, mean frame in a wheel zoom`,
        zoom,
        `${times(plainFrame / frame)} shorter`,
        '50×',
        'the display’s rate',
      ],
    ];
  };

const ratioOf = (label, method, scenes, must, aim) =>
  async function ({ inPage, sideBySide }) {
    const [a, b] = await sideBySide(...scenes.map((scene) => () => inPage(method, scene)));
    return [[label, pair(a, b), times(a / b), `at most ${must}`, aim]];
  };

/** Each takes the tools of run.js and returns rows of the table. */
export const MEASURES = {
  dragon: againstPlain('Dragon 24', DRAGON, '5×', '20×'),
  curlicue: againstPlain('Curlicue π, 10⁷ steps', curlicue(1e7), '3×', '10×'),
  depth: ratioOf(
    'Dragon 1,000 against 24, time to the picture',
    'picture',
    [{ curve: { ...DRAGON, depth: 1000 } }, { curve: DRAGON }],
    '1.3×',
    '1×',
  ),
  deep: ratioOf(
    'Koch at 1e-295 against 1e-5, frame while zooming',
    'zoom',
    [1e-295, 1e-5].map((size) => ({ curve: { type: 'koch' }, view: { ...deep, size } })),
    '2×',
    '1×',
  ),
  steps: ratioOf(
    'Curlicue 10⁹ against 10⁸, time to the picture',
    'picture',
    [{ curve: curlicue(1e9) }, { curve: curlicue(1e8) }],
    '11×',
  ),
  hilbert: ratioOf(
    'Hilbert 40 against 12, time to the picture',
    'picture',
    [{ curve: hilbert(40) }, { curve: hilbert(12) }],
    '1.5×',
  ),

  async kernel({ inPage, sideBySide }) {
    const [kernel, loop] = await sideBySide(() => inPage('stepsPerSecond'));
    return [
      [
        'Curlicue kernel against a sin/cos loop, one thread',
        pair(kernel / 1e6, loop / 1e6, 'M steps/s'),
        times(kernel / loop),
        '8×',
        '20×',
      ],
    ];
  },

  async lindenmayer({ inPage, sideBySide }) {
    const [ours, theirs] = await sideBySide(() => inPage('lsystemSegments', 22));
    return [
      [
        '`segments()` against `lindenmayer`, dragon of 2²²',
        pair(ours, theirs),
        `${times(theirs / ours)} faster`,
        '10×',
      ],
    ];
  },

  async memory({ inPage, megabytes }) {
    const held = [];
    for (const curve of [DRAGON, curlicue(1e7), curlicue(1e9)]) {
      await inPage('picture', { curve });
      held.push((await megabytes()).buffers);
    }
    return [
      [
        'Typed arrays and GPU: dragon, curlicue 10⁷, 10⁹',
        `${held.map(figure).join(', ')} MB`,
        `${figure(Math.max(...held))} MB`,
        'under 256',
        '64',
      ],
    ];
  },

  async poster({ inPage, megabytes }) {
    const scene = { curve: curlicue(1e5) };
    const small = await inPage('poster', scene, 5692, 3795);
    const exporting = inPage('poster', scene, 18_000, 12_000);
    let peak = 0;
    let large;
    // Uncollected garbage counts, and so does the compressed file.
    while (!(large = await Promise.race([exporting, new Promise((resolve) => setTimeout(resolve, 100))]))) {
      const { buffers, heap } = await megabytes({ collect: false });
      peak = Math.max(peak, buffers + heap);
    }
    return [
      [
        'PNG of 18000×12000 against a tenth of its area, time',
        pair(large.time, small.time),
        times(large.time / small.time),
        'at most 10×',
      ],
      [
        'PNG of 18000×12000, peak heap, arrays and GPU',
        `the file is ${figure(large.bytes / 2 ** 20)} MB`,
        `${figure(peak)} MB`,
        'under 300',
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
        times(many / few),
        `at most the ink’s ${times(manyInk / fewInk)}`,
      ],
      [
        'Snowfall, memory 200 frames and an hour of snow later',
        pair(late, early, 'MB'),
        times(late / early),
        'flat',
      ],
    ];
  },
};
