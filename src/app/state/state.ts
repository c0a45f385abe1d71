import { FieldError } from '../../scene/errors';
import { turnOf, type Animation, type Framed, type Scene } from '../../scene/scene';
import { applied, same, type Change, type Context, type Memory, type Outcome, type Settings } from './edit';

/*
 * The app's state is one immutable value, and `reduce` is the only way to another.
 *
 *     panel, keys, gestures, gallery, address ──► action ──► reduce ──► state ──► viewer, panel, address
 *                                                   ▲                     │ asked
 *                                                   └── accept, refuse ◄──┘ the curve is built
 *
 * An edit joins the draft, and leaves it for the scene once its curve has been built. What was typed stays there if it
 * is refused, and is tried again after each later edit, which may have mended it.
 */

const UNDO_STEPS = 200;

export interface Edit {
  /** The label of its control. It replaces any earlier edit of that field which is still in the draft. */
  readonly field: string;
  readonly change: Change;
  /** What was typed. */
  readonly text?: string;
  /** Whether it stays in the draft if it is refused. */
  readonly isKept?: boolean;
  /** Such edits of one field are one step, up to a `release`. */
  readonly isDrag?: boolean;
  readonly fault?: unknown;
  /** What could not be built, which need not be tried again. */
  readonly unbuilt?: string;
}

/** A step of undo. */
export interface Step {
  /** Greater for a later step. The browser's history knows steps by it. */
  readonly serial: number;
  /** The field whose edit made it. */
  readonly field?: string;
  readonly scene: Scene;
  readonly memory: Memory;
  /** Edits that wait or were refused, oldest first. */
  readonly draft: readonly Edit[];
}

export interface State {
  readonly past: readonly Step[];
  readonly now: Step;
  /** The next step is first. */
  readonly future: readonly Step[];
  readonly settings: Settings;
  /** What some edits of the draft come to. It waits for an `accept` or a `refuse`. */
  readonly asked?: Outcome & { readonly edits: readonly Edit[] };
  /** The sets of fields to try after those. */
  readonly trials: readonly (readonly string[])[];
  /** The last edit, if it was refused and not kept. */
  readonly refusal?: Edit;
  /** The last serial given. */
  readonly serial: number;
  /** Whether `now` is an edit's, and may yet come to nothing. */
  readonly isEditing?: boolean;
  readonly isDragging?: boolean;
}

export type Action =
  | ({ type: 'edit' } & Edit)
  /** `to` is where a view that follows a step has gone. */
  | { type: 'accept'; to?: Framed }
  | { type: 'refuse'; fault: unknown }
  | { type: 'move'; to: Framed; isDrag?: boolean; isStep?: boolean }
  | { type: 'tick'; animation?: Animation }
  /** The browser went to an entry of its history. `change` opens its scene, if the step is no longer held. */
  | { type: 'visit'; serial: number; change: Change }
  | { type: 'release' | 'undo' | 'redo' };

/** New steps are numbered after `serial`. */
export const initialState = (scene: Scene, serial = 0): State => ({
  past: [],
  now: { serial, scene, memory: { last: {}, chosen: [] }, draft: [] },
  future: [],
  settings: {
    shape: 'none',
    divisions: 6,
    edited: 'generator',
    isEnlarged: false,
    format: 'png',
    fps: 30,
  },
  trials: [],
  serial,
});

export const draftOf = ({ now }: State, field: string): Edit | undefined =>
  now.draft.find((edit) => edit.field === field);

/** What was last asked for, which the panel shows. */
export const contextOf = ({ asked, now, settings }: State): Context => asked ?? { ...now, settings };

const isAbout = (fault: unknown, { field }: Edit): boolean =>
  fault instanceof FieldError && fault.field.endsWith(`.${field.toLowerCase()}`);

/** The fault to show at a field. One that is about another refused field is shown there alone, and none while it is tried again. */
export function faultAt(state: State, field: string): unknown {
  if (state.asked?.edits.some((edit) => edit.field === field)) return undefined;
  const { fault } = draftOf(state, field) ?? (state.refusal?.field === field ? state.refusal : {});
  return state.now.draft.some((other) => other.field !== field && other.fault && isAbout(fault, other))
    ? undefined
    : fault;
}

/** All but how far its animation has played. */
export const subjectOf = (scene: Scene): Scene => ({
  ...scene,
  animation: scene.animation && { ...scene.animation, time: 0, playing: false },
});
const buildOf = ({ curve, animation }: Scene): string =>
  JSON.stringify([curve, animation?.type, animation?.to]);
const fieldsOf = (edits: readonly Edit[]): string[] => edits.map(({ field }) => field);

/** Begins a step, unless a drag goes on. A value that is typed over a refused one takes its step. */
function begun(state: State, field: string, isDrag = false): State {
  const { past, now } = state;
  if (isDrag && state.isDragging && now.field === field) return state;
  const before = past.at(-1);
  const isRetyped =
    now.field === field &&
    draftOf(state, field) &&
    same({ ...before?.scene, view: now.scene.view, fit: now.scene.fit }, now.scene);
  const serial = state.serial + 1;
  return {
    ...state,
    past: isRetyped ? past.with(-1, { ...before!, scene: now.scene }) : [...past.slice(-UNDO_STEPS), now],
    now: { ...now, serial, field },
    serial,
    isDragging: isDrag,
  };
}

