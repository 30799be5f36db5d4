// Designs that move on opposite edges of the clock differ between the two edges.
import type { Budget } from '../../base/budget.js';
import { bothSides, SIDES } from '../../base/result/spec-impl.js';
import { observe } from '../miter/obligation.js';
import type { Outcome, Prover } from '../miter/prover.js';
import { Run } from '../miter/unrolling.js';
import { hintedSignal } from './start/hints.js';
import type { Question } from './product/question.js';
import { requireOneEdge } from './registers/clock.js';

/** Undefined if all registers move on one edge. Throws if they do not, and no run shows it. */
export async function differenceInEdge(
  { circuit, hints, latency }: Question,
  prover: Prover,
  budget: Budget,
): Promise<Outcome[] | undefined> {
  const { machines, clock, miter } = circuit;
  for (const side of SIDES) requireOneEdge(clock, machines[side].registers);
  const [spec, impl] = SIDES.map((side) => machines[side].registers[0]);
  if (spec === undefined || clock.edges.get(spec) === clock.edges.get(impl)) return undefined;

  const early = clock.edges.get(spec) === 'posedge' ? 'spec' : 'impl';
  const probes = miter.ports.outputs;
  const last = circuit.depth(probes);
  const startOf = (side: 'spec' | 'impl') =>
    circuit.stateOf(side, (register) => hintedSignal(circuit, hints, register, circuit.anyValue(side, register)));
  const runs = bothSides(
    (side) => new Run(miter, side, { start: startOf(side), inputs: (cycle) => miter.inputs(Math.min(cycle, last)) }),
  );
  const notes = [
    `The clock edges differ: ${early} moves on the rising edge, the other side on the falling one.`,
    `These values stand between the two edges of cycle ${last}.`,
  ];
  const cycle = bothSides((side) => (side === early ? last + 1 : last));
  const obligations = latency === 0 ? observe(miter, runs, { probes, cycle, notes }, miter.graph.ones(1)) : [];
  const failed = (await prover.settleUntilRefuted(obligations, budget.share(0.5))).filter(
    ({ refutation }) => refutation,
  );
  if (failed.length === 0) requireOneEdge(clock, [spec, impl]);
  return failed;
}
