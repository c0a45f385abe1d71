// A plant the plain way: a list of objects, contexts found by searching, and a turtle that rotates by Rodrigues's formula.

/** The next module from `at` that a context sees, towards the root (−1) or the tip (1). */
function neighbour(word, at, way, ignore) {
  for (let depth = 0; (at += way) >= 0 && at < word.length;) {
    const { symbol } = word[at];
    if (symbol === (way > 0 ? '[' : ']')) depth++;
    else if (symbol === (way > 0 ? ']' : '[')) {
      if (depth) depth--;
      else if (way > 0) return;
    } else if (!depth && !ignore.includes(symbol)) return word[at];
  }
}

/** A module is { symbol, values }. A rule has patterns of { symbol, arity }, and functions of all their values. */
export function plainDerive(axiom, rules, depth, ignore = '') {
  let word = axiom;
  for (let level = 0; level < depth; level++)
    word = word.flatMap((module, at, all) => {
      for (const { left, own, right, condition, produce } of rules) {
        const pairs = [
          [left, left && neighbour(all, at, -1, ignore)],
          [own, module],
          [right, right && neighbour(all, at, 1, ignore)],
        ].filter(([pattern]) => pattern);
        if (
          !pairs.every(
            ([{ symbol, arity }, found]) => found?.symbol === symbol && found.values.length === arity,
          )
        )
          continue;
        const values = pairs.flatMap(([, found]) => found.values);
        if (condition(values)) return produce(values);
      }
      return module;
    });
  return word;
}

const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const unit = (vector) => vector.map((part) => part / Math.hypot(...vector));

function rotated(vector, axis, radians) {
  const [cos, sin, across] = [Math.cos(radians), Math.sin(radians), cross(axis, vector)];
  return vector.map((part, i) => part * cos + across[i] * sin + axis[i] * dot(axis, vector) * (1 - cos));
}

/** Lines with their ends as seen, and their widths; and polygons as lists of points. */
export function plainTurtle(word, { angle = 90, tropism, azimuth = 0, elevation = 0 }) {
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const seen = (point) => rotated(rotated(point, [0, 1, 0], radians(azimuth)), [1, 0, 0], radians(elevation));
  let turtle = { at: [0, 0, 0], H: [0, 1, 0], L: [-1, 0, 0], U: [0, 0, 1], width: 1 };
  const [saved, open, lines, polygons] = [[], [], [], []];
  const turn = (axis, by) => {
    for (const name of 'HLU') turtle[name] = unit(rotated(turtle[name], axis, by));
  };
  for (let i = 0; i < word.length; i++) {
    const {
      symbol,
      values: [value],
    } = word[i];
    const turns = '+-&^/\\'.indexOf(symbol);
    if (turns >= 0) turn(turtle['ULH'[turns >> 1]], radians(value ?? angle) * (turns % 2 ? -1 : 1));
    if (symbol === '|') turn(turtle.U, Math.PI);
    if (symbol === '$' && Math.hypot(...cross([0, 1, 0], turtle.H)) > 1e-9) {
      turtle.L = unit(cross([0, 1, 0], turtle.H));
      turtle.U = cross(turtle.H, turtle.L);
    }
    if ('FGfg'.includes(symbol)) {
      const from = turtle.at;
      turtle.at = from.map((part, axis) => part + (value ?? 1) * turtle.H[axis]);
      if ('FG'.includes(symbol)) lines.push({ from: seen(from), to: seen(turtle.at), width: turtle.width });
      if ('Ff'.includes(symbol))
        open.at(-1)?.push(...(open.at(-1).length ? [] : [seen(from)]), seen(turtle.at));
      const axis = cross(turtle.H, tropism?.toward ?? [0, 0, 0]);
      if (symbol === 'F' && Math.hypot(...axis) > 1e-12)
        turn(unit(axis), tropism.strength * Math.hypot(...axis));
    }
    if (symbol === '!') turtle.width = value ?? turtle.width * 0.7;
    if (symbol === '#') turtle.width = value ?? turtle.width / 0.7;
    if (symbol === '[') saved.push({ ...turtle });
    if (symbol === ']') turtle = saved.pop();
    if (symbol === '{') open.push([]);
    if (symbol === '.') open.at(-1)?.push(seen(turtle.at));
    if (symbol === '}' && open.length) polygons.push(open.pop());
    if (symbol === '%')
      for (let depth = 0; i + 1 < word.length && (depth || word[i + 1].symbol !== ']');)
        depth += { '[': 1, ']': -1 }[word[++i].symbol] ?? 0;
  }
  return { lines, polygons };
}

