// Installs the dependencies if they are not there, so that `npm start` and `npm test` need nothing before them.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

if (!Object.keys({ ...dependencies, ...devDependencies }).every((name) => existsSync(new URL(`node_modules/${name}/package.json`, root)))) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: root, stdio: 'inherit' });
}
