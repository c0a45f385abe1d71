/** What a definition's parts may be called, and after that what they only might be. The first match counts. */
const NAMES = {
  alphabet: [/variables|constante?s|alphabet|symbols|vars|vocabulary|(?:non ?)?terminals/],
  increment: [/turn(?:ing)? angle increment/],
  heading: [/heading|(?:start(?:ing)?|init(?:ial)?) (?:angle|heading)/],
  direction: [/direction/],
  divisions: [/angle (?:factor|div\w*)|num angle|divisions/],
  left: [/left angle|angle left|langle|angle \+/],
  right: [/right angle|angle right|rangle|angle -/],
  angle: [
    /(?:turn(?:ing)? |rotation |branch(?:ing)? )?(?:angles?|ang|[aáâ]ngulo|angolo|winkel|угол|角度)(?: increment)?|delta|theta|[δθøφα∂]/,
    /turn|rot(?:ation|ate)?|deg(?:rees)?|phi|alpha|[ad]/,
  ],
  depth: [
    /(?:recursion )?depth|ord(?:er|re)|it[eé]rat(?:ion|ione|cione)[sn]?|iters?|(?:max)?gen(?:eration)?s?|levels?|recursions?|derivations?(?: length)?|n/,
    /steps|times|repeats|repetitions|recurse|iterate|generate|expand|step by|loops/,
  ],
  factor: [/(?:line )?(?:length )?(?:scal(?:e|ing) )?factor|length scale/],
  draws: [/draws?(?: with| chars| symbols| forward)?/],
  moves: [/moves?(?: with)?/],
  seed: [/(?:random )?seed/],
  color: [/colou?r/],
  weight: [/weight|prob(?:ability)?|chance|odds/],

  rules: [
    /(?:production |rewrit(?:e|ing) |replacement )?rules?|productions?|generator|r[eè]g[el]{2}[sn]?|reg[lr]as?|actions|p|interpretation|homomorphism|endlsystem/,
  ],
  part: [/predecessor|successor|replace(?:ment)?|from|to/],
  axiom: [
    /axi[ou]m[ae]?|аксиома|start(?:ing)?(?: (?:symbol|word|with))?|initiator|initial(?: word| state)?|premise|omega|ω/,
    /init|root|base|begin|input|sentence|word|state|w/,
  ],
};
export type Key = keyof typeof NAMES;

/** Where a text gives a thing twice, the surer wins. What is less sure than `named` gets a note. */
export const SURE = { exact: 3, named: 2, likely: 1, placed: 0 };

const FILLER =
  /\b(?:set|add|let|var|const|final|static|public|private|local|self|this|my|int|float|double|str(?:ing)?|the|of|default|number|value|text|in)\b/g;
/** These make a name mean something else, as in angleJitter. */
const OTHER =
  /random|jitter|varia[nt]|noise|offset|range|current|\bmin|new sym|color|width|\d(?:st|nd|rd|th)/;
/** Only these keep their meaning within a longer name. */
const WITHIN = new Set(['angle', 'depth', 'axiom', 'rules', 'heading', 'alphabet']);

const PATTERNS = Object.entries(NAMES)
  .flatMap(([key, [usual, possible]]) =>
    [
      { sure: SURE.exact, source: `^(?:${usual.source})$` },
      { sure: SURE.named, source: WITHIN.has(key) && `(?:^| )(?=\\S\\S)(?:${usual.source})(?: |$)` },
      { sure: SURE.likely, source: possible && `(?:^| (?=\\S\\S))(?:${possible.source})$` },
    ].flatMap(({ sure, source }) => (source ? { key: key as Key, sure, pattern: new RegExp(source) } : [])),
  )
  .sort((a, b) => b.sure - a.sure);

/** What a name such as `turn_angle`, `setAxiom` or `Rule 2` stands for. */
export function keyOf(name: string): { key: Key; sure: number } | undefined {
  const spaced = name.replace(/(?<=.)\(.*\)|\[.*\]/g, '').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  const words = spaced.toLowerCase().replaceAll('_', ' ').replace(FILLER, '');
  const plain = words.match(/\p{L}+|[-+](?= ?$)/gu)?.join(' ') ?? '';
  const found = PATTERNS.find(({ pattern }) => pattern.test(plain));
  if (!found || (found.sure < SURE.exact && OTHER.test(words))) return undefined;
  const cap = /\bmax/.test(plain) ? SURE.likely : plain.length === 1 ? SURE.named : SURE.exact;
  return { key: found.key, sure: Math.min(found.sure, cap) };
}