/** A random system, both as a scene writes it and as `plainDerive` takes it. */
export function seededPlant(random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const some = (least, most, make) =>
    Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, make);
  const KINDS = ['A0', 'A1', 'B0', 'B2', 'F0', 'F1'].map(([symbol, arity]) => ({ symbol, arity: +arity }));
  const constants = { r: 0.7, q: 'r*2 - 0.1' };

  function formula(count, depth = 2) {
    const index = Math.floor(random() * count);
    const number = Math.round(random() * 300) / 100;
    const leaves = [
      [`${number}`, () => number],
      ['q', () => 0.7 * 2 - 0.1],
      ...Array(count && 3).fill([`x${index}`, (at) => at[index]]),
    ];
    if (!depth || random() < 0.3) return pick(leaves);
    const [[a, f], [b, g]] = [formula(count, depth - 1), formula(count, depth - 1)];
    return pick([
      [`(${a} + ${b})`, (at) => f(at) + g(at)],
      [`(${a}-${b}*r)`, (at) => f(at) - g(at) * 0.7],
      [`min(${a}, ${b})`, (at) => Math.min(f(at), g(at))],
      [`(-sin(${a})^2)`, (at) => -(Math.sin(f(at)) ** 2)],
      [
        `(${a} > 1 && !(${b} >= 2) || ${a} == ${b})`,
        (at) => Number((f(at) > 1 && !(g(at) >= 2)) || f(at) === g(at)),
      ],
    ]);
  }
  function word(count, depth = 2) {
    return some(2, 6, () => {
      if (depth && random() < 0.25) {
        const [open, close] = pick(['[]', '[]', '[]', '{}']);
        return [{ symbol: open, formulas: [] }, ...word(count, depth - 1), { symbol: close, formulas: [] }];
      }
      const sign = pick([...'+-&^/\\+-&^/\\|$fgG.!#', ...(depth < 2 && random() < 0.5 ? '%' : '')]);
      const { symbol, arity } =
        random() < 0.55 ? pick(KINDS) : { symbol: sign, arity: /[|$.!#%]/.test(sign) ? 0 : pick([0, 1]) };
      return { symbol, formulas: Array.from({ length: arity }, () => formula(count)) };
    }).flat();
  }
  const write = (word) =>
    word
      .map(({ symbol, formulas }) => symbol + (formulas.length ? `(${formulas.map(([text]) => text)})` : ''))
      .join('');
  const producer = (word) => (at) =>
    word.map(({ symbol, formulas }) => ({ symbol, values: formulas.map(([, value]) => value(at)) }));

  const rules = some(5, 10, () => {
    const [left, own, right] = [random() < 0.4 && pick(KINDS), pick(KINDS), random() < 0.4 && pick(KINDS)];
    let count = 0;
    const head = [left, own, right].map(
      (kind) =>
        kind &&
        kind.symbol + (kind.arity ? `(${Array.from({ length: kind.arity }, () => `x${count++}`)})` : ''),
    );
    const [test, value] = count && random() < 0.5 ? formula(count) : [];
    const body = word(count);
    const text = `${left ? `${head[0]} < ` : ''}${head[1]}${right ? ` > ${head[2]}` : ''}${test ? ` : ${test} < 1.5` : ''} -> ${write(body)}`;
    return { text, left, own, right, condition: (at) => !test || value(at) < 1.5, produce: producer(body) };
  });
  const axiom = [
    ...word(0, 0),
    { symbol: 'F', formulas: [] },
    { symbol: 'A', formulas: [] },
    { symbol: 'B', formulas: [] },
  ];
  const curve = {
    type: 'plant',
    axiom: write(axiom),
    rules: rules.map(({ text }) => text),
    constants,
    angle: pick([23, 47.5, 71]),
    depth: 4,
    ignore: pick(['', '+-&^/\\', '+-&^/\\F']),
    tropism: pick([undefined, { toward: [0.3, -1, 0.2], strength: 0.25 }]),
    azimuth: pick([0, 35, -120]),
    elevation: pick([0, 20]),
    thickness: 0.05,
  };
  return { curve, word: plainDerive(producer(axiom)([]), rules, curve.depth, curve.ignore) };
}
