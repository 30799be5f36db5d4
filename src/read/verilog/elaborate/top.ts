// Finds the top module from the tokens alone, so that no unused module has to parse.
import { InputError } from '../../../base/diagnostic.js';
import { didYouMean } from '../../../base/suggest.js';
import { fail } from '../source-error.js';
import type { Library } from '../syntax/library.js';
import type { Unit } from '../syntax/units.js';
import { kindSet, NAME } from '../syntax/vocabulary.js';

const BEFORE_OTHER_NAMES = kindSet('. :: module macromodule');

export function findTop(library: Library, name: string | undefined): Unit {
  const { path, units } = library.main;
  const modules = units.filter((unit) => unit.keyword === 'module');
  const refuse = (code: string, message: string): never => {
    throw new InputError({ code, message, file: path });
  };
  if (name !== undefined) {
    const unit = library.find(name);
    const known = modules.length > 0 ? `; it has ${listed(modules)}` : '';
    return unit?.keyword === 'module'
      ? unit
      : refuse('unknown-top', `${path} has no module '${name}'${didYouMean(name, library.names()) || known}`);
  }
  const designs = modules.filter((unit) => hasPorts(library, unit));
  const used = new Set(designs.flatMap((unit) => instantiatedBy(library, unit)));
  const unused = designs.filter((unit) => !used.has(unit.name) && !unit.isMarked);
  const tops = [...new Map(unused.map((unit) => [unit.name, unit])).values()];
  if (tops.length > 1)
    fail(
      'ambiguous-top',
      `several modules could be the top: ${listed(tops)}; choose one with --spec-top, --impl-top or --top`,
      tops[1].nameAt,
    );
  if (tops.length === 1) return library.find(tops[0].name)!;
  return refuse(
    'no-top',
    designs.length > 0 ? `every module of ${path} is instantiated by another` : `${path} has no module with ports`,
  );
}

function listed(units: Unit[]): string {
  return (
    units
      .slice(0, 20)
      .map((unit) => unit.name)
      .join(', ') + (units.length > 20 ? ', …' : '')
  );
}

function hasPorts({ tokens: { texts } }: Library, { nameAt, to }: Unit): boolean {
  let i = nameAt + 1;
  while (texts[i] === 'import') i = texts.indexOf(';', i) + 1 || to;
  if (texts[i] === '#' && texts[i + 1] === '(') {
    i += 2;
    for (let depth = 1; depth > 0 && i < to; i++) depth += Number(texts[i] === '(') - Number(texts[i] === ')');
  }
  return texts[i] !== ';' && !(texts[i] === '(' && texts[i + 1] === ')');
}

/** The names in front of `#`, or in front of a name and its connections or range. */
function instantiatedBy({ tokens: { kinds, texts } }: Library, { name, nameAt, to }: Unit): string[] {
  const names = new Set<string>();
  for (let i = nameAt + 1; i < to; i++) {
    if (kinds[i] !== NAME || BEFORE_OTHER_NAMES.has(kinds[i - 1])) continue;
    if (texts[i + 1] === '#' || (kinds[i + 1] === NAME && (texts[i + 2] === '(' || texts[i + 2] === '[')))
      names.add(texts[i]);
  }
  names.delete(name);
  return [...names];
}
