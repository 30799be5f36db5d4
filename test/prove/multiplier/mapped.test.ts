// Multipliers whose adders are hidden in tables or counters. Each is proved, and with a fault it never is.
import { expect, test } from 'vitest';
import { Budget, withinLimits } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { combinationalPlan } from '../../../src/claim/miter/combinational.js';
import { claimsOf } from '../../../src/claim/miter/obligation.js';
import { EFFORTS } from '../../../src/prove/multiplier/effort.js';
import { BitLevelMiter } from '../../../src/prove/multiplier/equivalence.js';
import { compress, plainProducts, ripple } from '../../fuzz/circuits.js';
import { Subject } from '../../fuzz/subject.js';
import { bitsOf, cat, input, mul, TRUE } from '../../fuzz/term.js';
import { COUNTERS, counterTree } from '../../support/counters.js';
import { readMiter } from '../../support/in-process.js';
import { mapToTables } from '../../support/look-up-tables.js';
import { multiplier } from '../../support/multipliers.js';

/** Without SAT on the whole of a product that was not matched. */
const EFFORT = { ...EFFORTS[0], unmatchedGates: 0 };

async function gatesOf(options) {
  const miter = await readMiter(options);
  const claims = combinationalPlan(miter).outputs.flatMap((output) => claimsOf(miter.graph, output));
  return { claims, gates: new BitLevelMiter(miter.graph, claims, EFFORT, new Budget()) };
}

async function isProved(options): Promise<boolean> {
  const { claims, gates } = await gatesOf(options);
  return claims.every((claim) => gates.decide(claim, new Budget()).outcome === 'proved');
}

const against = (spec, { graph, outputs }) => ({
  spec: { text: spec },
  impl: { name: 'netlist.aig', text: graph.toAiger(outputs) },
  byPosition: true,
});

test.each([
  [4, { adder: 'brent-kung' }],
  [6, { products: 'booth4', tree: 'compressor', adder: 'carry-select' }],
])('in tables of %i inputs: %j', async (size, settings) => {
  const netlist = multiplier({ n: 12, ...settings });
  expect(await isProved(against(netlist.spec, mapToTables(netlist, size)))).toBe(true);

  // An output is wrong on one input in 2^24, which no pattern has.
  const { graph, outputs } = netlist;
  const random = new Random(size);
  const trigger = graph.word(0, 24).reduce((all, bit) => graph.and(all, bit ^ random.below(2)), 1);
  const faulty = { graph, outputs: outputs.with(15, graph.xor(outputs[15], trigger)) };
  expect(await isProved(against(netlist.spec, mapToTables(faulty, size)))).toBe(false);
});

test.each([
  ...Object.keys(COUNTERS).map((style, i) => ({ style, size: 6 + (i % 2), n: 10 })),
  { style: 'sorter', size: 15, n: 16 },
])('a tree of counters: %j', async (settings) => {
  expect(await isProved({ spec: { text: counterTree(settings) } })).toBe(true);
  expect(await isProved({ spec: { text: counterTree({ ...settings, bug: settings.size }) } })).toBe(false);
});

test.each([
  [0, 'proved'],
  [1, 'open'],
])('a product of three whose first is never added up, without %i of its partial products: %s', (missing, outcome) => {
  const [a, b, c] = [...'abc'].map((name) => input(name, 12));
  const rows = compress(plainProducts(bitsOf(a), bitsOf(b), 12, false), 'tree');
  const [first, second] = rows.map((row) => plainProducts(row, bitsOf(c), 12, false));
  const columns = first.map((column, i) => [...column, ...second[i]].slice(i === 11 ? missing : 0));
  const right = cat(...ripple(...compress(columns, 'tree')));
  const { graph, claim } = new Subject({ left: mul(mul(a, b), c), right, assume: TRUE });
  expect(new BitLevelMiter(graph, [claim], EFFORT, new Budget()).decide(claim, new Budget()).outcome).toBe(outcome);
});

test('a proof that runs out of time goes on in the next turn', async () => {
  const netlist = multiplier({ n: 10, adder: 'sklansky', signedA: true });
  const { claims, gates } = await gatesOf(against(netlist.spec, mapToTables(netlist, 6)));
  /** The clock is read so many times. */
  const turn = (readings: number) => new Budget().until(() => readings-- <= 0);
  let all = 0;
  const fresh = await gatesOf(against(netlist.spec, mapToTables(netlist, 6)));
  fresh.gates.decide(
    fresh.claims[0],
    new Budget().until(() => ++all < 0),
  );

  const outcomes = [];
  while (outcomes.length < 10 && outcomes.at(-1) !== 'proved') {
    const result = withinLimits(() => gates.decide(claims[0], turn(0.7 * all)));
    outcomes.push(result instanceof Error ? result.limit : result.outcome);
  }
  expect(outcomes[0]).toBe('time');
  expect(outcomes.at(-1)).toBe('proved');
});
