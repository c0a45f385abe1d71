import { splitLines } from '../../text';
import { ARROW } from './words';

/** A part of a line that is read by itself: a comment, a string of rules, or what semicolons part. */
export interface Passage {
  readonly line: number;
  readonly indent: number;
  /** Strings stand in ⟦ ⟧. */
  readonly text: string;
  /** All of its line, or of its comment. */
  readonly source: string;
  readonly isComment: boolean;
  readonly isQuoted: boolean;
}

/** LaTeX's commands and HTML's entities. */
const SIGNS = new Map(
  'to→ rightarrow→ longrightarrow→ Rightarrow→ mapsto→ rarr→ thetaθ deltaδ omegaω piπ circ° deg° plus+ minus- gt> lt< amp& quot"'
    .split(' ')
    .map((entry) => [entry.slice(0, -1), entry.slice(-1)]),
);

/** A symbol with a list of words, which are equal choices. A list of single symbols is one word. */
const LISTED_WORDS =
  /(?<![\w"'])(["']?)([A-Z])\1 ?: ?\[(\s*(?:["'][^"'\n]*["']\s*,\s*){1,63}["'][^"'\n]*["'][,\s]*)\]/g;

const withWeights = (all: string, _: string, symbol: string, list: string): string =>
  list.split(/["']/).some((word, i) => i % 2 && word.length > 1)
    ? list.replace(/["']([^"']*)["']/g, (_, word) => `"${symbol} → (1) ${word}"`)
    : all;

/** One spelling for what type, PDFs and markup spell in many ways. Every line keeps its number. */
const tidied = (text: string): string =>
  (/<\/[a-z]/i.test(text) ? withoutTags(text) : text)
    .replace(/\^?\{?\\(\w+)\b(?:(?<=\{\\\w+)\})?|&(\w+);/g, (all, tex, html) => SIGNS.get(tex ?? html) ?? all)
    .replace(/\{\\displaystyle (.{0,500})\}|\\(?:text|math)[a-z]{0,2}\{([^{}]*)\}|\{([-+])\}/g, '$1$2$3')
    .replace(/[º◦˚]/g, '°')
    .normalize('NFKC')
    .replace(/[−–—‐‑]/g, '-')
    .replace(/[\u200b-\u200f\u2060\ufeff\u00ad‹›]|\*\*|"""|```\w*|(?<!\S)\\\(|(?<= )\\\)/g, '')
    .replace(/([A-Z])_\{?([a-z\d])(?![a-z])\}?/g, '$1$2')
    .replace(/<br ?\/?>/g, ';')
    // A PDF puts a weight that stood over an arrow on a line of its own.
    .replace(/ ?\n ?(\d?\.\d+) ?\n ?(-?→.*)/g, ' $1$2\n\n')
    .replace(/ ?: ?\* ?(?=→|-+>)/g, ' ')
    // In cpfg's rules a semicolon changes the colour, as ' does in the book's.
    .replace(/(?<=--> ?[^\s;]{1,500}(?:;[^\s;]{1,500}){0,20});(?=[^\s;]+(?![^\n]*[:=>]))/g, "'")
    .replace(
      /^(?:[^\n"']{1,2000} \\\n){1,50}.*/gm,
      (lines) => lines.replace(/ \\\n */g, '') + lines.replace(/./g, ''),
    )
    .replace(LISTED_WORDS, withWeights)
    .replace(/\/\*[^]{0,2000}?\*\//g, (comment) => comment.replaceAll('\n', '*/\n/*'));

const withoutTags = (text: string): string =>
  text.replace(/<(axiom|angle|iterations|depth)>/gi, ';$1: ').replace(/<\/?[a-z]\w*>/gi, ' ');

const STRING = String.raw`(?<!\\)"(?:[^"\\]|\\.)*"|“[^“”]*”|‘[^‘’]*’|\x60[^\x60]*\x60|(?<![-+\w\]'])'[^']*'(?![\w[+])`;
/** In a word, // is a double roll and # a wider line. */
const COMMENT = String.raw`\/\*.{0,2000}?\*\/|(?:^(?:\/\/|#|;|-- |% )|(?<![/:])\/\/(?= ?\p{L}\p{Ll}{2})|(?<= )\/\/(?= |$)|(?<=[,;"')] ?)(?:\/\/|# )| #(?= ?\p{L}\p{Ll}{2}(?![\da-f]{0,3}$))).*`;
const QUOTED = new RegExp(`(${STRING})|${COMMENT}`, 'gu');
const HOLDS_RULES = new RegExp(
  String.raw`(?:^\{?|\\n) ?"?\w"? ?[=:]|^[a-z]+ \S+\\n|^\p{Lu} ?>[^<]*$|^axiom\W+\w|(?:^.|\S )(?:${ARROW})|→`,
  'u',
);

/** Rules in square brackets, which may hold two levels of their own. */
const LISTED_RULES = new RegExp(
  String.raw`(?<=^|[ (=:])\[(?= ?\w ?(?:${ARROW}|=))((?:[^[\]]|\[(?:[^[\]]|\[[^[\]]*\])*\]){1,500})\]`,
  'gu',
);

function passagesIn(given: string, line: number, indent: number, isComment = false): Passage[] {
  const comments: string[] = [];
  const marked = given.replace(QUOTED, (all, string?: string) => {
    if (!string && isComment) return all.replace(/\/\/|#/g, ';');
    if (!string) return (comments.push(all.replace(/^[ /*#;%-]+|\*\/$/g, '')), '');
    const inside = all.slice(1, -1).replace(/^"([^"]*)"$/, '$1');
    if (!HOLDS_RULES.test(inside)) return `⟦${inside.replace(/[:=;]/g, ' ')}⟧`;
    return `‹${inside.replace(/\\n/g, ';').replace(/"([^"]*)"/g, '⟦$1⟧')}›`;
  });
  const source = marked.replace(/⟧ ?\+ ?⟦/g, '').trim();
  const own = source
    .split(/[‹›]/)
    .flatMap((part, i) =>
      part
        .split(/;(?!\(\d)/)
        .map((text) => ({ line, indent, text, source, isComment, isQuoted: i % 2 === 1 })),
    );
  return [...own, ...comments.flatMap((comment) => passagesIn(comment, line, indent, true))];
}

/** Parts a text into passages. In a table, each cell is named by its column. */
export function passagesOf(text: string): Passage[] {
  let columns: string[] = [];
  const bullet = /^ *[-−] .*[:=→>]/m.test(text)
    ? /^[-•*·>] (?![-=]*[:=→>]|means)/
    : /^[•*·>] (?![-=]*[:=→>])/;
  return splitLines(tidied(splitLines(text).join('\n'))).flatMap((given, index) => {
    const isRow = /^\|.*\|$/.test(given.trim()) || given.trim().includes('\t');
    const cells = isRow ? given.replace(/^ *\||\| ?$/g, '').split(/(?<!\S)\||\|(?!\S)|\t/) : [];
    const isHeader = ['axiom', 'rule|production'].every((name) =>
      cells.some((cell) => new RegExp(`^ ?(${name})[a-z ]*$`, 'i').test(cell)),
    );
    if (isHeader) return ((columns = cells), []);
    const named = cells.length === columns.length && cells.map((cell, i) => `${columns[i]}: ${cell}`);
    const line = (isRow && (named || given.includes('| ')) ? (named || cells).join(';') : given)
      .replace(/\s+/g, ' ')
      .trim()
      .replace(/(?<![^\s:=(])\${1,2}|\${1,2}(?![^\s,.):])|\\\\$|(?<=^|: )n?produce\b/g, '')
      .replace(/^# ?define (\w+) /, '$1 = ')
      .replace(bullet, '')
      .replace(LISTED_RULES, ';$1;')
      .replace(/(?<=\w) ?: ?&?(?:number|str(?:ing)?|float|double|int|[fiu](?:\d\d|size)) ?(?==)/gi, '');
    return passagesIn(line, index + 1, given.search(/\S/));
  });
}
