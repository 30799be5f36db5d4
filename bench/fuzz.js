// The long run of the fuzzer of design pairs. It goes on from where the state file left off.
//   node bench/fuzz.js STATE.json words=1000000 multipliers=5000
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { loadBundle } from './bundle.js';
import { RULES, withCounters } from './rules.js';

const SLICES = 200;
const SECONDS_A_STAGE = 1;
const SHRUNK_A_SLICE = 3;

const [file, ...requests] = process.argv.slice(2);
const { fuzz, FAMILIES } = await loadBundle('test/fuzz/campaign.ts', withCounters);
const targets = requests
  .map((request) => request.split('='))
  .map(([family, count]) => ({ family, count: Number(count) }));
if (targets.length === 0 || !targets.every(({ family, count }) => family in FAMILIES && count > 0)) {
  console.error(
    `usage: node bench/fuzz.js STATE.json FAMILY=PAIRS...\nThe families are ${Object.keys(FAMILIES).join(', ')}.`,
  );
  process.exit(2);
}

/** The rules that have fired since the last check ended. */
const fired = new Set();
globalThis.fired = (rule) => fired.add(rule);

/** Counts a rule once for each pair on which it fired in a check that reached a verdict. */
function ruleCounter(counts) {
  const lastSeeds = new Map();
  return (seed, outcome) => {
    for (const rule of /^(equivalent|different)/.test(outcome) ? fired : []) {
      if (lastSeeds.get(rule) !== seed) counts[RULES[rule][0]] = (counts[RULES[rule][0]] ?? 0) + 1;
      lastSeeds.set(rule, seed);
    }
    fired.clear();
  };
}

const state = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
for (let slice = 1; slice <= SLICES; slice++) {
  for (const { family, count } of targets) {
    const own = (state[family] ??= { pairs: 0, processorSeconds: 0, tally: {}, rules: {}, failures: [] });
    const pairs = Math.ceil((count * slice) / SLICES) - own.pairs;
    if (pairs <= 0) continue;
    const before = process.cpuUsage();
    const { tally, failures } = await fuzz(family, own.pairs, pairs, SECONDS_A_STAGE, {
      mostShrunk: SHRUNK_A_SLICE,
      onOutcome: ruleCounter(own.rules),
    });
    const { user, system } = process.cpuUsage(before);
    own.pairs += pairs;
    own.processorSeconds += (user + system) / 1e6;
    for (const [key, times] of Object.entries(tally)) own.tally[key] = (own.tally[key] ?? 0) + times;
    own.failures.push(...failures);
    for (const { seed, check, error, pair } of failures)
      console.log(`${family} ${seed}, ${check}: ${error}\n  ${pair}`);
    writeFileSync(file, JSON.stringify(state, undefined, 1));
  }
}

for (const [family, { pairs, processorSeconds, tally, failures }] of Object.entries(state)) {
  console.log(`${family}: ${pairs} pairs, ${failures.length} failures, ${Math.round(processorSeconds)} s`);
  for (const key of Object.keys(tally).sort()) console.log(`  ${String(tally[key]).padStart(8)}  ${key}`);
}
console.log('Pairs that each rule helped to decide:');
for (const [name] of RULES)
  console.log(
    `  ${String(Object.values(state).reduce((sum, { rules }) => sum + (rules[name] ?? 0), 0)).padStart(8)}  ${name}`,
  );
process.exit(Object.values(state).some(({ failures }) => failures.length > 0) ? 1 : 0);
