import { formatBytes } from '../../scene/errors';
import { setText } from '../dom';
import { inPlainWords } from '../messages';
import type { Saver } from '../saver';
import type { Context } from '../state/edit';
import { keepCurrent } from './keep-current';
import { pageField, settingField, type Section } from './section';

interface Format {
  readonly button: string;
  readonly about: string;
  save(saver: Saver): Promise<void>;
  /** Set for an SVG. */
  readonly plotter?: boolean;
}

const FORMATS: Record<string, Format> = {
  SVG: {
    button: 'Save SVG',
    about: 'Lines that stay sharp at any size, in ink: an SVG cannot hold light.',
    save: (saver) => saver.svg(false),
    plotter: false,
  },
  'SVG for a plotter': {
    button: 'Save plotter SVG',
    about: 'Each line once, in few strokes, with a layer for each pen.',
    save: (saver) => saver.svg(true),
    plotter: true,
  },
  'CSV of vertices': {
    button: 'Save CSV',
    about: 'Every vertex of the whole curve, in order.',
    save: (saver) => saver.csv(),
  },
  'Scene file': {
    button: 'Save scene',
    about: 'The settings alone, as JSON, for Open or the command. A saved PNG or SVG holds them too.',
    save: (saver) => saver.scene(),
  },
  Clipboard: {
    button: 'Copy picture',
    about: 'The PNG, to paste into another program.',
    save: (saver) => saver.copyPng(),
  },
  'Embed code': {
    button: 'Copy embed code',
    about:
      'HTML for a web page: the picture alone, to pan and zoom. Its readers must be able to reach this site.',
    save: (saver) => saver.copyEmbedCode(),
  },
};

function addPlotter(section: Section): void {
  const when = ({ settings }: Context): boolean => !!FORMATS[settings.format].plotter;
  const pens = pageField<number | undefined>('pens');
  const isGradient = (at: Context): boolean =>
    when(at) && at.scene.style.colors.length > 1 && at.scene.style.blend !== 'bands';
  const hint = 'The gradient is cut into this many colours, each a layer';
  section.number(
    'Pens',
    { ...pens, get: (at) => pens.get(at) ?? at.scene.style.colors.length, when: isGradient, hint },
    1,
    12,
    1,
  );
  section.toggle('Every segment', {
    ...pageField<boolean | undefined>('everySegment'),
    when,
    hint: 'Keep even what is finer than the pen',
  });
}

/** Says how large the SVG will be, or why it would be refused, and what a saved plot came to. */
function addEstimate(section: Section, saver: Saver, plotter: () => boolean | undefined): void {
  const inputs = (): string =>
    JSON.stringify([section.session.scene, section.session.viewer.view, saver.options, plotter()]);
  let known = { of: '', text: '' };
  function tell(of: string, text: string): void {
    known = { of, text };
    section.sync();
  }
  section.aside(() => {
    if (!section.isOpen || plotter() === undefined) return '';
    if (section.session.scene.animation?.playing) return 'Pause to see its size.';
    return known.of === inputs() ? known.text : 'Estimating its size…';
  }).role = 'status';
  saver.plotted.listen((report) => tell(inputs(), `${report}.`));
  keepCurrent(section, inputs, async () => {
    const [of, isPlot] = [inputs(), plotter()];
    if (isPlot === undefined) return;
    const describe = (bytes: number): string => `${isPlot ? 'Up to about' : 'About'} ${formatBytes(bytes)}.`;
    const text = await saver.svgBytes(isPlot).then(describe, inPlainWords);
    // A plot may have been saved meanwhile, and its report says more.
    if (known.of !== of) tell(of, text);
  });
}

export function addFormats(section: Section, saver: Saver): void {
  const format = (): Format => FORMATS[section.session.context.settings.format];
  section.choice('Format', settingField('format'), Object.keys(FORMATS));
  section.aside(() => format().about);
  addPlotter(section);
  addEstimate(section, saver, () => format().plotter);
  const [save] = section.buttons({ Save: () => void format().save(saver) });
  section.onSync(() => setText(save.$name, format().button));
}
