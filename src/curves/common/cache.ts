import { Rounder } from '../../engine/geometry/corners';
import type { Piece } from '../../engine/geometry/piece';

const KEPT = 5;

/** What one viewer keeps between scenes, so that a change rebuilds only what it must. */
export class Cache {
  private readonly entries = new Map<string, unknown>();
  private large = '';
  private rounding?: { family: string; rounder: Rounder };

  /** Keeps the last few values, which are mostly trees, but only the last of those that are large. */
  get<Value>(id: string, build: () => Value, isLarge = false): Value {
    const value = (this.entries.get(id) as Value) ?? build();
    if (isLarge) {
      this.entries.delete(this.large);
      this.large = id;
    }
    this.entries.delete(id);
    this.entries.set(id, value);
    if (this.entries.size > KEPT) this.entries.delete(this.entries.keys().next().value!);
    return value;
  }

  /** All curves share their straight segments, so a rounder that outlived its family would hold every corner ever made. */
  rounded(root: Piece, family: string, amount = 0): Piece {
    if (!amount) return root;
    if (this.rounding?.family !== family || this.rounding.rounder.amount !== amount)
      this.rounding = { family, rounder: new Rounder(amount) };
    return this.rounding.rounder.round(root);
  }
}
