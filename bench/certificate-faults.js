// Plants each fault in the provers, and has them certify false pairs. A checker without the fault must verify none.
//   node bench/certificate-faults.js [PATTERN]     only in the files that match
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { deserialize, serialize } from 'node:v8';
import { loadBundle } from './bundle.js';
import { FAULTS } from './planted-faults.js';

const ENTRY = 'test/verify/faulty-provers.ts';
const PAIRS = { words: 24, multipliers: 4, netlists: 2, mapped: 2 };
const SECONDS = 2;
/** A fault may make a prover loop. */
const MOST_SECONDS = 180;

/** In a process of its own. A prover that throws gives no verdict. */
async function attemptAll() {
  const { fault, pairs } = deserialize(readFileSync(0));
  const [file, text, replacement] = fault;
  const plant = (name, source) => (name === file ? source.replace(text, () => replacement) : source);
  const { attempt } = await loadBundle(ENTRY, plant);
  for (const pair of pairs) console.log(JSON.stringify(await attempt(pair, SECONDS).catch(() => ({ lines: [] }))));
}

async function plantAll(chosen) {
  const { falsePairs, verdictFor } = await loadBundle(ENTRY);
  const pairs = Object.entries(PAIRS).flatMap(([family, count]) => falsePairs(family, count));
  const results = FAULTS.filter(([file]) => file.startsWith('prove/') && chosen.test(file)).map((fault) => {
    const options = { input: serialize({ fault, pairs }), timeout: 1000 * MOST_SECONDS, maxBuffer: 2 ** 30 };
    const { stdout } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), '--attempt'], options);
    const attempts = String(stdout)
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
    const fooled = attempts.filter(({ isFooled }) => isFooled).length;
    const verified = attempts.filter(({ lines }, i) => verdictFor(pairs[i], lines) === 'verified').length;
    console.log(`${fault[0]}: ${attempts.length} pairs, ${fooled} false verdicts, ${verified} verified`);
    return { fooled, verified };
  });
  const [fooled, verified] = ['fooled', 'verified'].map((key) => results.reduce((sum, each) => sum + each[key], 0));
  const fooling = results.filter((each) => each.fooled > 0).length;
  console.log(
    `${fooling} of ${results.length} faults gave ${fooled} false verdicts. ${verified} false pairs were verified.`,
  );
  process.exitCode = verified === 0 ? 0 : 1;
}

await (process.argv[2] === '--attempt' ? attemptAll() : plantAll(new RegExp(process.argv[2] ?? '')));
process.stdout.write('', () => process.exit());
