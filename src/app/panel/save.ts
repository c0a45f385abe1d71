import { read, real } from '../../scene/fields';
import { LIMITS } from '../../scene/limits';
import { element, setText } from '../dom';
import type { Saver } from '../saver';
import { addPageControls, pageField, pageFlag } from './page';
import { addPreview } from './preview';
import { typedNumber, type Section } from './section';

function addPlotter(section: Section, saver: Saver): void {
  const { session } = section;
  const pens = pageField(section, 'pens');
  const isGradient = (): boolean =>
    session.scene.style.colors.length > 1 && session.scene.style.blend !== 'bands';
  const hint = 'The gradient is cut into this many colours, each a layer';
  section.number(
    'Pens',
    { ...pens, get: () => pens.get() ?? session.scene.style.colors.length, when: isGradient, hint },
    1,
    12,
    1,
  );
  section.toggle('Every segment', {
    ...pageFlag(section, 'everySegment'),
    hint: 'Keep even what is finer than the pen',
  });
  section.buttons({ 'Save plotter SVG': () => void saver.svg(true) });
  const report = element('p', { className: 'aside', role: 'status' });
  let plot: { scene: unknown; text: string } | undefined;
  const sync = (): void =>
    setText(
      report,
      plot?.scene === session.scene
        ? `${plot.text}.`
        : 'Each line once, in few strokes, with a layer for each pen.',
    );
  section.custom(report, sync);
  saver.plotted.listen((text) => ((plot = { scene: session.scene, text }), sync()));
}

function addVideo(section: Section, saver: Saver): void {
  const video = saver.videoSettings;
  const about = element('p', { className: 'aside' });
  section.custom(about, () =>
    setText(
      about,
      section.session.scene.animation ? 'Plays the animation.' : 'Zooms from the whole curve to this view.',
    ),
  );
  section.choice(
    'Resolution',
    { get: () => video.side, set: (side) => (video.side = side) },
    { '360p': 360, '720p': 720, '1080p': 1080, '4K': 2160 },
  );
  section.text('Seconds', {
    get: () => String(saver.seconds),
    set: (text) =>
      (video.seconds = text.trim()
        ? read(real(0.1, LIMITS.videoSeconds), typedNumber(text), 'seconds')
        : undefined),
  });
  section.choice(
    'Frames a second',
    { get: () => video.fps, set: (fps) => (video.fps = fps) },
    { 24: 24, 30: 30, 60: 60 },
  );
  section.buttons({ 'Save video': () => void saver.video() });
}

export function addSaveControls(section: Section, saver: Saver): void {
  addPageControls(section, saver);
  addPreview(section, saver);
  const [png] = section.buttons({
    'Save PNG': () => void saver.png(),
    'Copy picture': () => void saver.copyPng(),
  });
  png.domElement.parentElement!.classList.add('in-reach');
  section.buttons({
    'Save SVG': () => void saver.svg(),
    'Save CSV': () => void saver.csv(),
    'Save scene': () => void saver.scene(),
  });
  const inInk = element('p', { className: 'aside' }, 'An SVG is drawn in ink: it cannot hold light.');
  section.custom(inInk, () => (inInk.hidden = !section.session.viewer.model.light));
  addPlotter(section.fold('For a plotter'), saver);
  addVideo(section.fold('Video'), saver);
}
