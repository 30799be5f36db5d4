// Classes as scopes of static functions, types and constants (IEEE 1800 §8.23, §8.25, §13.8).
import { matchArguments } from '../bind/arguments.js';
import { scopeNamed } from '../bind/expression/name.js';
import { Scope, type Meaning } from '../bind/scope.js';
import { SourceError, unsupported } from '../source-error.js';
import type { Argument, Class, Name } from '../syntax/ast.js';
import { declareItems } from './declare.js';

/** A class that specialises itself without end fills the memory, which this stands for. */
const CLASS_OBJECTS = 64;

export function declareClass(outer: Scope, { name, aliased }: Class): void {
  outer.context.classes.add(name.name);
  const specialise = (overrides: Argument[] | undefined, site: Scope): Scope =>
    aliased === undefined ? membersOf(outer, name, overrides ?? [], site) : scopeNamed(outer, aliased);
  outer.declare(name, { kind: 'class', specialise });
}

function membersOf(outer: Scope, name: Name, written: Argument[], site: Scope): Scope {
  const { context } = outer;
  const { parameters, items } = bodyOf(outer, name);
  context.allocate(CLASS_OBJECTS, name.at);
  const settable = parameters
    .filter(({ keyword }) => keyword === 'parameter')
    .flatMap(({ declarators }) => declarators.map((declarator) => declarator.name.name));
  const values = matchArguments(written, settable, `'${name.name}'`, 'parameter');
  const overrideOf = (parameter: Name) => {
    const value = values[settable.indexOf(parameter.name)]?.value;
    return value && { value, scope: site };
  };
  // Inside a class, its name without parameters means this very specialisation.
  const around = outer.child(undefined);
  const members = new Scope(context, outer.qualify(name.name), around);
  const itself: Meaning = {
    kind: 'class',
    specialise: (overrides, user) => (overrides ? membersOf(outer, name, overrides, user) : members),
  };
  around.declare(name, itself);
  declareItems(members, [...parameters, ...items], { isAutomatic: true, overrideOf });
  return members;
}

function bodyOf({ context: { library } }: Scope, { name, at }: Name): ReturnType<typeof library.classBody> {
  try {
    return library.classBody(at);
  } catch (error) {
    if (!(error instanceof SourceError) || error.problem.code !== 'syntax') throw error;
    const { message, at: place } = error.problem;
    return unsupported(
      `this part of the class '${name}', which may hold only static functions, types and parameters (${message}),`,
      place,
    );
  }
}
