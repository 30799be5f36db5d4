// Compares `polyeq solve` with z3 and cvc5, which must be on the path, on random scripts. They also check each model.
//   node bench/smt-fuzz.js [SCRIPTS] [FIRST SEED]
import { spawnSync } from 'node:child_process';
import { loadBundle } from './bundle.js';

const [count = 20_000, firstSeed = 1] = process.argv.slice(2).map(Number);
const BATCH = 200;
const PEERS = { z3: ['-smt2', '-in'], cvc5: ['--incremental', '--lang', 'smt2'] };
const END = 'end of a script';

const { solvedScript } = await loadBundle('test/task/solve/run.ts');
const tally = { sat: 0, unsat: 0, unknown: 0, disagreements: 0 };

function answersOf(peer, batch) {
  const input = batch.map(({ script }) => `(set-logic QF_UFBV)\n${script}\n(echo "${END}")\n(reset)\n`).join('');
  const { stdout, error } = spawnSync(peer, PEERS[peer], { input, encoding: 'utf8', maxBuffer: Infinity });
  if (error !== undefined) throw error;
  return stdout.split(new RegExp(`"?${END}"?`)).map((part) => part.trim());
}

for (let done = 0; done < count; done += BATCH) {
  const batch = [];
  for (let seed = firstSeed + done; batch.length < Math.min(BATCH, count - done); seed++) {
    batch.push({ seed, ...(await solvedScript(seed)) });
  }
  // Each "sat" stands twice: for the check, and for its model.
  for (const answer of batch.flatMap(({ answers }) => answers)) tally[answer] += answer === 'sat' ? 0.5 : 1;
  for (const peer of Object.keys(PEERS)) {
    const theirs = answersOf(peer, batch);
    for (const { seed, answers } of batch.filter((each, i) => each.answers.join('\n') !== theirs[i])) {
      tally.disagreements++;
      console.log(`seed ${seed}: polyeq says ${answers}, ${peer} ${theirs[seed - batch[0].seed]}`);
    }
  }
}
console.log(`${count} scripts:`, tally);
process.exit(tally.disagreements === 0 ? 0 : 1);
