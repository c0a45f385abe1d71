import type { Fidelity, Mode } from '../../engine/geometry/lines';
import { SMOOTHNESS } from '../../engine/lod/proxy';
import { memo } from '../../math/memo';
import { apothemAt, isOctave, radiusAt, type Run, type Winding } from './arm';
import type { Level } from './ladder';
import { TURN } from './spiral';

/** A step stands for a Cornu spiral from centre to centre, which strays from it by about this share of its length. */
const STRAY = 1 / 3;
/** The radius of the capsule that takes as much ink as that spiral, as a share of the step. It is measured. */
export const RADIUS = 0.21;
/** Capsules on a capsule's outline add less than their whole radius to it. This share is measured too. */
const NESTED_RADIUS = 0.6;
/** Lines that fall by chance make a solid area once they cover it this many times. A pen is wider than their spacing, and misses one point in 300. */
export const COVER = 4;
/** In tolerances. It admits steps of up to 2.6, whose spirals stray by 0.9. */
const MAX_RADIUS = 0.58;
/** In tolerances. Shorter lines add vertices and no detail: a path of steps that long strays by about half of it. */
const SHORTEST = 1.5;
/** In tolerances. A pen lift costs a plotter more than a short line that is too many, and a fill needs a whole path. */
const PATH_GAP = 8;
/** A spiral of more steps than this, if they are too short to see, is as good as the smooth one. */
const SMOOTH_SPIRAL = 16;
/** A pile goes round at least this often, and so has steps to spare at either end. */
const PILE_TURNS = 3;
/** A run of up to this many vertices is taken one by one. A longer one is an arm. */
export const SHORT = 64;
/** Spirals of more steps than this are traced as arms, which may be piles. Shorter ones are quicker step by step. */
export const LONG_SPIRAL = 2048;

/** Its share of the engine's tolerance. Only ink has a radius to make up for what it leaves out. */
const TOLERANCES = { ink: 1, path: 0.5, light: 0.5 };

/** What to draw of a ladder at one tolerance, and about how many lines that takes. */
export class Detail {
  /** How far a smooth arc may stray from its chords before it looks like a polygon. */
  readonly sagitta: number;
  /** Moves shorter than this are merged, and gaps up to `maxGap` are drawn over. */
  readonly shortest: number;
  readonly maxGap: number;
  /** The greatest radius that a line may have. */
  readonly maxRadius: number;
  /** Lines this far apart look like an area. */
  readonly spacing: number;

  /** A curve that `closes` has a corner there. */
  constructor(
    readonly tolerance: number,
    readonly mode: Mode,
    readonly corners = 0,
    readonly closes = false,
  ) {
    this.sagitta = tolerance / SMOOTHNESS;
    this.maxRadius = MAX_RADIUS * tolerance;
    this.spacing = mode === 'light' ? tolerance / TOLERANCES.light : tolerance;
    this.shortest = SHORTEST * tolerance;
    this.maxGap = this.mode === 'path' ? PATH_GAP * tolerance : tolerance;
  }

  /** Names it in the ids of lods. */
  toString(): string {
    return `${this.mode} ${this.tolerance}`;
  }

  /** Whether a level's steps are drawn as lines, with nothing of the levels below. */
  isDrawn(level: Level): boolean {
    return this.radiusOf(level) <= this.maxRadius;
  }

  /** Whether they are so short that its spirals are drawn as smooth curves, all alike. */
  isSmooth({ length, x }: Level): boolean {
    return 2 * length * STRAY <= this.tolerance && x < 1 / SMOOTH_SPIRAL;
  }

  readonly radiusOf = memo((level: Level): number => {
    return level.child ? RADIUS * level.length + NESTED_RADIUS * this.radiusOf(level.child) : 0;
  });

  /** The width of the ring that one turn draws: steps cut inside their circle, and may have spirals of their own. */
  widthOf(level: Level, turn: number): number {
    if (!this.isDrawn(level)) return level.length + level.reach;
    return (level.length / 2) * Math.tan((Math.PI * turn) / 2);
  }

  /** Whether the rounded corners of steps this long can be seen. */
  rounds(length = 1): boolean {
    return this.corners * length > this.tolerance;
  }

  /** About how many lines such a step takes. */
  linesForStep(length = 1): number {
    return this.rounds(length) ? 1 + 2 * this.chordsFor(Math.PI / 2, (this.corners * length) / 2) : 1;
  }

