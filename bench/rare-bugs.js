// Plants rare bugs and counts how many are found in 10 s. Build first.
//   node bench/rare-bugs.js [COUNT] [FIRST_SEED]
import { check } from '../dist/index.js';
import { plantRareBug } from '../test/support/rare-bugs.js';
import { loadBundle } from './bundle.js';

const { Random } = await loadBundle('src/base/math/random.ts');
const [count = 200, first = 1] = process.argv.slice(2).map(Number);
const LEVELS = ['word', 'bit', 'netlist'];
const TRIGGERS = ['inputs', 'inner'];
const WIDTHS = [24, 32, 48, 64];

const tally = new Map();
for (let seed = first; seed < first + count; seed++) {
  const random = new Random(seed);
  const [level, trigger, width] = [LEVELS[seed % 3], TRIGGERS[seed % 2], random.pick(WIDTHS)];
  const { verdict, seconds, error } = await check({
    ...plantRareBug(level, trigger, width, random).options,
    timeout: 10,
  });
  if (verdict !== 'different')
    console.log(`seed ${seed}, ${level}, ${trigger}, ${width} bits: ${error?.message ?? verdict} after ${seconds} s`);
  if (verdict === 'equivalent' || verdict === 'error') process.exitCode = 1;
  const [found, all] = tally.get(`${level}, ${trigger}`) ?? [0, 0];
  tally.set(`${level}, ${trigger}`, [found + Number(verdict === 'different'), all + 1]);
}
for (const [kind, [found, all]] of [...tally].sort()) console.log(`${kind}: ${found} of ${all}`);
console.log(`${[...tally.values()].reduce((sum, [found]) => sum + found, 0)} of ${count} were found.`);
