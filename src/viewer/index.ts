import type { SceneInput } from '../scene/scene';
import { apiOf } from './api';
import { Standalone } from './standalone';
import type { FractalineViewer } from './types';

export type { FractalineViewer };

/** Fills `element` with a canvas that shows `scene`. Throws on a bad scene, or without WebGL 2. */
export function createViewer(
  element: HTMLElement,
  scene: SceneInput = { version: 1, curve: { type: 'dragon' } },
): FractalineViewer {
  return apiOf(new Standalone(element, scene).viewer);
}
