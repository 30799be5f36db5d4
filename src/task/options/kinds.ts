// The kinds of value that an option takes: how each is typed on the command line, how polyeq.json may hold it,
// and the plain value that it becomes.
import { listOf, type OneOrMany } from '../../base/collections.js';
import { usageError } from '../../base/diagnostic.js';
import { didYouMean } from '../../base/suggest.js';

/** Values by name, or a list of `NAME=VALUE`. */
export type Bindings = Readonly<Record<string, string | number | bigint | boolean>> | readonly string[];

export interface Kind<Given, Value> {
  /** Its JSON Schema in polyeq.json. */
  schema: object;
  /** Reads one use of the flag, given what the earlier uses came to. Without it, the last text counts. */
  parse?(text: string, earlier: unknown): unknown;
  /** Throws a usage error that names the flag. */
  resolve(given: Given | undefined, flag: string): Value;
}

const TEXT = { type: 'string', minLength: 1 };
const TEXTS = { type: ['string', 'array'], minLength: 1, items: TEXT };
const PARAMETER = { type: ['integer', 'string', 'boolean'], minLength: 1 };

export const toggle: Kind<boolean, boolean> = { schema: { type: 'boolean' }, resolve: (given) => given ?? false };

/** `Text` is a string, or in the library a source. */
export function one<Text = string>(): NoInfer<Kind<Text, Text | undefined>> {
  return { schema: TEXT, resolve: (given) => given };
}

export function many<Text = string>(schema: object = {}): NoInfer<Kind<OneOrMany<Text>, Text[]>> {
  return { schema: { ...TEXTS, ...schema }, parse: repeated, resolve: listOf };
}

export function manyOf<Choice extends string>(choices: readonly Choice[]): Kind<OneOrMany<Choice>, Choice[]> {
  const choice = { enum: choices };
  return {
    schema: { if: { type: 'array' }, then: { items: choice }, else: choice },
    parse: repeated,
    resolve(given, flag) {
      const wrong = listOf(given).find((each) => !choices.includes(each));
      if (wrong === undefined) return listOf(given);
      throw usageError(`${flag} takes ${choices.join(', ')}, not '${wrong}'${didYouMean(String(wrong), choices)}`);
    },
  };
}

export function wholeNumber(least = 0): Kind<number, number | undefined> {
  return {
    schema: { type: 'integer', minimum: least },
    parse: (text) => (/^\d+$/.test(text) ? Number(text) : text),
    resolve(given, flag) {
      if (given === undefined || (Number.isInteger(given) && given >= least)) return given;
      throw usageError(`${flag} takes a whole number${least > 0 ? ` from ${least}` : ''}, not ${given}`);
    },
  };
}

export function positiveNumber(byDefault: () => number): Kind<number, number> {
  return {
    schema: { type: 'number', exclusiveMinimum: 0 },
    parse: (text) => (/^\d*\.?\d+$/.test(text) ? Number(text) : text),
    resolve(given = byDefault(), flag) {
      if (typeof given === 'number' && given > 0) return given;
      throw usageError(`${flag} takes a positive number, not ${given}`);
    },
  };
}

/** In polyeq.json, a list of values is a sweep. */
export const parameters: Kind<Bindings, Map<string, string>> = {
  schema: {
    type: 'object',
    additionalProperties: {
      ...PARAMETER,
      type: [...PARAMETER.type, 'array'],
      minItems: 1,
      uniqueItems: true,
      items: PARAMETER,
    },
  },
  parse: repeated,
  resolve: (given, flag) => readBindings(flag, given),
};

export const names: Kind<Bindings, Map<string, string>> = {
  ...parameters,
  schema: { type: ['object', 'array'], additionalProperties: TEXT, items: TEXT },
};

/** A name alone has the value 1. `false` stands for a macro that is taken away. */
export const macros: Kind<Bindings, Map<string, string | false>> = {
  schema: { type: ['object', 'array'], additionalProperties: { type: ['string', 'integer', 'boolean'] }, items: TEXT },
  parse: repeated,
  resolve(given, flag) {
    const values: Map<string, string | false> = readBindings(flag, given, '1');
    for (const [name, value] of Object.entries(given ?? {})) if (value === false) values.set(name, false);
    return values;
  },
};

function repeated(text: string, earlier: unknown): unknown[] {
  return [...listOf(earlier), text];
}

/** A later binding replaces an earlier one. `bare` is the value of a name that stands alone, where that is allowed. */
function readBindings(flag: string, bindings: Bindings = [], bare?: string): Map<string, string> {
  if (isList(bindings)) return new Map(bindings.map((binding) => split(flag, binding, bare)));
  return new Map(Object.entries(bindings).map(([name, value]) => [name, textOf(flag, name, value)]));
}

function split(flag: string, binding: string, bare?: string): [name: string, value: string] {
  const equals = binding.indexOf('=');
  if (equals < 0 && bare !== undefined && binding !== '') return [binding, bare];
  const [name, value] = [binding.slice(0, equals).trim(), binding.slice(equals + 1).trim()];
  if (equals < 0 || name === '' || (value === '' && bare === undefined))
    throw usageError(`${flag} takes NAME=VALUE, not '${binding}'`);
  return [name, value];
}

function isList(bindings: Bindings): bindings is readonly string[] {
  return Array.isArray(bindings);
}

function textOf(flag: string, name: string, value: string | number | bigint | boolean): string {
  if (typeof value === 'number' && !Number.isSafeInteger(value))
    throw usageError(`${flag}: ${name}=${value} is not an exact integer; write it as a string`);
  return String(typeof value === 'boolean' ? Number(value) : value);
}

export function withDefault<Given, Value>(
  kind: Kind<Given, Value | undefined>,
  byDefault: () => Value,
): Kind<Given, Value> {
  return { ...kind, resolve: (given, flag) => kind.resolve(given, flag) ?? byDefault() };
}
