import type { Controller, GUI } from 'lil-gui';
import { formatColor, parseColor } from '../../math/color';
import type { Style } from '../../scene/scene';
import { element, setText, TEXT_FIELDS } from '../dom';
import { inPlainWords } from '../messages';
import { radiosOf } from '../radios';
import type { Session } from '../session';
import type { Change, Context } from '../state/edit';
import { draftOf, faultAt, type Edit } from '../state/state';
import { numeric, setting, type Binding } from './binding';
import { sliderOf } from './slider';
import { TypedText, type TextInput } from './typed-text';

type Shown<Value> = Omit<Binding<Value>, 'set'>;

/** A slider beside a text field. */
export interface Slider {
  readonly min: number;
  max(): number;
  readonly step: number;
  get(): number;
  edit(position: number): Change;
  /** The hand has let go, or the focus has left. */
  release?(): void;
  /** It takes a whole row, beneath the field. */
  readonly wide?: boolean;
}

/** Colour pickers take six digits only. */
export const longColor = (color: string): string => formatColor(parseColor(color));

/** How long typing rests before a text of several lines is applied. */
const PAUSE_MS = 700;

/** A lil-gui folder whose controls follow the state, and show their faults beneath them. */
export class Section {
  private syncs: (() => void)[] = [];

  constructor(
    readonly folder: GUI,
    readonly session: Session,
  ) {}

  /** Whether no fold hides it. */
  get isOpen(): boolean {
    for (let folder = this.folder; folder; folder = folder.parent)
      if (folder._closed || folder._hidden) return false;
    return true;
  }

  sync(): void {
    for (const sync of this.syncs) sync();
  }

  onSync(sync: () => void): void {
    this.syncs.push(sync);
  }

  empty(): void {
    this.syncs = [];
    // lil-gui looks for each there, and buttons have been moved into rows.
    for (const { parent, domElement } of this.folder.controllersRecursive())
      parent.$children.append(domElement);
    for (const child of [...this.folder.children]) child.destroy();
    this.folder.$children.replaceChildren();
  }

  /** A closed section inside this one. */
  fold(title: string): Section {
    const inner = new Section(this.folder.addFolder(title).close(), this.session);
    this.onSync(() => inner.sync());
    return inner;
  }

  /** Controls that come and go together. */
  group(when: (context: Context) => boolean): Section {
    const inner = new Section(this.folder.addFolder(''), this.session);
    inner.folder.domElement.classList.add('untitled');
    this.onSync(() => (inner.folder.show(when(this.session.context)), inner.sync()));
    return inner;
  }

  /** Adds any element, with what keeps it current. */
  custom(row: HTMLElement, sync?: () => void): void {
    this.folder.$children.append(row);
    if (sync) this.syncs.push(sync);
  }

  /** A line of small print. */
  aside(text: () => string): HTMLElement {
    const row = element('p', { className: 'aside' });
    this.custom(row, () => setText(row, text()));
    return row;
  }

  /** Shows the fault of a field's edit beneath a row, for as long as it lasts. */
  showFault(field: string, row: HTMLElement, input?: HTMLElement): void {
    const message = element('p', { className: 'error', role: 'alert', hidden: true });
    row.after(message);
    this.onSync(() => {
      const { state } = this.session;
      const edit = draftOf(state, field);
      // Where a field has a text and another control, a fault is shown at the one that was used.
      const isHere = !edit || (edit.text !== undefined) === !!input;
      const fault = isHere && faultAt(state, field);
      setText(message, fault ? inPlainWords(fault) : '');
      message.hidden = !fault;
      if (input) input.ariaInvalid = fault || (isHere && edit?.fault && !state.asked) ? 'true' : null;
    });
  }

  edit(field: string, change: Change, options?: Partial<Edit>): void {
    this.session.dispatch({ type: 'edit', field, change, ...options });
  }

