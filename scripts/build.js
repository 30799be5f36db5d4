// Builds dist/. With --types it also writes the declarations, which only a package needs.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build as bundle } from 'esbuild';
import { compileGrammars } from './grammars.js';

const root = fileURLToPath(new URL('..', import.meta.url));

export async function build() {
  compileGrammars();
  rmSync(`${root}dist`, { recursive: true, force: true });
  await bundle({
    absWorkingDir: root,
    entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts', worker: 'src/isolation/worker-main.ts', process: 'src/isolation/process-main.ts' },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['z3-solver'],
    banner: { js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);" },
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await build();
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  if (process.argv.includes('--types')) execFileSync(process.execPath, [tsc, '--declaration', '--emitDeclarationOnly', '--noCheck'], { cwd: root, stdio: 'inherit' });
}
