import { Film, Image, PenTool, Table, X, type IconNode } from 'lucide';
import { formatBytes } from '../../scene/errors';
import { byId, element, setText } from '../dom';
import { iconButton, iconOf } from '../icons';
import { complain, inPlainWords } from '../messages';
import { markMorph } from '../panel/animation';
import { pageField, settingField, type Binding } from '../panel/binding';
import type { Section } from '../panel/section';
import type { Saver } from '../saver';
import type { Context, Format } from '../state/edit';
import '../styles/save.css';
import { addEstimate } from './estimate';
import { addCaption, addLines, addMarginAndDpi, addSize, addTitle } from './page';
import { addPlot } from './plot';
import { addPreview } from './preview';
import { showProof } from './proof';
import { addVideo } from './video';

const KINDS: Record<string, { icon: IconNode; formats: Record<string, Format> }> = {
  Picture: { icon: Image, formats: { PNG: 'png', SVG: 'svg' } },
  Plot: { icon: PenTool, formats: { SVG: 'plot' } },
  Video: { icon: Film, formats: { MP4: 'video', GIF: 'gif' } },
  Data: { icon: Table, formats: { Vertices: 'csv', Scene: 'scene' } },
};

const FORMATS: Record<Format, { button: string; about?: string; save(saver: Saver): Promise<void> }> = {
  png: { button: 'Save PNG', save: (saver) => saver.png() },
  svg: {
    button: 'Save SVG',
    about: 'Lines that stay sharp at any size. An SVG cannot hold light, so it is drawn in ink.',
    save: (saver) => saver.svg(false),
  },
  plot: {
    button: 'Save plot',
    about: 'An SVG for a pen plotter: each line once, with a layer for each pen.',
    save: (saver) => saver.svg(true),
  },
  video: { button: 'Save video', save: (saver) => saver.video() },
  gif: { button: 'Save GIF', save: (saver) => saver.gif() },
  csv: {
    button: 'Save CSV',
    about: 'Every vertex of the whole curve, in order, for a spreadsheet or a program.',
    save: (saver) => saver.csv(),
  },
  scene: {
    button: 'Save scene',
    about: 'The settings alone, as JSON, for Open or the command. A saved PNG or SVG holds them too.',
    save: (saver) => saver.scene(),
  },
};

/** Some 200,000 lines. */
const LONG_PLOT_BYTES = 3e6;

const format = settingField('format');

const isFormat =
  (...formats: Format[]) =>
  ({ settings }: Context): boolean =>
    formats.includes(settings.format);

const kind: Binding<string> = {
  get: (context) =>
    Object.keys(KINDS).find((name) => isFormat(...Object.values(KINDS[name].formats))(context))!,
  set: (name, context) => format.set(Object.values(KINDS[name].formats)[0], context),
};

function addHead(section: Section): void {
  const close = (): void => {
    const hadFocus = !!section.folder.domElement.querySelector(':focus-visible');
    section.folder.close();
    if (hadFocus) byId('toolbar').querySelector<HTMLElement>('.primary')!.focus();
  };
  addEventListener(
    'keydown',
    ({ key, target }) => {
      if (key === 'Escape' && !(target as Element).closest('input[type=text], textarea, dialog')) close();
    },
    { capture: true },
  );
  const names = Object.fromEntries(Object.keys(KINDS).map((name) => [name, name]));
  const row = section.radios('Kind of file', kind, names, (name) => [iconOf(KINDS[name].icon), name]);
  row.classList.add('kinds', 'unlabelled');
  row.append(iconButton('Close Save', X, close, { title: 'Close (Escape)' }));
  for (const [name, { formats }] of Object.entries(KINDS))
    if (Object.keys(formats).length > 1)
      section.radios(
        `${name} format`,
        { ...format, when: (at) => kind.get(at) === name },
        formats,
      ).firstChild!.textContent = 'Format';
}

function addSvgEstimate(section: Section, saver: Saver): void {
  const { session } = section;
  const isPlot = (): boolean => isFormat('plot')(session.context);
  const inputs = (): object | string =>
    session.scene.animation?.playing ? 'Pause to see its size.' : [session.scene, saver.options, isPlot()];
  const tell = addEstimate(section, inputs, async () => {
    const bytes = await saver.svgBytes(isPlot());
    const warning =
      bytes > LONG_PLOT_BYTES
        ? ' So many lines take hours, and may soak the paper. Lower the depth or the steps.'
        : '';
    return isPlot() ? `Up to about ${formatBytes(bytes)}.${warning}` : `About ${formatBytes(bytes)}.`;
  });
  saver.plotted.listen((report) => tell(`${report}.`));
}

/** One place for every file. Each format shows only its own choices, and the picture takes the shape of its page. */
export function addSave(section: Section, saver: Saver): { open(): void } {
  const { session } = section;
  const current = (): (typeof FORMATS)[Format] => FORMATS[session.context.settings.format];
  addHead(section);
  section.aside(() => current().about ?? '');
  addSize(section.group(isFormat('png', 'svg', 'plot')), saver);
  const picture = section.group(isFormat('png', 'svg'));
  addLines(picture);
  picture.toggle('Transparent', pageField('transparent'));
  addPlot(section.group(isFormat('plot')), saver);
  addVideo(section.group(isFormat('video', 'gif')), saver);
  const hint = 'A third column, in place of the empty lines where the pen lifts. numpy and pandas skip those';
  section.group(isFormat('csv')).toggle('Number strokes', { ...settingField('numbersStrokes'), hint });
  addCaption(section.group(isFormat('png', 'svg', 'video', 'gif')));
  addTitle(section);
  addMarginAndDpi(section.group(isFormat('png', 'svg', 'plot')));
  addPreview(section.group(isFormat('png')).fold('Look at it at 100%'), saver);
  addSvgEstimate(section.group(isFormat('svg', 'plot')), saver);

  showProof(section, saver);

  function finish(): void {
    // A morph that is being made ends where the curve is now.
    if (isFormat('video', 'gif')(session.context) && session.context.memory.morph)
      session.edit('Morph', markMorph(false)).then(finish, (fault) => complain(inPlainWords(fault)));
    else void current().save(saver);
  }
  const save = element('button', { className: 'primary once', onclick: finish });
  const copy = element('button', { className: 'once', onclick: () => void saver.copyPng() }, 'Copy picture');
  section.custom(element('div', { className: 'finish' }, save, copy), () => {
    setText(save, current().button);
    copy.hidden = !isFormat('png')(session.context);
  });

  return {
    open() {
      // It always opens on the PNG, which so takes two presses.
      if (section.folder._closed && !isFormat('png')(session.context))
        section.edit('Format', (context) => format.set('png', context));
      section.folder.open();
      if (document.activeElement?.matches('nav :focus-visible'))
        section.folder.domElement.querySelector<HTMLElement>(':checked')!.focus();
    },
  };
}
