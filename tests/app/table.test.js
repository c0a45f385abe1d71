import { expect, test } from 'vitest';
import { PRESETS } from '../../src/app/gallery/presets.ts';
import { sheetOf } from '../../src/app/lesson/table.ts';
import { startOfWord } from '../../src/curves/lsystem/word.ts';
import { segments } from '../../src/index.ts';
import { randomStream } from '../../src/math/random.ts';
import { checkCurve } from '../../src/scene/curve.ts';
import { between } from '../../src/scene/morph.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { HILBERT, modelOf } from '../support/curves.js';
import { inFours } from '../support/plain.js';

const sheet = (curve) => sheetOf(checkCurve(curve));
const lawsOf = (curve) => {
  const { columns, laws } = sheet(curve);
  return Object.fromEntries(columns.map((column, i) => [column, laws[i]]));
};
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, -1],
  [0, -1],
  [0, 0],
];

/** Reads a cell or a formula as a plain expression. */
const valueOf = (text, n) =>
  Function(
    'n',
    `return ${text
      .replace(/,/g, '')
      .replace(/^\|(.*)\|$/, 'Math.abs($1)')
      .replace(/(\d)√/g, '$1*√')
      .replace(/√(\d+)/g, 'Math.sqrt($1)')
      .replace(/·/g, '*')
      .replace(/−/g, '0-')
      .replace(/ⁿ/g, '**n')
      .replace(/ 0- /g, ' - ')}`,
  )(n);

test('the snowflake and the dragon have their closed forms', () => {
  expect(sheet({ type: 'koch', depth: 4 }).rows.map(({ cells }) => cells.join(' '))).toEqual([
    '3 1 3 1',
    '12 1/3 4 4/3',
    '48 1/9 16/3 40/27',
    '192 1/27 64/9 376/243',
    '768 1/81 256/27 3448/2187',
  ]);
  expect(lawsOf({ type: 'koch' })).toEqual({
    Segments: ['3·4ⁿ', 'endless'],
    Each: ['(1/3)ⁿ', '0'],
    Length: ['3·(4/3)ⁿ', 'endless'],
    Area: ['8/5 − (3/5)·(4/9)ⁿ', '8/5'],
  });
  expect(lawsOf({ type: 'koch', inward: true }).Area[1]).toBe('2/5');
  expect(lawsOf({ type: 'dragon' })).toEqual({
    Segments: ['2ⁿ', 'endless'],
    Each: ['(√2/2)ⁿ', '0'],
    Length: ['(√2)ⁿ', 'endless'],
  });
  expect(sheet({ type: 'dragon', depth: 3 }).rows[3].cells).toEqual(['8', '√2/4', '2√2']);
  expect(lawsOf(HILBERT).Segments).toEqual(['4ⁿ − 1', 'endless']);
  const [mantissa, exponent] = sheet({ type: 'koch', depth: 5000 })
    .rows.at(-1)
    .cells[2].split('e')
    .map(Number);
  expect(Math.log10(mantissa) + exponent).toBeCloseTo(Math.log10(3) + 5000 * Math.log10(4 / 3), 5);
});

test('an area that vanishes is 0, one that grows without end says so, and Cantor’s dust has no length', () => {
  expect(lawsOf({ type: 'generator', initiator: SQUARE, turns: [0, -90, 90, 90, -90] }).Area).toEqual([
    '(5/9)ⁿ',
    '0',
  ]);
  expect(
    lawsOf({
      type: 'generator',
      initiator: SQUARE,
      points: [
        [0, 0],
        [0.5, 0.6],
        [1, 0],
      ],
    }).Area[1],
  ).toBe('endless');
  expect(lawsOf({ type: 'generator', turns: [0, 0, 0], kinds: ['plain', 'gap', 'plain'] }).Length).toEqual([
    '(2/3)ⁿ',
    '0',
  ]);
});

function seededGenerator(seed) {
  const random = randomStream(seed, 0);
  const pick = (...items) => items[Math.floor(random() * items.length)];
  const inner = Array.from({ length: pick(1, 2, 3) }, (_, i) => [
    (i + 1) / 4,
    pick(0, 0.25, '-1/3', 'sqrt(3)/6', 0.137),
  ]);
  const kinds = [0, ...inner].map(() => pick('plain', 'plain', 'mirror', 'reverse', 'both', 'fixed'));
  return {
    type: 'generator',
    initiator: pick(SQUARE, [
      [0, 0],
      [2, 0],
      [1, 3],
      [0, 0],
    ]),
    points: [[0, 0], ...inner, [1, 0]],
    kinds,
  };
}

