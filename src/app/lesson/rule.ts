import type { LevelledCurve } from '../../curves/common/levelled';
import { kindOf } from '../../curves/kinds';
import { startOfWord } from '../../curves/lsystem/word';
import { startOfPlant } from '../../curves/plant/word';
import { boxOfPoints } from '../../engine/geometry/box';
import { toPoint } from '../../math/fixed';
import { BASE_BITS } from '../../scene/generator';
import type { LSystemCurve } from '../../scene/lsystem';
import { formatRules } from '../../scene/notations/published/rules';
import type { PlantCurve } from '../../scene/plant';
import { svgElement } from '../../viewer/lettering';
import { element } from '../dom';
import { markedSegment } from '../editor/drawing';
import type { Point } from '../editor/polyline';
import type { Section } from '../panel/section';
import '../styles/editor.css';

/** In the drawing's units: its width, the most that either side may take, and the space round them. */
const WIDTH = 290;
const SIDE = { width: 116, height: 90 };
const MARGIN = 12;

const WORDS = 4;
const WORD_LENGTH = 96;

/** A segment, and what it becomes. */
function drawingOf(curve: LevelledCurve): Element[] {
  const { generators } = kindOf(curve).levels!.grammar!(curve);
  const [{ points: exact, kinds }] = generators;
  const points = exact(BASE_BITS).map((point) => toPoint(point, BASE_BITS));
  const { left, right, bottom, top } = boxOfPoints(points);
  const scale = Math.min(SIDE.width / (right - left), SIDE.height / (top - bottom));
  const placed = ([x, y]: Point, start: number): Point => [
    start + (x - left) * scale,
    MARGIN + (top - y) * scale,
  ];
  const after = points.map((point) => placed(point, WIDTH - MARGIN / 2 - SIDE.width));
  const height = (top - bottom) * scale + 2 * MARGIN;
  const svg = svgElement(
    'svg',
    {
      viewBox: `0 0 ${WIDTH} ${height}`,
      class: 'drawing rule',
      role: 'img',
      'aria-label': `The rule: each segment becomes ${after.length - 1}`,
    },
    ...markedSegment(placed([0, 0], MARGIN / 2), placed([1, 0], MARGIN / 2), 'plain'),
    svgElement('path', { d: `M${WIDTH / 2 - 11} ${height / 2}h22m-6-5l6 5-6 5`, class: 'becomes' }),
    ...after.slice(1).flatMap((point, i) => markedSegment(after[i], point, kinds?.[i] ?? 'plain')),
  );
  const about =
    generators.length > 1
      ? `One of ${generators.length} rules. Each names the rules for its own segments.`
      : 'Each segment is replaced like this. The half arrows show which way round.';
  return [svg, element('p', {}, about)];
}

function wordsOf(curve: LSystemCurve | PlantCurve): Element[] {
  const isPlain = 'dialect' in curve;
  const words = Array.from({ length: WORDS }, (_, level) =>
    element(
      'li',
      {},
      (isPlain ? startOfWord(curve, level, WORD_LENGTH) : startOfPlant(curve, level, WORD_LENGTH)) ||
        '(nothing)',
    ),
  );
  return [
    element('pre', {}, isPlain ? formatRules(curve) : curve.rules.join('\n')),
    element('ol', { start: 0, ariaLabel: 'The word at each level' }, ...words),
  ];
}

export function addRule(section: Section): void {
  const box = element('div', { className: 'the-rule' });
  let known = '';
  section.custom(box, () => {
    const { curve } = section.session.viewer.scene;
    if (!section.isOpen || !('depth' in curve) || known === (known = JSON.stringify(curve))) return;
    box.replaceChildren(...('axiom' in curve ? wordsOf(curve) : drawingOf(curve)));
  });
}
