import type { Session } from '../session';
import { draftOf } from '../state/state';
import { setting, type Binding } from './binding';

export type TextInput = HTMLInputElement | HTMLTextAreaElement;

/** Has a field show its text in the draft, or else its value. What is being typed gives way only to another step. */
export class TypedText {
  private known?: string;
  private serial?: number;
  private isTyped = false;
  private isApplying = false;

  constructor(
    private readonly session: Session,
    private readonly field: string,
    private readonly binding: Binding<string>,
    private readonly input: TextInput,
  ) {
    input.addEventListener('input', () => (this.isTyped = true));
  }

  sync(): void {
    const { state, context } = this.session;
    const edit = draftOf(state, this.field);
    const text =
      (edit && !state.asked?.edits.includes(edit) ? edit.text : undefined) ?? this.binding.get(context);
    const isHeld = this.isApplying || (this.input.matches(':focus') && state.now.serial === this.serial);
    if (text !== this.known && !isHeld) {
      this.input.value = text;
      this.isTyped = false;
    }
    this.known = text;
    this.serial = state.now.serial;
  }

  /** Several lines keep the form that they were typed in. */
  apply(how: 'line' | 'lines' | 'drop'): void {
    const { session, field } = this;
    const text = this.input.value;
    this.isApplying = true;
    if (how === 'drop') session.dispatch({ type: 'edit', field, change: () => ({}) });
    else if (this.isTyped)
      session.dispatch({
        type: 'edit',
        field,
        change: setting(this.binding, text),
        text,
        isKept: true,
        isDrag: how === 'lines',
      });
    this.isApplying = this.isTyped = false;
    if (how !== 'lines') this.known = undefined;
    this.sync();
  }
}
