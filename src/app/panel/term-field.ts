import { beginsDrag } from '../../viewer/gestures';
import { element } from '../dom';

/** In CSS pixels: how far a press may slip and be a click, and the drag that makes a large term e times larger. */
const SLIP = 4;
const PIXELS_PER_E = 80;
/** A drag scales the term plus this, so that small terms go one by one. */
const OFFSET = 8;

const STEPS: Partial<Record<string, bigint>> = { ArrowUp: 1n, ArrowDown: -1n, PageUp: 10n, PageDown: -10n };

export interface TermListener {
  /** The term as it is now. */
  get(): bigint;
  /** Moves of one gesture are one step, up to the `release`. */
  move(term: bigint): void;
  release(): void;
  /** Says whether it took the text. */
  type(text: string): boolean;
}

const atLeastOne = (term: bigint): bigint => (term < 1n ? 1n : term);

/** A whole number from 1 that can be dragged, typed or stepped by key. */
export class TermField {
  readonly input = element('input', {
    type: 'text',
    role: 'spinbutton',
    inputMode: 'numeric',
    ariaValueMin: '1',
  });
  private isTyped = false;

  constructor(
    label: string,
    private readonly listener: TermListener,
  ) {
    const { input } = this;
    input.ariaLabel = label;
    input.oninput = () => {
      this.isTyped = true;
      this.fit();
    };
    input.onblur = () => {
      this.apply();
      listener.release();
    };
    input.onkeydown = (event) => this.press(event);
    input.onkeyup = listener.release;
    this.listenToDrags();
  }

  /** What is being typed stays. */
  show(): void {
    const text = String(this.listener.get());
    this.input.ariaValueNow = text;
    if (this.isTyped || this.input.value === text) return;
    this.input.value = text;
    this.fit();
    if (this.input.matches(':focus')) this.input.select();
  }

  private fit(): void {
    this.input.style.setProperty('--digits', String(this.input.value.length));
  }

  private apply(): void {
    if (!this.isTyped) return;
    this.isTyped = false;
    const text = this.input.value;
    if (this.listener.type(text)) return;
    // It stays to be mended, for as long as it has the focus.
    this.isTyped = this.input.matches(':focus');
    if (this.isTyped) this.input.value = text;
  }

  private press(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (event.key === 'Escape') this.isTyped = false;
    else if (event.key === 'Enter' || step) this.apply();
    else return;
    event.preventDefault();
    if (this.isTyped) return;
    if (step) this.listener.move(atLeastOne(this.listener.get() + step));
    if (this.input.isConnected) this.show();
    this.input.select();
  }

  private listenToDrags(): void {
    const { input, listener } = this;
    let grip: { x: number; y: number; term: bigint; hasMoved: boolean } | undefined;
    // A drag must select no text, and on a phone call up no keyboard.
    input.onmousedown = (event) => event.preventDefault();
    input.onpointerdown = (event) => {
      if (!beginsDrag(event)) return;
      if (document.activeElement !== input) (document.activeElement as HTMLElement | null)?.blur();
      this.apply();
      grip = { x: event.x, y: event.y, term: listener.get(), hasMoved: false };
      input.setPointerCapture(event.pointerId);
    };
    input.onpointermove = ({ x, y, pointerType }) => {
      if (!grip) return;
      // A finger that goes up or down scrolls.
      const distance = x - grip.x + (pointerType === 'touch' ? 0 : grip.y - y);
      if (!(grip.hasMoved ||= Math.abs(distance) > SLIP)) return;
      const gain = (Number(grip.term) + OFFSET) * Math.expm1(distance / PIXELS_PER_E);
      listener.move(atLeastOne(grip.term + BigInt(Math.round(gain))));
    };
    input.onpointerup = () => {
      if (!grip || grip.hasMoved) return;
      input.focus();
      input.select();
    };
    input.onlostpointercapture = () => {
      grip = undefined;
      listener.release();
    };
  }
}
