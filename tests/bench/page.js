import { modelOf } from '../../src/curves/common/builder.ts';
import { derive } from '../../src/curves/plant/derive.ts';
import { atOnce } from '../../src/math/task.ts';
import { checkCurve } from '../../src/scene/curve.ts';
import { systemOf } from '../../src/scene/plant.ts';
import { wholeViewport } from '../../src/engine/view/viewport.ts';
import { segments } from '../../src/index.ts';
import { Buffers } from '../../src/render/buffers.ts';
import { penOf } from '../../src/render/ink-pen.ts';
import { jobOf } from '../../src/render/job.ts';
import { checkScene } from '../../src/scene/scene.ts';
import { fitted } from '../../src/scene/view.ts';
import { createViewer } from '../../src/viewer/index.ts';
import { randomStream } from '../../src/math/random.ts';
import { FieldError } from '../../src/scene/errors.ts';
import { anyScene, listableCurve } from '../support/scenes.js';
import { viewOn } from '../support/views.js';
import {
  lindenmayerSegments,
  lindenmayerWord,
  plainCurlicue,
  plainDragon,
  sinCosLoop,
  timePlain,
} from './plain.js';

const stage = document.getElementById('stage');
const viewer = createViewer(stage, { version: 1, curve: { type: 'koch', depth: 1 } });
window.fractaline = viewer;
const canvas = stage.firstChild;
const gl = canvas.getContext('webgl2');
const nextFrame = () => new Promise(requestAnimationFrame);

async function show(scene) {
  await viewer.load({ version: 1, ...scene });
  await viewer.settled();
}

async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Pushes every tree and buffer out of the viewer's caches. */
async function forget() {
  for (let sides = 3; sides < 8; sides++)
    await viewer.load({ version: 1, curve: { type: 'koch', sides, depth: 0 } });
  await viewer.settled();
  await nextFrame();
  await nextFrame();
}

/** The mean time between frames, counting what the GPU still owes at the end. */
async function meanFrame(frames, eachFrame) {
  await nextFrame();
  const total = await timed(async () => {
    for (let frame = 0; frame < frames; frame++) {
      await eachFrame(frame);
      await nextFrame();
    }
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  });
  return total / frames;
}

/** The longest time for which the page could not answer, while some work ran. */
async function longestTask(work) {
  let [last, longest] = [performance.now(), 0];
  const note = () => ([last, longest] = [performance.now(), Math.max(longest, performance.now() - last)]);
  const timer = setInterval(note, 1);
  await work();
  clearInterval(timer);
  return note()[1];
}

/** The picture as RGBA, from a PNG of the canvas's size. */
async function exported() {
  const { width, height } = canvas;
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(await createImageBitmap(await viewer.exportPng({ width, height })), 0, 0);
  return context.getImageData(0, 0, width, height).data;
}