test.each([
  { type: 'koch', sides: 5, inward: true },
  { type: 'coastline' },
  { type: 'lsystem', axiom: 'F+F+F+F', rules: { F: 'F+F-F-FF+F+F-F' } },
  { type: 'lsystem', axiom: 'X', rules: { X: 'F>[+X][-X]' }, angle: 30, actions: { '>': 'scale 1/sqrt(2)' } },
  HILBERT,
  ...Array.from({ length: 25 }, (_, seed) => seededGenerator(seed)),
])('every cell and formula for %j is that of its segments', (curve) => {
  const { columns, rows, laws } = sheet({ ...curve, depth: 4 });
  const plainAt = (depth) => {
    const lines = inFours(segments({ ...curve, depth }));
    const lengths = lines.map(([x0, y0, x1, y1]) => Math.hypot(x1 - x0, y1 - y0));
    const area = lines.reduce((sum, [x0, y0, x1, y1]) => sum + (x0 * y1 - x1 * y0) / 2, 0);
    const areEqual = lengths.every((length) => Math.abs(length / lengths[0] - 1) < 1e-4);
    return {
      Segments: lines.length,
      Each: areEqual ? lengths[0] : undefined,
      Length: lengths.reduce((a, b) => a + b, 0),
      Area: Math.abs(area),
    };
  };
  expect([rows.length, columns.includes('Area')]).toEqual([5, curve !== HILBERT && curve.axiom !== 'X']);
  for (const { level, cells } of rows) {
    const plain = plainAt(level);
    plain.Area /= plainAt(0).Area;
    columns.forEach((column, i) => {
      if (plain[column] === undefined) return expect(cells[i]).toBe('');
      for (const text of [cells[i], laws[i][0] || cells[i]])
        expect(Math.abs(valueOf(text, level) - plain[column]), `${column} ${text}`).toBeLessThan(
          1e-4 * (1 + plain[column]),
        );
    });
  }
});

test('the copy has plain numbers, and formulas in place of fractions that would become dates', () => {
  const [head, ...rows] = sheet({ type: 'dragon', depth: 3 })
    .tsv.trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  expect(head).toEqual(['Level', 'Segments', 'Each', 'Each, exact', 'Length', 'Length, exact']);
  expect(rows[3]).toEqual(['3', '8', '0.353553390593274', '=2^(1/2)/4', '2.82842712474619', '=2*2^(1/2)']);
  expect(rows.at(-2)).toEqual(['n', '2ⁿ', '', '(√2/2)ⁿ', '', '(√2)ⁿ']);
});

test('the first words are those of plain rewriting, and of the plant that chance has picked', () => {
  const rewritten = (word) => word.replace(/[AB]/g, (symbol) => HILBERT.rules[symbol]);
  expect(startOfWord(checkCurve(HILBERT), 2, 1000)).toBe(rewritten(rewritten(HILBERT.axiom)));
  expect(startOfWord(checkCurve(HILBERT), 2, 5)).toBe(`${rewritten(rewritten(HILBERT.axiom)).slice(0, 5)}…`);
  const choices = { F: ['F[+F]F', 'F-F'].map((word) => ({ weight: 1, word })) };
  const plant = checkCurve({ type: 'lsystem', axiom: 'F', choices, depth: 3, seed: 5 });
  expect([...segments({ type: 'lsystem', axiom: startOfWord(plant, 3, 1000), depth: 0 })]).toEqual([
    ...segments(plant),
  ]);
});

const boxOf = ({ piece, at }) => {
  const { x, y, radius } = piece.bounds;
  return { x: at.x + x, y: at.y + y, radius };
};

test.each([
  ['Square', 3, 2],
  ['1080p', 4, 5],
  [[400, 1600], 3, 1],
  ['A4', 11, 6],
])(
  'on the page %j, levels 0 to %i lie at one scale in %i columns, each over its label',
  (size, depth, columns) => {
    const { curve, labels } = modelOf({
      curve: { type: 'koch', depth },
      guides: { levels: true },
      page: { size },
    });
    const parts = curve.tree.root.parts();
    expect(parts.map(({ piece, at }) => [piece.count(), at.a, at.b])).toEqual(
      parts.map((_, level) => [3n * 4n ** BigInt(level), 1, 0]),
    );
    expect(parts.filter(({ at }) => at.y === parts[0].at.y)).toHaveLength(columns);
    parts.forEach((part, level) => {
      const { text, x, y } = labels[3 * level];
      expect([text, x - boxOf(part).x, y < boxOf(part).y - 0.57]).toEqual([
        `Level ${level}`,
        expect.closeTo(0, 0.8),
        true,
      ]);
    });
  },
);

test('a curve with no depth, or too great a one, is told what a figure needs', () => {
  const figure = (curve) => () => checkScene({ version: 1, curve, guides: { levels: true } });
  expect(figure({ type: 'curlicue' })).toThrow(/needs a curve with a depth, such as/);
  expect(figure({ type: 'koch' })).toThrow('needs a whole depth from 0 to 11, not "auto"');
  expect(figure({ type: 'dragon', depth: 12 })).toThrow('from 0 to 11, not 12');
  expect(() =>
    checkScene({ version: 1, curve: { type: 'koch' }, page: { caption: 'x'.repeat(201) } }),
  ).toThrow('page.caption must be text of up to 200');
});

test('the strip begins straight, bends every fold by the same angle, and ends as the dragon', () => {
  const { curve, animation } = checkScene(PRESETS.find(({ name }) => name.includes('folds')).scene);
  for (const way of [0, 0.5]) {
    const headings = inFours(segments(between(curve, animation.to, way))).map(([x0, y0, x1, y1]) =>
      Math.atan2(y1 - y0, x1 - x0),
    );
    const folds = headings.slice(1).map((heading, i) => Math.cos(heading - headings[i]));
    expect(folds).toEqual(folds.map(() => expect.closeTo(Math.cos((way * Math.PI) / 2), 4)));
  }
  expect([...segments(animation.to)]).toEqual(
    [...segments({ type: 'dragon', depth: curve.depth })].map((value) => expect.closeTo(value, 6)),
  );
});