  /** How many chords draw half the arc of a corner that turns by this many radians, and begins `reach` before it. */
  chordsFor(turn: number, reach: number): number {
    const radius = reach / Math.abs(Math.tan(turn / 2));
    return Math.ceil((Math.abs(turn) / 2) * Math.sqrt(radius / (8 * this.sagitta))) || 1;
  }

  /** How far apart an arm's turns lie, in spacings, where its steps turn by u: |dR/dn| over u. */
  pitchAt(level: Level, u: number): number {
    return (Math.PI * level.x * radiusAt(level, u)) / Math.tan(Math.PI * u) / u / this.spacing;
  }

  /** Whether steps within an octave of the turn make a solid area, if they keep to this share of their ring. */
  isPile(level: Level, winding: Winding, share = 1): boolean {
    const { steps, least, turn } = winding;
    if (steps * least < PILE_TURNS || !isOctave(winding)) return false;
    const [radius, width] = [radiusAt(level, least), this.widthOf(level, turn)];
    if (width <= this.tolerance) return this.pitchAt(level, least) <= 1;
    const round = share * TURN * radius;
    const area = round * (width + apothemAt(level, least) - apothemAt(level, turn));
    // A few large motifs may cover the ring, but leave its edge ragged.
    const isEven = steps >= Math.min(LONG_SPIRAL, round / this.spacing);
    return isEven && steps * this.drawnLength(level) * this.spacing >= COVER * area;
  }

  linesIn({ level, from, to }: Run): number {
    if (to - from <= SHORT) return (to - from) * this.linesForVertex(level);
    const [first, last] = [level.turnAt(from), level.turnAt(to - 1)].map(Math.abs);
    return this.linesInArm(level, Math.min(first, last), to - from);
  }

  /** The length of all that is drawn for one vertex. It has (length/step)² steps, half of them hidden in cores. */
  private drawnLength(level: Level): number {
    let drawn = level;
    while (!this.isDrawn(drawn)) drawn = drawn.child!;
    return level.length * Math.max(1, level.length / (2 * Math.max(drawn.length, this.tolerance / STRAY)));
  }

  private readonly linesForVertex = memo((level: Level): number => {
    const { child } = level;
    if (!child && this.rounds()) return this.linesForStep();
    if (!child || this.isDrawn(level)) return Math.min(1, level.length / this.shortest);
    const steps = Math.min(1 / child.x, child.last - child.first + 1);
    const inArms = this.isSmooth(child) || steps > LONG_SPIRAL;
    return inArms ? 2 * this.linesInArm(child, 0, steps / 2) : steps * this.linesForVertex(child);
  });

  /**
   * Sums over octaves of the turn u, each of which has u/x steps. A pile takes a circle for each spacing of its
   * width, and a smooth arm one for each of its turns. A circle takes π·√(radius/(2·sagitta)) chords.
   */
  private linesInArm(level: Level, from: number, all: number): number {
    const { x } = level;
    let lines = 1;
    // Nearer to u = 0 than √x/2, the arm has not yet begun to go round.
    for (let least = Math.max(from, Math.sqrt(x) / 2, Number.EPSILON); all > 0; least *= 2) {
      const steps = least < 0.25 ? Math.min(all, least / x) : all;
      all -= steps;
      const [radius, turn] = [
        radiusAt(level, Math.min(least, 0.5)),
        Math.min(least + x * steps, 2 * least, 0.5),
      ];
      if (radius <= this.tolerance / 2) break;
      const [width, inCircle] = [this.widthOf(level, turn), Math.PI * Math.sqrt(radius / (2 * this.sagitta))];
      const drift = apothemAt(level, least) - apothemAt(level, turn);
      if (this.isPile(level, { steps, least, turn }))
        lines += inCircle * (1 + (width + drift) / this.spacing);
      else {
        const chords = width <= this.tolerance ? 1 + (inCircle * steps * (least + turn)) / 2 : Infinity;
        lines += Math.min(steps * this.linesForVertex(level), chords);
      }
    }
    return lines;
  }
}

/** Tolerances go in thirds of an octave, so that a small zoom finds its buffers there. */
export function detailsOf(corners: number, closes: boolean): (fidelity: Fidelity) => Detail {
  const details = memo((mode: Mode) =>
    memo((thirds: number) => new Detail(2 ** (thirds / 3), mode, corners, closes)),
  );
  return ({ tolerance, mode }) => details(mode)(Math.floor(3 * Math.log2(tolerance * TOLERANCES[mode])));
}
