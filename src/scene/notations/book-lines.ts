import { splitLines } from '../text';
import { refusal } from './published/statement-pool';
import { numberOrText } from './typed-plant';

/*
 * A plant as The Algorithmic Beauty of Plants, cpfg and L-Py write it. Each line is a setting, a constant, a rule in the
 * grammar of ../rule.ts, or more of the rule before it. Nothing else is guessed at.
 */

const SETTINGS = {
  axiom: /^(?:axiom|start|ω|omega|w(?=\s*:))\s*[:=]\s*(.+)/i,
  depth: /^(?:derivation length|depth|iterations|n)\s*[:=]\s*(.+)/i,
  angle: /^(?:δ|delta|angle(?: increment)?)\s*[:=]\s*(.+)/i,
  seed: /^seed\s*[:=]\s*(.+)/i,
  ignore: /^#?\s*ignore\s*:?\s+(.+)|^#?ignore:(.+)/i,
};
type Setting = keyof typeof SETTINGS;

const CONSTANT = /^#\s*define\s+(\S+)\s+(.+)|^([\p{L}_][\p{L}\d_]*)\s*=\s*([^[\]{}]+)$/u;
/** In a word, # is a wider line and // a double roll, so only what goes on in words is a comment. */
const COMMENT =
  /^\s*(?:\/\/|#(?!\s*(?:define|ignore|consider)\b))(?: |\p{L}\p{Ll}{2}|$).*|\s# ?(?=[\p{L} ]*\p{Ll}{3})\p{L}[^[\]+]*$/u;
const ARROW = /→|->/;
const FRAME = /^(lsystem\s*:.*|endlsystem|productions?\s*:|module\s.*)$/i;
const REFUSED = /^#?\s*(interpretation|homomorphism|decomposition|consider|group)\b\s*(:|\d|$)/i;

export interface Line {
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
    .replace(/∼/g, '~')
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

export class Definition {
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
      // A rule may use the angle or the depth by its name.
      const [, own] = /^(\p{L}+)\s*=/u.exec(text) ?? [];
      if (own && /angle|depth/.test(name)) this.constants.push([own, numberOrText(line.text)]);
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
