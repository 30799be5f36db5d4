// `npm start`: the main job on the shipped examples. With arguments, it is the command line.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { build } from './build.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const DEMOS = [
  { title: 'A proof: a² − b² against (a − b)(a + b)', args: ['check', 'examples/difference-of-squares.sv'], status: 0 },
  { title: 'A bug: a wire that is too narrow', args: ['check', 'examples/worked-example-narrow-bug.sv'], status: 1 },
  { title: 'An identity that holds mod 8 only', args: ['prove', 'proofs/mod-8.eq'], status: 0 },
];

function polyeq(args, cwd) {
  return spawnSync(process.execPath, [`${root}dist/cli.js`, ...args], { cwd, stdio: 'inherit' }).status ?? 1;
}

await build();
if (process.argv.length > 2) process.exit(polyeq(process.argv.slice(2), process.env.INIT_CWD));
for (const { title, args, status } of DEMOS) {
  console.log(`\n# ${title}\n$ polyeq ${args.join(' ')}`);
  const actual = polyeq(args, root);
  if (actual === status) continue;
  console.error(`That should have exited with ${status}, not ${actual}.`);
  process.exitCode = 1;
}
console.log('\nNext: npx polyeq check YOUR_SPEC.sv YOUR_IMPL.sv, or npx polyeq --help');
