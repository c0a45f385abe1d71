import { timelineOf } from '../../curves/common/timeline';
import { animationsOf } from '../../scene/curve';
import { counted, formatBytes, formatCount } from '../../scene/errors';
import { read, real } from '../../scene/fields';
import { bitrateOf, LIMITS } from '../../scene/limits';
import { sidesOf, type Page } from '../../scene/page';
import type { Scene } from '../../scene/scene';
import { addAnimationMenu } from '../panel/animation';
import { settingField, typedNumber, type Binding } from '../panel/binding';
import type { Section } from '../panel/section';
import { videoSideOf, type Saver } from '../saver';
import { subjectOf } from '../state/state';
import { addEstimate } from './estimate';

const SHAPES: Record<string, Pick<Page, 'size' | 'portrait'>> = {
  'As the screen': { size: '2x' },
  'Wide, 16:9': { size: '1080p' },
  'Square, 1:1': { size: 'Square' },
  'Upright, 4:5': { size: 'Upright' },
  'Tall, 9:16': { size: '1080p', portrait: true },
};
const SIDES = { '360p': 360, '480p': 480, '720p': 720, '1080p': 1080, '4K': 2160 };

/** Past this, a phone's browser may not have room for two copies. */
const LARGE_BYTES = 250e6;

function aspectOf(page?: Page): number | undefined {
  const [width, height] = sidesOf(page)?.map((side) => parseFloat(String(side))) ?? [];
  return width && width / height;
}

const shape: Binding<string> = {
  get: ({ scene }) =>
    Object.keys(SHAPES).find((name) => aspectOf(SHAPES[name]) === aspectOf(scene.page)) ?? 'As the page',
  set: (name) => ({ page: { portrait: undefined, ...SHAPES[name] } }),
};

function describeMotion(scene: Scene): string {
  if (!scene.animation)
    return scene.view
      ? 'It zooms from the whole curve to your view.'
      : 'Zoom in to where it should end, or choose an animation.';
  return timelineOf(scene).loops ? 'It loops with no seam.' : '';
}

export function addVideo(section: Section, saver: Saver): void {
  const { session } = section;
  // The menu's choices depend on the curve.
  let animations = '';
  section.onSync(() => {
    if (animations === (animations = animationsOf(session.scene.curve).join())) return;
    menu.empty();
    addAnimationMenu(menu, 'Shows', 'A zoom to your view');
  });
  const menu = section.group(() => true);
  section.aside(() => (session.context.memory.morph ? '' : describeMotion(session.scene)));
  section.choice('Shape', shape, Object.keys(SHAPES));
  section.choice('Resolution', { ...settingField('videoSide'), get: videoSideOf }, SIDES);
  const secondsIn = (text: string): number | undefined =>
    text.trim() ? read(real(0.1, LIMITS.videoSeconds), typedNumber(text), 'seconds') : undefined;
  section.text('Seconds', {
    get: () => String(saver.seconds),
    set: (text) => ({ settings: { seconds: secondsIn(text) } }),
  });
  section.radios(
    'Frame rate',
    { ...settingField('fps'), hint: 'Frames a second' },
    { 15: 15, 24: 24, 30: 30, 60: 60 },
  );
  section.aside(() => {
    const { width, height, seconds, fps } = saver.videoOptions;
    return `${formatCount(width)} × ${formatCount(height)} pixels, ${counted(Math.max(1, Math.round(seconds * fps)), 'frame')}`;
  });

  function inputs(): object | string {
    const { videoOptions } = saver;
    // Unlike a picture's, a GIF's size holds while the scene plays.
    if (session.context.settings.format === 'gif')
      return session.scene.animation || session.scene.view ? [subjectOf(session.scene), videoOptions] : '';
    const bytes = (bitrateOf(videoOptions) * videoOptions.seconds) / 8;
    const warning =
      ' Safari and private windows hold it in memory, Safari twice over, and may run out. The fractaline command writes it straight to disk.';
    return `Up to about ${formatBytes(bytes)}.${bytes > LARGE_BYTES ? warning : ''}`;
  }
  addEstimate(section, inputs, async (signal) => `About ${formatBytes(await saver.gifBytes(signal))}.`);
}
