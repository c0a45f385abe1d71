import { occupancyOf } from '../../engine/probes/occupancy';
import { clamp } from '../../math/scalar';
import { sameView, shorterSide, type Offset } from '../../scene/view';
import { bestEdge } from '../../viewer/dive';
import { pngOf } from '../../viewer/exports';
import { beginsDrag } from '../../viewer/gestures';
import { ARROWS, byId, element, place } from '../dom';
import { complain } from '../messages';
import type { Saver } from '../saver';
import type { Section } from '../panel/section';

/** In CSS pixels. */
const KEY_STEP = 40;

/** Shows a part of the file, pixel for pixel, while the section is open. A drag or the arrow keys move it. */
export function addPreview(section: Section, saver: Saver): void {
  const { viewer } = section.session;
  const image = element('img', { alt: '', draggable: false });
  const box = element(
    'div',
    {
      className: 'preview',
      role: 'img',
      tabIndex: 0,
      ariaLabel: 'Part of the file at 100%. Arrow keys move it.',
    },
    image,
  );
  const marker = byId('preview-frame');
  /** The part's centre, in shorter sides of the file from its centre. It starts on an edge of the curve. */
  let centre: Offset | undefined;
  let [family, view] = [viewer.model.family, viewer.view];
  const isPlaying = (): boolean => !!viewer.scene.animation?.playing;
  // A closed preview is not kept up, so it must not open on an old picture.
  section.onSync(() => {
    if (section.isOpen) return;
    image.removeAttribute('src');
    drawn = '';
  });
  const showMarker = (): void => void (marker.hidden = !section.isOpen || isPlaying() || !centre);

  async function draw(): Promise<void> {
    const snapshot = await viewer.snapshot();
    const { options } = saver;
    const side = shorterSide(options);
    centre ??= bestEdge(await occupancyOf(snapshot.model, snapshot.scene.view, options), [0, 0]) ?? [0, 0];
    const width = Math.min(options.width, Math.round(box.clientWidth * devicePixelRatio));
    const height = Math.min(options.height, Math.round(box.clientHeight * devicePixelRatio));
    // Its corner lies on one of the file's pixels.
    const along = (share: number, whole: number, part: number): number =>
      Math.round(clamp(share * side + (whole - part) / 2, 0, whole - part)) - (whole - part) / 2;
    const offset: Offset = [along(centre[0], options.width, width), along(centre[1], options.height, height)];
    centre = [offset[0] / side, offset[1] / side];
    const scale = snapshot.canvas.width / options.width;
    place(marker, {
      width: width * scale,
      height: height * scale,
      offset: [offset[0] * scale, offset[1] * scale],
    });
    showMarker();

    const png = await pngOf(viewer.painter.renderer, snapshot, {
      ...options,
      part: { width, height, offset },
    });
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(png);
    image.style.width = `${width / devicePixelRatio}px`;
  }

  let moves = 0;
  let drawn = '';
  /** Draws again if anything has changed: one at a time, and only while the picture is at rest. */
  async function update(): Promise<void> {
    if (box.ariaBusy || !section.isOpen || !viewer.isSettled || isPlaying() || !box.clientWidth) return;
    if (drawn === (drawn = JSON.stringify([viewer.scene, viewer.surface.device, box.clientWidth, moves])))
      return;
    if (family !== viewer.model.family || !sameView(view, viewer.view)) centre = undefined;
    [family, view] = [viewer.model.family, viewer.view];
    box.ariaBusy = 'true';
    await draw().catch(complain);
    box.ariaBusy = null;
    return update();
  }

  function move(right: number, up: number): void {
    const perPixel = devicePixelRatio / shorterSide(saver.layout);
    centre &&= [centre[0] + right * perPixel, centre[1] + up * perPixel];
    moves++;
    void update();
  }

  let grip: PointerEvent | undefined;
  box.onpointerdown = (event) => beginsDrag(event) && box.setPointerCapture((grip = event).pointerId);
  box.onlostpointercapture = () => (grip = undefined);
  box.onpointermove = (event) => {
    if (!grip) return;
    move(grip.clientX - event.clientX, event.clientY - grip.clientY);
    grip = event;
  };
  box.onkeydown = (event) => {
    const way = ARROWS[event.key];
    if (!way) return;
    event.preventDefault();
    move(way[0] * KEY_STEP, way[1] * KEY_STEP);
  };

  section.custom(box, () => {
    image.style.visibility = isPlaying() ? 'hidden' : '';
    showMarker();
    void update();
  });
  section.aside(() =>
    isPlaying()
      ? 'Pause the animation to see a part of the file.'
      : 'Part of the file at 100%. Drag it to look around.',
  );
  viewer.statusChanged.listen(update);
  new ResizeObserver(update).observe(box);
}
