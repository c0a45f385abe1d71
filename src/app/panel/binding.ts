import type { Change, Changes, Context, Settings } from '../state/edit';

/** Ties a control to the state. `set` is pure, and throws on a bad value. */
export interface Binding<Value> {
  get(context: Context): Value;
  set(value: Value, context: Context): Changes;
  /** Always shown if left out. */
  when?(context: Context): boolean;
  readonly hint?: string;
}

const doubtAbout = (number: string): Error =>
  new Error(
    `${number} could mean ${Number(number.replace(',', '.'))} or ${number.replace(/[.,]/, '')}. Type the one that you mean`,
  );

/** An expression takes a comma for a decimal point, so one that may group thousands is refused. A list's commas are neither. */
export function typedExpression(text: string): string {
  const [doubtful] = /(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d,])/.exec(text.replace(/\[.*\]/, '')) ?? [];
  if (doubtful && !/inverse/i.test(text)) throw doubtAbout(doubtful);
  return text;
}

/** A number if the text is one, however it was typed. Other text is passed on, for the scene's check to name. */
export function typedNumber(text: string): number | string {
  const plain = text.replace(/[°º]/, '').trim().replace('−', '-');
  if (/^-?[1-9]\d{0,2}\.000$/.test(plain)) throw doubtAbout(plain);
  const ungrouped =
    /^\d{1,3}([,_ ]\d{3})+$/.test(plain) && plain[0] !== '0'
      ? plain.replace(/\D/g, '')
      : plain.replace(',', '.');
  const [, base, exponent] = /^(\d+)\^(\d+)$/.exec(ungrouped) ?? [];
  const value = base ? Number(base) ** Number(exponent) : Number(ungrouped);
  return plain && Number.isFinite(value) ? value : plain.toLowerCase();
}

/** A number as the text of a field. */
export const numeric = (binding: Binding<unknown>): Binding<string> => ({
  ...binding,
  get: (context) => String(binding.get(context)),
  set: (text, context) => binding.set(typedNumber(text), context),
});

/** The edit that gives a binding a value. One that waits in the draft lapses if its control goes. */
export const setting =
  <Value>({ set, when }: Binding<Value>, value: Value): Change =>
  (context) =>
    (when?.(context) ?? true) ? set(value, context) : {};

const fieldOf =
  (part: 'curve' | 'style' | 'page') =>
  <Value>(name: string, hint?: string, fallback?: Value): Binding<Value> => ({
    get: ({ scene }) => ((scene[part] as Record<string, unknown> | undefined)?.[name] ?? fallback) as Value,
    set: (value) => ({ [part]: { [name]: value } }),
    hint,
  });

// Each binds a field of a part of the scene.
export const curveField = fieldOf('curve');
export const styleField = fieldOf('style');
export const pageField = fieldOf('page');

export const settingField = <Name extends keyof Settings>(name: Name): Binding<Settings[Name]> => ({
  get: ({ settings }) => settings[name],
  set: (value) => ({ settings: { [name]: value } }),
});
