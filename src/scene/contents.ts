import { isCollection, parseCollection, type Collection } from './collection';
import { sceneFromLink } from './link';
import type { LSystemCurve } from './lsystem';
import { isFractint, parseFractint, type FractintEntry } from './notations/fractint';
import { readLSystem, type Reading } from './notations/published/read';
import { formatRules } from './notations/published/rules';
import { fittedAt, parseScene, type Scene } from './scene';

/** What a file or a pasted text turned out to hold. */
export type Contents =
  { scene: Scene } | { collection: Collection } | { entries: FractintEntry[] } | { reading: Reading };

/** Reads a collection, a scene, a link, a Fractint file or a published L-system. Throws on anything else. */
export function contentsOf(text: string, name: string): Contents {
  if (isCollection(text)) return { collection: parseCollection(text) };
  if (/^\s*\{/.test(text) || /\.json$/i.test(name)) return { scene: parseScene(text) };
  if (text.slice(0, 2000).includes('#scene='))
    return { scene: sceneFromLink(/#scene=(?:[\w.-]*\w)?/.exec(text)![0]) };
  const entries = /\.l$/i.test(name) || isFractint(text) ? parseFractint(text) : [];
  return entries.length ? { entries } : { reading: readLSystem(text) };
}

/** Fits a published L-system. Books draw their plants upwards, and do not say so. */
export function fittedUpright(curve: LSystemCurve): Pick<Scene, 'view' | 'fit'> {
  const isPlant =
    curve.heading === undefined &&
    curve.dialect === 'book' &&
    !curve.axiom.includes('[') &&
    formatRules(curve).includes('[');
  return fittedAt(isPlant ? 90 : 0);
}
