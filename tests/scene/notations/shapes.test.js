import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentsOfText } from '../../../src/export/open.ts';
import { parseLSystem } from '../../../src/index.ts';
import { readLSystem } from '../../../src/scene/notations/published/read.ts';
import { seeded } from '../../support/curves.js';
import { expectMeaning } from './meaning.js';

const KINDS = JSON.parse(readFileSync('tests/reference/pasted-more.json', 'utf8'));

test.each(KINDS)('the reference "$name" is read rightly', ({ text, means, doubtful }) => {
  const notes = expectMeaning(text, means);
  if (doubtful)
    expect(notes).toMatch(
      /G was taken to draw|turns in a circle|first number of "20-25"|its formula was not read/,
    );
});

const wordOf = (...parts) =>
  fc.array(fc.constantFrom(...parts), { minLength: 2, maxLength: 6 }).map((some) => some.join(''));
const anyWord = wordOf('F', 'X', 'Y', 'f', '+', '-', '[+F]', '[-X]');
const anySystem = fc.record({
  axiom: anyWord.map((word) => `F${word}`),
  rules: fc.dictionary(fc.constantFrom('F', 'X', 'Y'), anyWord, { minKeys: 1, noNullPrototype: true }),
  angle: fc.constantFrom(90, 60, 22.5, 25.7),
  depth: fc.integer({ min: 2, max: 3 }),
});

/** In these, @ and % stand for a rule's symbol and its word, and what is in «» is repeated for each rule. */
const WRAPPINGS = {
  JSON: '{\n "name": "Tall weed",\n "start": "AXIOM",\n "rules": {«\n  "@": "%",»\n },\n "angle": ANGLE, "iterations": DEPTH\n}',
  'a list of objects':
    "const weed = { axiom: 'AXIOM', rules: [«{ from: '@', to: '%' }, »], turnAngle: ANGLE, n: DEPTH };",
  'fields named a and b':
    'let axiom = "AXIOM";«\nrules.push({\n  a: "@",\n  b: "%"\n});»\nlet angle = radians(ANGLE); // wide\nlet gens = DEPTH;',
  Python:
    "def weed():\n    x = x + 1\n    self.axiom = 'AXIOM'«\n    self.rules['@'] = '%'»\n    delta = ANGLE * math.pi / 180\n    num_iterations = DEPTH",
  Java: 'void setup() {\n  size(600, 600);\n  plant.setAxiom("AXIOM");«\n  plant.addRule(\'@\', "%");»\n  float theta = ANGLEf;\n  plant.generate(DEPTH);\n}',
  Rust: 'const AXIOM_TEXT: &str = "AXIOM";\nlet angle: f32 = ANGLE;\nlet depth: usize = DEPTH;\nmatch c {«\n  \'@\' => "%".to_string(),»\n}',
  'a chain of tests': 'start = "AXIOM"\nangle = ANGLE\nlevel = DEPTH«\nif c == "@":\n    out += "%"»',
  'two lists': 'axiom = "AXIOM"\nold = [«"@", »]\nnew = [«"%", »]\nangle = ANGLE; depth = DEPTH',
  'names with a letter': 'axiom = "AXIOM";«\nrule@ = "%";»\nangle = ANGLE;\norder = DEPTH;',
  'arguments with no names': 'grow("Tall weed", "AXIOM", {«"@": "%", »}, ANGLE, DEPTH)',
  'a string of rules': 'axiom: "AXIOM", rules: "«@ -> %\\n»", angle: "ANGLE", depth: "DEPTH"',
  'a command': 'plot --axiom AXIOM --rules "«@=%,»" --angle ANGLE --iterations DEPTH',
  YAML: 'axiom: AXIOM\nrules: [«@=%, »]\nturn_angle: ANGLE # degrees\niterations: DEPTH',
  XML: '<plant>\n<axiom>AXIOM</axiom>«\n<rule symbol="@" word="%"/>»\n<angle>ANGLE</angle><depth>DEPTH</depth>\n</plant>',
  Markdown:
    '## Tall weed\n- **Axiom:** `AXIOM`\n- **Rules:**«\n  - `@ → %`»\n- **Angle**: ANGLE&deg;\n- **Generations**: DEPTH',
  'a table':
    '| Name | Axiom | Rules | Angle | n |\n|---|---|---|---|---|\n| Weed | AXIOM | «@→%, »| ANGLE | DEPTH |',
  'values below their names': 'Axiom\nAXIOM\nRules«\n@ = %»\nAngle\nANGLE\nDepth:\nDEPTH',
  directives: '#angle ANGLE\n#level DEPTH\n#axiom AXIOM«\nrule @ %+-»',
  comments: '/*\n * start: AXIOM«\n * @ -> %»\n */\n// angle = ANGLE, depth = DEPTH',
  'a sentence':
    'Take the axiom AXIOM and the rules «@ → %, »with an angle of ANGLE degrees, for DEPTH iterations.',
  'L-Py':
    'setAngleIncrement(ANGLE)\nAxiom: AXIOM\nderivation length: DEPTH\nproduction:«\n@:\n  produce %»\nendlsystem',
};

