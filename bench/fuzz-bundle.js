import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compileGrammars } from '../scripts/grammars.js';

/** The fuzzer and the provers as one module, which runs far faster than under the test runner. */
export async function loadFuzzer() {
  compileGrammars();
  const absWorkingDir = fileURLToPath(new URL('..', import.meta.url));
  const { outputFiles: [{ text }] } = await build({
    absWorkingDir, entryPoints: ['test/fuzz/campaign.ts'], bundle: true, format: 'esm', platform: 'node', packages: 'external', write: false,
  });
  const url = new URL(`../node_modules/.cache/fuzzer-${process.pid}.mjs`, import.meta.url);
  mkdirSync(new URL('.', url), { recursive: true });
  writeFileSync(url, text);
  const fuzzer = await import(url);
  rmSync(url);
  return { ...fuzzer, text, url: url.href };
}
