// Seeded scenes of every kind. It imports nothing, so that both the tests and the benchmark's page can use it.

function toolsOf(random) {
  const between = (low, high) => low + (high - low) * random();
  const whole = (low, high) => Math.floor(between(low, high + 1));
  const pick = (...choices) => choices[whole(0, choices.length - 1)];
  const times = (count, make) => Array.from({ length: count }, make);
  return {
    between,
    whole,
    pick,
    times,
    hundredths: (low, high) => Math.round(100 * between(low, high)) / 100,
  };
}

const CURVES = {
  generator({ whole, pick, times, hundredths }) {
    const [count, spread] = [pick(1, 1, 2, 3, 4, 8, 40), pick(0.1, 0.3, 0.6)];
    const isScattered = pick(false, false, true);
    const inner = times(count, (_, i) => [
      isScattered ? hundredths(-0.1, 1.1) : (i + 1) / (count + 1) + hundredths(-0.1, 0.1),
      hundredths(-spread, spread),
    ]);
    return {
      type: 'generator',
      points: [[0, 0], ...inner, [1, 0]],
      kinds: times(count + 1, () =>
        pick('plain', 'plain', 'plain', 'plain', 'mirror', 'reverse', 'both', pick('fixed', 'gap')),
      ),
      initiator: pick(
        [
          [0, 0],
          [1, 0],
        ],
        [
          [0, 0],
          [1, 0],
          [0.5, -0.8],
          [0, 0],
        ],
      ),
      depth: pick('auto', 'auto', whole(0, 8), whole(9, 40), whole(41, 5000)),
    };
  },

  lsystem({ whole, pick, times }) {
    const word = (nesting = 0) =>
      times(whole(1, nesting ? 3 : 8), () =>
        nesting < 2 && !whole(0, 6) ? `[${word(nesting + 1)}]` : pick(...'FFFXY++--', pick(...'f|')),
      ).join('');
    return {
      type: 'lsystem',
      axiom: pick('F', 'FX', 'F+F+F+F', word()),
      rules: Object.fromEntries(pick(['F'], ['X', 'Y'], ['F', 'X']).map((symbol) => [symbol, word()])),
      angle: pick(90, 60, 120, 45, 25, whole(1, 179)),
      depth: pick(whole(0, 8), whole(9, 30), whole(31, 500)),
    };
  },

  curlicue({ between, whole, pick, times }) {
    const fraction = `${whole(0, 30)}/${whole(1, 30)}`;
    return {
      type: 'curlicue',
      s: pick(
        pick('pi', 'e', 'gamma', 'phi', `sqrt(${whole(2, 99)})`),
        between(0, 1).toFixed(15),
        fraction,
        `${fraction} + 1e-${whole(3, 30)}`,
        `[0; ${times(6, () => Math.round(10 ** between(0, 3))).join(', ')}]`,
      ),
      steps: pick(1e15, Math.round(10 ** between(0, 15))),
    };
  },

  sum({ between, whole, pick }) {
    const number = () =>
      pick(
        `${whole(0, 9)}/${whole(1, 60)}`,
        `sqrt(${whole(2, 99)})/1e${whole(0, 14)}`,
        `1/${whole(2, 9)} + 1e-${whole(3, 20)}`,
      );
    const quadratic = `(${number()})n + (${pick(0, number(), number())})n^2`;
    const isLong = pick(true, false);
    return {
      type: 'sum',
      phase: isLong
        ? quadratic
        : `${quadratic} + (${number()})${pick('n^3', 'n^7', 'ln(n)^4', 'n^1.5', 'sin(n)', 'floor(n/9)')}`,
      length: isLong
        ? pick('1', '1', '-1e-6')
        : pick('1', '1', '40', '1/n', 'sqrt(n)', 'sin(pi*n/2)', '0.9^n'),
      start: pick(1, 1, 0, -40, 1e9),
      steps: Math.round(10 ** between(0, isLong ? 15 : 5)),
    };
  },

  classic: ({ whole, pick }) => ({
    type: pick('koch', 'dragon', 'coastline'),
    depth: pick('auto', whole(0, 60)),
  }),
};

/** A scene with no view, and how many powers of ten to zoom into it. */
export function anyScene(random) {
  const tools = toolsOf(random);
  const { between, pick } = tools;
  const style = {
    shading: pick('ink', 'light'),
    lineWidth: pick(1, 1, 1, 0.5, 2, 5, 20),
    corners: pick(0, 0, 0, 0.7),
    blend: pick('smooth', 'smooth', 'bands', 'loop'),
    ...pick({}, {}, {}, { fill: '#345' }),
  };
  const curve =
    CURVES[pick('generator', 'generator', 'lsystem', 'lsystem', 'curlicue', 'curlicue', 'sum', 'classic')](
      tools,
    );
  return {
    scene: { version: 1, curve, style },
    zoom: pick(0, 0, between(0, 3), between(3, 12)),
    along: random(),
  };
}

const generator = (depth, ...inner) => ({ type: 'generator', points: [[0, 0], ...inner, [1, 0]], depth });

/** Curves that plain three.js draws whole, and that are hard on an engine which draws fewer lines. */
export const HARD_TO_DRAW = {
  'a ring of long steps': { type: 'sum', phase: 'n/5 + 1e-9*n^1.5', steps: 400_000 },
  'a pile of long segments': generator(13, [0.7, 0.45], [0.3, -0.45]),
  'a pile of two segments': generator(21, [0.5, 0.62]),
  'a cubic sum': { type: 'sum', phase: 'sqrt(2)*n^3', steps: 100_000 },
};

/** Mostly a curve of 10⁵ to 10⁷ segments. Piles and sums of long steps are common. */
export function listableCurve(random) {
  const tools = toolsOf(random);
  const { between, whole, pick } = tools;
  const count = 10 ** between(5, 7);
  const curve = CURVES[pick('generator', 'generator', 'lsystem', 'curlicue', 'sum')](tools);
  if (curve.type === 'lsystem') return { ...curve, depth: whole(7, 24) };
  if (curve.type !== 'generator') return { ...curve, steps: Math.round(count) };
  return { ...curve, depth: Math.floor(Math.log(count) / Math.log(curve.kinds.length)) };
}

/** A seeded generator with points that are equal or all but so, and heights that are tiny or nothing. */
export function degenerateScene(random) {
  const tools = toolsOf(random);
  const { pick, whole } = tools;
  const tiny = () => pick(0, 1e-17, -1e-17, `1e-${whole(5, 330)}`);
  const curve = CURVES.generator(tools);
  const points = [[0, 0]];
  for (const [x, y] of curve.points.slice(1, -1)) {
    const [lastX, lastY] = points.at(-1);
    points.push(pick([x, y], [x, tiny()], [`${lastX} + ${tiny()}`, lastY], [1, tiny()]));
  }
  const { scene, ...view } = anyScene(random);
  return { scene: { ...scene, curve: { ...curve, points: [...points, [1, 0]] } }, ...view };
}