test.each(Object.entries(WRAPPINGS))('any system wrapped in %s is read, when pasted too', (_, wrapping) => {
  const check = ({ axiom, rules, angle, depth }) => {
    const text = wrapping
      .replace(/«(.*?)»/gs, (_, each) =>
        Object.entries(rules)
          .map(([symbol, word]) => each.replace('@', symbol).replace('%', word))
          .join(''),
      )
      .replace(/AXIOM(?!_)/, axiom)
      .replace('ANGLE', angle)
      .replace('DEPTH', depth);
    expectMeaning(text, { axiom, rules, angle, depth });
    expect(contentsOfText(text, 'The pasted text').reading.curve).toEqual(parseLSystem(text).curve);
  };
  fc.assert(fc.property(anySystem, check), seeded(8));
});

const BEND = { axiom: 'F', rules: { F: 'F+F-F' }, depth: 2 };

test.each([
  ['angle: 2π/5', 72, /^$/],
  ['angle = Math.PI / 8;', 22.5, /^$/],
  ['theta = TWO_PI/12', 30, /^$/],
  ['sides = 9\nangle = 360 / sides', 40, /sides = 9/],
  ['"angle": 2.25E+1,', 22.5, /^$/],
  ['angle = 0.5', 0.5, /degrees, not radians/],
  ['angle: 6', 6, /turns in a circle/],
  ['angle: 6°', 6, /^$/],
  ['angle: 12', 12, /taken as degrees/],
  ['angle factor: 10', 36, /^$/],
  ['angle: 30 to 40', 30, /only the first number/],
  ['angleJitter = 20\nbranch_angle = 35', 35, /Line 4 was skipped/],
  ['// angle = 20\nangle = 35', 35, /Line 4 was skipped/],
  ['angle = 20\nangle = 35', 20, /Line 5 was skipped/],
  ['It turns by 50° each time.', 50, /50 was taken as the angle/],
  ['+ = left 70\n- = right 70', 70, /read for what draws and turns/],
  ['"+": "turn_right", "-": "turn_left", "angle": 70', -70, /read for what draws and turns/],
  ['bend: 70', 90, /No angle.*Line 4 was skipped/],
])('%j gives the angle %d', (lines, angle, notes) => {
  expect(expectMeaning(`axiom: F\nF -> F+F-F\ndepth: 2\n${lines}`, { ...BEND, angle })).toMatch(notes);
});

