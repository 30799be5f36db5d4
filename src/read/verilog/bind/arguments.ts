import { didYouMean } from '../../../base/suggest.js';
import { fail } from '../source-error.js';
import type { Argument, Expression, SystemCall } from '../syntax/ast.js';

/** Puts arguments, port connections or parameter overrides in the order of the names that they are for. */
export function matchArguments(
  args: readonly Argument[],
  names: readonly string[],
  owner: string,
  noun: string,
): (Argument | undefined)[] {
  const matched = new Array<Argument | undefined>(names.length).fill(undefined);
  const indices = names.length > 16 ? new Map(names.map((name, i) => [name, i])) : undefined;
  args.forEach((argument, position) => {
    const { name, at } = argument;
    const followsNamed = args[position - 1]?.name !== undefined || args[position - 1]?.wildcard === true;
    if (argument.wildcard || (followsNamed && name === undefined && argument.value === undefined)) return;
    if (name === undefined && followsNamed) fail('syntax', `a named ${noun} must be followed by named ones`, at);
    if (name === undefined && position >= names.length)
      fail(`unknown-${noun}`, `${owner} has only ${names.length} ${noun}(s)`, at);
    const index = name === undefined ? position : indices ? (indices.get(name.name) ?? -1) : names.indexOf(name.name);
    if (name !== undefined && index < 0)
      fail(`unknown-${noun}`, `${owner} has no ${noun} '${name.name}'${didYouMean(name.name, names)}`, name.at);
    if (matched[index] !== undefined) fail('duplicate-argument', `the ${noun} '${names[index]}' is given twice`, at);
    matched[index] = argument;
  });
  return matched;
}

export function argumentsOf({ name, args, at }: SystemCall, least: number, most = least): Expression[] {
  if (args.length < least || args.length > most)
    fail(
      'bad-call',
      `${name} takes ${least === most ? least : `${least} to ${most}`} argument(s), not ${args.length}`,
      at,
    );
  return args.map(
    (argument) =>
      (argument.name ? undefined : argument.value) ?? fail('bad-call', `${name} needs a plain value here`, argument.at),
  );
}
