import { thumbnailOf } from '../../src/app/gallery/card.ts';
import { PRESETS } from '../../src/app/gallery/presets.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { Standalone } from '../../src/viewer/standalone.ts';

const QUALITY = 0.8;

const { viewer } = new Standalone(document.getElementById('stage'), {
  version: 1,
  curve: { type: 'koch', depth: 0 },
});

/** A picture in another format, in base 64. Node has no codec for WebP. */
async function convert(blob, type) {
  const image = await createImageBitmap(blob);
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width,
    height: image.height,
  });
  canvas.getContext('2d', { alpha: false }).drawImage(image, 0, 0);
  return canvas.toDataURL(type, QUALITY).split(',')[1];
}

window.studio = {
  presets: PRESETS,
  draw: async (scene) => convert(await thumbnailOf(viewer, checkScene(scene)), 'image/webp'),
  toPng: async (webp) => convert(await (await fetch(`data:image/webp;base64,${webp}`)).blob(), 'image/png'),
};
