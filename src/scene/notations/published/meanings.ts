import { actionsOf, symbolsOf, wordsOf, type Command, type LSystemCurve } from '../../lsystem';

// Sources disagree on what symbols do, and many leave it unsaid.

/** Symbols that mean something elsewhere, and nothing here. */
const IGNORED: [symbols: string, meaning: string][] = [
  ['{}.', 'the outline of a filled polygon'],
  ['%', 'cutting off a branch'],
  ['#', 'a wider line'],
  ['!', 'a narrower line; in Fractint it swaps left and right'],
  ["'’`,", 'a change of colour'],
  ['@', 'a dot'],
  ['$', 'a roll to the vertical'],
  ['()', 'a change of the turning angle, but no increment is given'],
  ['~', 'a ready-made shape'],
  ['<>', 'a change of length, but no length factor is given'],
];

export const isLetter = (symbol: string): boolean => /^[\p{L}\d]/u.test(symbol);

/**
 * Actions for the symbols that are not `settled`, with a note on each guess.
 * `drawersGiven` says that the source has named all the symbols that draw.
 */
export function guessActions(
  curve: LSystemCurve,
  settled: Set<string>,
  notes: string[],
  drawersGiven = false,
): Record<string, string> {
  const [words, known] = [wordsOf(curve), actionsOf(curve)];
  const symbols = [...symbolsOf(words)];
  const open = symbols.filter((symbol) => !settled.has(symbol));
  const actions: Record<string, string> = open.includes('!') ? { '!': 'nothing' } : {};
  const tell = (some: string[], what: string, action?: string): void => {
    if (action) for (const symbol of some) actions[symbol] = action;
    if (some.length)
      notes.push(`${new Intl.ListFormat('en-GB').format(some)} ${some[1] ? 'were' : 'was'} ${what}.`);
  };

  for (const symbol of open) if (/^F./.test(symbol)) actions[symbol] = 'draw';
  if (!symbols.some((symbol) => (actions[symbol] ?? known.get(symbol)?.verb) === 'draw')) {
    const letters = symbols.filter((symbol) => isLetter(symbol) && !known.has(symbol));
    const wordOf = (symbol: string): readonly Command[] | undefined => words.rules.get(symbol)?.[0].word;
    // Among no branches, f or a symbol on a straight line that only lengthens itself can only be meant as a gap.
    const lengthens = (symbol: string): boolean => !!wordOf(symbol)?.every((own) => own.symbol === symbol);
    const gaps = symbols.includes('[') ? [] : (hasTurns(curve) ? ['f'] : [...letters, 'f']).filter(lengthens);
    const others = letters.filter((symbol) => !gaps.includes(symbol) && !/^[XY]$/i.test(symbol));
    const isSmall = open.includes('f') && !(gaps.includes('f') && others.length);
    const small = open.filter((symbol) => isSmall && /^[fg]$/.test(symbol));
    // A symbol that is erased has no use but to draw.
    const erased = letters.filter((symbol) => wordOf(symbol)?.length === 0);
    const pens = [small, erased, others, letters].find(({ length }) => length) ?? [];
    const moving = gaps.filter((symbol) => symbol !== 'f' && !pens.includes(symbol));
    tell(pens, 'taken to draw, since there is no F', 'draw');
    tell(moving, 'taken to move without drawing', 'move');
  } else if (!drawersGiven && open.includes('G'))
    tell(['G'], 'taken to draw; in Fractint and Inkscape it moves', 'draw');

  const among = (some: string): string[] => open.filter((symbol) => some.includes(symbol));
  for (const [some, meaning] of IGNORED) tell(among(some), `ignored: elsewhere that means ${meaning}`);
  const told = `+-|[]${IGNORED.map(([some]) => some).join('')}`;
  const idle = open.filter(
    (one) => !(one in actions || known.has(one) || words.rules.has(one) || told.includes(one)),
  );
  tell(idle, 'ignored, with no rule and no action');
  return actions;
}

export function hasTurns(curve: LSystemCurve): boolean {
  const [symbols, actions] = [symbolsOf(wordsOf(curve)), actionsOf(curve)];
  return [...symbols].some((symbol) => '+-'.includes(symbol) || actions.get(symbol)?.verb === 'turn');
}

/** Leaves out what the dialect says anyway, and what no word uses. */
export function neededActions(curve: LSystemCurve): LSystemCurve['actions'] {
  const [used, usual] = [symbolsOf(wordsOf(curve)), actionsOf({ ...curve, actions: {} })];
  const needed = Object.entries(curve.actions ?? {}).filter(
    ([symbol, action]) =>
      used.has(symbol) && (symbol.length > 1 || action !== (usual.get(symbol)?.verb ?? 'nothing')),
  );
  return needed.length ? Object.fromEntries(needed) : undefined;
}
