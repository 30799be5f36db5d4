// The gate stage guesses from simulation and then proves. Patterns that hide the difference leave it all to the proofs.
import { Budget, LimitReached, withinLimits } from '../../src/base/budget.js';
import type { Random } from '../../src/base/math/random.js';
import { Op } from '../../src/graph/operator.js';
import type { Effort } from '../../src/prove/multiplier/effort.js';
import { BitLevelMiter } from '../../src/prove/multiplier/equivalence.js';
import { sumsToZero } from '../../src/prove/multiplier/rewriting/reduction.js';
import { SimulatedNetlist } from '../../src/prove/multiplier/simulated-netlist.js';
import { insist, type Check } from './check.js';
import type { Subject } from './subject.js';

export const EFFORT: Effort = {
  sweep: { inner: 200, work: 2e6 },
  lemma: 600,
  diagram: 100_000,
  growth: 5,
  merge: Infinity,
  restarts: 2,
  exhaustive: 0,
};
const WORK = 2e6;

/** Replaces the patterns by inputs on which the sides agree, now and then by a handful of them. */
function blind(simulated: SimulatedNetlist, subject: Subject, random: Random): void {
  const { truth, pair } = subject;
  const [left, right] = [pair.left, pair.right].map(truth.column);
  const agreeing = [...left.keys()].filter((row) => left[row] === right[row]);
  if (agreeing.length === 0) return;
  const rows = random.below(3) === 0 ? Array.from({ length: 6 }, () => random.pick(agreeing)) : agreeing;
  for (let k = 0; k < simulated.signatures.words; k++) {
    const lanes = Array.from({ length: 32 }, () => random.pick(rows));
    simulated.signatures.setWord(
      k,
      truth.inputs.flatMap((term) =>
        (simulated.blaster.inputs.get(subject.nodeOf(term)) ?? []).map((literal, i): [number, number] => [
          literal >> 1,
          lanes.reduce((word, row, lane) => word | (((truth.column(term)[row] >> i) & 1) << lane), 0),
        ]),
      ),
    );
  }
  simulated.region.forgetSignatures();
}

/** Sum matching, then diagrams or sweeping. */
export const matching: Check = (subject, random) => {
  const budget = new Budget(Infinity, WORK);
  const effort = {
    ...EFFORT,
    diagram: random.pick([0, EFFORT.diagram]),
    lemma: random.pick([0, EFFORT.lemma]),
    merge: random.pick([0, EFFORT.merge]),
  };
  const miter = new BitLevelMiter(subject.graph, [subject.claim], effort, budget);
  blind(miter['simulated'], subject, random);
  const result = withinLimits(() => miter.decide(subject.claim, budget));
  if (result instanceof LimitReached || result.outcome === 'open') return 'unknown';
  if (result.outcome === 'refuted')
    insist(subject.truth.differences.includes(subject.rowOf(result.inputs)), 'a false counterexample');
  else insist(subject.isEquivalent, 'a false "equivalent"');
  return (
    (result.outcome === 'proved' ? 'equivalent' : 'different') +
    (miter['matcher'].matched > 0 ? ', with a sum matched' : '')
  );
};

/** Rewriting through the gates of both sides, which the stage reaches only on logic too large for anything else. */
export const bothSides: Check = (subject, random) => {
  const { graph, claim } = subject;
  const miter = new BitLevelMiter(graph, [claim], EFFORT, new Budget(Infinity, WORK / 20));
  blind(miter['simulated'], subject, random);
  const result = withinLimits(() =>
    miter['rewriteBothSides'](
      miter['simulated'].blaster.word(claim.left),
      miter['simulated'].blaster.word(claim.right),
    ),
  );
  if (result === undefined || result instanceof LimitReached) return 'unknown';
  insist(subject.isEquivalent, 'a false "equivalent"');
  return 'equivalent';
};

/** Backward rewriting alone, on left − right. It ends on the inputs, where 0 has one form, so either answer is final. */
export const rewriting: Check = (subject, random) => {
  const {
    graph,
    claim: { left, right },
    truth,
    pair,
  } = subject;
  const simulated = new SimulatedNetlist(graph, [left, right], [], new Budget(Infinity, WORK / 20));
  blind(simulated, subject, random);
  const products = [left, right].map((side, i) => ({
    coefficient: i === 0 ? 1n : -1n,
    words: (graph.op(side) === Op.Mul ? graph.operands(side) : [side]).map((node) => simulated.blaster.word(node)),
  }));
  const isZero = withinLimits(() => sumsToZero(simulated, graph.width(left), products, [], EFFORT));
  if (isZero instanceof LimitReached) return 'unknown';
  const agree = truth.column(pair.left).every((value, row) => value === truth.column(pair.right)[row]);
  insist(isZero === agree, isZero ? 'a sum that is not 0 was rewritten to 0' : 'a sum that is 0 left a remainder');
  return isZero ? 'equivalent' : 'different';
};
