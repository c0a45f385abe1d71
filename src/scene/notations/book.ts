import { numberOf } from '../../math/doubles';
import { checkCurve } from '../curve';
import { describe, FieldError, messageOf } from '../errors';
import { constantsOf, modulesOf, namesIn, type PlantCurve } from '../plant';
import { plantFeatureOf, rulesIn, type WrittenRule } from '../rule';
import { splitLines } from '../text';
import { refusal, shortened } from './published/statement-pool';
import { formatPlantRules, numberOrText } from './typed-plant';

/*
 * A plant as The Algorithmic Beauty of Plants, cpfg and L-Py write it. Each line is a setting, a constant, a rule in the
 * grammar of ../rule.ts, or more of the rule before it. Nothing else is guessed at.
 */

const USUAL = { depth: 5, thickness: 0.03 };

const SETTINGS = {
  axiom: /^(?:axiom|start|ω|omega|w(?=\s*:))\s*[:=]\s*(.+)/i,
  depth: /^(?:derivation length|depth|iterations|n)\s*[:=]\s*(.+)/i,
  angle: /^(?:δ|delta|angle(?: increment)?)\s*[:=]\s*(.+)/i,
  seed: /^seed\s*[:=]\s*(.+)/i,
  ignore: /^#?\s*ignore\s*:?\s+(.+)|^#?ignore:(.+)/i,
};
type Setting = keyof typeof SETTINGS;
/** Constants that stand for a setting which is not given. */
const ALIASES = { depth: ['maxgen', 'STEPS'], angle: ['delta'] };