  /** Runs an action, which may give an edit to make. What it throws is that field's fault. */
  attempt(field: string, action: () => Change | void): void {
    try {
      const change = action();
      if (change) this.edit(field, change);
    } catch (fault) {
      this.edit(field, () => {
        throw fault;
      });
    }
  }

  /** A text field, applied by Enter or by leaving it. lil-gui's own number fields would round or clamp in silence. */
  text(label: string, binding: Binding<string>, slider?: Slider): Controller {
    const controller = this.add(label, binding, this.folder.add({ value: '' }, 'value'));
    const input = controller.$widget.querySelector('input')!;
    const apply = this.typed(label, binding, input, controller.domElement);
    input.addEventListener('blur', () => apply('line'));
    // lil-gui knows only the main Enter key, not the keypad's or a phone's.
    input.addEventListener('keydown', ({ key, isComposing }) => {
      if (isComposing || (key !== 'Enter' && key !== 'Escape')) return;
      if (key === 'Escape') apply('drop');
      input.blur();
    });
    if (!slider) return controller;

    const range = this.range(`${label} slider`, label, slider);
    if (slider.wide) this.row('', range, binding).classList.add('unlabelled', 'beneath');
    else controller.$widget.prepend(range);
    return controller;
  }

  /** A slider alone, which edits another row's field. */
  slider(label: string, field: string, slider: Slider, shown: Omit<Shown<unknown>, 'get'>): void {
    this.row(label, this.range(label, field, slider), shown);
  }

  /** A field and a slider for one number. The field may go past the slider's ends. */
  number(label: string, binding: Binding<number>, min: number, max: number, step: number): void {
    const get = (): number => binding.get(this.session.context);
    this.text(label, numeric(binding), {
      min,
      max: () => max,
      step,
      get,
      edit: (value) => setting(binding, value),
    });
  }

  /** Several lines of text, applied by Ctrl+Enter, by leaving the field, or after a pause. One visit is one step. */
  lines(label: string, binding: Binding<string>, placeholder: string, rows = 4): void {
    const area = element('textarea', { rows, spellcheck: false, title: binding.hint ?? '', placeholder });
    const row = element('label', { className: 'lines' }, label, area);
    this.custom(row);
    const apply = this.typed(label, binding, area, row);
    let pause: ReturnType<typeof setTimeout> | undefined;
    area.onblur = () => (apply('lines'), this.session.release());
    area.onkeydown = (event) =>
      void (event.key === 'Enter' && (event.ctrlKey || event.metaKey) && apply('lines'));
    area.oninput = () => {
      clearTimeout(pause);
      pause = setTimeout(() => apply('lines'), PAUSE_MS);
    };
  }

  /** `options` maps labels to values, or lists values that are their own labels. A flag needs none. */
  choice<Value>(label: string, binding: Binding<Value>, options?: Record<string, Value> | Value[]): void {
    this.menu(label, binding, options).onChange((value: Value) => this.edit(label, setting(binding, value)));
  }

  /** A choice that makes no edit of its own. */
  menu<Value>(label: string, binding: Shown<Value>, options?: Record<string, Value> | Value[]): Controller {
    return this.picker(label, binding, (box) => this.folder.add(box, 'value', options));
  }

  /** A choice of a few, all in sight. `faceOf` draws each in place of its label. */
  radios<Value>(
    label: string,
    binding: Binding<Value>,
    options: Record<string, Value>,
    faceOf?: (label: string) => (Node | string)[],
  ): HTMLElement {
    const labels = Object.keys(options);
    const choose = (index: number): void => this.edit(label, setting(binding, options[labels[index]]));
    const { group, show } = radiosOf(label, labels, choose, faceOf && ((index) => faceOf(labels[index])));
    const row = this.row(label, group, binding);
    this.showFault(label, row);
    this.onSync(() => show(Object.values(options).indexOf(binding.get(this.session.context))));
    return row;
  }

