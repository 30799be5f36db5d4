// Finds the top module from the tokens alone, so that no unused module has to parse.
import { InputError, type Diagnostic } from '../../../../base/diagnostic.js';
import { lazily } from '../../../../base/lazily.js';
import { didYouMean } from '../../../../base/suggest.js';
import { isLiberty } from '../../../formats.js';
import type { Library } from '../../syntax/library.js';
import type { Unit } from '../../syntax/units.js';
import { kindSet, NAME } from '../../syntax/vocabulary.js';

const BEFORE_OTHER_NAMES = kindSet('. :: module macromodule');

/** Several modules could be the top. */
export class AmbiguousTop extends InputError {
  constructor(
    diagnostic: Diagnostic,
    /** Each with a test of whether a word stands in its text. */
    readonly candidates: { name: string; mentions(word: string): boolean }[],
  ) {
    super(diagnostic);
  }
}

/** `files` are the design's own, as the user named them. */
export function findTop(library: Library, files: readonly string[], name: string | undefined): Unit {
  const path = files.length === 1 ? files[0] : `the design of ${files.length} files`;
  const units = library.own.flatMap((file) => file.units);
  const modules = units.filter((unit) => unit.keyword === 'module');
  const refuse = (code: string, message: string): never => {
    throw new InputError({ code, message, file: files[0] });
  };
  if (name !== undefined) {
    const unit = library.find(name);
    const known = modules.length > 0 ? `; it has ${listed(modules)}` : '';
    return unit?.keyword === 'module'
      ? unit
      : refuse('unknown-top', `${path} has no module '${name}'${didYouMean(name, library.names()) || known}`);
  }
  // The first model of a BLIF file is its top.
  if (library.own.length === 1 && modules[0]?.translation !== undefined) return library.find(modules[0].name)!;
  const designs = modules.filter((unit) => hasPorts(library, unit));
  const used = new Set(designs.flatMap((unit) => instantiatedBy(library, unit)));
  const unused = designs.filter((unit) => !used.has(unit.name) && !unit.isMarked);
  const tops = [...new Map(unused.map((unit) => [unit.name, unit])).values()];
  if (tops.length > 1) throw ambiguous(library, tops);
  if (tops.length === 1) return library.find(tops[0].name)!;
  if (isLiberty(path))
    refuse('no-top', `${path} is a library of cells; give it with --lib, or name one of its cells as the top`);
  return refuse(
    'no-top',
    designs.length > 0 ? `every module of ${path} is instantiated by another` : `${path} has no module with ports`,
  );
}

function ambiguous({ tokens }: Library, tops: Unit[]): AmbiguousTop {
  const message = `several modules could be the top: ${listed(tops)}; choose one with --top`;
  const candidates = tops.map(({ name, from, to }) => {
    const words = lazily(() => new Set(tokens.texts.slice(from, to).map((text) => text.replace(/[[.].*/, ''))));
    return { name, mentions: (word: string) => words().has(word) };
  });
  return new AmbiguousTop(tokens.diagnostic({ code: 'ambiguous-top', message, at: tops[1].nameAt }), candidates);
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
