import type { Point } from '../../math/hull';
import { memo } from '../../math/memo';
import { mix, modulo, sum } from '../../math/scalar';
import { COVER, type Detail } from './detail';
import { motifOf, seenFromCentre, spanOf, type Annulus, type Chord } from './motif';
import { sidesOf, windowFrom, type Pile } from './pile';
import type { Sink } from './sink';
import { TURN } from './spiral';

type Sweep = Record<'sectors' | 'least' | 'most', number>;
type Section = Pick<Chord, 'start' | 'end' | 'weight'> & { length: number };

/**
 * Draws a pile that turns on the spot, as copies of its motif. Its polygon is the same after a spin of one side, so
 * the copies of one such sector, each drawn on every side, stand for all. Returns false if the motif was too intricate to give true edges.
 */
export function drawFan({ run, arm, alongAt }: Pile, sink: Sink, detail: Detail): boolean {
  const [{ level, from }, { ring }, { spacing, mode }] = [run, arm, detail];
  const to = from + arm.steps;
  const { seen, bearing, half } = windowFrom(arm, sink);
  const sides = sidesOf(level)!;
  const [sector, spins] = [TURN / sides, [from + 1, from, to].map((n) => level.spinAt(n, sides))];
  const [own, first, last] = spins.map(({ turns }) => TURN * turns);
  const [sense, angle] = [last < first ? -1 : 1, Math.abs(last - first) + Number.EPSILON];
  const swept = Math.min(angle, sector);

  /** The ranges of the sweep, each after some sectors, in which a line comes within `margin` of the window. */
  const rangesOf = ({ start, end }: Pick<Chord, 'start' | 'end'>, margin = 0): Sweep[] => {
    const between = Math.atan2(start[0] * end[1] - start[1] * end[0], start[0] * end[0] + start[1] * end[1]);
    const facing = modulo(
      sense * (bearing - Math.atan2(start[1], start[0]) - between / 2 - first + own),
      TURN,
    );
    const aside = Math.PI * Math.min(1, margin / Math.hypot(...start));
    const slack = Math.min(Math.PI, half + Math.abs(between) / 2 + (aside || 0));
    const lowest = Math.floor((facing - slack) / sector);
    return Array.from({ length: Math.ceil((facing + slack) / sector) - lowest }, (_, i) => lowest + i)
      .map((sectors) => ({
        sectors,
        least: Math.max(0, facing - slack - sectors * sector),
        most: Math.min(swept, facing + slack - sectors * sector),
      }))
      .filter(({ least, most }) => least < most);
  };
  const faces = (chord: Chord): boolean => rangesOf(chord, chord.error).length > 0;
  const { chords, error } = motifOf(level, from + 1, [ring.x, ring.y], seen, detail, faces);
  const lines = chords
    .flatMap((chord) => sectionsWithin(chord, seen))
    .flatMap((part) => rangesOf(part).map((range) => ({ ...part, ...range })));

  // Where many chords sweep the window, their copies fill one another's gaps, and fewer will do.
  const radius = Math.min(seen[1], spanOf(chords)[1]);
  const area = sum(
    lines.map(
      ({ length, least, most }) => Math.min(length, 2 * sink.circle.radius) * (most - least) * radius,
    ),
  );
  const thinning = Math.max(1, area / (2 * COVER * Math.PI * sink.circle.radius ** 2));
  const copies = Math.ceil((swept * radius) / spacing / thinning);
  const gap = swept / copies;

  // Its rate changes evenly from step to step, so the angle is a quadratic in them.
  const [early, late] = spins.slice(1).map(({ rate }) => Math.max(0, sense * rate));
  const alongAfter = (turned: number): number => {
    const share = Math.min(1, turned / angle);
    const steps = (share * (early + late)) / (early + Math.sqrt(mix(early ** 2, late ** 2, share)));
    return alongAt(from + arm.steps * (steps || share));
  };
  const copyAt = memo((i: number) => {
    let [weight, along] = [0, 0];
    for (let turned = i * gap; turned < angle; turned += sector) {
      const [start, end] = [alongAfter(turned), alongAfter(turned + gap)];
      weight += end - start;
      along = mode === 'light' && weight ? mix(along, (start + end) / 2, (end - start) / weight) : end;
    }
    return { weight: weight / sides, along };
  });

  for (const { start, end, weight, sectors, least, most } of lines)
    for (let i = Math.ceil(least / gap - 0.5); i < most / gap - 0.5; i++) {
      const turned = first - own + sense * (sectors * sector + (i + 0.5) * gap);
      const [cos, sin, copy] = [Math.cos(turned), Math.sin(turned), copyAt(i)];
      const placed = ([x, y]: Point): Point => [ring.x + x * cos - y * sin, ring.y + x * sin + y * cos];
      sink.moveTo(...placed(start), copy.along);
      sink.fillTo(...placed(end), weight * copy.weight, Math.min(spacing, gap * radius));
    }
  // One that has gone round, or covers the window many times, shows no edge of a single motif.
  return error <= detail.tolerance || angle >= sector || (thinning > 1 && error < sink.circle.radius);
}

/** The parts of a chord that lie in an annulus: one on its way in, and one on its way out. */
function sectionsWithin({ start, end, weight }: Chord, annulus: Annulus): Section[] {
  const { passes, from, to } = seenFromCentre(...start, ...end);
  const [near, far] = annulus.map((radius) => Math.sqrt(Math.max(0, radius ** 2 - passes ** 2)));
  const pointAt = (on: number): Point => [
    mix(start[0], end[0], (on - from) / (to - from)),
    mix(start[1], end[1], (on - from) / (to - from)),
  ];
  return [
    [Math.max(from, -far), Math.min(to, -near)],
    [Math.max(from, near), Math.min(to, far)],
  ]
    .filter(([enter, leave]) => enter < leave)
    .map(([enter, leave]) => ({
      start: pointAt(enter),
      end: pointAt(leave),
      weight: (weight * (leave - enter)) / (to - from),
      length: leave - enter,
    }));
}
