import { isCollection, parseCollection, type Collection } from './collection';
import { messageOf } from './errors';
import { sceneFromLink } from './link';
import { isFractint, parseFractint, type FractintEntry } from './notations/fractint';
import { MAX_CHARACTERS, NOT_FOUND, readLSystem, type Reading } from './notations/published/read';
import { formatRules } from './notations/published/rules';
import { fittedAt, parseScene, type Scene } from './scene';

/** What a file or a pasted text turned out to hold. */
export type Contents =
  | { scene: Scene }
  | { collection: Collection }
  | { entries: FractintEntry[] }
  | { reading: Reading; text: string };

/** A text that could not be read as an L-system, kept so that it can be corrected. */
export class Refusal extends Error {
  constructor(
    readonly text: string,
    cause: unknown,
  ) {
    super(messageOf(cause), { cause });
  }
}

/** Reads a collection, a scene, a link, a Fractint file or a published L-system. Throws on anything else. */
export function contentsOf(text: string, name: string): Contents {
  if (isCollection(text)) return { collection: parseCollection(text) };
  const isJson = /^\s*\{/.test(text) || /\.json$/i.test(name);
  const isLong = text.length > MAX_CHARACTERS;
  if (isJson && (isLong || /"curve"\s*:\s*\{|"type"\s*:\s*"(lsystem|plant)"/.test(text)))
    return { scene: parseScene(text) };
  if (!isJson && text.slice(0, 2000).includes('#scene='))
    return { scene: sceneFromLink(/#scene=(?:[\w.-]*\w)?/.exec(text)![0]) };
  const entries = /\.l$/i.test(name) || isFractint(text) ? parseFractint(text) : [];
  if (entries.length) return { entries };
  try {
    return { reading: readLSystem(text), text };
  } catch (error) {
    // JSON with no rule in it was meant as a scene.
    if (isJson && messageOf(error) === NOT_FOUND) return { scene: parseScene(text) };
    throw isLong ? error : new Refusal(text, error);
  }
}

/** Fits a published L-system. Books draw their plants upwards, and do not say so. */
export function fittedUpright(curve: Reading['curve']): Pick<Scene, 'view' | 'fit'> {
  const isPlant =
    'dialect' in curve &&
    curve.heading === undefined &&
    curve.dialect === 'book' &&
    !curve.axiom.includes('[') &&
    formatRules(curve).includes('[');
  return fittedAt(isPlant ? 90 : 0);
}
