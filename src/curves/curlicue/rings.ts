import type { Point } from '../../math/hull';
import { clamp, mix, modulo, sum } from '../../math/scalar';
import { apothemAt } from './arm';
import type { Detail } from './detail';
import { motifOf, seenFromCentre, spanOf, type Annulus, type Chord, type Motif } from './motif';
import { windowFrom, type Pile } from './pile';
import type { Sink } from './sink';
import { TURN } from './spiral';

/** How many times a chord may add to a bin of a radial profile: a few milliseconds. */
const MAX_DEPOSITS = 200_000;
/** The motif is placed this many times for each bin that it drifts by, which leaves no ripple to see. */
const PLACINGS = 8;

/** The motif of step n, in a frame whose x runs along that step and whose y runs outwards from it. */
function motifAlong(
  { run: { level }, arm: { ring, drift } }: Pile,
  n: number,
  seen: Annulus,
  detail: Detail,
): Motif {
  const motif = motifOf(level, n, [ring.x, ring.y], [seen[0] - drift, seen[1] + drift], detail);
  const [[x0, y0], [x1, y1]] = [level.vertex(n), level.vertex(n + 1)];
  const [dx, dy] = [(x1 - x0) / level.length, (y1 - y0) / level.length];
  const side = (y0 - ring.y) * dx - (x0 - ring.x) * dy < 0 ? -1 : 1;
  const apothem = apothemAt(level, level.turnAt(n) + level.x / 2);
  const inFrame = ([x, y]: Point): Point => [x * dx + y * dy, side * (y * dx - x * dy) - apothem];
  const chords = motif.chords.map((chord) => ({
    ...chord,
    start: inFrame(chord.start),
    end: inFrame(chord.end),
  }));
  return { chords, error: motif.error };
}

type Profile = (radius: number) => { density: number; along: number };

/** A pile's weight and position along the piece, by distance from its centre. Bins are `least` wide, or wider if that takes too long. */
function profileOf(
  pile: Pile,
  motifs: readonly Chord[][],
  [inner, outer]: Annulus,
  least: number,
  isMean: boolean,
): Profile {
  const { run, arm, alongAt } = pile;
  const { level, from } = run;
  const [steps, turn] = [Math.min(run.to, level.last) - from, level.turnAt(from)];
  const extent = sum(motifs[0].map(({ span }) => Math.min(span[1] - span[0], outer - inner)));
  const placingsFor = (bin: number): number => 2 + Math.ceil((PLACINGS * arm.drift) / bin);
  let bin = least;
  while (placingsFor(bin) * (motifs[0].length + extent / bin) > MAX_DEPOSITS) bin *= 2;
  const [placings, first] = [placingsFor(bin), Math.max(0, Math.floor(inner / bin) - 1)];
  const weights = new Float64Array(Math.floor(outer / bin) + 2 - first);
  const alongs = new Float64Array(weights.length);
  const each = (alongAt(from + steps) - alongAt(from)) / placings;

  for (let i = 0; i < placings; i++) {
    const before = apothemAt(level, turn + (level.x * steps * i) / placings);
    const after = apothemAt(level, turn + (level.x * steps * (i + 1)) / placings);
    const [apothem, moved] = [(before + after) / 2, Math.abs(after - before) + bin * 1e-6];
    const along = alongAt(from) + each * (i + 0.5);
    for (const { start, end, weight } of motifs[Math.floor((motifs.length * i) / placings)]) {
      const line = seenFromCentre(start[0], start[1] + apothem, end[0], end[1] + apothem);
      // One that is narrower than its move is spread over that, to meet the next.
      const isNarrow = line.outer - line.inner < moved;
      const low = isNarrow ? Math.max(0, line.inner + line.outer - moved) / 2 : line.inner;
      const high = isNarrow ? low + moved : line.outer;
      const shareWithin = (radius: number): number => {
        if (isNarrow) return clamp((radius - low) / moved, 0, 1);
        const half = Math.sqrt(Math.max(0, radius ** 2 - line.passes ** 2));
        return (clamp(half, line.from, line.to) - clamp(-half, line.from, line.to)) / (line.to - line.from);
      };
      let at = Math.max(0, Math.floor(low / bin) - first);
      const last = Math.min(weights.length - 1, Math.floor(high / bin) - first);
      for (let within = shareWithin((first + at) * bin); at <= last; at++) {
        const added = (-within + (within = shareWithin((first + at + 1) * bin))) * weight * each;
        weights[at] += added;
        alongs[at] = isMean && weights[at] ? mix(alongs[at], along, added / weights[at]) : along;
      }
    }
  }
  // An edge may lie in a bin that no placing reached.
  const reached = weights.findIndex(Boolean);
  for (let at = 0; reached >= 0 && at < weights.length; at++)
    if (!weights[at]) alongs[at] = alongs[Math.max(reached, at - 1)];
  return (radius) => {
    const place = clamp(radius / bin - first - 0.5, 0, weights.length - 1);
    const [below, above] = [Math.floor(place), Math.ceil(place)];
    const [near, far] = [weights[below] * (1 - (place % 1)), weights[above] * (place % 1)];
    const along = mix(alongs[below], alongs[above], far / (near + far) || 0);
    return { density: (near + far) / bin, along };
  };
}

