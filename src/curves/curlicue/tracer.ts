import { FLOATS_PER_SEGMENT, NO_VERTEX, type Lines } from '../../engine/geometry/lines';
import type { Circle } from '../../engine/geometry/piece';
import { memo, weakMemo } from '../../math/memo';
import { armsOf, halves, isOctave, isOutOfSight, measureArm, strideFor, type Arm, type Run } from './arm';
import { LONG_SPIRAL, SHORT, type Detail } from './detail';
import { drawFan } from './fan';
import { InkSink } from './ink-sink';
import { BLOCK, type Level } from './ladder';
import { LightSink } from './light-sink';
import { pileIn } from './pile';
import { drawRings } from './rings';
import type { Sink } from './sink';
import { drawRounded, stepsOf } from './steps';

/** About how many microseconds each kind of work takes, and how many a tracer usually has before it gives up. */
const WORK = { arm: 1, run: 10, step: 0.03, pile: 300, most: 1_000_000 };

export const sinkFor = (circle: Circle, detail: Detail, clips = false): Sink =>
  new (detail.mode === 'light' ? LightSink : InkSink)(circle, detail, clips);

/** To step along a turn of more steps than this takes longer than to find its visible part by halving. */
const STEPS_IN_TURN = 256;
/** A longer arm is halved first, since a half may be out of sight, or a pile. */
const MAX_STEPS = 16 * BLOCK;
/** In tolerances. Longer steps can be told apart, and their vertices may be marked. */
const LONG_STEP = 4;

/** One spiral of a smooth level, in and out, in units of the parent's steps before and after. Its centre is the origin. */
const spiralOf = weakMemo((detail: Detail) =>
  memo((parent: Level): Lines[] => {
    const m = parent.first + 1;
    const [x, y] = parent.vertex(m);
    return armsOf(parent.child!, m).map((arm, side) => {
      const sink = sinkFor({ x, y, radius: parent.length }, detail);
      new Tracer(detail, sink, [parent.stepNear(m), parent.stepNear(m + 1)]).arm(arm);
      const lines = sink.finish().slice();
      parent.eachStep(m - 1 + side, 1, (_, dx, dy) => {
        for (let at = 0; at < lines.length; at += FLOATS_PER_SEGMENT / 2)
          lines.set(
            [lines[at] * dx + lines[at + 1] * dy, lines[at + 1] * dx - lines[at] * dy].map(
              (value) => value / parent.length,
            ),
            at,
          );
      });
      return lines;
    });
  }),
);

/** Turns runs into lines, in a time that follows the pixels that they cover. */
export class Tracer {
  private work = 0;
  /** Whether it drew something less finely than it should. */
  isRough = false;

  /** `span` is the steps of the curve at which position along the piece is 0 and 1. */
  constructor(
    private readonly detail: Detail,
    private readonly sink: Sink,
    private readonly span: readonly [number, number],
    private readonly maxWork = WORK.most,
  ) {}

  get gaveUp(): boolean {
    return this.work > this.maxWork;
  }

  /** Any run that is no pile on its own level. */
  run({ level, from, to }: Run): void {
    const { detail, sink } = this;
    const { child } = level;
    if (from >= to || (this.work += WORK.run) > this.maxWork) return;
    if (!child || (detail.isDrawn(level) && level.last > level.first))
      return this.steps(level, from, Math.min(to, level.last));
    const smooth = detail.isSmooth(child);
    const inArms = smooth || child.x < 1 / LONG_SPIRAL;
    const below = (from: number, to: number): void =>
      this.run({ level: child, from: child.firstUnder(from), to: child.firstUnder(to) });
    if (!inArms && !sink.clips) return below(from, to);

    const alongAt = this.alongOf(level, from);
    const [inward, outward] = smooth && level.last - level.first > 1 ? spiralOf(detail)(level) : [];
    this.work += (to - from) * WORK.step;
    // Vertex m, and the step into it. One object serves for millions.
    const [x, y] = level.vertex(from);
    const at = { x, y, dx: 0, dy: 0, length: level.length, along: 0, next: 0 };
    level.eachStep(from - 1, 1, (_, dx, dy) => Object.assign(at, { dx, dy }));
    // The vertices from `seen` up to m are all in sight, and not yet drawn.
    let [m, seen] = [from, from];
    for (const block of level.blocks(from, to - from))
      for (let i = 0; i < block.length; i += 2, m++) {
        // The step on from its last descendant is drawn with it.
        const isMissed = sink.misses(at.x, at.y, level.reach + child.length);
        const isCopy = inward && !isMissed && m > level.first && m < level.last;
        if (isMissed && seen < m) below(seen, m);
        if (isMissed || inArms) seen = m + 1;
        if (isCopy) {
          this.work += ((inward.length + outward.length) / FLOATS_PER_SEGMENT) * WORK.step;
          at.along = alongAt(m);
          at.next = alongAt(m + 1);
          sink.copy(inward, at);
        } else if (inArms && !isMissed) for (const arm of armsOf(child, m)) this.arm(arm);
        at.dx = block[i];
        at.dy = block[i + 1];
        if (isCopy) sink.copy(outward, at);
        at.x += at.dx;
        at.y += at.dy;
      }
    if (seen < to) below(seen, to);
  }

