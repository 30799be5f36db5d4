import type { Budget } from '../../../base/budget.js';
import { SIDES } from '../../../base/result/spec-impl.js';
import { nodesOf } from '../../miter/miter.js';
import { combine, type Outcome, type Prover } from '../../miter/prover.js';
import { range } from '../registers/circuit.js';
import { registersOf } from '../registers/pairs.js';
import type { ProductMachine } from '../registers/product-machine.js';
import { Induction, type About, type Plan } from './induction.js';

export interface Failure {
  closed: false;
  failed?: 'step' | 'base' | 'filling';
  /** The claims that stayed open, if none failed. */
  undecided: Outcome[];
  /** What is left to try, if the rounds or the time ran out. */
  rest?: Plan;
}

/** A proof has one outcome for each output. */
export type Attempt = { closed: true; outcomes: Outcome[]; starts: string[]; plan: Plan } | Failure;

/** Each plan is a sound argument of its own. The first has the smallest claims. */
export function plansOf({ circuit, loops, stages, latency, start }: ProductMachine): Plan[] {
  const { stalls } = circuit;
  const lags = loops.length === 0 ? [0] : [...new Set([0, latency, ...range(1, latency)])];
  const mayFree =
    loops.length > 0 && start.registers.size > 2 * loops.length && start.initialised('every') && start.isResetAssumed;
  const plain = { lag: 0, jumps: false, freeResets: false, byHistory: false };
  const byCycles = (stages.length > 0 ? [[...loops, ...stages], loops] : [loops]).flatMap((pairs) =>
    lags.flatMap((lag) => [
      { ...plain, pairs, lag },
      ...(stalls && pairs.length > 0 && latency === 0 ? [{ ...plain, pairs, jumps: true }] : []),
      ...(mayFree ? [{ ...plain, pairs, lag, freeResets: true }] : []),
    ]),
  );
  // A stage that stalls under an x does not keep its value.
  const keepsExactly = SIDES.every((side) =>
    [...circuit.machines[side].mayHoldX].every((register) => !circuit.machines[side].hold(register).keeps),
  );
  return [
    ...byCycles,
    ...(stalls && keepsExactly && latency === 0 ? [{ ...plain, pairs: loops, byHistory: true }] : []),
  ];
}

/** Follows a plan. A pair of stages that turns out not to agree is dropped, and the rest are tried again (van Eijk). */
export async function attempt(
  product: ProductMachine,
  first: Plan,
  prover: Prover,
  budget: Budget,
  rounds = Infinity,
): Promise<Attempt> {
  for (let plan = first, round = 0; ; round++) {
    if (round === rounds || (round > 0 && budget.secondsLeft === 0))
      return { closed: false, failed: 'step', undecided: [], rest: plan };
    const induction = new Induction(product, plan);
    const [step, outputs, base] = [induction.step(), induction.outputs(), induction.base()];
    const answers = await prover.canHold('that the pipelines can fill', induction.conditions, budget.share(0.25));
    const vacuous = induction.conditions.filter((_, i) => answers[i] !== true);
    const obligations = [...outputs, ...step, ...base.obligations];
    const outcomes: About<Outcome>[] =
      vacuous.length > 0
        ? []
        : (await prover.settleUntilRefuted(obligations, budget)).map((outcome, i) => ({
            ...outcome,
            pair: (obligations[i] as About<object>).pair,
          }));
    const refuted = outcomes.filter(({ verdict }) => verdict === 'different');
    const dropped = new Set([...vacuous, ...refuted].flatMap(({ pair }) => (pair && !pair.loop ? [pair] : [])));
    if (dropped.size > 0) {
      plan = { ...plan, pairs: plan.pairs.filter((pair) => !dropped.has(pair)) };
      continue;
    }
    if (vacuous.length > 0) return { closed: false, failed: 'filling', undecided: [] };
    if (refuted.length > 0)
      return {
        closed: false,
        failed: outcomes.indexOf(refuted[0]) < outputs.length + step.length ? 'step' : 'base',
        undecided: [],
      };
    const undecided = outcomes.filter(({ verdict }) => verdict === 'unknown');
    if (undecided.length > 0) return { closed: false, undecided };
    return {
      closed: true,
      outcomes: byOutput(product, plan, outcomes.slice(0, outputs.length), outcomes),
      starts: base.starts,
      plan,
    };
  }
}

/** An output rests on its own claim and on those about the pairs that feed it. */
function byOutput(
  { circuit }: ProductMachine,
  plan: Plan,
  ofOutputs: readonly Outcome[],
  outcomes: readonly About<Outcome>[],
): Outcome[] {
  const paired = registersOf(plan.pairs);
  return circuit.miter.ports.outputs.map((output) => {
    const pairs = new Set(
      [...circuit.machines.impl.feeding(nodesOf(output.impl))].map((register) => paired.get(register)),
    );
    return combine(output.name, [
      ...ofOutputs.filter(({ name }) => name === output.name),
      ...outcomes.filter(({ pair }) => pair !== undefined && pairs.has(pair)),
    ]);
  });
}