/** Draws a pile that goes round evenly. */
export function drawRings(pile: Pile, sink: Sink, detail: Detail): void {
  const { run, arm } = pile;
  const [{ level }, { ring }, { spacing, mode }] = [run, arm, detail];
  const { seen, bearing, half } = windowFrom(arm, sink);
  const ends = [run.from, Math.min(run.to, level.last)];
  // The curve may begin or end part of the way along its first or last step.
  const motifs = [ends[0] + 1, ends[1] - 2].map((n) => motifAlong(pile, n, seen, detail));
  const spans = motifs.flatMap(({ chords }, i) => {
    const apothem = apothemAt(level, level.turnAt(ends[i]));
    return chords.map((chord) => {
      const [[x0, y0], [x1, y1]] = [chord.start, chord.end];
      const { inner, outer } = seenFromCentre(x0, y0 + apothem, x1, y1 + apothem);
      return { ...chord, span: [inner, outer] as const };
    });
  });
  const [least, most] = spanOf(spans);
  const [inner, outer] = [Math.max(least, seen[0]), Math.min(most, seen[1])];
  if (inner > outer) return;
  const coarseness = 2 ** Math.floor(Math.log2(Math.max(1, motifs[0].error / spacing)));
  const chords = motifs.map((motif) => motif.chords);
  const profile = profileOf(pile, chords, [inner, outer], coarseness * spacing, mode === 'light');

  // In light the rings lie in the middle of the profile's bins. In ink the first and last are the pile's edges.
  const gap = mode === 'light' ? spacing : (outer - inner) / Math.ceil((outer - inner) / spacing) || spacing;
  const lowest = mode === 'light' ? (Math.floor(inner / gap) + 0.5) * gap : inner;
  const count = Math.round((outer - lowest) / gap) + 1;
  const [[fromBearing, fromRadius], [toBearing, toRadius]] = ends
    .map((n) => level.vertex(n))
    .map(([x, y]) => [Math.atan2(y - ring.y, x - ring.x), Math.hypot(x - ring.x, y - ring.y)]);
  const start = half < Math.PI ? bearing - half : fromBearing;
  // All have the same corners, so that they lie evenly.
  const sides = Math.ceil(half * Math.sqrt(outer / (2 * detail.sagitta))) + 2;
  const corners = Array.from({ length: sides + 1 }, (_, i) => start + (2 * half * i) / sides);
  const [cos, sin] = [corners.map(Math.cos), corners.map(Math.sin)];
  for (let i = 0; i < count; i++) {
    const radius = lowest + gap * (fromRadius < toRadius ? i : count - 1 - i);
    const { density, along } = profile(radius);
    const weight = (density * gap * half) / Math.PI / sides;
    // A path goes on round, to where the next run begins.
    const more =
      mode === 'path' && i === count - 1 && half === Math.PI ? modulo(toBearing - start, TURN) / TURN : 0;
    sink.moveTo(ring.x + radius * cos[0], ring.y + radius * sin[0], along);
    for (let side = 1; side <= Math.round(sides * (1 + more)); side++) {
      const at = side > sides ? side - sides : side;
      sink.fillTo(ring.x + radius * cos[at], ring.y + radius * sin[at], weight, spacing);
    }
  }
}