const CONSTANT = /^#\s*define\s+(\S+)\s+(.+)|^([\p{L}_][\p{L}\d_]*)\s*=\s*([^[\]{}]+)$/u;
/** In a word, # is a wider line and // a double roll, so only what goes on in words is a comment. */
const COMMENT =
  /^\s*(?:\/\/|#(?!\s*(?:define|ignore|consider)\b))(?: |\p{L}\p{Ll}{2}|$).*|\s# ?(?=[\p{L} ]*\p{Ll}{3})\p{L}[^[\]+]*$/u;
const ARROW = /→|->/;
const FRAME = /^(lsystem\s*:.*|endlsystem|productions?\s*:|module\s.*)$/i;
const REFUSED = /^#?\s*(interpretation|homomorphism|decomposition|consider|group)\b\s*(:|\d|$)/i;

interface Line {
  readonly number: number;
  text: string;
}

/** One spelling for what print spells in many ways. Each line keeps its number. */
function linesOf(given: string): Line[] {
  const text = splitLines(given)
    .join('\n')
    .replace(/[°º◦˚]/g, '')
    .normalize('NFKC')
    .replace(/[−–—‐‑]/g, '-')
    .replace(/[∧ˆ]/g, '^')
    .replace(/[∗×·]/g, '*')
    .replace(/[’′‘]/g, "'")
    .replace(/[⟶⇒]/g, '→')
    .replace(/\/\*[^]{0,2000}?\*\//g, (comment) => comment.replace(/./g, ''));
  return text.split('\n').flatMap((line, index) => {
    const bare = line.replace(COMMENT, '').trim();
    // The book sets n and δ on one line.
    const parts = /^[nδ]\s*=/.test(bare) ? bare.split(/[,;](?![^(]*\))/) : [bare];
    return parts.filter(Boolean).map((text) => ({ number: index + 1, text: text.trim() }));
  });
}

/** L-Py's "A(x): produce …", with or without if, elif and else, as rules with arrows. */
function withArrows(lines: Line[]): Line[] {
  let [head, condition] = ['', ''];
  const isHead = (i: number): boolean => /^(produce|if)\b/.test(lines[i + 1]?.text ?? '');
  return lines.flatMap(({ number, text }, i) => {
    const [, start = '', rest] = /^(?:([^:]+):)?\s*(?:produce\b\s*(.*))?$/.exec(text) ?? [];
    const branch = /^(?:(?:el)?if\b(.+)|else\s*)$/.exec(start);
    if (FRAME.test(text) || ARROW.test(text) || (rest === undefined && !branch && !(start && isHead(i))))
      return { number, text };
    if (branch) condition = branch[1] ?? '';
    else if (start) [head, condition] = [start, ''];
    if (rest === undefined) return [];
    const rule = `${head} : ${condition || '*'} -> ${rest}`;
    condition = '';
    return { number, text: rule };
  });
}

class Definition {
  readonly settings: Partial<Record<Setting, Line>> = {};
  readonly constants: [string, number | string][] = [];
  readonly rules: Line[] = [];
  readonly unread: Line[] = [];
  /** It is thrown only if the text turns out to be a plant. */
  fault?: Error;

  constructor(text: string) {
    let open: Line | undefined;
    for (const line of withArrows(linesOf(text))) {
      const more = open && (this.continues(open, line) ? open : undefined);
      if (more) more.text = `${more.text.replace(/\s\\$/, '')} ${line.text}`;
      open = more ?? this.take(line);
    }
  }

  private continues(open: Line, { text }: Line): boolean {
    const isWord = !/[:=→]|->|^#\s*[a-z]{3}/.test(text) && !FRAME.test(text) && !REFUSED.test(text);
    return (
      /\s\\$/.test(open.text) ||
      /^→|^-+>/.test(text) ||
      (isWord && !/\p{L}{2,} \p{L}{2,} \p{L}{2,}|^Fig/u.test(text))
    );
  }

  /** Returns the line, if more of it may follow. */
  private take({ number, text }: Line): Line | undefined {
    const [, refused] = REFUSED.exec(text) ?? [];
    if (refused)
      this.fault ??= refusal(number, `a plant has no "${refused}". Write what it does into the rules`);
    if (refused || FRAME.test(text)) return;
    const numbered = /^(?:p\s?\d+|p(?=\s*:\s*\S+\s*→)|rule\s?\d*)\s*:\s*(.+)/.exec(text)?.[1];
    const name = (Object.keys(SETTINGS) as Setting[]).find((name) => SETTINGS[name].test(text));
    if (name && !(ARROW.test(text) && name !== 'ignore')) {
      if (this.settings[name]) this.fault ??= refusal(number, `the ${name} is given twice`);
      const line = (this.settings[name] = { number, text: SETTINGS[name].exec(text)!.slice(1).join('') });
      return name === 'axiom' ? line : undefined;
    }
    const isListed = /^(#|(rules?|productions?)\s*:)/i.test(text);
    if (numbered || (ARROW.test(text) && !isListed) || /^\w+\(.*\)\s*[:=]/.test(text))
      return this.rules[this.rules.push({ number, text: numbered ?? text }) - 1];
    const [constant, value] = CONSTANT.exec(text)?.slice(1).filter(Boolean) ?? [];
    if (constant) this.constants.push([constant, numberOrText(value.trim())]);
    // The book's first chapter gives the axiom no name.
    else if (
      !this.settings.axiom &&
      !this.rules.length &&
      /^(?:\S+|[^\sa-z]+(?: [^\sa-z]+)+)$/.test(text) &&
      this.settings.depth
    )
      return (this.settings.axiom = { number, text });
    else this.unread.push({ number, text });
  }
}

/** Rewrites cpfg's and L-Py's own commands, and takes out what is not drawn, with a note. */
function translated(word: string, names: readonly string[], notes: string[]): string {
  const drop = (what: string) => (all: string) => (
    notes.push(`${describe(all.replace(/\(.*/, ''))} is ${what}, which is not drawn.`),
    ''
  );
  const hidden: string[] = [];
  let bare = word.replace(/^[*ε]$/, '');
  for (let before; before !== bare;)
    bare = (before = bare).replace(/\([^()]*\)/g, (group) => `\ue000${hidden.push(group) - 1}\ue001`);
  bare = bare
    .replace(/~\s?\w?(?:\ue000\d+\ue001)?/g, (all) => drop('a surface')(all.replace(/\ue000.*/, '')))
    .replace(/[@?][A-Za-z][a-z]?(?=\ue000)\ue000\d+\ue001|[@?][A-Za-z]/g, (all) =>
      drop('a special command')(all.replace(/\ue000.*/, '')),
    )
    .replace(/([A-Za-z][a-z]{2,}[A-Za-z]*)(?:\ue000\d+\ue001)?/g, (all, name: string) =>
      modulesOf(name, names).every(({ symbol }) => names.includes(symbol) || /[A-Zfg]/.test(symbol))
        ? all
        : drop('a module with no rule')(name),
    )
    .replace(/;|,(?=\ue000)/g, "'")
    .replace(/_(?=\ue000)/g, '!')
    .replace(/,/g, drop('a step back in colour'));
  for (let before; before !== bare;)
    bare = (before = bare).replace(/\ue000(\d+)\ue001/g, (_, i) => hidden[i]);
  return names.length ? bare.replace(/\s+/g, ' ').trim() : bare.replace(/\s+/g, '');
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
  const rules = formatPlantRules(
    written.map((rule) => ({ ...rule, word: translated(rule.word, names, notes) })),
  );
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
    [axiom, ...rules, ...constants.map(([, value]) => value), settings.depth?.text]
      .join(' ')
      .match(/[\p{L}_][\p{L}\d_]*/gu),
  );
  // A named angle is a constant too, where a rule uses it.
  if (used.has('δ') && settings.angle) constants.unshift(['δ', number('angle', 90, false)]);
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
    const rule =
      index &&
      written.find(
        (rule) =>
          rules[Number(index) - 1].includes(rule.symbol) &&
          formatPlantRules([{ ...rule, word: translated(rule.word, names, []) }]).includes(
            rules[Number(index) - 1],
          ),
      );
    throw rule ? refusal(rule.number, cause) : error;
  }
}