test.each([
  [
    'axiom: X\nX -> F(2)[+(30)X]f(0.5)-X',
    {
      axiom: 'X',
      rules: { X: 'D[LX]M-X' },
      draws: 'D',
      moves: 'M',
      lengths: { D: 2, M: 0.5 },
      turns: { L: 30 },
    },
  ],
  [
    '#define A 40\naxiom: !(3)F\nF --> F+(A)F-(2*A)F+(-10)F',
    { axiom: 'F', rules: { F: 'FLFRFSF' }, turns: { L: 40, R: -80, S: -10 } },
  ],
  ['axiom: F0\n0 -> +(7)0F+(70)F', { axiom: 'F0', rules: { 0: 'L0FMF' }, turns: { L: 7, M: 70 } }],
  [
    'axiom: X\nX -> X+AY\nhomomorphism\nX -> F(2)\nA -> F-F',
    { axiom: 'X', rules: { X: 'X+F-F' }, draws: 'XF', lengths: { X: 2 } },
  ],
  ['axiom: F\nF -> FLFRF\nL: turn left\nR: turn right', { axiom: 'F', rules: { F: 'F+F-F' } }],
  ['axiom: x\nx -> f[+x]-x\nf -> ff', { axiom: 'X', rules: { X: 'F[+X]-X', F: 'FF' } }],
  ['axiom: P\nP -> PA+QA\nQ -> PA-QA\nA ->', { axiom: 'P', rules: { P: 'PF+QF', Q: 'PF-QF', F: '' } }],
  ['A = F+F\nF -> F-F', { axiom: 'A', rules: { A: 'F+F', F: 'F-F' } }],
  ['F -> FF\nX -> F[+X]-X', { axiom: 'X', rules: { F: 'FF', X: 'F[+X]-X' } }],
  ['axiom = "F"\nrule = "F+F-F"', BEND],
  ['["F-X", "XF+X", "green"]', { axiom: 'F-X', rules: { X: 'XF+X' } }],
  ['Alku: F-F\nRegra 1: F F+F', { axiom: 'F-F', rules: { F: 'F+F' } }],
  ['load("axiom F\\n"\n  "rule F=F+F-F\\n"\n  "angle 70\\n")', { ...BEND, angle: 70 }],
  ['axiom: "F", rules: "{F=F+F-F}"', BEND],
  ['Axiom: X Rules: X > XF+Y Y > -FX Angle: 70', { axiom: 'X', rules: { X: 'XF+Y', Y: '-FX' }, angle: 70 }],
  ['text = "axiom F\\nF = F+F-F\\n"', BEND],
  ['axiom: F\nF -> F+F-F\nSome books give the rule F -> FF instead.', BEND],
])('%j has its symbols understood', (text, means) => {
  expectMeaning(text, { ...means, depth: 3, depthGiven: false });
});

test('weights may be fields beside their words', () => {
  const { curve } = parseLSystem("rules: { F: [{ word: 'F+F', weight: 3 }, { word: 'F-F', weight: 1 }] }");
  expect(curve.choices.F).toEqual([
    { weight: 3, word: 'F+F' },
    { weight: 1, word: 'F-F' },
  ]);
});

