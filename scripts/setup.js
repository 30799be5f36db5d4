// Installs the dependencies if they are not there, so that `npm start` and `npm test` need nothing before them.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

if (
  !Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
    existsSync(new URL(`node_modules/${name}/package.json`, root)),
  )
) {
  // An outer npm hands down its own settings, and its stdout may be read by a program.
  const settings = '--include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global';
  execSync(`npm ci ${settings}`, { cwd: root, stdio: ['ignore', process.stderr, process.stderr] });
}
