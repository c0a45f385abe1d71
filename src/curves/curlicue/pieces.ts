import { group } from '../../engine/geometry/group';
import { FLOATS_PER_SEGMENT, lodOfLines, type Fidelity, type Lines } from '../../engine/geometry/lines';
import type { Bounds, Circle, Part, Piece } from '../../engine/geometry/piece';
import { IDENTITY } from '../../engine/geometry/placement';
import { counter, lazy, memo } from '../../math/memo';
import { maxOf, minOf } from '../../math/scalar';
import { armsOf, halves, isOctave, isOutOfSight, measureArm, type Arm, type Run } from './arm';
import { detailsOf, SHORT, type Detail } from './detail';
import type { Level } from './ladder';
import { pileIn } from './pile';
import { partsOfSteps, stepsOf } from './steps';
import { sinkFor, Tracer } from './tracer';

const MAX_SEGMENTS = 65_536;
/** Float32 places the vertices of a piece with a radius of this many tolerances to a thousandth of one. */
const LARGEST = 8192;
/** To find where a turn or a motif crosses a window takes as long as to trace this many lines. */
const LINES_FOR_SEARCH = 200;
/** In microseconds. An arm that takes longer to trace in a window is halved after all, so as not to hold the page up. */
const WINDOW_WORK = 25_000;
/** With fewer turns, an arm's halves soon lie outside a window. */
const MANY_TURNS = 4;
/** A window's radius goes in this many steps to an octave, and its centre in as many to half its radius. */
const SNAP = 12;
/** Pieces whose parts are remembered. */
export const KEPT = 4096;

/** The same stretch of curve on the lowest level that has few vertices in it, where its bounds are tightest. */
function lowered(run: Run): Run {
  const { child } = run.level;
  if (!child) return run;
  const below = { level: child, from: child.firstUnder(run.from), to: child.firstUnder(run.to) };
  if (below.to - below.from <= SHORT) return lowered(below);
  const arms = run.to - run.from === 1 ? armsOf(child, run.from) : [];
  return arms.length === 1 ? arms[0] : run;
}

/** Round the vertices of a short run. */
function circleRound({ level, from, to }: Run): Circle {
  const [startX, startY] = level.vertex(from);
  const xs = [startX];
  const ys = [startY];
  for (const steps of level.blocks(from, Math.min(to, level.last) - from))
    for (let at = 0; at < steps.length; at += 2) {
      xs.push(xs[at / 2] + steps[at]);
      ys.push(ys[at / 2] + steps[at + 1]);
    }
  const x = (minOf(xs) + maxOf(xs)) / 2;
  const y = (minOf(ys) + maxOf(ys)) / 2;
  let squared = 0;
  for (let i = 0; i < xs.length; i++) squared = Math.max(squared, (xs[i] - x) ** 2 + (ys[i] - y) ** 2);
  return { x, y, radius: Math.sqrt(squared) };
}

function circleOf(run: Run): Circle {
  // A spiral that the curve only begins may be far smaller than a whole one.
  if (run.to - run.from === 1 && run.level.child) {
    const [x, y] = run.level.vertex(run.from);
    const reaches = armsOf(run.level.child, run.from)
      .map(circleOf)
      .map((arm) => Math.hypot(arm.x - x, arm.y - y) + arm.radius);
    return { x, y, radius: maxOf(reaches) };
  }
  const circle = run.to - run.from > SHORT ? measureArm(run).circle : circleRound(run);
  const rounding = 1e-9 + 1e-14 * (Math.hypot(circle.x, circle.y) + circle.radius);
  return { x: circle.x, y: circle.y, radius: circle.radius + run.level.reach + rounding };
}

const nextId = counter();

/** The pieces of one curlicue: runs of its ladder, all placed in the ladder's own coordinates. */
export class Pieces {
  private readonly id = nextId();
  private readonly opened = memo((open: () => Part[]) => open(), KEPT);
  private windowed = { id: '', parts: new Map<string, { parts: readonly Part[]; cut: boolean }>() };
  private readonly detailFor: (fidelity: Fidelity) => Detail;

  constructor(
    private readonly base: Level,
    private readonly closes: boolean,
    private readonly corners = 0,
  ) {
    this.detailFor = detailsOf(corners, closes);
  }

  whole(): Piece {
    const { top } = this.base;
    const piece = this.pieceOf({ level: top, from: top.first, to: top.last + 1 });
    return Object.assign(piece, {
      rounded: (amount: number) => new Pieces(this.base, this.closes, amount).whole(),
    });
  }

