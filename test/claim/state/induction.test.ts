// The check of an invariant trusts nothing that found it, so here it is given false ones that would prove the outputs equal.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Prover } from '../../../src/claim/miter/prover.js';
import { checkInvariant } from '../../../src/claim/state/invariant/check.js';
import type { Invariant } from '../../../src/claim/state/invariant/invariant.js';
import { productOf } from '../../../src/claim/state/product/product.js';
import type { Question } from '../../../src/claim/state/product/question.js';
import { Circuit, machinesOf } from '../../../src/claim/state/registers/circuit.js';
import { holdOf } from '../../../src/claim/state/registers/hold.js';
import { hintsOf } from '../../../src/claim/state/start/hints.js';
import { findResets } from '../../../src/claim/state/start/reset.js';
import { transitionOf, type Cell } from '../../../src/claim/system/system.js';
import type { Graph } from '../../../src/graph/graph.js';
import { pairText, readMiter } from '../../support/in-process.js';

type Guess = (graph: Graph, spec: Cell, impl: Cell) => Invariant;

function counter({ start = '0', next = 'r + 2', output = 'r' } = {}): string {
  return `reg [3:0] r = ${start}; always @(posedge clk) if (en) r <= ${next}; assign y = ${output};`;
}

async function isProved(impl: string, guess: Guess): Promise<boolean> {
  const miter = await readMiter({ spec: { text: pairText('input clk, en, output [3:0] y', counter(), impl) } });
  const budget = new Budget();
  const circuit = new Circuit(miter, machinesOf(miter, budget));
  const question: Question = {
    circuit,
    resets: findResets(circuit, budget),
    hints: hintsOf(circuit, new Map(), 0),
    latency: 0,
    isResetGiven: false,
    resetCycles: 1,
    afterFill: false,
    exempt: new Map(),
    hazards: [],
  };
  const product = productOf(question, 'power-up');
  const invariant = guess(miter.graph, product.cells[0], product.cells[1]);
  const prover = new Prover(miter, { skip: [], threads: 1 });
  const { outcomes } = await checkInvariant(transitionOf(product), invariant, prover, budget);
  return outcomes.every(({ verdict }) => verdict === 'equivalent');
}

const equal: Guess = (_, spec, impl) => ({ definitions: new Map([[spec, { signal: impl.state }]]), facts: [] });

const equalByCases: Guess = (graph, spec, impl) => ({
  definitions: new Map([[spec, { signal: impl.state, stretches: holdOf(graph, spec).stretches() }]]),
  facts: [],
});

const equalOrX: Guess = (graph, spec, impl) => ({
  definitions: new Map([[impl, { signal: { value: spec.state.value, unknown: graph.ones(4) } }]]),
  facts: [],
});

function equalWithZeroIn(bit: number): Guess {
  return (graph, spec, impl) => ({ ...equal(graph, spec, impl), facts: [graph.not(graph.bit(impl.state.value, bit))] });
}

test.each<[string, string, Guess]>([
  ['an equality', counter({ next: 'r - 14' }), equal],
  ['an equality by cases', counter({ next: 'r - 14' }), equalByCases],
  ['a fact', counter({ output: 'r & 14' }), equalWithZeroIn(0)],
])('%s that holds is a proof', async (_, impl, guess) => {
  expect(await isProved(impl, guess)).toBe(true);
});

test.each<[string, string, Guess]>([
  ['an equality that is false at the start', counter({ start: '2' }), equal],
  ['one that a step breaks in the lowest bit', counter({ next: '(r + 2) ^ (r == 6)' }), equal],
  ['one that only a load breaks', counter({ next: 'r + 4' }), equalByCases],
  ['one that an x would excuse', counter({ next: 'r + 4' }), equalOrX],
  ['one with a register of impl that is x', counter({ next: "r == 6 ? 'x : r + 2" }), equal],
  ['a fact that a step breaks', counter({ output: 'r & 7' }), equalWithZeroIn(3)],
  ['an equality that leaves the outputs apart', counter({ output: 'r & 7' }), equal],
])('%s is none', async (_, impl, guess) => {
  expect(await isProved(impl, guess)).toBe(false);
});
