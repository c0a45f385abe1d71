import { modulo } from '../../math/scalar';
import type { Lod } from '../geometry/lines';
import { centreX, centreY, radiusOf, type Node } from '../geometry/node';
import type { Placement } from '../geometry/placement';
import type { Coloring } from '../view/coloring';
import type { Layer, Model } from '../view/model';
import type { Viewport } from '../view/viewport';
import type { Outline } from './outline';

/** A lod in its place: its unit circle is placed in pixels from the viewport's centre. */
export interface Instance extends Placement {
  readonly lod: Lod;
  readonly reversed: boolean;
  /** A vertex at position t along the lod has the colour of `phase + span * t`. */
  readonly phase: number;
  readonly span: number;
  /** log₂ of its share of the curve. */
  readonly logWeight: number;
}

/** What a model shows in a viewport: all that a renderer or an encoder needs. */
export interface DrawList {
  readonly model: Model;
  readonly viewport: Viewport;
  /** From the bottom up, each with its instances in the curve's order. */
  readonly layers: readonly (Layer & { instances: readonly Instance[]; coloring: Coloring })[];
  /** Round the area to fill, if there is one. */
  readonly outline?: Outline;
  readonly segments: number;
  /** How many times the tolerance had to grow. */
  readonly coarseness: number;
  /** Whether the curve overlaps itself so heavily that some of it was left out. */
  readonly cut: boolean;
}

/** In pixels. An impostor that is larger is shrunk about the viewport's centre: its cells still dwarf the viewport, and it fits float32. */
const LARGEST_IMPOSTOR = 2 ** 22;

export function toInstance(node: Node, lod: Lod, logUnit: number): Instance {
  const { radius, color } = node.piece.bounds;
  const shrink = lod.cell ? Math.min(1, LARGEST_IMPOSTOR / radiusOf(node)) : 1;
  return {
    lod,
    a: node.at.a * radius * shrink,
    b: node.at.b * radius * shrink,
    x: centreX(node) * shrink,
    y: centreY(node) * shrink,
    flip: node.at.flip,
    scale: radiusOf(node) * shrink,
    reversed: node.reversed,
    phase: color === undefined ? modulo(node.phaseFrom, 2) : 0,
    span: color === undefined ? node.phaseTo - node.phaseFrom : 1,
    logWeight: logUnit + Math.log2(node.weight) + 2 * Math.log2(shrink),
  };
}
