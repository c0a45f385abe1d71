import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseLSystem, segments } from '../../../src/index.ts';
import { typedConstants, typedPlantRules } from '../../../src/scene/notations/typed-plant.ts';
import { greatestGap } from '../../support/plain.js';

const FIGURES = JSON.parse(readFileSync('tests/reference/plants.json', 'utf8'));
const constantsIn = (curve) => Object.entries(curve.constants ?? {});
const inType = (text) =>
  text
    .replaceAll('->', '→')
    .replaceAll('-', '−')
    .replaceAll('*', '∗')
    .replaceAll('==', '=')
    .replaceAll('^', '∧')
    .replaceAll("'", '’');

const STYLES = {
  book: (curve) =>
    inType(
      [
        `n=${curve.depth}, δ=${curve.angle ?? 90}◦`,
        ...constantsIn(curve).map(([name, value]) => `#define ${name} ${value} /* a constant */`),
        curve.ignore ? `#ignore: ${curve.ignore}` : '',
        `ω : ${curve.axiom}`,
        ...curve.rules.map(
          (rule, i) => `p${i + 1} : ${rule.includes(':') ? rule : rule.replace(' ->', ' : * ->')}`,
        ),
      ].join('\n'),
    ),
  cpfg: (curve) =>
    [
      ...constantsIn(curve).map(([name, value]) => `#define ${name} ${value}`),
      `#define STEPS ${curve.depth}\nLsystem: 1\nderivation length: STEPS\nangle increment: ${curve.angle ?? 90}`,
      curve.ignore ? `ignore: ${curve.ignore}` : '',
      `Axiom: ${curve.axiom}`,
      ...curve.rules.map((rule) => rule.replace('->', '-->').replace(/\](?=.)/, '] \\\n    ')),
      'endlsystem',
    ].join('\n'),
  'L-Py': (curve) =>
    [
      ...constantsIn(curve).map(([name, value]) => `${name} = ${value}  # a constant`),
      `Axiom: ${curve.axiom}\nangle = ${curve.angle ?? 90}\nderivation length: ${curve.depth}\nproduction:`,
      curve.ignore ? `ignore: ${curve.ignore}` : '',
      ...curve.rules.map((rule) =>
        rule.replace(
          /^(.*?)(?: : (.*))? -> /,
          (_, head, test) => `${head}:\n${test ? `  if ${test}:\n  ` : ''}  produce `,
        ),
      ),
      'endlsystem',
    ].join('\n'),
};

test.each(FIGURES.flatMap((one) => Object.keys(STYLES).map((style) => ({ ...one, style }))))(
  'figure $figure, pasted as $style has it, is the same plant',
  ({ curve, style }) => {
    const read = parseLSystem(STYLES[style](curve));
    const depth = Math.min(curve.depth, 12);
    const plain = { ...curve, depth, tropism: undefined, azimuth: 0, elevation: 0 };
    expect([read.curve.type, read.curve.depth, read.notes]).toEqual(['plant', curve.depth, []]);
    expect(greatestGap(segments({ ...read.curve, depth }), [...segments(plain)])).toBe(0);
  },
);

test.each([
  ['Axiom: F(9)\nF(x) :\n  produce F(x/3)+F(x/3)', ['F(x) -> F(x/3)+F(x/3)']],
  [
    'Axiom: A(0)\nproduction:\nA(t):\n  if t < 2:\n    produce F A(t+1)\n  else:\n    produce +F',
    ['A(t) : t < 2 -> FA(t+1)', 'A(t) -> +F'],
  ],
  ['ω : ba\nb < a → b', ['b < a -> b']],
  ['n=3, δ=20\nF1\n1 < F → F[+F]', ['1 < F -> F[+F]']],
  ['ω : A\np1 : A .4→ F&A\np2 : A .6→ F^A', ['A -> F&A : .4', 'A -> F^A : .6']],
  ['ω : A\nA -> F&A : 0.3', ['A -> F&A : 0.3', 'A -> A : 0.7']],
  [
    'ω : stem\np1 : stem → F [ // & leaf ]\n  F stem\np2 : leaf → { + f − f }',
    ['stem -> F [ // & leaf ] F stem', 'leaf -> { + f - f }'],
  ],
  ['Axiom: A(1)\nA(x) --> ;(2)_(x)F;A(x/2)', ["A(x) -> '(2)!(x)F'A(x/2)"]],
])('%j has the rules %j', (text, rules) => expect(parseLSystem(text).curve.rules).toEqual(rules));

test('a rule may use the angle by its name, and a constant that only sets the depth is dropped', () => {
  const text =
    'angle = 30\n#define STEPS 7\nAxiom: A(1)\nderivation length: STEPS\nA(l) --> F(l)∼D+(angle)A(l)';
  const { curve, notes } = parseLSystem(text);
  expect([curve.constants, curve.depth, notes]).toEqual([
    { angle: 30 },
    7,
    [expect.stringMatching(/"~D" is a surface/)],
  ]);
});

test('what is not drawn is named', () => {
  const { curve, notes } = parseLSystem(
    'Axiom: A(1)\nA(x) --> F(x)[&~l(0.5)]@O(x)Fruit(x)A(x)\nsurface: leaf.s',
  );
  expect(curve.rules).toEqual(['A(x) -> F(x)[&]A(x)']);
  expect(notes.join(' ')).toMatch(
    /"~l" is a surface.*"@O" is a special command.*"Fruit" is a module with no rule.*Line 3 was skipped/,
  );
});

test.each([
  ['ω : A(1)\n\np1 : A(x) : y > 0 → F', /^Line 3: "y" is no parameter/],
  ['ω : A(1)\np1 : A(x) : * → F(x\np2 : B : * → F', /^Line 2: a \( is never closed/],
  ['Axiom: A(1)\nA(x) --> A(x+1)\nhomomorphism:\nA(x) --> F(x)', /^Line 3: a plant has no "homomorphism"/],
])('%j is refused by its true cause', (text, message) => expect(() => parseLSystem(text)).toThrow(message));

test.each([
  ['{ "axiom": "F", "rules": { "F": ["F[+F]F", "F[-F]F", "FF"] } }', { 'F[+F]F': 1, 'F[-F]F': 1, FF: 1 }],
  ['axiom: F\nF -> F[+F]F : 0.3', { 'F[+F]F': 0.3, F: 0.7 }],
  ['ω : F\np1 : F : * → F+F : 0.5\np2 : F : * → F-F : 0.5', { 'F+F': 0.5, 'F-F': 0.5 }],
])('%j stays an L-system, with its choices', (text, weights) => {
  expect(parseLSystem(text).curve.choices.F).toEqual(
    Object.entries(weights).map(([word, weight]) => ({ word, weight })),
  );
});

test('typed rules and constants name the line at fault, and typed back are the same', () => {
  expect(() => typedPlantRules('A -> F\n\nB')).toThrow(/^Line 3: expected a rule/);
  expect(() => typedConstants('a = 1\na = 2')).toThrow(/^Line 2: "a" is given twice/);
  expect(typedPlantRules('// two ways\nA = (1) F | (2) F//F')).toEqual(['A -> F : 1', 'A -> F//F : 2']);
  for (const { curve } of FIGURES) expect(typedPlantRules(curve.rules.join('\n'))).toEqual(curve.rules);
});