window.bench = {
  renderer: () => gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL),

  stats: () => viewer.stats(),

  /** Compiles the shaders, which a page does once. */
  async warmUp() {
    for (const curve of [
      { type: 'dragon', depth: 18 },
      { type: 'koch' },
      { type: 'curlicue', s: 'e', steps: 2e7 },
    ])
      await this.zoom({ curve });
    for (const lineWidth of [1.25, 1.5, 3, 4, 6, 20])
      await show({ curve: { type: 'curlicue', steps: 1e6 }, style: { lineWidth } });
    await show({ curve: { type: 'curlicue', steps: 1e6 }, style: { shading: 'light' } });
  },

  /** What the browser takes to show a canvas that is only cleared. */
  async emptyFrame() {
    return meanFrame(30, () => gl.clear(gl.COLOR_BUFFER_BIT));
  },

  async lsystemSegments(depth) {
    const rules = { X: 'X+YF+', Y: '-FX-Y' };
    let ours, theirs;
    const times = [
      await timed(() => (ours = segments({ type: 'lsystem', axiom: 'FX', rules, depth }))),
      await timed(() => (theirs = lindenmayerSegments('FX', rules, depth, 2 ** depth))),
    ];
    if (ours.some((value, i) => Math.abs(value - theirs[i]) > 0.01))
      throw new Error('The two dragons differ');
    return times;
  },

  /** Figure 1.31a's word, ours and `lindenmayer`'s: the time for each module. They differ at a branch's end. */
  async contextRules(curve) {
    let ours, theirs;
    const times = [
      await timed(() => (ours = atOnce(derive(systemOf(checkCurve(curve)), curve.depth, 1)).kinds)),
      await timed(() => (theirs = lindenmayerWord(curve))),
    ];
    return [(1e6 * times[0]) / ours.length, (1e6 * times[1]) / theirs.length];
  },

  /** The mean time to the finished picture, as a slider moves through some curves. */
  async slide(curves) {
    await show({ curve: curves[0] });
    return (
      (await timed(async () => {
        for (const curve of curves.slice(1)) await show({ curve });
      })) /
      (curves.length - 1)
    );
  },

  async picture(scene) {
    await forget();
    return timed(() => show(scene));
  },

  /** The time to the same scene half as close again, once it has been drawn. */
  async closer(scene) {
    await this.picture(scene);
    const { view } = viewer.scene();
    return timed(() => show({ ...scene, view: { ...view, size: view.size / 1.5 } }));
  },

  /** The time to a picture, and its longest task. */
  async hardPicture(scene) {
    await forget();
    let time;
    const task = await longestTask(async () => (time = await timed(() => show(scene))));
    return [time, task];
  },

  /** The uploads for a picture, and then for the same in other colours. */
  async recolor(scene) {
    await forget();
    const counts = [];
    for (const colors of [
      ['#f00', '#00f'],
      ['#0a0', '#aa0'],
    ]) {
      const { uploads } = viewer.stats();
      await show({ ...scene, style: { ...scene.style, colors } });
      counts.push(viewer.stats().uploads - uploads);
    }
    return counts;
  },

  /** The seeded scene with this number, or nothing if it is refused. */
  sceneOf(seed) {
    const { scene, zoom, along } = anyScene(randomStream(seed, 0));
    try {
      return { ...scene, view: viewOn(modelOf(checkScene(scene)), canvas, zoom, along) };
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
    }
  },

  /** A wheel event in every frame, at the middle of the canvas: sixteenfold in over 60 frames. */
  async zoom(scene) {
    await show(scene);
    const wheel = { deltaY: -20, clientX: 640, clientY: 360, cancelable: true };
    const frame = await meanFrame(60, () => canvas.dispatchEvent(new WheelEvent('wheel', wheel)));
    await viewer.settled();
    return frame;
  },

  async plain(curve) {
    await show({ curve });
    const generate = () =>
      curve.type === 'dragon' ? plainDragon(curve.depth) : plainCurlicue(Math.PI, curve.steps);
    const { picture, frame } = timePlain(generate, viewer.scene().view, canvas);
    return [picture, frame];
  },

  /** Our time and plain's, the share of plain's pixels with none of our ink within one pixel, and 1 if detail was cut. */
  async besidePlain(curve) {
    const ours = await this.picture({ curve, style: { background: '#000000', colors: ['#fff', '#0ff'] } });
    const { cut } = viewer.stats();
    const { picture, pixels } = timePlain(() => segments(curve), viewer.scene().view, canvas, false);
    const { width, height } = canvas;
    const drawn = await exported();
    const near = [-width, 0, width].flatMap((row) => [row - 1, row, row + 1]);
    let inked = 0;
    let missing = 0;
    for (let at = 0; at < width * height; at++) {
      if (!pixels[4 * ((height - 1 - Math.floor(at / width)) * width + (at % width))]) continue;
      inked++;
      if (!near.some((step) => drawn[4 * (at + step) + 1] >= 32)) missing++;
    }
    return [ours, picture, missing / inked, Number(!!cut)];
  },

  /** The seeded curve with this number, if it has 10⁵ to 10⁷ segments. */
  listableOf(seed) {
    const curve = listableCurve(randomStream(seed, 1));
    try {
      const count = modelOf(checkScene({ version: 1, curve })).curve.root.count();
      return count >= 1e5 && count <= 1e7 ? curve : undefined;
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
    }
  },

  resize: (width, height) => void Object.assign(stage.style, { width: `${width}px`, height: `${height}px` }),

  /** The time to a scene that follows another like it, as in a drag of S. */
  next: (scene) => timed(() => show(scene)),

  sinCos: (steps) => timed(() => (window.kept = sinCosLoop(Math.PI, steps))),

  /** All that the CPU does for a fitted view, up to the arrays that are uploaded. */
  buffers: (curve) =>
    timed(async () => {
      const model = modelOf(checkScene({ version: 1, curve }));
      const { list } = await jobOf(
        model,
        wholeViewport(fitted(model.framing(), canvas), canvas),
        penOf(1, 2),
      );
      const buffers = new Buffers(() => {});
      for (const { lod } of list.layers[0].instances) buffers.of(lod, model.family);
    }),

  /** Finished frames of a full sky, and the share of its pixels that are ink. */
  async snow(flakes, frames, from = 30) {
    const sceneAt = (frame) => ({
      curve: { type: 'snowfall', flakes, drift: 0.5 },
      style: { background: '#000000', colors: ['#ffffff'] },
      animation: { type: 'snow', time: from + frame / 30, playing: false },
    });
    await show(sceneAt(-1));
    const frame = await meanFrame(frames, (frame) => show(sceneAt(frame)));
    const ink = (await exported()).reduce((total, value, i) => total + (i % 4 ? 0 : value / 255), 0);
    return [frame, ink];
  },

  async plot(curve) {
    await show({ curve, page: { everySegment: true } });
    return timed(() => viewer.exportSvg({ width: 3508, height: 2480, lineWidth: 1, plotter: true }));
  },

  async poster(scene, options) {
    await show(scene);
    let bytes;
    const time = await timed(async () => (bytes = (await viewer.exportPng(options)).size));
    return { time, bytes };
  },
};
