// Slow, obvious versions of the curves. They share no code with src/.

/** Replaces every edge, level by level. Segments are [x0, y0, x1, y1]. */
export function plainGenerator({ initiator, initiatorKinds = [], points, kinds = [], depth }) {
  const along = (path, names, place, state) => {
    const edges = path
      .slice(1)
      .map((end, i) => ({ from: place(path[i]), to: place(end), kind: names[i] ?? 'plain' }));
    return edges
      .filter(({ kind }) => kind !== 'gap')
      .map(({ from, to, kind }) => ({
        from: state.back ? to : from,
        to: state.back ? from : to,
        fixed: kind === 'fixed',
        back: state.back !== (kind === 'reverse' || kind === 'both'),
        mirror: state.mirror !== (kind === 'mirror' || kind === 'both'),
      }));
  };
  let edges = along(initiator, initiatorKinds, (point) => point, { back: false, mirror: false });
  for (let level = 0; level < depth; level++)
    edges = edges.flatMap((edge) => {
      if (edge.fixed) return [edge];
      const [[x0, y0], [x1, y1]] = edge.back ? [edge.to, edge.from] : [edge.from, edge.to];
      const side = edge.mirror ? -1 : 1;
      const place = ([u, v]) => [
        x0 + u * (x1 - x0) - side * v * (y1 - y0),
        y0 + u * (y1 - y0) + side * v * (x1 - x0),
      ];
      const children = along(points, kinds, place, edge);
      return edge.back ? children.reverse() : children;
    });
  return edges.map(({ from, to }) => [...from, ...to]);
}

/** Rewrites the whole word and walks it. Words are lists of commands such as "F" or "@0.5". */
export function plainLSystem({ axiom, rules, angle, depth, fractint }) {
  let word = axiom;
  for (let level = 0; level < depth; level++) word = word.flatMap((command) => rules[command] ?? [command]);
  let turtle = { x: 0, y: 0, first: 0, second: 0, step: 1, hand: 1 };
  const [saved, segments] = [[], []];
  const go = (heading, draws) => {
    const { x, y, step } = turtle;
    turtle.x += step * Math.cos((heading * Math.PI) / 180);
    turtle.y += step * Math.sin((heading * Math.PI) / 180);
    if (draws) segments.push([x, y, turtle.x, turtle.y]);
  };
  for (const command of word) {
    const amount = Number(command.slice(1));
    if (command === 'F' || command === (fractint ? 'G' : 'f')) go(turtle.first, command === 'F');
    else if (fractint && (command === 'D' || command === 'M')) go(turtle.second, command === 'D');
    else if (command === '+' || command === '-')
      turtle.first += turtle.hand * (command === '+' ? angle : -angle);
    else if (command === '|') turtle.first -= fractint ? Math.floor(180 / angle + 1e-9) * angle : 180;
    else if (command === '!') turtle.hand *= -1;
    else if (command === '[') saved.push({ ...turtle });
    else if (command === ']') turtle = saved.pop();
    else if (command[0] === '@') turtle.step *= amount;
    else if (command[0] === '\\') turtle.second += turtle.hand * amount;
    else if (command[0] === '/') turtle.second -= turtle.hand * amount;
  }
  return segments;
}

/** One sine and cosine a step, from the exact phase of S = p/q. */
export function plainCurlicue(p, q, steps) {
  let [x, y] = [0, 0];
  return Array.from({ length: steps }, (_, n) => {
    const turns =
      Number(((((BigInt(p) * BigInt(n * (n - 1))) / 2n) % BigInt(q)) * 2n ** 53n) / BigInt(q)) / 2 ** 53;
    return [x, y, (x += Math.cos(2 * Math.PI * turns)), (y += Math.sin(2 * Math.PI * turns))];
  });
}

export const inFours = (flat) =>
  Array.from({ length: flat.length / 4 }, (_, i) => [...flat.subarray(4 * i, 4 * i + 4)]);

/** The greatest difference between two lists of numbers, or Infinity if their lengths differ. */
export function greatestGap(actual, expected) {
  const [a, b] = [[...actual].flat(), [...expected].flat()];
  return a.length === b.length
    ? a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0)
    : Infinity;
}

/** Every segment in black on white, one pixel wide: a pixel's ink is the share of its 8×8 points within half a pixel of one. */
export function plainPicture(segments, view, width, height) {
  const scale = (8 * Math.min(width, height)) / view.size;
  const points = new Uint8Array(64 * width * height);
  for (const [ax, ay, bx, by] of inFours(segments)) {
    const [x0, y0] = [4 * width + (ax - view.x) * scale - 0.5, 4 * height - (ay - view.y) * scale - 0.5];
    const [dx, dy] = [(bx - ax) * scale, (ay - by) * scale];
    for (let y = Math.ceil(y0 + Math.min(0, dy) - 4); y <= y0 + Math.max(0, dy) + 4; y++)
      for (let x = Math.ceil(x0 + Math.min(0, dx) - 4); x <= x0 + Math.max(0, dx) + 4; x++) {
        const share = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)));
        if ((x - x0 - share * dx) ** 2 + (y - y0 - share * dy) ** 2 <= 16) points[y * 8 * width + x] = 1;
      }
  }
  const data = new Float32Array(4 * width * height).fill(255);
  points.forEach((inked, i) => {
    const at = 4 * (Math.floor(i / (64 * width)) * width + ((i >> 3) % width));
    if (inked) data.fill(data[at] - 255 / 64, at, at + 3);
  });
  return { width, height, data };
}
