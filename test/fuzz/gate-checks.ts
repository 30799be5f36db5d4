// The gate stage guesses from simulation and then proves. Patterns that hide the difference leave it all to the proofs.
import { Budget, LimitReached, withinLimits } from '../../src/base/budget.js';
import type { Random } from '../../src/base/math/random.js';
import { Op } from '../../src/graph/operator.js';
import { haveEqualParities, haveEqualRows } from '../../src/prove/multiplier/both-sides.js';
import type { Effort } from '../../src/prove/multiplier/effort.js';
import { BitLevelMiter } from '../../src/prove/multiplier/equivalence.js';
import { Reduction } from '../../src/prove/multiplier/rewriting/reduction.js';
import { SimulatedNetlist } from '../../src/prove/multiplier/simulated-netlist.js';
import { Blaster } from '../../src/prove/netlist/bit-blaster.js';
import { insist, type Check } from './check.js';
import type { Subject } from './subject.js';

export const UNMAPPING = { leaves: 9, passes: 2 };
export const EFFORT: Effort = {
  readings: [UNMAPPING],
  sweep: { inner: 200, work: 2e6 },
  lemma: 600,
  diagram: 100_000,
  growth: 20,
  unmatchedGates: Infinity,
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

/** Both sides, as they are. */
function blindGates(subject: Subject, random: Random): SimulatedNetlist {
  const { graph, claim } = subject;
  const simulated = new SimulatedNetlist(
    new Blaster(graph, new Budget(Infinity, WORK / 20)),
    [claim.left, claim.right],
    [],
  );
  blind(simulated, subject, random);
  return simulated;
}

/** Sum matching, then diagrams or sweeping. */
export const matching: Check = (subject, random) => {
  const budget = new Budget(Infinity, WORK);
  const effort = {
    ...EFFORT,
    diagram: random.pick([0, EFFORT.diagram]),
    lemma: random.pick([0, EFFORT.lemma]),
    readings: [random.pick([undefined, UNMAPPING])],
  };
  const miter = new BitLevelMiter(subject.graph, [subject.claim], effort, budget);
  const result = withinLimits(() => {
    blind(miter['reading'](0).simulated, subject, random);
    return miter.decide(subject.claim, budget);
  });
  if (result instanceof LimitReached || result.outcome === 'open') return 'unknown';
  if (result.outcome === 'refuted')
    insist(subject.truth.differences.includes(subject.rowOf(result.inputs)), 'a false counterexample');
  else insist(subject.isEquivalent, 'a false "equivalent"');
  return (
    (result.outcome === 'proved' ? 'equivalent' : 'different') +
    (miter['reading'](0).matcher.matched > 0 ? ', with a sum matched' : '')
  );
};

/** Rewriting through the gates of both sides, which the stage reaches only on logic too large for anything else. */
export const bothSides: Check = (subject, random) => {
  const result = withinLimits(() => {
    const simulated = blindGates(subject, random);
    const [a, b] = [subject.claim.left, subject.claim.right].map((side) => simulated.blaster.word(side));
    return haveEqualParities(simulated, a, b, EFFORT) || haveEqualRows(simulated, a, b, EFFORT);
  });
  if (result !== true) return 'unknown';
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
  const isZero = withinLimits(() => {
    const simulated = blindGates(subject, random);
    const products = [left, right].map((side, i) => ({
      coefficient: i === 0 ? 1n : -1n,
      words: (graph.op(side) === Op.Mul ? graph.operands(side) : [side]).map((node) => simulated.blaster.word(node)),
    }));
    const effort = { ...EFFORT, plain: random.below(2) === 0 };
    return new Reduction(simulated, graph.width(left), products, [], effort).isZero();
  });
  if (isZero instanceof LimitReached) return 'unknown';
  const agree = truth.column(pair.left).every((value, row) => value === truth.column(pair.right)[row]);
  insist(isZero === agree, isZero ? 'a sum that is not 0 was rewritten to 0' : 'a sum that is 0 left a remainder');
  return isZero ? 'equivalent' : 'different';
};
