import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLSystem } from '../../../src/index.ts';
import { readLSystem } from '../../../src/scene/notations/published/read.ts';
import { formatRules } from '../../../src/scene/notations/published/rules.ts';
import { seeded, treeOf } from '../../support/curves.js';
import { ENCODINGS } from '../../support/encodings.js';
import { decodeText } from '../../../src/scene/text.ts';
import { expectMeaning } from './meaning.js';

const PASTED = JSON.parse(readFileSync('tests/reference/pasted.json', 'utf8'));

test.each(PASTED)('the reference with $name is read rightly', ({ text, means, refusal }) => {
  // The reference refuses what no plain L-system can draw.
  if (refusal) expect(parseLSystem(text).curve.type).toBe('plant');
  else expectMeaning(text, means);
});

const free = (depth) => ({ depth, depthGiven: false });
const DRAGON = { axiom: 'F', rules: { F: 'F+G', G: 'F-G' }, draws: 'FG', ...free(4) };

test.each([
  ['F → F+G, G → F-G', DRAGON, /starts from F.*G was taken to draw.*90° was taken/],
  [
    'A → ABA, B → BBB',
    { axiom: 'A', rules: { A: 'ABA', B: 'BBB' }, draws: 'A', moves: 'B', ...free(3) },
    /B was taken to move/,
  ],
  [
    'variables : P Q\nconstants : none\nstart : P {starting character string}\nrules : (P → PQP), (Q → QQQ)\nLet P mean "draw forward" and Q mean "move forward".',
    { axiom: 'P', rules: { P: 'PQP', Q: 'QQQ' }, draws: 'P', moves: 'Q', ...free(3) },
    /read for what draws/,
  ],
  [
    'start : F\nrules : (F → F+G), (G → F−G)\nHere, F and G both mean "draw forward", + means "turn right 80°", and − means "turn left 80°".',
    { ...DRAGON, angle: -80 },
    /^Line 3 was read/,
  ],
  [
    'variables : 0, 1\nconstants: "[", "]"\naxiom : 0\nrules : (1 → 11), (0 → 1[0]0)\n0: draw a line segment with a leaf\n1: draw a line segment\n[: push position and angle, turn left 40 degrees\n]: pop position and angle, turn right 40 degrees',
    { axiom: '0', rules: { 1: '11', 0: '1[+0]-0' }, draws: '01', angle: 40, ...free(3) },
    /read for/,
  ],
  [
    'c n=3,δ=22.5◦\nF\nF→FF-[-F+F]+\n [+F-F]',
    { axiom: 'F', rules: { F: 'FF-[-F+F]+[+F-F]' }, angle: 22.5, depth: 3 },
    /Line 4 was taken to continue/,
  ],
  [
    'n = 3, δ = 60°\nFᵣ\nFₗ → Fᵣ+Fₗ+Fᵣ\nF_r −→ Fl − Fr − Fl',
    { axiom: 'R', rules: { L: 'R+L+R', R: 'L-R-L' }, angle: 60, depth: 3, draws: 'LR' },
    /^$/,
  ],
  [
    'A fine weed\nAxiom X\nF --> FF\nX --> F-[X]+F[+X]\nø = 20',
    { axiom: 'X', rules: { F: 'FF', X: 'F-[X]+F[+X]' }, angle: 20, ...free(3) },
    /Line 1 was skipped/,
  ],
  [
    'axiom = a\nF -> >F<\na -> F[+x]Fb\nb -> F[-y]Fa\nx -> a\ny -> b\nangle = 40\nlength factor = 1.3',
    {
      axiom: 'a',
      rules: { F: '>F<', a: 'F[+x]Fb', b: 'F[-y]Fa', x: 'a', y: 'b' },
      angle: 40,
      factor: 1.3,
      ...free(6),
    },
    /^No depth/,
  ],
  [
    'Axiom: ++B\nRules: B=B+H-A|;A=AG-B\nOrder: 3\nStep length (px): 25.0\nRandomize step (%): 0.0\nLeft angle: 16.0\nRight angle: 31.5\nRandomize angle (%): 5',
    {
      axiom: '++B',
      rules: { B: 'B+H-A|', A: 'AG-B' },
      depth: 3,
      angle: 16,
      right: 31.5,
      draws: 'AB',
      moves: 'GH',
    },
    /As in Inkscape.*Randomize angle/,
  ],
  [
    '// blocks\naxiom: F^F\nrules:\n F => F-fG^F&c\n f => ff\n\ndepth: 2\nwidth: 2\ncolor: #fff\ndirection: [0, 1, 0]\nactions:\n - => rotate(-90)\n ^ => rotate(50)\n & => rotate(-20)\n G => draw(5)\n c => setColor("gold")',
    {
      axiom: 'F^F',
      rules: { F: 'F-fG^F&', f: 'ff' },
      depth: 2,
      heading: 90,
      turns: { '^': 50, '&': -20 },
      draws: 'FG',
      lengths: { G: 0.5 },
    },
    /width: 2/,
  ],
  [
    'axiom: F\nF: C0FF-[C1-F]+[C2+F]\nangle: π/8\niterations: 2',
    { axiom: 'F', rules: { F: 'FF-[-F]+[+F]' }, angle: 22.5, depth: 2 },
    /^$/,
  ],
  [
    'ω: F\np1: F → F!#{+F}%-F (the usual)\nδ = 22,5\nn = 2',
    { axiom: 'F', rules: { F: 'F+F-F' }, angle: 22.5, depth: 2 },
    /\{ and \} were ignored.*% was.*# was.*! was.*remark/,
  ],
  [
    'Axiom: $F$\n$F \\to F+F$\n$\\theta = 45^\\circ$',
    { axiom: 'F', rules: { F: 'F+F' }, angle: 45, ...free(2) },
    /^No depth/,
  ],
  [
    'Saw {\n Angle 6\n Axiom F\n F=F+G--F\n}',
    { axiom: 'F', rules: { F: 'F+G--F' }, angle: 60, moves: 'G', ...free(2) },
    /Fractint/,
  ],
  [
    'start : A\nA → A-B\nB → A+B\nHere both A and B mean to move forward, + means to turn left 50 degrees.',
    { axiom: 'A', rules: { A: 'A-B', B: 'A+B' }, draws: 'AB', angle: 50, ...free(3) },
    /^Line 4 was read/,
  ],
  [
    'start : F\nF → +F−−F+\nwhere "F" means "draw forward", "+" means "turn clockwise 45°".',
    { axiom: 'F', rules: { F: '+F--F+' }, angle: -45, ...free(3) },
    /^Line 3 was read/,
  ],
  [
    'variables : F G constants : + − start : F rules : (F → F+G), (G → F−G) angle : 70°',
    { ...DRAGON, angle: 70 },
    /^G was/,
  ],
  [
    'axiom = F+F F -> FF+F angle = 80',
    { axiom: 'F+F', rules: { F: 'FF+F' }, angle: 80, ...free(2) },
    /^No depth/,
  ],
  [
    'Angle 6\nAxiom F--F\nF=F+F',
    { axiom: 'F--F', rules: { F: 'F+F' }, angle: 60, ...free(2) },
    /turns in a circle/,
  ],
  [
    'f\nn=2,φ=30◦\nX\np : X→F[+X]X\nF→FF\n25\nf',
    { axiom: 'X', rules: { X: 'F[+X]X', F: 'FF' }, angle: 30, depth: 2 },
    /Line 1 was skipped.*Line 6.*Line 7/,
  ],
  [
    'axiom: (-F)F (a hook)\nrules = {"F": "F+X", "X": "-F"}\nstepsPerFrame: 10\nAngle+: 85\nAngle-: 80',
    { axiom: '-FF', rules: { F: 'F+X', X: '-F' }, angle: 85, right: 80, ...free(3) },
    /\( and \) were ignored.*a hook.*stepsPerFrame/,
  ],
  [
    'start : F\n{\\displaystyle F\\mapsto F+F-F}\nn = 0:\nF\nn = 1:\nF+F−F\n…',
    { axiom: 'F', rules: { F: 'F+F-F' }, ...free(2) },
    /Line 6 was skipped/,
  ],
])('%j is read, with its notes', (text, means, notes) => {
  expect(expectMeaning(text, means)).toMatch(notes);
});

