import { sweepOffset, type Swept } from '../../curves/curlicue/sweep';
import { dragonAsGenerator } from '../../curves/dragon';
import { kochAsGenerator } from '../../curves/koch';
import type { Tree } from '../../engine/geometry/tree';
import type { Curve, CurveOf, CurveType } from '../../scene/curve';
import { counted, formatCount } from '../../scene/errors';
import type { Scene } from '../../scene/scene';
import { element } from '../dom';
import { complain } from '../messages';
import { openKind } from '../state/opening';
import { addCurlicue, addCurlicueFormula } from './curlicue';
import { addDepth } from './depth';
import { curveField } from './binding';
import type { Section } from './section';
import { addSeed } from './seed';

/** What the app shows for a kind of curve. */
interface CurveSection<Own extends Curve> {
  readonly label: string;
  /** What it is, for someone who has never met one. */
  readonly about: string;
  addControls(section: Section): void;
  /** Its own part of "How it is made". */
  addMaking?(section: Section): void;
  /** Replaces the count of segments in the status line. */
  counts?(scene: Scene & { curve: Own }, tree: Tree): string[];
  /** Its unit of length. Without one it has no table of length and area. */
  readonly unit?: string;
  /** What to try when the curve draws nothing. */
  readonly ifEmpty?: string;
  /** Whether the list of an opened file's entries stays open beside it. */
  readonly readsFiles?: boolean;
}

export const formatSegments = (count: bigint | undefined): string =>
  count === undefined ? 'Limit curve' : counted(count, 'segment');

const countSteps = ({ curve, animation }: Scene & { curve: Swept }): string[] => [
  formatSegments(BigInt(curve.steps)),
  ...(animation?.type === 'sweep' ? [`S + ${sweepOffset(curve, animation.time).toExponential(2)}`] : []),
];

type AddControls = (section: Section) => void;

/** Controls whose code is fetched on first use, to keep it out of the first load. */
function fetched(fetch: () => Promise<AddControls>): AddControls {
  let add: AddControls | undefined;
  return (section) => {
    if (add) return add(section);
    const place = element('span');
    section.custom(place);
    void fetch().then((found) => {
      add = found;
      if (!place.isConnected) return;
      place.remove();
      add(section);
      section.sync();
    }, complain);
  };
}

const addEditor = fetched(async () => (await import('../editor/editor')).addEditor);

function addConversion<Own extends Curve>(section: Section, asGenerator: (curve: Own) => Curve): void {
  section.buttons({
    'Edit the generator':
      () =>
      ({ scene }) => ({ scene: { curve: asGenerator(scene.curve as Own) }, view: 'stay' }),
  });
}

const SECTIONS: { [Type in CurveType]: CurveSection<CurveOf<Type>> } = {
  koch: {
    label: 'Koch snowflake',
    about: 'Raise a bump on the middle third of each side. Then do the same to every new side.',
    unit: 'a side at depth 0',
    addControls(section) {
      addDepth(section);
      section.number('Sides', curveField('sides'), 2, 12, 1);
      section.toggle('Inward', curveField('inward'));
      addConversion(section, kochAsGenerator);
    },
  },
  dragon: {
    label: 'Heighway dragon',
    about: 'Fold a strip of paper in half, again and again. Then open each fold to a right angle.',
    unit: 'the distance between its ends',
    addControls(section) {
      addDepth(section);
      section.radios('First fold', curveField('turn'), { Right: 'right', Left: 'left' });
      addConversion(section, dragonAsGenerator);
    },
  },
  curlicue: {
    label: 'Curlicue',
    about: 'Take a step, turn, and turn a little more each time. S says how much more.',
    addControls: addCurlicue,
    addMaking: addCurlicueFormula,
    counts: countSteps,
  },
  sum: {
    label: 'Exponential sum',
    about: 'A walk in which a formula gives the direction of each step.',
    addControls: fetched(async () => (await import('./sum')).addSum),
    counts: countSteps,
  },
  generator: {
    label: 'Your own generator',
    about: 'Draw a zigzag. It replaces every straight line, and then every line of its copies.',
    unit: '1 in the initiator’s coordinates',
    addControls(section) {
      addDepth(section);
      addEditor(section);
    },
  },
  lsystem: {
    label: 'L-system',
    about: 'Rules rewrite a word, and a turtle draws it: F is a step, + and − turn, and [ ] is a branch.',
    unit: 'the turtle’s first step',
    addControls: fetched(async () => (await import('./lsystem')).addLSystem),
    ifEmpty: 'Try another depth, or check which symbols draw',
    readsFiles: true,
  },
  plant: {
    label: 'Plant',
    about:
      'An L-system with numbers in its rules, and a turtle that turns in space and draws trunks and leaves.',
    unit: 'a step of F(1), in space',
    addControls: fetched(async () => (await import('./plant')).addPlant),
    counts(_, { root, shapes = [] }) {
      const leaves = shapes.flatMap(({ shapes }) =>
        shapes.polygons.filter(({ points }) => points.length),
      ).length;
      return [formatSegments(root.count()), ...(leaves ? [counted(leaves, 'polygon')] : [])];
    },
    ifEmpty: 'Only F, G and polygons are drawn. Try another depth',
  },
  coastline: {
    label: 'Coastline',
    about: 'An island whose bays have smaller bays, however close you look.',
    unit: 'roughly the island’s radius',
    addControls(section) {
      addDepth(section);
      section.number('Roughness', curveField('roughness'), 0, 1, 0.01);
      addSeed(section, 'New island');
    },
  },
  snowfall: {
    label: 'Snowfall',
    about: 'Koch snowflakes appear by chance, and grow level by level.',
    counts: (_, { root }) => [`${formatCount(root.parts().length)} flakes`],
    addControls(section) {
      section.number('Flakes', curveField('flakes'), 1, 1000, 1);
      const tick = curveField<number>('tick', 'The time between a flake’s levels');
      section.number('Tick, ms', tick, 20, 1000, 10);
      section.number('Drift', curveField('drift', 'How fast flakes fall and turn'), 0, 1, 0.01);
      addSeed(section, 'New sky');
    },
  },
};

export const sectionOf = ({ type }: Pick<Curve, 'type'>): CurveSection<Curve> => SECTIONS[type];

export function addCurveMenu(section: Section): void {
  const labels = Object.entries(SECTIONS).map(([type, { label }]) => [label, type]);
  section.choice('Curve', { ...curveField<CurveType>('type'), set: openKind }, Object.fromEntries(labels));
  section.aside(() => sectionOf(section.session.scene.curve).about);
}
