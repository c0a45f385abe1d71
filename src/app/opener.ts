import { contentsOfFile, contentsOfText } from '../export/open';
import type { Collection } from '../scene/collection';
import { fittedUpright, Refusal, type Contents } from '../scene/contents';
import type { Curve } from '../scene/curve';
import type { FractintEntry } from '../scene/notations/fractint';
import { readLSystem, type Reading } from '../scene/notations/published/read';
import { PALETTES } from '../scene/palettes';
import { turnOf, type Scene } from '../scene/scene';
import { element } from './dom';
import { dismiss } from './messages';
import { review } from './review';
import type { Session } from './session';
import { same, type Change } from './state/edit';
import { openCurve } from './state/opening';

export interface Lists {
  entries(fileName: string, entries: FractintEntry[]): Promise<void>;
  collection(collection: Collection): Promise<void>;
}

/** The browser knows the names of colours. */
function hexOf(color: string): string {
  const context = element('canvas').getContext('2d')!;
  context.fillStyle = '#808080';
  context.fillStyle = color;
  return context.fillStyle.startsWith('#') ? context.fillStyle : '#808080';
}

/** Opens an L-system that was read from a text, with its notes. */
const openReading =
  ({ curve, notes, colors }: Reading): Change =>
  (context) => {
    // The turtle is turned, and not the view, so that Heading agrees with the picture.
    const heading = turnOf(fittedUpright(curve));
    // In the colours of the picture before, a plant's tips or its leaves might not show.
    const look = 'thickness' in curve ? { ...PALETTES['Garden (paper)'], lineWidth: 1 } : undefined;
    const { opens } = openCurve(context, heading ? ({ ...curve, heading } as Curve) : curve, 0, look) as {
      opens: Scene;
    };
    // Light would hide a stem, which is few segments.
    const style = {
      ...opens.style,
      shading: undefined,
      exposure: undefined,
      colorBy: undefined,
      ...(colors && { colors, blend: 'bands' }),
    };
    return { opens: { ...opens, style, animation: undefined }, memory: { notes } };
  };

/** The review goes once the curve is changed by other means, or the next correction would undo that. A refused text stays. */
function openReviewed(session: Session, name: string, text: string): void {
  let opened: Curve | undefined;
  const card = review(name, text, async (corrected) => {
    opened = undefined;
    const reading = readLSystem(corrected);
    await session.edit('Scene', openReading({ ...reading, colors: reading.colors?.map(hexOf) }));
    opened = session.scene.curve;
    return reading;
  });
  void session.changed
    .until(() => !card.isConnected || (!!opened && !same(opened, session.scene.curve)))
    .then(() => card.remove());
}

export async function open(
  session: Session,
  lists: Lists,
  source: File | string,
  name: string,
): Promise<void> {
  const openText = (text: string): void => openReviewed(session, name, text);
  let contents: Contents;
  try {
    contents = typeof source === 'string' ? contentsOfText(source, name) : await contentsOfFile(source);
  } catch (error) {
    if (error instanceof Refusal) return openText(error.text);
    throw error;
  }
  dismiss();
  if ('scene' in contents) return session.load(contents.scene);
  if ('collection' in contents) return lists.collection(contents.collection);
  if ('entries' in contents) return lists.entries(name, contents.entries);
  openText(contents.text);
}
