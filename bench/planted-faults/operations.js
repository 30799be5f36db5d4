const AT = 'claim/operation';

export default [
  [`${AT}/results/long-sums.ts`, 'if (dropped.most - dropped.least >= pow2(FRACTION)) return undefined;', ''],
  [`${AT}/results/long-sums.ts`, '(fits || this.isMultiple(asUnsigned(top + 1))) &&', ''],
  [`${AT}/results/long-sums.ts`, 'signed.isExact(node) &&', ''],
  [`${AT}/results/rows.ts`, 'used < all && isZero(', 'used < all && !isZero('],
  [`${AT}/results/conditional-adds.ts`, 'graph.sub(graph.zero(graph.width(b)), b)', 'b'],
  [`${AT}/results/long-sums.ts`, 'this.constant - dropped.least', 'this.constant'],
  [`${AT}/results/bounds.ts`, 'return within(b.ones | c.ones);', 'return within(b.ones & c.ones);'],
  [`${AT}/results/implied-bits.ts`, 'if (canDiffer === false) for', 'for'],
  [`${AT}/proof/phases.ts`, 'a.fixed & b.fixed & ~(a.value ^ b.value)', 'a.fixed & b.fixed'],
  [`${AT}/proof/exploration.ts`, "claim(forbid(graph, 'late', edge.condition))", 'continue'],
  [`${AT}/proof/liveness.ts`, 'if (live.size === idle.length)', 'if (live.size > 0)'],
  [`${AT}/monitor/monitor.ts`, 'graph.or(behaviour.faults[i], inReset)', 'behaviour.faults[i]'],
  [`${AT}/vacuity.ts`, 'if (isTaken === undefined) return;', 'return;'],
  [`${AT}/monitor/caller.ts`, 'graph.or(isRunning, ends)', 'graph.ones(1)'],
];
