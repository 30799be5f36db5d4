import { InputError } from '../../base/diagnostic.js';
import type { Bindings } from './options.js';

/**
 * The names and values of an option such as `-P`; a later one replaces an earlier one.
 * `bare` is the value of a name that stands alone, where that is allowed. Then `false` takes a name away.
 */
export function readBindings(option: string, bindings: Bindings | undefined, bare?: string, earlier?: ReadonlyMap<string, string>): Map<string, string> {
  const values = new Map(earlier);
  if (isList(bindings)) {
    for (const binding of bindings) values.set(...split(option, binding, bare));
    return values;
  }
  for (const [name, value] of Object.entries(bindings ?? {})) {
    if (bare !== undefined && value === false) values.delete(name);
    else values.set(name, textOf(option, name, value));
  }
  return values;
}

function split(option: string, binding: string, bare?: string): [name: string, value: string] {
  const equals = binding.indexOf('=');
  if (equals < 0 && bare !== undefined && binding !== '') return [binding, bare];
  const [name, value] = [binding.slice(0, equals).trim(), binding.slice(equals + 1).trim()];
  if (equals < 0 || name === '' || (value === '' && bare === undefined)) throw usageError(`${option} takes NAME=VALUE, not '${binding}'`);
  return [name, value];
}

export function usageError(message: string): InputError {
  return new InputError({ code: 'usage', message });
}

function isList(bindings: Bindings | undefined): bindings is readonly string[] {
  return Array.isArray(bindings);
}

function textOf(option: string, name: string, value: string | number | bigint | boolean): string {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) throw usageError(`${option}: ${name}=${value} is not an exact integer; write it as a string`);
  return String(typeof value === 'boolean' ? Number(value) : value);
}