test.each([
  'n=4, δ=90°\nF-F-F-F\nF → FF-F-F-F-F-F+F',
  'd n=7,δ=20◦\nX\nX→F[+X]F[-X]+X\nF→FF',
  'n = 2, δ = 90◦\nF − F − F\nF → F + f − F F\nf → f f',
  'n=5, δ=22,5°\nω : X\np1 : X → F[+X]\np2 : F → FF',
  'n=3, δ=60°\nFr\nFl → Fr+Fl+Fr\nF r −→ Fl − Fr − Fl',
  'n=3, δ=25.7°\nF\nF .25−→ F[+F]F\nF .75−→ F[-F]F',
  'n=3, δ=45\n0\n0 -> 1[+0]-0\n1 -> 11',
  'n=3, δ=60 degrees\nF → F+F',
  'n=2, δ=90°\nX\nX → F->F',
])('%j reads the same when a PDF runs it into one line', (text) => {
  expect(parseLSystem(text.replaceAll('\n', ' '))).toEqual(parseLSystem(text));
});

test.each([
  'F → (0.25) F[+F]F | (0.75) F[-F]F',
  'F (0.25) → F[+F]F\nF (0.75) → F[-F]F',
  'p1 : F .25−→ F[+F]F\np2 : F .75−→ F[-F]F',
  'F --> F[+F]F : 1/4\nF --> F[-F]F : 3/4',
  'F -> F[+F]F (25%), F -> F[-F]F (75%)',
  'p1 : F\n.25\n−→ F[+F]F\np2 : F\n.75\n−→ F[-F]F',
  'F →.25 F[+F]F\nF →.75 F[-F]F',
])('%j is a weighted choice', (text) => {
  const { curve } = parseLSystem(text);
  expect(curve.choices).toEqual({
    F: [
      { weight: 0.25, word: 'F[+F]F' },
      { weight: 0.75, word: 'F[-F]F' },
    ],
  });
  expect(parseLSystem(formatRules(curve)).curve.choices).toEqual(curve.choices);
});

