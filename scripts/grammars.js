import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { grammar } from 'ohm-js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Compiles each grammars/NAME.ohm to src/read/NAME/grammar.generated.ts, which exports `loadGrammar(): Grammar`. */
export function compileGrammars() {
  for (const file of readdirSync(join(root, 'grammars')).filter((name) => name.endsWith('.ohm'))) {
    const recipe = grammar(readFileSync(join(root, 'grammars', file), 'utf8')).toRecipe();
    writeIfChanged(
      join(root, 'src/read', basename(file, '.ohm'), 'grammar.generated.ts'),
      moduleOf(file, withoutSource(recipe)),
    );
  }
}

/** The grammar's own text serves only Ohm's messages about the grammar, and takes time to load. */
function withoutSource(recipe) {
  const isSource = (key, value) =>
    (key === 'source' && typeof value === 'string') || (key === 'sourceInterval' && Array.isArray(value));
  return JSON.stringify(JSON.parse(recipe), (key, value) => (isSource(key, value) ? undefined : value));
}

function moduleOf(file, recipe) {
  return `// Generated from grammars/${file} by scripts/grammars.js.
import { makeRecipe, type Grammar } from 'ohm-js';

// Ohm exports this function but does not declare it.
declare module 'ohm-js' {
  function makeRecipe(recipe: unknown): Grammar;
}

/** A grammar over tokens passes \`spell\`, which gives the text that stands for each terminal in its input. */
export function loadGrammar(spell = (terminal: string): string => terminal): Grammar {
  const respell = (part: unknown): void => {
    if (typeof part !== 'object' || part === null) return;
    if (Array.isArray(part) && part[0] === 'terminal') part[2] = spell(part[2]);
    else Object.values(part).forEach(respell);
  };
  const recipe: unknown = JSON.parse(${JSON.stringify(recipe)});
  respell(recipe);
  return makeRecipe(recipe);
}
`;
}

function writeIfChanged(path, text) {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) compileGrammars();
