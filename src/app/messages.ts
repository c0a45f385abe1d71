import { FieldError, messageOf } from '../scene/errors';
import type { Viewer } from '../viewer/viewer';
import { button, byId, element, setText } from './dom';
import { timeLeftFrom } from './time-left';

const NOTE_MS = 3000;
let current: HTMLElement | undefined;

/** Shows a message. Each of its buttons takes it away, and then acts. */
export function show(text: string, actions: Record<string, () => void> = {}): HTMLElement {
  const message = element('div', { className: 'message glass', role: 'status' }, element('span', {}, text));
  for (const [label, action] of Object.entries(actions))
    message.append(button(label, () => (message.remove(), action())));
  return byId('messages').appendChild(message);
}

export const dismiss = (): void => current?.remove();

/** For the fields whose controls go by another name. */
const LABELS: Record<string, string> = {
  'animation.type': 'Animation',
  'animation.to': 'The morph’s far end',
  'guides.levels': 'Side by side',
  'page.dpi': 'DPI',
  'page.size[0]': 'Width',
  'page.size[1]': 'Height',
  'style.corners': 'Round corners',
};

/** An error about a control needs the field's name, but not its path in the scene. */
export function inPlainWords(error: unknown): string {
  if (!(error instanceof FieldError)) return messageOf(error);
  const name = error.field
    .split('.')
    .at(-1)!
    .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return `${LABELS[error.field] ?? name[0].toUpperCase() + name.slice(1)} ${error.problem}`;
}

export const NOT_DOWNLOADED =
  'A part of Fractaline could not be downloaded. Check your connection and reload the page. Your picture will come back';

/** Vite tells of a part that it could not fetch before it throws the browser's error, which names only an address. */
export function explainFailedDownloads(): void {
  addEventListener('vite:preloadError', ({ payload }) => {
    payload.message = NOT_DOWNLOADED;
  });
}

/** Empty unless detail was cut from the picture on show. */
export const describeCut = ({ painter: { result }, model }: Viewer): string =>
  result.cut && result.model?.family === model.family
    ? 'Detail cut: the curve covers itself too many times here'
    : '';

/** Good news, which goes by itself. */
export function note(text: string): void {
  dismiss();
  const message = (current = show(text));
  setTimeout(() => message.remove(), NOTE_MS);
}

/** Something to read or to act on, which stays until it is dismissed or the next message comes. */
export function remark(text: string, actions?: Record<string, () => void>): HTMLElement {
  dismiss();
  return (current = show(text, { ...actions, Dismiss: dismiss }));
}

/** A fault that belongs to no field. */
export const complain = (error: unknown): void => void (remark(messageOf(error)).role = 'alert');

export interface Progress {
  readonly signal: AbortSignal;
  onProgress(share: number): void;
  /** Adds to the report of its end, which then stays until it is dismissed. */
  warn(text: string): void;
}

/** Until the signal, the browser asks before it closes the tab, and keeps the screen on if it can. */
function keepAlive(signal: AbortSignal): void {
  addEventListener('beforeunload', (event) => event.preventDefault(), { signal });
  async function lock(): Promise<void> {
    const sentinel = await navigator.wakeLock?.request('screen').catch(() => undefined);
    if (signal.aborted) await sentinel?.release();
    else signal.addEventListener('abort', () => void sentinel?.release());
  }
  // A lock lapses when the tab is hidden.
  document.addEventListener('visibilitychange', () => document.hidden || void lock(), { signal });
  void lock();
}

/** Runs a long task with progress and Cancel, and reports how it ended. If it fails, gives the message on show. */
export async function withProgress(
  label: string,
  work: (task: Progress) => Promise<string>,
): Promise<HTMLElement | undefined> {
  const controller = new AbortController();
  const bar = element('progress', { value: 0, ariaLabel: label });
  const left = element('span', { className: 'time-left', ariaLive: 'off' });
  const timeLeft = timeLeftFrom(performance.now());
  const onProgress = (share: number): void => {
    bar.value = share;
    setText(left, timeLeft(share, performance.now()));
  };
  dismiss();
  const [message, cancel] = [show(label), button('Cancel', () => controller.abort())];
  message.append(bar, left, cancel);
  let warning = '';
  const running = new AbortController();
  keepAlive(running.signal);
  try {
    const outcome = await work({ signal: controller.signal, onProgress, warn: (text) => (warning = text) });
    if (warning) remark(`${outcome}. ${warning}`);
    else note(outcome);
  } catch (error) {
    if (controller.signal.aborted) return void note('Cancelled');
    complain(inPlainWords(error));
    return current;
  } finally {
    running.abort();
    message.remove();
  }
}