  /**
   * An arm, which can have any number of steps and turns. It is halved until each part is one of these.
   *
   *     a part that                                        is drawn as
   *     is out of sight                                    nothing
   *     hardly bends, or is a dot                          one chord
   *     has steps or turns enough to make a solid area     a pile: see pile.ts
   *     is smooth, with turns that can be told apart       chords of several steps each
   *     has few steps                                      each of them
   */
  arm(run: Run, firstTurn = run.level.turnAt(run.from)): void {
    const [{ detail, sink }, { level, from }] = [this, run];
    if ((this.work += WORK.arm) > this.maxWork) return;
    if (Math.min(run.to, level.last) - from <= 1) return this.run(run);
    const arm = measureArm(run, firstTurn);
    if (isOutOfSight(run, arm, sink.clips ? sink.circle : undefined)) return;

    const { circle, ring, steps, turn, turns } = arm;
    const isSmooth = detail.widthOf(level, turn) <= detail.tolerance;
    const stride = Math.min(steps, strideFor(level, turn, detail.sagitta));
    if (isSmooth && ring.radius <= detail.tolerance / 2) return this.chords(run, steps, ring.radius / 2);
    if (this.pile(run, arm)) return;
    if (isSmooth) {
      const isEven = isOctave(arm) && detail.pitchAt(level, turn) > 1 / 2;
      const isNear = circle.radius <= 2 * sink.circle.radius;
      if (stride === steps || (isNear && (isEven || steps <= SHORT))) {
        const areApart = level.length > LONG_STEP * detail.tolerance && (steps <= SHORT || stride < SHORT);
        return stride < 2 || areApart ? this.run(run) : this.chords(run, stride, 0);
      }
    } else if (steps <= SHORT || (isOctave(arm) && steps <= Math.min(MAX_STEPS, STEPS_IN_TURN * turns)))
      return this.run(run);
    for (const half of halves(run)) this.arm(half, firstTurn + level.x * (half.from - from));
  }

  /** Draws the arm if it is a pile, and near enough to the size of the sink's circle. */
  private pile(run: Run, arm: Arm): boolean {
    const [{ detail, sink }, { level }] = [this, run];
    const shape = pileIn(run, arm, detail, sink.circle);
    if (!shape) return false;
    this.work += WORK.pile;
    const pile = { run, arm, alongAt: this.alongOf(level, run.from) };
    if (shape === 'rings') drawRings(pile, sink, detail);
    else if (!drawFan(pile, sink, detail)) this.isRough = true;
    return true;
  }

  private steps(level: Level, from: number, to: number): void {
    const [radius, alongAt] = [this.detail.radiusOf(level), this.alongOf(level, from)];
    this.work += (to - from) * WORK.step;
    if (!level.child && this.detail.rounds()) {
      for (const step of stepsOf(level, from, to, this.detail.closes))
        drawRounded(step, this.detail, this.sink, alongAt);
      return;
    }
    this.sink.moveTo(...level.vertex(from), alongAt(from));
    for (const block of level.blocks(from, to - from))
      this.sink.follow(block, level.length, alongAt(from), alongAt((from += block.length / 2)), radius);
  }

  private chords({ level, from, to }: Run, stride: number, radius: number): void {
    const [alongAt, end] = [this.alongOf(level, from), Math.min(to, level.last)];
    const count = Math.ceil((end - from) / stride);
    this.work += count * WORK.arm;
    radius += this.detail.radiusOf(level);
    for (let i = 0; i <= count; i++) {
      const n = from + Math.round(((end - from) * i) / count);
      const [x, y] = level.vertex(n);
      if (i) this.sink.lineTo(x, y, alongAt(n), radius || NO_VERTEX);
      else this.sink.moveTo(x, y, alongAt(n));
    }
  }

  /** Position along the piece, for the vertices of a level near `n`. */
  private alongOf(level: Level, n: number): (vertex: number) => number {
    const [start, end] = this.span;
    const base = (level.stepNear(n) - start) / (end - start);
    const each = level.stepsPerVertex / (end - start);
    return (vertex) => base + (vertex - n) * each;
  }
}
