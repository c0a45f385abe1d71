import { seenIn, type Scene } from '../scene/scene';
import { pngOf, svgOf } from './exports';
import type { FractalineViewer } from './types';
import { videoOf } from './video';
import type { Viewer } from './viewer';

/** Passes on only the documented options, so that no program comes to depend on the others. */
export function apiOf(viewer: Viewer): FractalineViewer {
  const { owner, painter } = viewer;
  return {
    async load(scene) {
      viewer.life.signal.throwIfAborted();
      await owner.load(scene);
    },
    scene() {
      const { version, title, curve, view, ...rest } = seenIn(
        owner.scene,
        owner.scene.view ?? viewer.fittedView,
      );
      return JSON.parse(JSON.stringify({ version, title, curve, view, ...rest })) as Scene;
    },
    settled: () => viewer.settled(),
    stats: () => painter.stats(),
    pick: async (x, y) => {
      const found = await viewer.pick(x, y);
      return found && { segment: found.segment, x: found.x, y: found.y };
    },
    exportPng: async (options) => {
      const { width, height, lineWidth, transparent, signal, onProgress } = { ...options };
      const snapshot = await viewer.snapshot(signal);
      const known = { width, height, lineWidth, transparent, signal, onProgress };
      return painter.exporting((onCut) => pngOf(painter.renderer, snapshot, { ...known, onCut }));
    },
    exportSvg: async (options) => {
      const { width, height, lineWidth, transparent, plotter } = { ...options };
      return svgOf(await viewer.snapshot(), { width, height, lineWidth, transparent, plotter });
    },
    exportVideo: async (options) => {
      const { width, height, seconds, fps, lineWidth, signal, onProgress } = { ...options };
      const snapshot = await viewer.snapshot(signal);
      const known = { width, height, seconds, fps, lineWidth, signal, onProgress };
      return painter.exporting((onCut) => videoOf(painter.renderer, snapshot, { ...known, onCut }));
    },
    dispose: () => viewer.dispose(),
  };
}
