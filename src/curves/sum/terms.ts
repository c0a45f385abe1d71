import { Real, round } from '../../math/double-double';
import { compile } from '../../math/formula';
import { lazy } from '../../math/memo';
import { differencesAt, type Polynomial } from '../../math/polynomial';
import { FieldError, formatCount, messageOf } from '../../scene/errors';
import { LIMITS } from '../../scene/limits';
import type { Formulas } from '../../scene/sum';
import { TURN } from '../curlicue/spiral';

/** Steps are made this many at a time. */
export const BLOCK = 4096;
/** In steps: half of what a vertex may be off by. */
const MAX_ERROR = 5e-4;

/*
 * A polynomial's phase goes by finite differences modulo 1. Each is a 32-bit whole number, which wraps round exactly,
 * and a double under 2⁻³². After j steps the kth has been added C(j, k) times, so the doubles stay small for a while,
 * and then all are set afresh from exact ones.
 */
const MOST_ADDITIONS = 2 ** 36;

function spanFor(degree: number): number {
  const choose = (n: number, k: number): number => (k ? (choose(n - 1, k - 1) * n) / k : 1);
  let span = BLOCK;
  while (choose(span, Math.min(degree, span / 2)) > MOST_ADDITIONS) span /= 2;
  return span;
}

/** `high` is room to work in. */
function fillPolynomial(polynomial: Polynomial, first: number, turns: Float64Array, high: Int32Array): void {
  const exact = differencesAt(polynomial, first, Math.min(polynomial.degree, turns.length - 1), 96);
  turns.fill(0);
  high.fill(0, 0, turns.length);
  // Each difference is the running sum of the next.
  for (const value of exact.reverse()) {
    let whole = Number(value >> 64n) | 0;
    let rest = Number(BigInt.asUintN(64, value)) * 2 ** -96;
    for (let i = 0; i < turns.length; i++) {
      const nextWhole = (whole + high[i]) | 0;
      const nextRest = rest + turns[i];
      high[i] = whole;
      turns[i] = rest;
      whole = nextWhole;
      rest = nextRest;
    }
  }
  for (let i = 0; i < turns.length; i++) turns[i] += high[i] * 2 ** -32;
}

/** A table of this many directions leaves an angle so small that five terms of its series are exact. */
const DIRECTIONS = 1024;
const directions = lazy(() =>
  new Float64Array(2 * DIRECTIONS).map((_, at) =>
    Math[at % 2 ? 'sin' : 'cos']((TURN * (at >> 1)) / DIRECTIONS),
  ),
);

/** Several times as fast as `Math.cos` and `Math.sin`. */
function toSteps(turns: Float64Array, lengths: Float64Array, steps: Float64Array): void {
  const table = directions();
  for (let i = 0; i < turns.length; i++) {
    const nearest = Math.floor(turns[i] * DIRECTIONS + 0.5);
    const at = 2 * (nearest & (DIRECTIONS - 1));
    const angle = TURN * (turns[i] - nearest / DIRECTIONS);
    const square = angle * angle;
    const cos = lengths[i] * (1 - square * (1 / 2 - square * (1 / 24)));
    const sin = lengths[i] * angle * (1 - square * (1 / 6 - square * (1 / 120)));
    steps[2 * i] = table[at] * cos - table[at + 1] * sin;
    steps[2 * i + 1] = table[at] * sin + table[at + 1] * cos;
  }
}

/**
 * A sum's steps as dx, dy, a block at a time, each overwriting the last. With a fixed length they are unit steps.
 * Throws at the first n whose step is undefined, or would let a vertex stray.
 */
export function* termsOf(formulas: Formulas, start: number, count: number): Generator<Float64Array> {
  const { polynomial, fixedLength } = formulas;
  const phaseAt = polynomial ? undefined : compile(formulas.phase);
  const lengthAt = fixedLength === undefined ? compile(formulas.length) : undefined;
  const span = spanFor(polynomial?.degree ?? 0);
  const [turns, lengths, steps] = [
    new Float64Array(BLOCK),
    new Float64Array(BLOCK).fill(1),
    new Float64Array(2 * BLOCK),
  ];
  const [whole, high] = [new Real(), new Int32Array(BLOCK)];
  let error = 0;
  // A sum that draws anything has a step at least this long, if only later on.
  let longest = lengthAt ? 1 / LIMITS.stepLength : 1;

  function evaluate(first: number, size: number): void {
    let [field, i, problem] = ['length', 0, ''];
    try {
      for (; i < size && !problem; i++) {
        if (lengthAt) {
          field = 'length';
          const length = lengthAt(first + i);
          longest = Math.max(longest, Math.abs((lengths[i] = length.hi)));
          if (!(longest <= LIMITS.stepLength)) problem = `passes ${LIMITS.stepLength}`;
          else if (!((error += length.error) <= MAX_ERROR * longest)) problem = 'loses too many digits';
        }
        if (!phaseAt || problem) continue;
        field = 'phase';
        const phase = phaseAt(first + i);
        turns[i] = round(whole, phase);
        if (!((error += TURN * phase.error * Math.abs(lengths[i])) <= MAX_ERROR * longest))
          problem = 'is too large to keep each vertex within 0.001 steps';
      }
    } catch (cause) {
      throw new FieldError(
        `curve.${field}`,
        `is undefined at n = ${formatCount(first + i)}: ${messageOf(cause)}`,
      );
    }
    if (problem)
      throw new FieldError(
        `curve.${field}`,
        `${problem} at n = ${formatCount(first + i - 1)}; take fewer steps`,
      );
  }

  for (let done = 0; done < count; done += BLOCK) {
    const size = Math.min(BLOCK, count - done);
    for (let at = 0; polynomial && at < size; at += span)
      fillPolynomial(polynomial, start + done + at, turns.subarray(at, Math.min(size, at + span)), high);
    if (phaseAt || lengthAt) evaluate(start + done, size);
    toSteps(turns.subarray(0, size), lengths, steps);
    yield steps.subarray(0, 2 * size);
  }
}
