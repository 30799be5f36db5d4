const RECURRENCE = 'prove/division/proof/recurrence.ts';
const FREE_RESULT = 'prove/division/free-result.ts';
const ROWS_PROOF = 'prove/division/proof/rows-proof.ts';
const DECIDE = 'prove/division/proof/decide.ts';

export default [
  [RECURRENCE, 'isExact: this.fits(remainder, above)', 'isExact: graph.ones(1)'],
  [RECURRENCE, 'isExact: this.fits(remainder, difference)', 'isExact: graph.ones(1)'],
  [RECURRENCE, '[graph.ones(1), isNegative, state.result]', '[graph.ones(1), graph.zero(1), state.result]'],
  [
    RECURRENCE,
    'graph.less(magnitude, graph.resize(this.stepOf(row), width))',
    'graph.not(graph.less(graph.resize(this.stepOf(row), width), magnitude))',
  ],
  [RECURRENCE, 'graph.zero(bits + 1), this.estimateOf(state)', 'graph.zero(bits + 1), state.result'],
  [FREE_RESULT, 'graph.and(isShort, anyBit(graph, this.wide.step))', 'isShort'],
  [FREE_RESULT, 'graph.constant(pow2(room), room + 1)', 'graph.constant(pow2(room + 1), room + 2)'],
  [FREE_RESULT, 'graph.less(r, step), graph.not(anyBit(graph, q))', 'graph.less(r, step), graph.zero(1)'],
  [FREE_RESULT, 'graph.and(isReached, anyBit(graph, least))', 'isReached'],
  [DECIDE, 'visit(i + 1, ifZero);', ''],
  [DECIDE, 'care = ifOne;', 'care = ifZero;'],
  [ROWS_PROOF, 'links.filter((link) => guesses.holding.has(link))', 'links'],
  ['prove/division/proof/sweeper.ts', "if (answer === 'unsat') sweep", "if (answer !== 'unknown') sweep"],
  ['prove/division/proof/row-lemma.ts', '!this.failures.has(i)', 'true'],
  [FREE_RESULT, 'graph.mul(d, error)', 'd'],
  ['prove/division/reciprocal/error-bound.ts', '(unit - 1n - excess) / unit', '-excess / unit'],
  ['prove/division/reciprocal/error-bound.ts', '((d - 1n) << s) + excess', 'excess'],
  ['prove/division/reciprocal/error-bound.ts', ' || bitLength((largest * x) >> s) > width', ''],
  ['prove/division/attempt.ts', 'if (canHold(graph, assume, budget))', 'if (false)'],
];
