// Changes one gate at a time in multipliers of several architectures, and counts the verdicts. Build first.
// A counterexample is confirmed on the generator's own graph. A mutant that is called equivalent is put to the test
// by comparing it with the unchanged netlist in ABC, where that is installed.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check } from '../dist/index.js';
import { multiplier, mutate } from '../test/support/multipliers.js';

const [count = 500, n = 32] = process.argv.slice(2).map(Number);
const TIMEOUT = 20;
const ARCHITECTURES = [
  { tree: 'array', adder: 'carry-skip' },
  { tree: 'wallace', adder: 'kogge-stone' },
  { products: 'booth4', adder: 'brent-kung', signedA: true },
  { products: 'booth8', adder: 'carry-select' },
  { tree: 'compressor', adder: 'ling' },
];

let seed = 1;
const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
const folder = mkdtempSync(join(tmpdir(), 'polyeq-mutants-'));

function isConfirmed({ graph, outputs }, { inputs, spec }) {
  return graph.evaluate(outputs, BigInt(inputs.a) | (BigInt(inputs.b) << BigInt(n))) !== BigInt(spec.y);
}

function secondOpinion(original, mutant) {
  const files = [original, mutant].map((bytes, i) => (writeFileSync(join(folder, `${i}.aig`), bytes), `${i}.aig`));
  const { stdout } = spawnSync('berkeley-abc', ['-c', `cec -n ${files.join(' ')}`], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 1000 * TIMEOUT,
  });
  return /NOT EQUIVALENT/.test(stdout)
    ? 'ABC DISAGREES'
    : /are equivalent/.test(stdout)
      ? 'ABC agrees'
      : 'no second opinion';
}

const tally = {};
for (const settings of ARCHITECTURES) {
  const netlist = multiplier({ n, ...settings });
  const original = netlist.graph.toAiger(netlist.outputs);
  for (let i = 0; i < count / ARCHITECTURES.length; i++) {
    const undo = mutate(netlist, below);
    const text = netlist.graph.toAiger(netlist.outputs);
    const result = await check({
      spec: { text: netlist.spec },
      impl: { name: 'mutant.aig', text },
      byPosition: true,
      timeout: TIMEOUT,
    });
    let outcome = result.verdict;
    if (outcome === 'different')
      outcome = isConfirmed(netlist, result.counterexample)
        ? `different, by ${result.outputs[0].method}`
        : 'A FALSE COUNTEREXAMPLE';
    if (outcome === 'equivalent') outcome += `, ${secondOpinion(original, text)}`;
    if (!outcome.startsWith('different')) console.error(JSON.stringify(settings), i, outcome);
    tally[outcome] = (tally[outcome] ?? 0) + 1;
    undo();
  }
}
rmSync(folder, { recursive: true });
console.table(tally);
