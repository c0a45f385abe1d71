import { formatBytes } from '../../scene/errors';
import { read, real } from '../../scene/fields';
import { LIMITS } from '../../scene/limits';
import { delay } from '../../viewer/waiting';
import { setText } from '../dom';
import { inPlainWords } from '../messages';
import type { Saver } from '../saver';
import { settingField, typedNumber, type Section } from './section';

/** How long the scene and the settings must rest before a GIF's size is estimated. */
const REST_MS = 400;

const KINDS = [
  ...[360, 720, 1080, 2160].map((side) => ({ side, isGif: false })),
  ...[360, 480, 720, 1080].map((side) => ({ side, isGif: true })),
];

const labelOf = ({ side, isGif }: (typeof KINDS)[number]): string =>
  `${isGif ? 'GIF' : 'Video'}, ${side === 2160 ? '4K' : `${side}p`}`;

/** Says how large the GIF will be, or why it would be refused. Unlike a picture's, that holds while the scene plays. */
function addEstimate(section: Section, saver: Saver): void {
  let [known, text, outdated] = ['', '', new AbortController()];
  async function estimate(signal: AbortSignal): Promise<void> {
    await delay(REST_MS, signal);
    const said = await saver.gifBytes(signal).then((bytes) => `About ${formatBytes(bytes)}.`, inPlainWords);
    if (signal.aborted) return;
    text = said;
    section.sync();
  }
  section.aside(() => {
    const { scene } = section.session;
    const timeless = { ...scene, animation: { ...scene.animation, time: 0, playing: false } };
    const inputs =
      section.isOpen && section.session.context.settings.video.isGif
        ? JSON.stringify([timeless, saver.videoOptions])
        : '';
    if (inputs === known) return text;
    outdated.abort();
    [known, text, outdated] = [inputs, inputs && 'Estimating its size…', new AbortController()];
    if (inputs) void estimate(outdated.signal);
    return text;
  }).role = 'status';
}

export function addVideo(section: Section, saver: Saver): void {
  section.aside(() =>
    section.session.scene.animation
      ? 'A video or GIF plays the animation.'
      : 'With no animation, a video or GIF zooms from the whole curve to your view.',
  );
  const kinds = Object.fromEntries(KINDS.map((kind) => [labelOf(kind), kind]));
  section.choice(
    'Save as',
    { ...settingField('video'), get: ({ settings }) => kinds[labelOf(settings.video)] },
    kinds,
  );
  const secondsIn = (text: string): number | undefined =>
    text.trim() ? read(real(0.1, LIMITS.videoSeconds), typedNumber(text), 'seconds') : undefined;
  section.text('Seconds', {
    get: () => String(saver.seconds),
    set: (text) => ({ settings: { seconds: secondsIn(text) } }),
  });
  section.choice('Frames a second', settingField('fps'), [15, 24, 30, 60]);
  addEstimate(section, saver);
  const isGif = (): boolean => section.session.context.settings.video.isGif;
  const [save] = section.buttons({ Save: () => void saver[isGif() ? 'gif' : 'video']() });
  section.onSync(() => setText(save.$name, isGif() ? 'Save GIF' : 'Save video'));
}