  /** A row like lil-gui's, for a control that it lacks. */
  row(
    label: string,
    control: HTMLElement,
    { when, hint = '' }: Omit<Shown<unknown>, 'get'> = {},
  ): HTMLElement {
    const name = element('div', { className: 'lil-name' }, label);
    const row = element(
      'div',
      { className: 'lil-controller', title: hint },
      name,
      element('div', { className: 'lil-widget' }, control),
    );
    this.custom(row, when && (() => (row.hidden = !when(this.session.context))));
    return row;
  }

  toggle(label: string, binding: Binding<boolean | undefined>): void {
    this.choice(label, { ...binding, get: (context) => !!binding.get(context) });
  }

  /** A colour that may be left out: a tick, and a picker while it is ticked. */
  optionalColor(
    labels: [string, string],
    binding: Binding<string | undefined>,
    start: (style: Style) => string,
  ): void {
    const { get, set, when } = binding;
    this.toggle(labels[0], {
      get: (at) => !!get(at),
      set: (on, at) => set(on ? start(at.scene.style) : undefined, at),
      when,
    });
    this.color(labels[1], {
      get: (at) => get(at) ?? '#000',
      set,
      when: (at) => !!get(at) && (when?.(at) ?? true),
    });
  }

  color(label: string, binding: Binding<string>): void {
    const long = { ...binding, get: (context: Context) => longColor(binding.get(context)) };
    this.picker(label, long, (box) => this.folder.addColor(box, 'value'))
      .onChange((color: string) => this.edit(label, setting(binding, color), { isDrag: true }))
      .onFinishChange(() => this.session.release());
  }

  /** Buttons side by side. */
  buttons(actions: Record<string, () => Change | void>, when?: (context: Context) => boolean): Controller[] {
    const row = element('div', { className: 'buttons' });
    const [field] = Object.keys(actions);
    this.custom(row, when && (() => (row.hidden = !when(this.session.context))));
    this.showFault(field, row);
    return Object.entries(actions).map(([label, action]) => {
      const controller = this.folder.add({ run: () => this.attempt(field, action) }, 'run').name(label);
      row.append(controller.domElement);
      return controller;
    });
  }

  private range(name: string, field: string, slider: Slider): HTMLInputElement {
    const range = sliderOf(
      { min: String(slider.min), step: String(slider.step), ariaLabel: name },
      {
        move: (value) => {
          // A touch leaves the focus where it was, and what was typed there comes first.
          if (document.activeElement?.matches(TEXT_FIELDS)) (document.activeElement as HTMLElement).blur();
          this.edit(field, slider.edit(value), { isDrag: true });
        },
        end: () => this.session.release(),
        release: slider.release && (() => (slider.release!(), (range.value = String(slider.get())))),
      },
    );
    this.onSync(() => {
      range.max = String(slider.max());
      range.value = String(slider.get());
    });
    return range;
  }

  private add<Value>(label: string, { when, hint }: Shown<Value>, controller: Controller): Controller {
    if (hint) controller.domElement.title = hint;
    if (when) this.onSync(() => controller.show(when(this.session.context)));
    return controller.name(label);
  }

  /** A control that can hold no text of the user's, and so always shows the state. */
  private picker<Value>(
    label: string,
    binding: Shown<Value>,
    create: (box: { value: Value }) => Controller,
  ): Controller {
    const box = { value: binding.get(this.session.context) };
    const controller = this.add(label, binding, create(box));
    this.showFault(label, controller.domElement);
    this.onSync(() => {
      if (box.value !== (box.value = binding.get(this.session.context))) controller.updateDisplay();
    });
    return controller;
  }

  /** Returns a function that applies what was typed, or drops it. */
  private typed(
    field: string,
    binding: Binding<string>,
    input: TextInput,
    row: HTMLElement,
  ): TypedText['apply'] {
    const { syncs } = this;
    const typed = new TypedText(this.session, field, binding, input);
    this.onSync(() => typed.sync());
    this.showFault(field, row, input);
    // A field loses the focus as it is removed, and its text is not for the next curve.
    return (how) => syncs === this.syncs && typed.apply(how);
  }
}
