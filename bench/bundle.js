import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compileGrammars } from '../scripts/grammars.js';

/** A TypeScript module of this project and all that it imports, as one module. `edit` may change each file under src. */
export async function loadBundle(entry, edit = (_file, source) => source) {
  compileGrammars();
  const absWorkingDir = fileURLToPath(new URL('..', import.meta.url));
  const load = ({ path }) => ({
    loader: 'ts',
    contents: edit(relative(join(absWorkingDir, 'src'), path).replaceAll(sep, '/'), readFileSync(path, 'utf8')),
  });
  const {
    outputFiles: [{ text }],
  } = await build({
    absWorkingDir,
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    write: false,
    plugins: [{ name: 'edit', setup: ({ onLoad }) => onLoad({ filter: /\.ts$/ }, load) }],
  });
  const url = new URL(`../node_modules/.cache/bundle-${randomUUID()}.mjs`, import.meta.url);
  mkdirSync(new URL('.', url), { recursive: true });
  writeFileSync(url, text);
  const module = await import(url);
  rmSync(url);
  return module;
}
