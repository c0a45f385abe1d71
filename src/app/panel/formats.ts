import { formatBytes } from '../../scene/errors';
import { setText } from '../dom';
import type { Saver } from '../saver';
import type { Context } from '../state/edit';
import { addEstimate } from './estimate';
import { pageField, settingField } from './binding';
import type { Section } from './section';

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

export function addFormats(section: Section, saver: Saver): void {
  const format = (): Format => FORMATS[section.session.context.settings.format];
  section.choice('Format', settingField('format'), Object.keys(FORMATS));
  section.aside(() => format().about);
  addPlotter(section);
  function inputs(): object | string {
    const { scene } = section.session;
    if (format().plotter === undefined) return '';
    return scene.animation?.playing ? 'Pause to see its size.' : [scene, saver.options, format().plotter];
  }
  const tell = addEstimate(section, inputs, async () => {
    const isPlot = !!format().plotter;
    return `${isPlot ? 'Up to about' : 'About'} ${formatBytes(await saver.svgBytes(isPlot))}.`;
  });
  saver.plotted.listen((report) => tell(`${report}.`));
  const [save] = section.buttons({ Save: () => void format().save(saver) });
  section.onSync(() => setText(save.$name, format().button));
}
