// A clocked impl against a combinational spec.
import type { Budget } from '../../base/budget.js';
import { InputError } from '../../base/diagnostic.js';
import { bothSides } from '../../base/result/spec-impl.js';
import type { Node } from '../../graph/graph.js';
import { observe, type Obligation } from '../miter/obligation.js';
import type { ProofPlan } from '../miter/proof-plan.js';
import type { Prover } from '../miter/prover.js';
import { Run } from '../miter/unrolling.js';
import { resetPulses } from './hazards.js';
import { describeFit, firstFit, type Fit } from './latency.js';
import { cycles, range, type Circuit } from './registers/circuit.js';
import { requireOneEdge } from './registers/clock.js';

/** Every way to tie up to this many pins is tried for a suggestion. */
const MOST_PINS = 4;

export function pipelinePlan(circuit: Circuit, latency: number | undefined): ProofPlan {
  const {
    miter,
    machines: { impl },
  } = circuit;
  requireOneEdge(circuit.clock, impl.registers);
  const runs = bothSides((side) => new Run(miter, side, { start: circuit.stateOf(side) }));
  const depth = circuit.depth(miter.ports.outputs);
  const obligations = (edges: number, assume: Node): Obligation[] =>
    observe(
      miter,
      runs,
      { probes: miter.ports.outputs, cycle: { spec: 0, impl: edges }, notes: notesOf(circuit, edges) },
      assume,
    );
  const outputs = obligations(latency ?? depth, circuit.assumed(latency ?? depth));

  /** Another latency, or a way to tie impl's own pins, with which the two agree. */
  const findFit = (prover: Prover, budget: Budget): Promise<Fit | undefined> => {
    const candidates = tiesOf(circuit).flatMap((tie) =>
      range(0, depth)
        .reverse()
        .map((edges) => ({ latency: edges, ...tie })),
    );
    const others = candidates.filter((fit) => fit.latency !== latency || fit.assume !== undefined);
    return firstFit(others, budget, (fit, share) => {
      const assume = miter.all([circuit.assumed(fit.latency), ...range(0, fit.latency).map(fit.holds)]);
      return prover
        .canHold('another latency', [{ condition: assume, assume }], share)
        .then(([possible]) => (possible ? prover.settle(obligations(fit.latency, assume), share) : undefined));
    });
  };

  return {
    outputs,
    hazards: [...circuit.hazards(), ...resetPulses(circuit)],
    async conclude(prover, budget, onOutcome) {
      if (latency === undefined) {
        const fit = await findFit(prover, budget);
        const longest = `Its longest path has ${depth} register${depth === 1 ? '' : 's'}`;
        const advice = fit ? describeFit(fit) : ((await suggestOperation(prover, budget)) ?? longest);
        const message = `impl is clocked and spec is not, so say with --latency N how many cycles later impl answers. ${advice}`;
        throw new InputError({ code: 'missing-latency', message, ...impl.registers[0].location });
      }
      const outcomes = await prover.settle(outputs, budget, onOutcome);
      const proved = [
        `From any state and with new inputs in every cycle, impl shows after ${cycles(latency)} what spec gives for the first cycle's inputs.`,
      ];
      if (outcomes.every(({ verdict }) => verdict !== 'different')) return { outcomes, proved };
      const fit = await findFit(prover, budget);
      if (fit !== undefined)
        return { outcomes, proved, notes: [`${describeFit(fit)}.`], suggestedLatency: fit.latency };
      const operation = await suggestOperation(prover, budget, true);
      return { outcomes, proved, notes: operation === undefined ? [] : [operation] };
    },
  };
}

async function suggestOperation(prover: Prover, budget: Budget, isSure = false): Promise<string | undefined> {
  const guess = await import('../operation/guess.js');
  return guess.suggestOperation(prover, budget, isSure);
}

function notesOf({ machines }: Circuit, latency: number): string[] {
  const when = `spec's values are for the inputs of cycle 0, and impl's are read in cycle ${latency}.`;
  return machines.impl.loops.size === 0
    ? [when]
    : [when, 'impl has a feedback loop and may start in any state; this one may be unreachable.'];
}

/** No tie at all, and then each way to tie the one-bit inputs that only impl has, such as a reset and an enable. */
function tiesOf({ miter }: Circuit): { assume?: string; holds(cycle: number): Node }[] {
  const { graph, ports, clock } = miter;
  const pins = [...ports.inputs.entries()].filter(
    ([, port]) => port.spec.length === 0 && port.width === 1 && port !== clock && /^[a-z_]\w*$/i.test(port.name),
  );
  const settings = pins.length === 0 || pins.length > MOST_PINS ? [] : range(0, 2 ** pins.length - 1);
  const ties = settings.map((setting) => {
    const literals = pins.map(([index, { name }], i) => ({ index, name, high: ((setting >> i) & 1) === 1 }));
    return {
      assume: literals.map(({ name, high }) => (high ? name : `!${name}`)).join(' && '),
      holds: (cycle: number) =>
        miter.all(
          literals.map(({ index, high }) =>
            high ? miter.inputs(cycle)[index] : graph.not(miter.inputs(cycle)[index]),
          ),
        ),
    };
  });
  return [{ holds: () => graph.ones(1) }, ...ties];
}
