// A bug that simulation misses often waits for one signal that is nearly constant. SAT sets that signal far sooner than it
// finds a difference between two multipliers.
import type { Budget } from '../../base/budget.js';
import { anyBit } from '../netlist/arithmetic.js';
import type { Gate, Literal, Netlist } from '../netlist/netlist.js';
import type { Signatures } from '../netlist/signatures.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import type { SweepResult } from '../sat/sweep.js';

const MOST_QUESTIONS = 24;
const CONFLICTS = 50;

/** Looks for a true goal among inputs that set a signal which no pattern has set. It proves nothing. */
export function tryRareSignals(
  netlist: Netlist,
  signatures: Signatures,
  goals: readonly Literal[],
  budget: Budget,
): SweepResult {
  const goal = anyBit(netlist, goals);
  const prover = new NetlistSolver(netlist, budget);
  for (const rare of rareOperands(netlist, signatures, goal).slice(0, MOST_QUESTIONS)) {
    if (prover.solve([rare], CONFLICTS) !== 'sat') continue;
    const valueOf = (input: Gate): boolean => prover.value(input) ?? signatures.value(2 * input, 0);
    if (netlist.evaluate(goal, valueOf)) return { outcome: 'refuted', goal, valueOf };
  }
  return { outcome: 'unknown' };
}

/** The literals that were never true, though a gate that reads them has changed. Those with the shortest formula come first. */
function rareOperands(netlist: Netlist, signatures: Signatures, root: Literal): Literal[] {
  const neverTrue = (literal: Literal): Literal[] =>
    [literal, literal ^ 1].filter((either) => signatures.patternFor(either) === undefined);
  const operandsOf = (gate: Gate): Literal[] =>
    netlist.isGate(gate) ? [netlist.first[gate], netlist.second[gate]] : [];
  const gates = netlist.cone([root]);
  const lengths = new Float64Array(netlist.size);
  for (const gate of gates) lengths[gate] = operandsOf(gate).reduce((sum, operand) => sum + lengths[operand >> 1], 1);
  const rare = new Set(
    gates
      .filter((gate) => neverTrue(2 * gate).length === 0)
      .flatMap(operandsOf)
      .flatMap(neverTrue),
  );
  return [...rare].sort((a, b) => lengths[a >> 1] - lengths[b >> 1]);
}
