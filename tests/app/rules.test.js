import { expect, test } from 'vitest';
import { PRESETS } from '../../src/app/gallery/presets.ts';
import { axiomField, dialectField, rulesField } from '../../src/app/panel/lsystem.ts';
import { setting } from '../../src/app/panel/binding.ts';
import { parseLSystem, segments } from '../../src/index.ts';
import PASTED from '../reference/pasted.json';
import { HILBERT } from '../support/curves.js';
import { Bench, editing, typing } from '../support/state.js';

const CURVE = { ...HILBERT, angle: 70, depth: 3 };
const rules = (text) => typing('Rules', text, rulesField);
const typed = (...texts) => new Bench({ curve: CURVE }).do(...texts.map(rules));

test.each([
  ['A → F+A', { rules: { A: 'F+A' } }],
  ['A->F+A\n\n  B = F - B // the other\n// F = FF', { rules: { A: 'F+A', B: 'F-B' } }],
  ['A->F[->A]', { rules: { A: 'F[->A]' } }],
  ['A => FA\r\n- -> +\nB=', { rules: { A: 'FA', '-': '+', B: '' } }],
  ['A = Fl+A\nFl = F', { rules: { A: 'Fl+A', Fl: 'F' }, actions: { Fl: 'draw' } }],
  [
    'A -> (1) F|A | (.5) FA\nA -> (2) A',
    {
      rules: {},
      choices: {
        A: [
          { weight: 1, word: 'F|A' },
          { weight: 0.5, word: 'FA' },
          { weight: 2, word: 'A' },
        ],
      },
    },
  ],
])('%j is read, and changes the rules alone', (text, fields) => {
  expect(typed(text).scene.curve).toEqual({ ...CURVE, dialect: 'book', ...fields });
});

test.each([
  ['A -> F+A\nF', /^Line 2: expected a rule such as F -> F\+F or F = F\+F, not "F"/],
  ['A - F+A', /^Line 1: expected a rule/],
  ['A -> FA\nangle: 60', /^Line 2: expected a rule/],
  ['\nAB -> F', /^Line 2: .*single symbol/],
  ['A = A-B, B = A+B', /^Line 1: one rule runs into another/],
  ['A -> F+A, B -> F-B', /^Line 1: one rule runs into another/],
  ['A->F+A,B->F-B', /^Line 1: one rule runs into another/],
  ['A -> FA\nangle = 60', /^Line 2: "angle" has a field of its own/],
  ['A -> F\n\nA -> FF', /^Line 3: "A" has a rule on line 1/],
  ['A -> F[+A', /^Line 1: .*never closed/],
  ['A -> F(2)A', /^Line 1: .*parameters/],
  ['A -> F&A', /^Line 1: Turns in 3D need a plant, as in "F&A". Press Make it a plant/],
  ['B < A -> F', /^Line 1: only a plant reads a rule with a context/],
  ['A : 1 = 1 -> F', /^Line 1: only a plant reads a rule with a condition/],
])('%j is refused at its line, and nothing changes', (text, message) => {
  const bench = typed(text);
  expect(bench.message('Rules')).toMatch(message);
  expect([bench.text('Rules'), bench.scene]).toEqual([text, typed().scene]);
});

test.each([
  ['A=A-B--B+A++AA+B-\nB=+A-BB--B-A++A+B', { A: 'draw', B: 'draw' }],
  ['A=F+G\nG=F-G', { G: 'draw' }],
  ['A=+BF-AFA\nB=Fl\nFl=A', { Fl: 'draw' }],
  ['A=B+A\nB=BF', undefined],
])('wherever the typing of %j pauses, the same symbols draw', (text, actions) => {
  const { scene } = typed(text);
  expect(scene.curve.actions).toEqual(actions);
  const prefixes = [...text].map((_, length) => text.slice(0, length));
  for (const prefix of prefixes) expect(typed(prefix, text).scene, prefix).toEqual(scene);
  expect(typed(...prefixes, text).scene).toEqual(scene);
});

test('odd symbols that the curve was opened with keep their meanings, and Fractint’s rules can have weights', () => {
  const odd = new Bench({ curve: { ...CURVE, rules: { A: 'F!&G', B: '' } } }).do(rules('A -> F!&G+'));
  expect([odd.scene.curve.rules, odd.scene.curve.actions, odd.context.memory.notes]).toEqual([
    { A: 'F!&G+' },
    undefined,
    [],
  ]);
  const fractint = new Bench({ curve: { type: 'lsystem', dialect: 'fractint', axiom: 'F' } });
  expect(fractint.do(rules('f → (1) F+F\nF → (3) F-F')).scene.curve.choices.F).toHaveLength(2);
});

test('the note on a typo lasts as long as the typo', () => {
  const bench = typed('A=F+QA', 'A=F+QA').do(typing('Depth', '2'), typing('Axiom', 'AA', axiomField));
  expect(bench.context.memory.notes).toEqual(['Q was ignored, with no rule and no action.']);
  expect(bench.do(rules('A=F+A')).context.memory.notes).toEqual([]);
});

test('the meanings of symbols return after another dialect', () => {
  const bench = new Bench({ curve: { type: 'lsystem', axiom: 'aGb', draw: 'a', actions: { b: 'move' } } });
  const { scene } = bench;
  const readAs = (dialect) => editing('Read as', setting(dialectField, dialect));
  expect(bench.do(readAs('fractint')).scene.curve).not.toHaveProperty('actions');
  expect(bench.do(readAs('book')).scene).toEqual(scene);
});

test('the rules that the field shows for a curve, typed back, give the same curve', () => {
  const curves = [
    ...PRESETS.map(({ scene }) => scene.curve).filter(({ type }) => type === 'lsystem'),
    ...PASTED.filter(({ means }) => means).map(({ text }) => parseLSystem(text).curve),
    { type: 'lsystem', axiom: 'A', rules: { A: 'F!&G//=(A)', '=': '+' } },
    { type: 'lsystem', dialect: 'fractint', axiom: 'X', rules: { X: 'D/30@.7[\\20X]C3+X' } },
  ];
  expect(curves.length).toBeGreaterThan(10);
  for (const curve of curves) {
    const bench = new Bench({ curve: { ...curve, depth: 3 } });
    const before = segments(bench.scene.curve);
    const text = rulesField.get(bench.context);
    expect([bench.do(rules(text)).message('Rules'), rulesField.get(bench.context)]).toEqual(['', text]);
    expect(segments(bench.scene.curve), text).toEqual(before);
  }
});
