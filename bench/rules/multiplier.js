const multiplier = (file) => `prove/multiplier/${file}.ts`;

export default [
  ['Table decomposed', 'prove/netlist/local/decomposition.ts', 'when', 'this.step()'],
  [
    'Duplicate gates merged',
    multiplier('unmapping/distinct-gates'),
    'when',
    'areLocallyEqual(netlist, 2 * gate, twin, guide)',
  ],
  ['Gate rebuilt from its table', multiplier('unmapping/unmap'), 'when', 'rebuilt !== literal'],
  ['Counter replaced', multiplier('unmapping/counters'), 'when', 'equal !== undefined'],
  ['Sum matched', multiplier('sum-matching'), 'unless', '!this.proveSum(adder, summands)'],
  ['Rows of a final adder', multiplier('final-adder/final-adder'), 'when', "result.outcome === 'proved'"],
  ['Lemma below the window', multiplier('final-adder/window-proof'), 'when', "answer === 'unsat'"],
  ['Window deepened', multiplier('final-adder/window-proof'), 'unless', '!window.deepen(goal)'],
  ['Diagrams', multiplier('final-adder/window-proof'), 'when', "result.outcome !== 'unknown'"],
  ['Xors regrouped', multiplier('adder-recovery/compressors'), 'unless', 'triple === undefined'],
  [
    'Multiple of an operand',
    multiplier('adder-recovery/multiples'),
    'when',
    'new Set(twins.map(([gate]) => gate)).size > bits.length / 2',
  ],
  [
    'Inner adder followed',
    multiplier('adder-recovery/inner-adders'),
    'when',
    'found !== undefined && isAdder(found.columns)',
  ],
  [
    'Relation proved by its table',
    multiplier('rewriting/relation-steps'),
    'when',
    'isZeroByTable(netlist, sum, width, budget)',
  ],
  ['Relation proved by SAT', multiplier('rewriting/relation-steps'), 'unless', '!isProved'],
  ['Weight bound', multiplier('rewriting/weight-bound'), 'when', 'bound < 2n * UNIT'],
  ['Rewriting mod 2', multiplier('equivalence'), 'when', 'haveEqualParities(...sides)'],
  [
    'Rewriting through both trees',
    multiplier('both-sides'),
    'when',
    'sumsToZero(simulated, a.length, [...rowsOf(first, 1n), ...rowsOf(second, -1n)], effort)',
  ],
];
