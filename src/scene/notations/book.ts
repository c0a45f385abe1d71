import { numberOf } from '../../math/doubles';
import { checkCurve } from '../curve';
import { describe, FieldError, messageOf } from '../errors';
import { constantsOf, modulesOf, namesIn, type PlantCurve } from '../plant';
import { formatRule, plantFeatureOf, rulesIn, type WrittenRule } from '../rule';
import { Definition, type Line } from './book-lines';
import { refusal, shortened } from './published/statement-pool';
import { withFellows } from './typed-plant';

const USUAL = { depth: 5, thickness: 0.03 };

/** Constants that stand for a setting which is not given. */
const ALIASES = { depth: ['maxgen', 'STEPS'], angle: ['delta'] };

/** Brackets that hold up to three levels of their own. */
const PARAMETERS = [1, 2, 3].reduce((inner) => String.raw`\((?:[^()]|${inner})*\)`, String.raw`\([^()]*\)`);
/** A surface, a special command, a name, or a sign of cpfg's or L-Py's. Parameters are matched so as to be passed over. */
const FOREIGN = new RegExp(
  String.raw`(~\s?\w?|[@?][A-Za-z](?:[a-z](?=\())?|[A-Za-z][a-z]{2}[A-Za-z]*|[;,_])(${PARAMETERS})?|${PARAMETERS}`,
  'g',
);

/** Rewrites cpfg's and L-Py's own commands, and takes out what is not drawn, with a note. */
function translated(word: string, names: readonly string[], notes: string[]): string {
  const isKnown = (name: string): boolean =>
    modulesOf(name, names).every(({ symbol }) => names.includes(symbol) || /[A-Zfg_]/.test(symbol));
  const own = word.replace(/^[*ε]$/, '').replace(FOREIGN, (all, name = '', parameters = '') => {
    if (name === ';' || (name === ',' && parameters)) return `'${parameters}`;
    if (name === '_' && parameters) return `!${parameters}`;
    if (isKnown(name)) return all;
    const what = { '~': 'a surface', '@': 'a special command', '?': 'a query', ',': 'a step back in colour' }[
      name[0] as string
    ];
    notes.push(`${describe(name)} is ${what ?? 'a module with no rule'}, which is not drawn.`);
    return '';
  });
  return own.replace(/\s+/g, names.length ? ' ' : '').trim();
}

export interface PlantReading {
  curve: PlantCurve;
  notes: string[];
  unread: number[];
}

function writtenRules({ number, text }: Line): (WrittenRule & { number: number })[] {
  // The book prints a rule's weight over its arrow.
  const [, head, weight, word] = /^([^:]*?\S)\s+-*(\d?\.\d+)\s*-*(?:→|->)(.*)/.exec(text) ?? [];
  try {
    return rulesIn(weight && !/[<>]$/.test(head) ? `${head} -> ${word} : ${weight}` : text).map((rule) => ({
      ...rule,
      number,
    }));
  } catch (error) {
    throw refusal(number, messageOf(error));
  }
}

/** What a plain L-system refuses or leaves out: turns in 3D, polygons, parameters, widths and cuts. */
const BEYOND_PLAIN = /[&^/\\$({!#%]/;
/** What is worth a plant even where a plain L-system can do without it: a polygon, or a branch with a width or a cut. */
const NOT_TO_LOSE = /\{.*[.f].*\}|\{\s*\.|\[.*[!#%]|[!#%].*\[/;

/**
 * Undefined if the text is not in that notation, or needs no plant. Where a plain L-system can draw it too, `isPlain`,
 * it needs one only for what that would leave out.
 */
export function readPlant(text: string, isPlain: boolean): PlantReading | undefined {
  const { settings, constants, rules: lines, unread, fault } = new Definition(text);
  const words = [settings.axiom?.text, ...lines.map((line) => line.text)].join(' ');
  if (!settings.axiom || /["`]/.test(words)) return undefined;
  const written = lines.flatMap(writtenRules);
  const bodies = [settings.axiom.text, ...written.map(({ word }) => word)].join(' ');
  if (!written.some(plantFeatureOf) && !(isPlain ? NOT_TO_LOSE : BEYOND_PLAIN).test(bodies)) return undefined;
  // Rules that are written in some other way must not be left out.
  if (unread.some(({ text }) => /→|[-=]>|^\w\s*[=:]/.test(text))) return undefined;
  if (fault) throw fault;

  const notes: string[] = [];
  const names = namesIn(written);
  const numbered = withFellows(
    written.map((rule) => ({ ...rule, word: translated(rule.word, names, notes) })),
  );
  const rules = numbered.map(formatRule);
  const axiom = translated(settings.axiom.text, names, notes);
  const values = constantsOf({ constants: Object.fromEntries(constants) });
  function number(name: 'depth' | 'angle' | 'seed', usual: number, isNeeded: boolean): number {
    const line = settings[name];
    const alias = name === 'seed' ? undefined : ALIASES[name].find((alias) => values.has(alias));
    if (!line && !alias && isNeeded) notes.push(`No ${name} is given, so ${usual} was taken.`);
    try {
      return line ? numberOf(line.text, values) : (values.get(alias!) ?? usual);
    } catch (error) {
      throw refusal(line!.number, `the ${name} cannot be read: ${messageOf(error)}`);
    }
  }
  const all = [axiom, ...written.map(({ word }) => word)].join(' ');
  const used = new Set(
    [axiom, ...rules, ...constants.map(([, value]) => value)].join(' ').match(/[\p{L}_][\p{L}\d_]*/gu),
  );
  const kept = constants.filter(([name]) => used.has(name));
  if (/\b(sin|cos|tan)\(/.test(all)) notes.push('sin, cos and tan take radians here, and in cpfg degrees.');
  const isLPy = /-->/.test(text) && /production\s*:/.test(text);
  const given = {
    type: 'plant',
    axiom,
    rules,
    constants: kept.length ? Object.fromEntries(kept) : undefined,
    angle: number('angle', isLPy ? 60 : 90, /[-+&^/\\](?!\()/.test(all.replace(/\([^()]*\)/g, '()'))),
    depth: number('depth', USUAL.depth, true),
    seed: number('seed', 1, false),
    ignore: settings.ignore?.text.replace(/\s/g, names.length ? ' ' : ''),
    thickness: /[!#_]/.test(all.replace(/\([^()]*\)/g, '')) ? USUAL.thickness : 0,
  };
  const skips = unread.map(({ number, text }) => `Line ${number} was skipped: ${describe(text)}.`);
  try {
    const curve = JSON.parse(JSON.stringify(checkCurve(given))) as PlantCurve;
    return {
      curve,
      notes: [...shortened(notes), ...shortened(skips)],
      unread: unread.map(({ number }) => number),
    };
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const [, index, cause] = /^cannot be read: in rule (\d+), (?:".*?", )?(.*)/s.exec(error.problem) ?? [];
    throw index ? refusal(numbered[Number(index) - 1].number, cause) : error;
  }
}