test.each([
  ['ω : A(1)\np1 : A(s) → F(s)[+A(s/R)]', /Line 2: "R" is no parameter, and no constant/],
  ['A\nA → [&FA]/////[&FA]\nF → S ///// F', /Line 2: .*3D/],
  ['axiom: X\nX => Xa\nactions:\na => rotateY(5)', /3D/],
  ['F → F(+F)F\nangle = 60\nturning angle increment = 5', /change the turning angle/],
  ['F → F\nX F', /Line 2: expected a rule/],
  ['\n\nF → F]', /Line 3: .* \] with no \[/],
  ['F → F\nF → G', /Line 2: "F" already has a rule/],
  ['AB → F', /Line 1: .*single symbol/],
  ['axiom: F\nF → FF\naxiom: X', /one definition at a time/],
  ['F → F+F\nangle: wide', /Line 2: expected a number/],
  ['n=2, δ=90° baa b → a b < a → b', /context/],
  ['n=2, δ=90° A(1) A(s) → F(s)', /parameters/],
  ['n=2, δ=90° X X → F→F', /one rule runs into another/],
  ['Dear reader, this is prose.', /No L-system was found/],
  ['fern {\n 0 0 0 .16 0 0 .01\n .8 .04 -.04 .8 0 1.6 .85\n}', /iterated function system/],
])('%j is refused for its real reason', (text, message) => {
  expect(() => parseLSystem(text)).toThrow(message);
});

test('colour commands give distinct colours', () => {
  const tones = (text) =>
    treeOf(parseLSystem(text).curve)
      .root.parts()
      .map(({ piece }) => piece.bounds.color);
  expect(new Set(tones('axiom: F+C0F+C1F+C2F')).size).toBe(4);
  const text = 'axiom: F+cF+dF\nactions:\nc => setColor("gold")\nd => setColor(\'#f00\')';
  const { colors } = readLSystem(text);
  expect(tones(text).map((tone) => colors[Math.min(2, Math.floor(3 * tone))])).toEqual([
    'white',
    'gold',
    '#f00',
  ]);
});

