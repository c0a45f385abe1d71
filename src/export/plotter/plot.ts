import type { VisibleSegment } from '../../engine/probes/visible';
import type { DrawList } from '../../engine/walk/draw-list';
import { formatColor, parseColor } from '../../math/color';
import { memo } from '../../math/memo';
import { counted, formatCount } from '../../scene/errors';
import { cutsOf, eachPart, pathsOf, penStyle } from '../svg-layer';
import { PathData } from '../svg-path';
import { Graph } from './graph';
import { withoutOverlaps } from './overlaps';
import { toured } from './tour';
import { trailsOf } from './trails';

/** A fine pen needs a thousandth of a pixel. */
const FINENESS = 10;

const metres = (millimetres: number): string =>
  `${formatCount(Number((millimetres / 1000).toPrecision(3)))} m`;

/** Gathers segments for a pen plotter:  a graph → no overlaps → the fewest trails for each pen → a short tour. */
export class Plot {
  private readonly graph = new Graph();
  private readonly colors: string[] = [];
  private readonly penOf = memo((color: string) => this.colors.push(color) - 1);

  constructor(private readonly lineWidth: number) {}

  /** The layer is one of a `plotted` model. */
  adderFor(layer: DrawList['layers'][number]): (segment: VisibleSegment) => void {
    const { graph } = this;
    const pens = layer.pens!.map((color) => this.penOf(formatColor(parseColor(color))));
    const count = pens.length;
    return (segment) => {
      let [from, pen] = [graph.vertexAt(segment.x0, segment.y0), -1];
      eachPart(segment, layer.coloring, cutsOf(segment, layer), (place, x, y) => {
        const next = pens[Math.min(count - 1, Math.floor(place * count))];
        if (pen >= 0 && next !== pen) graph.join(from, (from = graph.vertexAt(x, y)), pen);
        pen = next;
      });
      graph.join(from, graph.vertexAt(segment.x1, segment.y1), pen);
    };
  }

  /** A layer for each pen that draws something. `step` gets the share that is done, and may pause. */
  async finish(
    millimetresPerPixel: number,
    step: (share: number) => Promise<void>,
  ): Promise<{ elements: string[]; report: string }> {
    const graph = await withoutOverlaps(this.graph, () => step(0));
    const { points } = graph;
    const endsByPen = this.colors.map((): number[] => []);
    graph.pens.forEach((pen, edge) => endsByPen[pen].push(graph.ends[2 * edge], graph.ends[2 * edge + 1]));

    let elements: string[] = [];
    let [layers, strokes, down, up] = [0, 0, 0, 0];
    for (const [pen, ends] of endsByPen.entries()) {
      if (!ends.length) continue;
      await step(0.5 + pen / endsByPen.length / 2);
      const [color, data, tour] = [this.colors[pen], new PathData(FINENESS), toured(trailsOf(ends), points)];
      tour.forEach((trail, i) => {
        if (i) up += graph.distance(tour[i - 1].at(-1)!, trail[0]);
        trail.reduce((from, to) => {
          down += graph.distance(from, to);
          data.add(points[2 * from], points[2 * from + 1], points[2 * to], points[2 * to + 1]);
          return to;
        });
      });
      strokes += tour.length;
      const label = `id="pen${++layers}" inkscape:groupmode="layer" inkscape:label="${layers} ${color}"`;
      elements = elements.concat(
        `<g ${label} ${penStyle(this.lineWidth)}>\n`,
        pathsOf(color, data),
        '</g>\n',
      );
    }
    const travel = `${metres(down * millimetresPerPixel)} with the pen down, ${metres(up * millimetresPerPixel)} up`;
    return { elements, report: `${counted(strokes, 'stroke')} for ${counted(layers, 'pen')}: ${travel}` };
  }
}
