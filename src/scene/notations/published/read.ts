import { checkCurve } from '../../curve';
import { formatCount } from '../../errors';
import { LIMITS } from '../../limits';
import { symbolsOf, wordsOf, type LSystemCurve } from '../../lsystem';
import type { PlantCurve } from '../../plant';
import { fileText } from '../../text';
import { readPlant } from '../book';
import { segmentCounts, shapelyDepth } from '../depth';
import { isFractint, parseFractint } from '../fractint';
import { refuseIfs } from '../ifs';
import { statedIn } from './actions';
import { axiomOf, startOf } from './axiom';
import { translate } from './commands';
import { StatementPool, type Rule } from './statement-pool';
import { guessActions, hasTurns, neededActions } from './meanings';
import { placed } from './placing';
import { checkWord, continueRules, fieldsOf, rulesOf } from './rules';
import { depthOf, headingOf } from './settings';
import { statementsOf } from './statements';

// text → statements, each known by its shape or its place → a pool, from which the parts of a curve are taken

export interface ParsedLSystem {
  /** A plant only if it needs one. */
  curve: LSystemCurve | PlantCurve;
  /** A sentence on each thing that was guessed or ignored. */
  notes: string[];
}

export interface Reading extends ParsedLSystem {
  /** CSS colours for bands of the palette, if the text names them. */
  colors?: string[];
  /** The numbers of the lines that were skipped, wholly or in part. */
  unread: number[];
}

export const MAX_CHARACTERS = 2 * LIMITS.lsystemSymbols;

export const NOT_FOUND = 'No L-system was found: it needs a rule such as F → F+F';

function fromFractint(text: string): Reading {
  const [entry, ...others] = parseFractint(text);
  if ('error' in entry) throw new Error(`${entry.name}: ${entry.error}`);
  const notes = [
    `It was read as Fractint's, where Angle is the number of turns in a circle, at depth ${entry.curve.depth}.`,
  ];
  if (others.length) notes.push(`Only the first of its ${others.length + 1} entries was read.`);
  return { curve: entry.curve, notes, unread: [] };
}

export function readLSystem(given: string): Reading {
  const text = fileText('An L-system', given, LIMITS.fractintBytes);
  if (isFractint(text)) return fromFractint(text);
  refuseIfs(text);
  if (text.length > MAX_CHARACTERS)
    throw new Error(
      `An L-system may take up to ${formatCount(MAX_CHARACTERS)} characters, not ${formatCount(text.length)}`,
    );
  // An entry of Fractint's without its braces. Its angle is a count of turns, and no curve has so small a one in degrees.
  const entry = /^ *angle +([3-9]|1[0-4]|16) *$/im.test(text) ? `Entry { ${text}\n}` : '';
  if (isFractint(entry) && 'curve' in parseFractint(entry)[0]) return fromFractint(entry);

  let plain: Reading;
  try {
    plain = readPlain(text);
  } catch (error) {
    const plant = readPlant(text, false);
    if (plant) return plant;
    throw error;
  }
  try {
    return readPlant(text, true) ?? plain;
  } catch {
    // Its notes say what it leaves out.
    return plain;
  }
}

function readPlain(text: string): Reading {
  const pool = new StatementPool(placed(statementsOf(text)));
  const axiom = axiomOf(pool);
  continueRules(pool);
  const rules = rulesOf(pool, 'rule');
  if (!rules.length && !/[-+]/.test(axiom?.word ?? '')) throw new Error(NOT_FOUND);
  const start = axiom ?? { symbol: '', word: startOf(rules) };
  if (!axiom) pool.notes.push(`No axiom is given, so it starts from ${start.word}.`);
  return assemble(pool, [...rules, start], text);
}

/** `words` are the rules, and then the axiom. */
function assemble(pool: StatementPool, words: Rule[], text: string): Reading {
  const { notes } = pool;
  const interpretation = rulesOf(pool, 'interpretation');
  for (const rule of words) checkWord(rule, 'book', notes);
  const allText = [...words, ...interpretation].map(({ symbol, word }) => `${symbol} ${word}`).join(' ');
  const isPlayground = !pool.isCode && text.includes('=>');
  const stated = statedIn(pool, allText, isPlayground);
  translate(words, interpretation, pool, stated);

  const fields = fieldsOf(words.slice(0, -1), notes);
  // The playground and L-Py turn by 60° unless they are told otherwise.
  const usualAngle = isPlayground || /derivation length|endlsystem/.test(text) ? 60 : 90;
  const curve = checkCurve({
    type: 'lsystem',
    axiom: words.at(-1)!.word,
    ...fields,
    seed: fields.choices && (pool.number('seed') ?? 1),
    angle: stated.angle ?? usualAngle,
    heading: headingOf(pool),
    actions: stated.actions,
  }) as LSystemCurve;
  const settled = new Set(Object.keys(stated.actions));
  Object.assign(curve.actions!, guessActions(curve, settled, notes, stated.drawersGiven));
  curve.actions = neededActions(curve);

  const { axiom, rules } = wordsOf(curve);
  const symbols = symbolsOf({ axiom, rules });
  const needsAngle = symbols.has('+') || (symbols.has('-') && !curve.actions?.['-']);
  if (needsAngle && stated.angle === undefined) notes.push(`No angle is given, so ${usualAngle}° was taken.`);
  const counts = segmentCounts(curve, 24);
  const depth = depthOf(pool, counts);
  curve.depth = depth ?? shapelyDepth(curve);
  if (depth === undefined) notes.push(`No depth is given, so ${curve.depth} was taken.`);
  const why = axiom.some(({ symbol }) => rules.has(symbol))
    ? ' at this depth: check which symbols draw'
    : ': no symbol of the axiom has a rule';
  if (!counts[Math.min(curve.depth, 24)]) notes.push(`Nothing is drawn${why}.`);
  else if (!hasTurns(curve) && !symbols.has('|'))
    notes.push('Nothing in it turns, so it is a straight line.');
  const plain = JSON.parse(JSON.stringify(checkCurve(curve))) as LSystemCurve;
  return { curve: plain, colors: stated.colors, ...pool.report() };
}

/** Reads a whole L-system as people publish it. Throws on what cannot be drawn, naming the kind of notation. */
export function parseLSystem(text: string): ParsedLSystem {
  const { curve, notes } = readLSystem(text);
  return { curve, notes };
}
