import * as v from 'valibot';
import { valueOf, type Exact } from '../math/expression';
import { parse, type Budget } from '../math/syntax';
import { describe, FieldError, formatCount, messageOf } from './errors';
import { losesDigits } from './json';
import { LIMITS } from './limits';

// The building blocks of the schema. Each message completes a sentence that starts with the field's path.

export type Field<Value> = v.GenericSchema<unknown, Value>;

export const takes =
  (what: string) =>
  ({ input }: { input: unknown }): string =>
    `must be ${what}, not ${describe(input)}`;

export function accepting<Value>(what: string, test: (input: unknown) => boolean): Field<Value> {
  return v.custom<Value>(test, takes(what));
}

export const isWhole = (input: unknown, low: number, high: number): boolean =>
  Number.isInteger(input) && (input as number) >= low && (input as number) <= high;

export const isRecord = (input: unknown): input is Record<string, unknown> =>
  typeof input === 'object' && input !== null && !Array.isArray(input);

export const whole = (low: number, high: number): Field<number> =>
  accepting(`a whole number from ${formatCount(low)} to ${formatCount(high)}`, (input) =>
    isWhole(input, low, high),
  );

export const real = (low: number, high: number): Field<number> =>
  v.pipe(
    v.unknown(),
    // Reading JSON keeps long numbers as text, which only exact fields need.
    v.transform((input) => (typeof input === 'string' && losesDigits(input) ? Number(input) : input)),
    accepting<number>(
      `a number from ${low} to ${high}`,
      (input) => typeof input === 'number' && input >= low && input <= high,
    ),
  );

export const flag = accepting<boolean>('true or false', (input) => typeof input === 'boolean');

export const text = accepting<string>('text', (input) => typeof input === 'string');

export const shortText = (most: number): Field<string> =>
  accepting(`text of up to ${most} characters`, (input) => typeof input === 'string' && input.length <= most);

export const color = accepting<string>(
  'a colour such as "#ff8800"',
  (input) => typeof input === 'string' && /^#([\da-f]{3}){1,2}$/i.test(input),
);

export const choice = <const Option extends string>(options: readonly Option[]): Field<Option> =>
  v.picklist(options, takes(`one of ${options.map(describe).join(', ')}`));

/** An exact number in outline. `checkExact` does the costly part, once the amount of work is known. */
export const exact = accepting<Exact>(
  `a number, or an expression of up to ${formatCount(LIMITS.expressionLength)} characters`,
  (input) => Number.isFinite(input) || (typeof input === 'string' && input.length <= LIMITS.expressionLength),
);

export function checkExact(field: string, source: Exact, budget?: Budget): void {
  try {
    valueOf(parse(source, undefined, budget));
  } catch (error) {
    const problem = `must be a number or an expression such as sqrt(2)/2; ${describe(source)} fails: `;
    throw new FieldError(field, problem + messageOf(error));
  }
}

export const list = <Item>(item: Field<Item>, what: string, low: number, high: number): Field<Item[]> =>
  v.pipe(
    accepting<unknown[]>(
      `a list of ${low === high ? '' : `${low} to `}${formatCount(high)} ${what}`,
      (input) => Array.isArray(input) && isWhole(input.length, low, high),
    ),
    v.array(item),
  );

/** An object that names a missing or misspelt field. */
export function record<const Entries extends v.ObjectEntries>(
  entries: Entries,
): Field<v.InferOutput<v.ObjectSchema<Entries, undefined>>> {
  const known = Object.keys(entries).join(', ');
  return v.pipe(
    accepting<unknown>('an object', isRecord),
    // Unknown names go first: a misspelt field is also a missing one, and the spelling is the cause.
    v.rawCheck(({ dataset, addIssue }) => {
      if (!dataset.typed) return;
      const unknown = Object.keys(dataset.value as object).find((key) => !Object.hasOwn(entries, key));
      if (unknown !== undefined)
        addIssue({ message: `has no field ${describe(unknown)}; it takes ${known}` });
    }),
    v.object(entries, 'is required') as Field<v.InferOutput<v.ObjectSchema<Entries, undefined>>>,
  );
}

/** Checks `input`, fills in defaults and throws the first fault. `root` is the path that leads to `input`. */
export function read<Value>(field: Field<Value>, input: unknown, root = ''): Value {
  const result = v.safeParse(field, input, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], message }] = result.issues;
  const steps = path.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  throw new FieldError((root + steps.join('')).replace(/^\./, '') || 'The scene', message);
}
