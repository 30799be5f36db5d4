// Builds dist/. With --types it also writes the declarations, which only a package needs.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build as bundle } from 'esbuild';
import { trainedBytecode, wholeBytecode } from './bytecode.js';
import { compileGrammars } from './grammars.js';

const root = fileURLToPath(new URL('..', import.meta.url));

const manifest = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

/** Small packages, and those that every check needs. The others are loaded from node_modules when they are asked for. */
const INLINED = ['commander', 'fast-xml-builder', 'fastest-levenshtein', 'ohm-js', 'picocolors'];
/** These start for every check, so they run from bytecode. */
const LAUNCHED = { cli: 'src/cli/main.ts', worker: 'src/task/isolation/worker-main.ts' };
/** A proof by the algebra, a bug and a proof by the gates. */
const USUAL_CHECKS = [
  { spec: `${root}examples/worked-example.sv` },
  { spec: `${root}examples/worked-example-narrow-bug.sv` },
  { spec: `${root}examples/booth-tree-brent-kung.sv`, params: { W: 16 } },
];
const PLAIN = { index: 'src/api/index.ts', process: 'src/task/isolation/process-main.ts' };

/** CommonJS starts sooner than modules do, and esbuild runs a part that is imported late only when it is asked for. */
const COMMON = {
  absWorkingDir: root,
  outdir: 'dist',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
  minifyWhitespace: true,
  lineLimit: 200,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': '__filename' },
};

export async function build() {
  compileGrammars();
  rmSync(`${root}dist`, { recursive: true, force: true });
  await Promise.all([
    bundle({ ...COMMON, entryPoints: PLAIN }),
    bundle({
      ...COMMON,
      entryPoints: LAUNCHED,
      entryNames: '[name].bundle',
      banner: { js: '(function (require, __filename) {' },
      footer: { js: '})' },
    }),
  ]);
  for (const name of Object.keys(LAUNCHED)) {
    const filename = `${root}dist/${name}.bundle.js`;
    const source = asAscii(readFileSync(filename, 'utf8'));
    writeFileSync(filename, source);
    copyFileSync(`${root}scripts/launcher.cjs`, `${root}dist/${name}.js`);
    const bytecode =
      name === 'worker' ? await trainedBytecode(source, filename, USUAL_CHECKS) : wholeBytecode(source, filename);
    writeFileSync(`${root}dist/${name}.bytecode`, bytecode);
  }
  cpSync(`${root}examples/references`, `${root}dist/references`, { recursive: true });
  chmodSync(`${root}dist/cli.js`, 0o755);
  const { version, description, imports } = manifest;
  const inDist = Object.fromEntries(
    Object.entries(imports).map(([name, path]) => [name, path.replace('./dist/', './')]),
  );
  writeFileSync(
    `${root}dist/package.json`,
    JSON.stringify({ version, description, type: 'commonjs', imports: inDist }),
  );
}

/** esbuild leaves other characters in regular expressions and tagged templates, and one of them makes the file slow to read. */
function asAscii(source) {
  return source.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await build();
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  if (process.argv.includes('--types'))
    execFileSync(process.execPath, [tsc, '--declaration', '--emitDeclarationOnly', '--noCheck'], {
      cwd: root,
      stdio: 'inherit',
    });
}