  private pieceOf(given: Run): Piece {
    const run = lowered(given);
    const { level, from, to } = run;
    const span = [level.firstStep(from), level.firstStep(to)] as const;
    const chord = lazy((): Bounds['chord'] => [...this.base.vertex(span[0]), ...this.base.vertex(span[1])]);
    const { x, y, radius } = circleOf(run);
    const bounds = {
      x,
      y,
      // The arcs at its ends lean less than this towards the steps beyond them.
      radius: radius + this.corners / 4,
      // It takes every level down to the last, and few pieces are asked for it.
      get chord() {
        return chord();
      },
    };
    const name = `curlicue ${this.id} ${span}`;

    const trace = (detail: Detail, window?: Circle): { lines: Lines; gaveUp: boolean; cut: boolean } => {
      const sink = sinkFor(window ?? bounds, detail, !!window);
      const tracer = new Tracer(detail, sink, span, window && WINDOW_WORK);
      // A path must meet those on either side exactly.
      const meets = detail.mode === 'path' && !detail.rounds();
      if (meets) sink.moveTo(chord()[0], chord()[1], 0);
      if (to - from > SHORT) tracer.arm(run);
      else tracer.run(run);
      if (meets) sink.moveTo(chord()[2], chord()[3], 1);
      return { lines: sink.finish(), gaveUp: tracer.gaveUp, cut: tracer.gaveUp || tracer.isRough };
    };

    const open = (): Part[] => this.partsOf(run, span);
    const piece: Piece = {
      bounds,
      count: () => BigInt(span[1] - span[0]),
      parts: () => this.opened(open),
      lod: (fidelity) => {
        const detail = this.detailFor(fidelity);
        const segments = Math.ceil(detail.linesIn(run));
        if (segments > MAX_SEGMENTS || bounds.radius > LARGEST * detail.tolerance) return undefined;
        const length = (segments * Math.max(1, 2 * detail.tolerance)) / bounds.radius;
        const lines = (onCut?: () => void): Lines => {
          const traced = trace(detail);
          if (traced.cut) onCut?.();
          return traced.lines;
        };
        return { id: `${name} ${detail}`, segments, length, lines };
      },
      // Every turn of a spiral's core may cross the window, and a piece for each would be far too many.
      partsIn: (window, fidelity) => {
        if (to - from <= SHORT) return { parts: piece.parts(), cut: false };
        const [arm, detail, circle] = [measureArm(run), this.detailFor(fidelity), snapped(window)];
        if (isOutOfSight(run, arm, circle)) return { parts: [], cut: false };
        if (!pileIn(run, arm, detail, circle) && !isQuickToTrace(run, arm, detail, circle))
          return { parts: piece.parts(), cut: false };
        const id = `${circle.x} ${circle.y} ${circle.radius} ${detail}`;
        if (this.windowed.id !== id) this.windowed = { id, parts: new Map() };
        if (!this.windowed.parts.has(name)) {
          const { lines, gaveUp, cut } = trace(detail, circle);
          const parts = gaveUp ? piece.parts() : readyParts(`${name} ${id}`, lines.slice(), circle);
          this.windowed.parts.set(name, { parts, cut: cut && !gaveUp });
        }
        return this.windowed.parts.get(name)!;
      },
    };
    return piece;
  }

  private partsOf(run: Run, [start, end]: readonly [number, number]): Part[] {
    const { level, from, to } = run;
    const share = (step: number): number => (step - start) / (end - start);
    if (!level.child && to - from <= SHORT)
      return partsOfSteps(stepsOf(level, from, to, this.closes), this.corners);
    let step = start;
    return (to - from > 1 ? halves(run) : armsOf(level.child!, from))
      .map((part) => this.pieceOf(part))
      .filter((piece) => piece.count())
      .map((piece) => ({
        piece,
        at: IDENTITY,
        from: share(step),
        to: share((step += Number(piece.count()))),
        reversed: false,
      }));
  }
}

/** Whether an arm is better traced in a window than halved: it crosses it many times, and has two buffers' worth there at most. */
function isQuickToTrace(run: Run, arm: Arm, detail: Detail, window: Circle): boolean {
  const { ring, steps, turns } = arm;
  if (turns < MANY_TURNS || !isOctave(arm)) return false;
  const [{ level }, lines] = [run, detail.linesIn(run)];
  // No more of a turn than this is near the window, and no more of a large motif's lines are in it.
  const near = Math.min(1, (window.radius + level.reach) / ring.radius);
  const within = Math.min(1, window.radius / level.reach);
  const search =
    Math.min(steps, turns * LINES_FOR_SEARCH) +
    (level.child ? steps * near * LINES_FOR_SEARCH * (1 - within) : 0);
  return lines * near * within ** 2 + search <= MAX_SEGMENTS * 2;
}

/** A circle round a window that stays the same while the window moves a little. */
function snapped({ x, y, radius }: Circle): Circle {
  const grid = 2 ** (Math.ceil(SNAP * Math.log2(radius)) / SNAP) / (2 * SNAP);
  return {
    x: Math.round(x / grid) * grid,
    y: Math.round(y / grid) * grid,
    radius: (2 * SNAP + Math.SQRT1_2) * grid,
  };
}

/** Lines that are already made, a buffer's worth to a part. Their positions are along the whole of their run. */
function readyParts(id: string, all: Lines, circle: Circle): Part[] {
  const each = MAX_SEGMENTS * FLOATS_PER_SEGMENT;
  return Array.from({ length: Math.ceil(all.length / each) }, (_, i) => {
    const lines = all.subarray(i * each, (i + 1) * each);
    const lod = lodOfLines(`${id} ${i}`, lines);
    const piece: Piece = { ...group([]), bounds: { ...circle, chord: [0, 0, 0, 0] }, lod: () => lod };
    return { piece, at: IDENTITY, from: 0, to: 1, reversed: false };
  });
}