test('a definition reads the same from any encoding', () => {
  const text = 'n=3, angle=60°\nF\nF -> F+F--F+F\n';
  for (const { encode } of ENCODINGS)
    expect(parseLSystem(decodeText(encode(text)))).toEqual(parseLSystem(text));
});

const anyWord = fc
  .array(fc.constantFrom('F', 'F', 'X', 'Y', 'f', '+', '-', '[+F]', '[-X]', '|'), {
    minLength: 1,
    maxLength: 8,
  })
  .map((parts) => parts.join(''));
const anySystem = fc.record({
  axiom: anyWord.map((word) => `F${word}`),
  rules: fc.dictionary(fc.constantFrom('F', 'X', 'Y'), anyWord, { minKeys: 1 }),
  angle: fc.constantFrom(90, 60, 22.5, 25.7),
  depth: fc.nat(3),
});
const each = (rules, write, between) =>
  Object.entries(rules)
    .map(([symbol, word], i) => write(symbol, word, i + 1))
    .join(between);
const STYLES = {
  book: ({ axiom, rules, angle, depth }) =>
    `n = ${depth}, δ = ${angle}◦\n${axiom}\n${each(rules, (a, b, i) => `p${i} : ${a} → ${[...b].join(' ')}`, '\n')}`.replaceAll(
      '-',
      '−',
    ),
  encyclopedia: ({ axiom, rules, angle, depth }) =>
    `variables : F X Y\nconstants : + − [ ]\nstart  : ${axiom}\nrules  : ${each(rules, (a, b) => `(${a} → ${b})`, ', ')}\nangle  : ${angle}°\nn = ${depth}`,
  bourke: ({ axiom, rules, angle, depth }) =>
    `axiom = ${axiom}\r\n${each(rules, (a, b) => `${a} -> ${b}`, '\r\n')}\r\nangle = ${angle}\r\niterations = ${depth}`,
  playground: ({ axiom, rules, angle, depth }) =>
    `// mine\naxiom: ${axiom}\nrules: \n${each(rules, (a, b) => `  ${a} => ${b}`, '\n')}\n\ndepth: ${depth}\nactions:\n + => rotate(${angle})\n - => rotate(-${angle})`,
  caption: (system) => STYLES.book(system).replaceAll('\n', ' '),
  'one line': ({ axiom, rules, angle, depth }) =>
    `Axiom: ${axiom}; Rules: ${each(rules, (a, b) => `${a}=${b}`, ';')}; Order: ${depth}; Angle: ${angle}`,
};

test.each(Object.keys(STYLES))('any system written in the style of a %s reads back the same', (style) => {
  fc.assert(
    fc.property(
      anySystem,
      (system) =>
        void expect(parseLSystem(STYLES[style](system)).curve).toEqual({
          type: 'lsystem',
          dialect: 'book',
          ...system,
        }),
    ),
    seeded(100),
  );
});

test('any text gives a curve or a clear error', () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ...'F X Fl G → -> => = : ; , ( ) [ ] + - | < > 0.5 (0.5) 3 n axiom angle rules draws // # { } C1 draw() rotate( __proto__ constructor \n \n \n'.split(
        ' ',
      ),
      ' ',
      '\n',
      'F → F+F\n',
    ),
    fc.string({ maxLength: 2, unit: 'binary' }),
  );
  const texts = fc.array(piece, { maxLength: 25 }).map((pieces) => pieces.join(''));
  const attempt = (text) => {
    try {
      treeOf({ ...parseLSystem(text).curve });
    } catch (error) {
      expect([text, error.constructor.name]).toEqual([text, expect.stringMatching(/^(Field)?Error$/)]);
      expect(String(error.cause)).not.toMatch(/TypeError|RangeError|SyntaxError/);
    }
  };
  fc.assert(fc.property(texts, attempt), seeded(1500));
  // The suite's timeout is the bound: a pattern that backtracks badly would take hours on these.
  for (const unit of ['(', 'F ', ', ', '-', '0', '/*', 'F → F\n', 'A, ', '[', 'word ', ':', 'F\n'])
    attempt(`F → ${unit.repeat(39_000 / unit.length)}`);
});
