import type { Budget } from '../../base/budget.js';
import { bothSides, SIDES, type Side } from '../../base/result/spec-impl.js';
import type { Register } from '../../graph/design.js';
import type { Outcome, Prover } from '../miter/prover.js';
import { betweenEdges, initialObligation, resetObligation } from './agreement.js';
import { whereFilled } from './induction/filled.js';
import { Window } from './induction/hypothesis.js';
import { asRegister, atOutputs, refute } from './refute.js';
import { requireOneEdge } from './registers/clock.js';
import { nextOf, probeOf, startsAlike } from './registers/pairs.js';
import type { ProductMachine } from './registers/product-machine.js';
import { shownFromState } from './search.js';

/**
 * A pair that differs in clock edge, initial value or reset. If there is none, all registers move on one edge and all
 * loops start alike; a reset that stays undecided here is part of the induction too.
 */
export async function findDisagreement(
  product: ProductMachine,
  prover: Prover,
  budget: Budget,
): Promise<Outcome[] | undefined> {
  return (
    (await differenceInEdge(product, prover, budget)) ??
    differenceInInitialValue(product) ??
    differenceInReset(product, prover, budget)
  );
}

/** Throws if the edges differ and no run shows it. */
async function differenceInEdge(
  { circuit, loops, stages, latency }: ProductMachine,
  prover: Prover,
  budget: Budget,
): Promise<Outcome[] | undefined> {
  const { machines, clock, miter } = circuit;
  const pairs = [...loops, ...stages];
  const early = (ofSpec: Register): Side => (clock.edges.get(ofSpec) === 'posedge' ? 'spec' : 'impl');
  const ofLoops = loops
    .filter(({ spec, impl }) => clock.edges.get(spec) !== clock.edges.get(impl))
    .flatMap((pair) =>
      betweenEdges(circuit, pairs, early(pair.spec), [probeOf(pair, ({ state }) => state)], 'registers'),
    );
  const inLoop = await refute(circuit, [ofLoops], prover, budget);
  if (inLoop !== undefined) return inLoop;

  for (const side of SIDES) requireOneEdge(clock, machines[side].registers);
  const [spec, impl] = SIDES.map((side) => machines[side].registers[0]);
  const isOpposite = clock.edges.get(spec) !== clock.edges.get(impl);
  const inOutputs =
    isOpposite && latency === 0
      ? await refute(
          circuit,
          [betweenEdges(circuit, pairs, early(spec), miter.ports.outputs, 'outputs')],
          prover,
          budget,
        )
      : undefined;
  if (inOutputs === undefined) requireOneEdge(clock, [spec, impl]);
  return inOutputs;
}

function differenceInInitialValue({ circuit, loops, latency }: ProductMachine): Outcome[] | undefined {
  const pair = loops.find((loop) => !startsAlike(circuit, loop));
  if (pair === undefined) return undefined;
  const refutation = { obligation: initialObligation(circuit, pair), inputs: new Map() };
  const outcome: Outcome = { name: pair.name, verdict: 'different', method: 'structure', steps: [], refutation };
  return [asRegister(outcome), ...((latency === 0 && atOutputs(circuit, outcome)) || [])];
}

function differenceInReset(
  { circuit, loops, stages, resets, latency }: ProductMachine,
  prover: Prover,
  budget: Budget,
): Promise<Outcome[] | undefined> {
  const window = new Window(circuit, { pairs: [...loops, ...stages], lag: 0, jumps: false });
  const direct = resets.filter((check) => check.direct && check.pair.loop && latency === 0);
  const late = resets.filter((check) => !check.direct && check.isSure && check.pair.loop && latency === 0);
  const onceFilled = whereFilled(circuit, (blank) => {
    const start = bothSides((side) => circuit.stateOf(side, (register) => blank(side, register)));
    const unrolled = new Window(circuit, { pairs: loops, lag: 0, jumps: true }, start);
    return late.map((check) => {
      const cycle = circuit.depth([nextOf(check.pair)]);
      return shownFromState(circuit, unrolled.runs, cycle, resetObligation(circuit, unrolled, check, cycle, 0));
    });
  });
  return refute(
    circuit,
    [direct.map((check) => resetObligation(circuit, window, check, 0, 0)), onceFilled],
    prover,
    budget.share(0.5),
  );
}
