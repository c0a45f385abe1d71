import type { Blend } from '../../math/color';
import type { Framing } from '../../scene/view';
import type { Piece } from '../geometry/piece';
import type { Tree } from '../geometry/tree';
import { wireframeOf } from '../geometry/wireframe';

export interface Layer {
  readonly tree: Tree;
  /** The tree's root as it is drawn, with any corners rounded. */
  readonly root: Piece;
  readonly colors: readonly string[];
  readonly blend: Blend;
  /** For a plot: flat colours that take the place of the palette, an equal share each. */
  readonly pens?: readonly string[];
  /** Only the curve before this share of it is drawn. */
  readonly drawnTo?: number;
  readonly dots?: boolean;
  /** The tree's shapes, which are drawn in place of `root`, and the colour of the polygons that have none of the palette's. */
  readonly shapes?: Tree['shapes'];
  readonly leaf?: string;
}

/** A layer of lines alone. */
export const withoutShapes = (layer: Layer): Layer =>
  layer.shapes
    ? { ...layer, shapes: undefined, root: wireframeOf(layer.shapes, layer.colors.length) }
    : layer;

/** A line of text in the world, by the middle of its baseline. */
export interface Label {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly isBold?: boolean;
}

/** Text at the foot of the page, wherever the view is. */
export interface Caption {
  readonly text: string;
  /** A share of the page's shorter side, if the page has one of its own. */
  readonly margin?: number;
}

/** One moment of a scene, ready to draw from any view. Renderers and exporters see nothing else of the curve. */
export interface Model {
  readonly curve: Layer;
  /** The curve and its guides, from the bottom up. */
  readonly layers: readonly Layer[];
  readonly background: string;
  /** The colour inside the curve, if that is closed. */
  readonly fill?: string;
  /** Set if it is drawn in light. The exposure is in stops above the automatic one. */
  readonly light?: { readonly exposure: number; readonly colorsByDensity: boolean };
  readonly labels?: readonly Label[];
  readonly caption?: Caption;
  /** In CSS pixels. */
  readonly lineWidth: number;
  /** Models of one family share their buffers and their coordinates. */
  readonly family: string;
  framing(rotation?: number): Framing;
}

/** Dots on vertices reach their full size on segments this many line widths long, and shrink away below half that. */
export const DOT_SPACING = 12;

/** The radius of the dots on a segment's ends. shaders/stroke.vert has the twin of this. */
export function dotRadius(length: number, lineWidth: number): number {
  const shown = Math.min(1, Math.max(0, (2 * length) / (DOT_SPACING * lineWidth) - 1));
  return shown * 2.5 * lineWidth;
}

/** How far ink lies from the curve at most, in line widths. */
export const inkReach = ({ dots }: Layer): number => (dots ? dotRadius(Infinity, 1) : 1 / 2);

/** The same in pixels, with room for smoothing. */
export const penReach = (layer: Layer, lineWidth: number): number => inkReach(layer) * lineWidth + 2;