test.each([
  ['{\n "axiom": "A(1)",\n "rules": { "A(t)": "F(t)A(t+1)" }\n}', /Line [23]: .*parameters/],
  ['rules = ["A<B -> A"]', /Line 1: .*context/],
  ['start("AB")\nadd("A<B>A", "B+A")', /Line 2: .*context/],
  ['axiom: F\nF -> F+F\naxiom: F-F\nF -> FF', /Line 3: .*one definition at a time/],
  ['axiom = "X"\nrules = {"X": "F[&X]/(90)X"}', /Line 2: .*3D/],
  ['axiom: F\nFX = F+F', /Line 2: .*single symbol/],
  ['F -> F+F\naxiom: F[', /Line 2: the axiom has a \[/],
  ['P -> P+P\ninterpretation:\nP -> F-F', /Line 3: Interpretations of several steps/],
])('%j is refused by its true name, at its line', (text, message) => {
  expect(() => parseLSystem(text)).toThrow(message);
});

test('each line that looks like a rule or a setting is either used or reported', () => {
  const { unread, notes } = readLSystem(
    'axiom: F\nF -> F+F\n// F -> FF\n// so far so good\nwidth: 3, angle: 60\nfork: F-F\nrule: see the figure\n}',
  );
  expect(unread).toEqual([3, 5, 6, 7]);
  expect(notes).toContain('Line 5: “width: 3” was skipped.');
});

test('a program is read and not run', () => {
  const { curve } = parseLSystem('axiom = "F"; rules = { F: "F+F" }; angle = (globalThis.wasRun = 30)');
  expect([curve.rules, globalThis.wasRun]).toEqual([{ F: 'F+F' }, undefined]);
});

test('JSON with no rule, or with a curve, is still taken for a scene', () => {
  expect(() => contentsOfText('{ "version": 1 }', 'a.json')).toThrow(/curve/);
  expect(() => contentsOfText('{ "version": 1, "curve": { "rules": { "F": "F+F" } } }', 'a.json')).toThrow(
    /type/,
  );
});

test('text past the limit is refused, and time follows the length of text within it', () => {
  expect(() => parseLSystem('F → F+F\n'.repeat(400_000))).toThrow(/up to 40,000 characters/);
  const timeOf = (text) => {
    const { user } = process.cpuUsage();
    try {
      parseLSystem(text);
    } catch {
      // A refusal takes time too.
    }
    return process.cpuUsage().user - user;
  };
  // Sixteen times the text would take 256 times as long if time went with its square.
  for (const unit of ['\\"', '"F",', '"F=F" '])
    expect(timeOf(unit.repeat(32_000 / unit.length)), unit).toBeLessThan(
      64 * timeOf(unit.repeat(2000 / unit.length)) + 300_000,
    );
});

test('in a program, a small fraction is radians', () => {
  const { curve } = parseLSystem('let axiom = "F";\nlet rules = { F: "F+F-F" };\nlet angle = 0.5;');
  expect(curve.angle).toBe('0.5*180/pi');
});

test('a symbol and its word in backticks are a rule, with words for its arrow', () => {
  const text = 'Axiom: F\n`F` is replaced by `F+F-F`\nAngle: 70\nDepth: 2';
  expect(expectMeaning(text, { ...BEND, angle: 70 })).toBe('');
});

test.each([
  'axiom = "F"\nrules = {\n "F": "F+"\n      "F-"\n      "F",\n}\nangle = 70\nn = 2',
  'axiom = "F";\nrules.F = "F+F" +\n  "-F";\nangle = 70;\nn = 2;',
  'Axiom: F\nRule: F becomes F+F-F\nAngle: 70\nDepth: 2',
])('%j holds one whole rule', (text) => expect(expectMeaning(text, { ...BEND, angle: 70 })).toBe(''));

test.each([
  'axiom: "F"\n"F" -> "F+F"',
  'axiom: "F"\n"F", "F+F"',
  'name: "Koch"\n"F"\nF -> F+F',
  'axiom: F\nF -> F+F\nF becomes F+F+F+F after two steps',
  'axiom: F\nF = F+F\nSo F becomes F+F+F+F',
  'axiom: F\nF: F+F\nF is replaced by FF in the variant',
  'axiom: F\nrule: F+F\nF becomes F+F+F+F',
  'Axiom: `F`\n`F` → `F+F`\n`F+F+F+F`',
  'axiom = "F"\nrules = ["F", "F+F",\n  "F-F"]',
  'axiom = "F"\n// rule = "F-F"\nrule = "F+F"',
  'axiom: F\nF -> F+F\ndef grow():',
])('in %j, a neighbouring line changes neither the axiom nor the rule', (text) => {
  const { axiom, rules } = parseLSystem(text).curve;
  expect([axiom, rules]).toEqual(['F', { F: 'F+F' }]);
});

test.each([`{ '+': '>70', '-': '<70' }`, `{ '+': '70', '-': '-70' }`])(
  'the turtle’s table %s holds no rules, and is reported',
  (table) => {
    const text = `axiom: 'F'\nrules: { F: 'F+F-F' }\nturtle: ${table}\nangle: 70\ndepth: 2`;
    expect(expectMeaning(text, { ...BEND, angle: 70 })).toMatch(/Line 3 was skipped/);
  },
);

test('a rule that takes a turn away gets a note, and one that swaps it does not', () => {
  const notesFor = (word) => parseLSystem(`axiom: F\nF → F+F-F\n+ → ${word}\nangle: 70\nn = 2`).notes;
  expect([notesFor('F'), notesFor('-')]).toEqual([[expect.stringMatching(/for \+ leaves no turn/)], []]);
});

test('an arrow may point at the symbol', () =>
  expect(expectMeaning('Axiom: F\nF ← F+F-F\nAngle: 70\nDepth: 2', { ...BEND, angle: 70 })).toBe(''));

test('a setting whose name has a stray sign is not dropped in silence', () =>
  expect(parseLSystem('axiom = "F"\nF -> F+F-F\nangle = 70\nlevels% = 2').notes.join()).toMatch(/Line 4/));
