import { formatBytes } from '../../scene/errors';
import { read, real } from '../../scene/fields';
import { LIMITS } from '../../scene/limits';
import { setText } from '../dom';
import type { Saver } from '../saver';
import { subjectOf } from '../state/state';
import { settingField, typedNumber } from './binding';
import { addEstimate } from './estimate';
import type { Section } from './section';

const KINDS = [
  ...[360, 720, 1080, 2160].map((side) => ({ side, isGif: false })),
  ...[360, 480, 720, 1080].map((side) => ({ side, isGif: true })),
];

const labelOf = ({ side, isGif }: (typeof KINDS)[number]): string =>
  `${isGif ? 'GIF' : 'Video'}, ${side === 2160 ? '4K' : `${side}p`}`;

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
  const isGif = (): boolean => section.session.context.settings.video.isGif;
  // Unlike a picture's, a GIF's size holds while the scene plays.
  const inputs = (): object | string =>
    isGif() ? [subjectOf(section.session.scene), saver.videoOptions] : '';
  addEstimate(section, inputs, async (signal) => `About ${formatBytes(await saver.gifBytes(signal))}.`);
  const [save] = section.buttons({ Save: () => void saver[isGif() ? 'gif' : 'video']() });
  section.onSync(() => setText(save.$name, isGif() ? 'Save GIF' : 'Save video'));
}
