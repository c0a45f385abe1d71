import { boxOfBoxes, boxOfPoints, cornersOf } from '../../engine/geometry/box';
import { looseGroup } from '../../engine/geometry/group';
import { placement, type Placement } from '../../engine/geometry/placement';
import { tree, type Tree } from '../../engine/geometry/tree';
import { LETTER_WIDTH, LINE_HEIGHT } from '../../engine/view/lettering';
import type { Label } from '../../engine/view/model';
import { formatNumber } from '../../math/closed-form';
import { maxOf, sum } from '../../math/scalar';
import { counted } from '../../scene/errors';
import { layoutOf, type Page } from '../../scene/page';
import { rotated, type Box } from '../../scene/view';
import type { Trees } from './kind';
import type { Ruler } from './sizes';

/*
 * Levels side by side are one tree, whose parts are the levels. A stored view lies on this layout, so it is part of the
 * format, and it depends on the scene alone.
 *
 *      ▽        ✡        ❄       one scale; each row is as tall as its tallest
 *   Level 0  Level 1  Level 2
 */

/** A page with no shape of its own is taken to have this one. */
const USUAL_PAGE = { width: 3, height: 2 };
/** The size of type, as a share of the page's shorter side, where the columns have room for it. */
const TYPE = 0.03;
/** In sizes of type: the first line of a label, the space above that, and all from one row's curves to the next's. */
const HEADING = 1.2;
const ABOVE = 0.9;
const LABEL = ABOVE + LINE_HEIGHT * (HEADING + 2);
const BETWEEN_ROWS = 1.5;
/** The share of its column that a curve or a label may take. */
const FILL = 0.86;
/** Where the page has room, columns are up to this many times wider than that. */
const SPREAD = 1.4;

export function aspectOf(page?: Page): number {
  const { width, height } = layoutOf(page, USUAL_PAGE);
  return width / height;
}

const widthOf = ({ left, right }: Box): number => right - left;
const heightOf = ({ bottom, top }: Box): number => top - bottom;

/** Lengths are in the curve's units. */
interface Grid {
  readonly columns: number;
  readonly pitch: number;
  readonly heights: number[];
  readonly type: number;
}

/** The grid that shows the curves largest. Empty cells and small type count against it. */
function gridOf(boxes: readonly Box[], letters: number, aspect: number): Grid {
  const pageWidth = Math.max(1, aspect);
  const pageHeight = pageWidth / aspect;
  const widest = maxOf(boxes.map(widthOf));
  const grids = boxes.map((_, i) => {
    const columns = i + 1;
    const rows = Math.ceil(boxes.length / columns);
    const heights = Array.from({ length: rows }, (_, row) =>
      maxOf(boxes.slice(row * columns, (row + 1) * columns).map(heightOf)),
    );
    const across = (FILL * pageWidth) / columns;
    const type = Math.min(
      TYPE,
      across / (letters * LETTER_WIDTH),
      pageHeight / rows / (LABEL + BETWEEN_ROWS) / 2,
    );
    const up = pageHeight - type * (rows * LABEL + (rows - 1) * BETWEEN_ROWS);
    const scale = 1 / (Math.max(widest / across, sum(heights) / up) || 1);
    const needed = Math.max(widest, (letters * LETTER_WIDTH * type) / scale);
    const pitch = Math.min(SPREAD * needed, across / scale) / FILL;
    const worth = scale * Math.sqrt(type) * (boxes.length / (columns * rows));
    return { columns, pitch, heights, type: type / scale, worth };
  });
  return grids.reduce((best, grid) => (grid.worth > best.worth ? grid : best));
}

export class Figure {
  private readonly places: Placement[] = [];
  private readonly labels: Label[][] = [];
  private readonly box: Box;
  private whole?: { isGuided: boolean; trees: Omit<Trees, 'family'> };

  /** Levels that converge lie alike in their cells. Others each stand on their label. */
  constructor(
    private readonly levels: readonly Tree[],
    ruler: Ruler,
    converges: boolean,
    aspect: number,
  ) {
    const own = levels.map((level) => level.framing().box);
    const boxes = converges ? own.map(() => boxOfBoxes(own)) : own;
    const texts = levels.map(({ root }, level) => {
      const { length } = ruler.at(level) ?? {};
      const measured = length ? [`length ${formatNumber(length, ruler.digits)}`] : [];
      return [`Level ${level}`, counted(root.count()!, 'segment'), ...measured];
    });
    const { columns, pitch, heights, type } = gridOf(
      boxes,
      maxOf(texts.flat().map(({ length }) => length)),
      aspect,
    );

    let floor = 0;
    boxes.forEach((box, level) => {
      const row = Math.floor(level / columns);
      if (level % columns === 0) floor -= heights[row] + (row ? (LABEL + BETWEEN_ROWS) * type : 0);
      const inRow = Math.min(columns, boxes.length - row * columns);
      const x = pitch * ((level % columns) - (inRow - 1) / 2);
      this.places.push(placement(1, 0, x - (box.left + box.right) / 2, floor - box.bottom));
      this.labels.push(
        texts[level].map((text, line) => ({
          text,
          x,
          y: floor - type * (ABOVE + HEADING + line * LINE_HEIGHT + (line && HEADING - 1)),
          size: type * (line ? 1 : HEADING),
          isBold: !line,
        })),
      );
    });
    const half = (pitch * (columns - 1 + FILL)) / 2;
    this.box = { left: -half, right: half, bottom: floor - LABEL * type, top: 0 };
  }

  /** The levels up to `last`, which may be one that is `growing`. If it `isGuided`, each has the one before beneath it. */
  upTo(last: number, isGuided: boolean, growing?: Tree): Omit<Trees, 'family'> {
    const isWhole = last === this.levels.length - 1 && !growing;
    // A change of style keeps its tree, and so its buffers.
    if (isWhole && this.whole?.isGuided === isGuided) return this.whole.trees;
    const shown = this.levels.slice(0, last + 1).with(last, growing ?? this.levels[last]);
    const trees = {
      tree: this.treeOf(shown, 0),
      previous: isGuided ? this.treeOf(shown.slice(0, last), 1) : undefined,
      labels: this.labels.slice(0, growing ? last : last + 1).flat(),
    };
    if (isWhole) this.whole = { isGuided, trees };
    return trees;
  }

  private treeOf(levels: readonly Tree[], firstCell: number): Tree {
    const parts = levels.flatMap(({ root }, i) =>
      // Each has the whole palette, and an equal share of the light.
      root.count()
        ? {
            piece: root,
            at: this.places[firstCell + i],
            from: 0,
            to: 1,
            weight: 1 / levels.length,
            reversed: false,
          }
        : [],
    );
    const { dimension, isPile, shapes, smallestView } = levels.at(-1)!;
    return tree(looseGroup(parts), {
      shapes: shapes && levels.map((level, i) => ({ ...level.shapes![0], ...this.places[firstCell + i] })),
      smallestView,
      dimension,
      isPile,
      colorDimension: 0,
      framing: (rotation = 0) => ({
        box: boxOfPoints(cornersOf(this.box).map((corner) => rotated(corner, rotation))),
        rotation,
      }),
    });
  }
}
