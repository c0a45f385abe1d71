import { checkImageSize } from '../../export/image-size';
import { read, whole } from '../../scene/fields';
import { byId } from '../dom';
import { SIZES, type Saver } from '../saver';
import { typedNumber, type Section } from './section';

export function addSaveControls(section: Section, saver: Saver): void {
  const names = Object.keys(SIZES) as (keyof typeof SIZES)[];
  section.choice(
    'Size',
    { get: () => saver.sizeName, set: (name) => (saver.sizeName = name) },
    Object.fromEntries(names.map((name) => [name, name])),
  );
  section.toggle('Portrait', {
    get: () => saver.portrait,
    set: (portrait) => (saver.portrait = portrait),
    when: () => !!(saver.rule.paper ?? saver.rule.pixels),
  });
  section.text('DPI', {
    get: () => String(saver.dpi),
    set: (text) => (saver.dpi = read(whole(10, 2400), typedNumber(text), 'dpi')),
    when: () => !!saver.rule.paper,
  });
  for (const [label, side] of [
    ['Width, px', 'width'],
    ['Height, px', 'height'],
  ] as const)
    section.text(label, {
      get: () => String(saver.size[side]),
      set(text) {
        const custom = { ...saver.size, [side]: typedNumber(text) };
        checkImageSize(custom);
        [saver.custom, saver.sizeName] = [custom, 'Custom'];
      },
    });
  section.toggle('Transparent', {
    get: () => saver.transparent,
    set: (transparent) => (saver.transparent = transparent),
  });
  section.buttons({ 'Save PNG': () => void saver.png(), 'Copy picture': () => void saver.copyPng() });
  section.buttons({
    'Save SVG': () => void saver.svg(),
    'Save CSV': () => void saver.csv(),
    'Save scene': () => void saver.scene(),
  });

  const outline = byId('export-frame');
  section.onSync(() => {
    const [{ width, height }, screen] = [saver.frame, section.session.viewer.surface.css];
    outline.hidden = screen.width - width < 2 && screen.height - height < 2;
    Object.assign(outline.style, { width: `${width}px`, height: `${height}px` });
  });
}
