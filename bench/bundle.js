import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compileGrammars } from '../scripts/grammars.js';

/** A TypeScript module of this project and all that it imports, as one module, with its text and address. */
export async function loadBundle(entry) {
  compileGrammars();
  const absWorkingDir = fileURLToPath(new URL('..', import.meta.url));
  const { outputFiles: [{ text }] } = await build({
    absWorkingDir, entryPoints: [entry], bundle: true, format: 'esm', platform: 'node', packages: 'external', write: false,
  });
  const url = new URL(`../node_modules/.cache/bundle-${process.pid}.mjs`, import.meta.url);
  mkdirSync(new URL('.', url), { recursive: true });
  writeFileSync(url, text);
  const module = await import(url);
  rmSync(url);
  return { ...module, text, url: url.href };
}