/** An edit that changed nothing is no step, and only one that changed the scene ends what could be redone. */
function ended(state: State): State {
  const { past, now, isEditing } = state;
  const before = past.at(-1);
  if (!isEditing || !before) return state;
  const done = { ...state, isEditing: false };
  if (!same(subjectOf(now.scene), subjectOf(before.scene))) return { ...done, future: [] };
  const changesOf = ({ draft }: Step): Change[] => draft.map(({ change }) => change);
  if (
    now.draft.length !== before.draft.length ||
    changesOf(now).some((change) => !changesOf(before).includes(change))
  )
    return done;
  return {
    ...done,
    past: past.slice(0, -1),
    now: { ...now, serial: before.serial, field: before.field },
    isDragging: false,
  };
}

/** Gives an edit its fault. */
function blamed(state: State, edit: Edit | undefined, fault: unknown, unbuilt?: string): State {
  if (!edit) return state;
  const refused = { ...edit, fault, unbuilt };
  const draft = state.now.draft.flatMap((other) => (other !== edit ? other : edit.isKept ? refused : []));
  return { ...state, now: { ...state.now, draft }, refusal: edit.isKept ? state.refusal : refused };
}

/** Of several edits, the one that a fault names, if it was refused on its own too. */
const culpritOf = (edits: readonly Edit[], fault: unknown): Edit | undefined =>
  edits.length === 1 ? edits[0] : edits.find((edit) => edit.fault && isAbout(fault, edit));

/** Asks for the first of the trials that makes a valid scene. */
function tried(given: State): State {
  const [fields, ...trials] = given.trials;
  const state = { ...given, trials, asked: undefined };
  if (!fields) return ended(state);
  const edits = state.now.draft.filter(({ field }) => fields.includes(field));
  let outcome: Outcome = { ...contextOf(state), view: 'stay' };
  for (const edit of edits)
    try {
      outcome = applied(outcome, edit.change);
    } catch (fault) {
      return tried(blamed(state, edit.fault ? culpritOf(edits, fault) : edit, fault));
    }
  const isKnown = edits.some(({ unbuilt }) => unbuilt === buildOf(outcome.scene));
  return edits.length && !isKnown ? { ...state, asked: { ...outcome, edits } } : tried(state);
}

/** The waiting edits together; then each edit alone; and last all together, since two may mend each other. */
function withTrials(state: State): State {
  const { draft } = state.now;
  const waiting = fieldsOf(draft.filter(({ fault }) => !fault));
  const alone = [...new Set([...waiting, ...fieldsOf(draft)])].map((field) => [field]);
  return tried({ ...state, trials: [waiting, ...alone, fieldsOf(draft)], refusal: undefined });
}

/** Goes to a place in a line of steps. An animation that both steps have plays on. */
function arrived(state: State, line: readonly Step[], index: number): State {
  const step = line[index];
  if (!step) return state;
  const { curve, animation } = state.now.scene;
  const playsOn = animation && buildOf(step.scene) === buildOf({ ...step.scene, curve, animation });
  const playhead = playsOn && { ...step.scene.animation!, time: animation.time, playing: animation.playing };
  return withTrials({
    ...state,
    past: line.slice(0, index),
    now: playhead ? { ...step, scene: { ...step.scene, animation: playhead } } : step,
    future: line.slice(index + 1),
    isEditing: false,
    isDragging: false,
  });
}

const withScene = (state: State, fields: Partial<Scene>): State => ({
  ...state,
  now: { ...state.now, scene: { ...state.now.scene, ...fields } },
});

export function reduce(state: State, action: Action): State {
  const { past, now, future, asked } = state;
  const line = (): Step[] => [...past, now, ...future];
  switch (action.type) {
    case 'edit': {
      const next = begun(state, action.field, action.isDrag);
      const draft = [...now.draft.filter(({ field }) => field !== action.field), action];
      return withTrials({ ...next, now: { ...next.now, draft }, isEditing: true });
    }
    case 'accept': {
      const { scene, memory, settings, edits, isOpened } = asked!;
      // What was typed for one curve is not tried on another.
      const from = isOpened ? now.draft.indexOf(edits.at(-1)!) : 0;
      const draft = now.draft.slice(from).filter((edit) => !edits.includes(edit));
      return tried({
        ...state,
        settings,
        now: { ...now, scene: action.to ? { ...scene, ...action.to } : scene, memory, draft },
      });
    }
    case 'refuse':
      return tried(blamed(state, culpritOf(asked!.edits, action.fault), action.fault, buildOf(asked!.scene)));
    case 'move': {
      const { to } = action;
      // A turn and Fit can be undone. A pan or a zoom only changes how the step will be left.
      const isStep = action.isStep || turnOf(to) !== turnOf(now.scene) || (now.scene.view && !to.view);
      const next = withScene(isStep ? { ...begun(state, 'View', action.isDrag), future: [] } : state, to);
      return !asked || asked.view === 'fit'
        ? next
        : { ...next, asked: { ...asked, scene: { ...asked.scene, ...to } } };
    }
    case 'tick':
      return withScene(state, { animation: action.animation });
    case 'release':
      return state.isDragging ? { ...state, isDragging: false } : state;
    case 'undo':
      return arrived(state, line(), past.length - 1);
    case 'redo':
      return arrived(state, line(), past.length + 1);
    case 'visit': {
      const { serial, change } = action;
      const held = line().findIndex((step) => step.serial === serial);
      if (held >= 0) return arrived(state, line(), held);
      // A step that no edit made only held the place of the first link.
      const steps = line().filter(({ field }) => field);
      const index = steps.filter((step) => step.serial < serial).length;
      const field = 'Scene';
      return arrived(
        state,
        steps.toSpliced(index, 0, { ...now, serial, field, draft: [{ field, change }] }),
        index,
      );
    }
  }
}
