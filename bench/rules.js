// The provers' rules: a name, a file under src, and a condition that stands there once and is true where the rule fires.
// A condition after "unless" is false there. The fuzzer's long run wraps each, to count the pairs that it helped to decide.
export const RULES = [
  ['Assumed input bits become constants', 'prove/waterfall/fixed-inputs.ts', 'unless', 'replacements.size === 0'],
  [
    'Degrees reduced by a vanishing polynomial',
    'prove/algebra/polynomial/falling-factorial.ts',
    'when',
    'degree >= bound',
  ],
  ['Canonical form is 0', 'prove/algebra/remainder.ts', 'when', 'canonicalForm(facts.ring, p, modulus).size === 0'],
  [
    'An equation cancels a product',
    'prove/algebra/remainder.ts',
    'when',
    'vanishes(reduceByEquations(facts, difference, modulus))',
  ],
  ['Bits expanded into floors', 'prove/algebra/remainder.ts', 'when', 'expanded !== difference && vanishes(expanded)'],
  ['Floor by range', 'prove/algebra/rules/floor.ts', 'when', 'isPoint(floorOf(range, m))'],
  ['Floor by cases', 'prove/algebra/rules/floor.ts', 'when', 'decided !== undefined'],
  ['Floor as a comparison', 'prove/algebra/rules/floor.ts', 'unless', 'hi - lo > 1n'],
  ['Nested floors', 'prove/algebra/rules/floor.ts', 'when', 'merged !== undefined'],
  ['Smaller divisor', 'prove/algebra/rules/floor.ts', 'when', 'smaller !== undefined'],
  ['Rounding', 'prove/algebra/rules/floor.ts', 'when', '2n * half === m'],
  ['Mirrored floor', 'prove/algebra/rules/floor.ts', 'unless', 'leading === undefined || leading[1] > 0n'],
  ['Sign of a floor', 'prove/algebra/rules/comparison.ts', 'when', 'merged !== undefined'],
  ['Sign of a product', 'prove/algebra/rules/comparison.ts', 'when', 'product !== undefined'],
  ['Equality as an inequality', 'prove/algebra/rules/comparison.ts', 'when', 'range.lo === 0n'],
  ['Range at the corners', 'prove/algebra/rules/range.ts', 'unless', 'variable === undefined'],
  ['Range with floors relaxed', 'prove/algebra/rules/range.ts', 'unless', 'relaxed === p'],
  ['Word logic as ands', 'prove/algebra/normaliser.ts', 'when', 'split === undefined || split === node'],
  ['Logic split at masks', 'prove/algebra/normaliser.ts', 'unless', 'split === undefined || split === node'],
  ['Power of two as a product', 'prove/algebra/rules/power-of-two.ts', 'unless', 'range.hi > 1n || !expand'],
  ['Table', 'prove/algebra/rules/table.ts', 'when', '(this.sizes.get(node) ?? 0) >= FEWEST_NODES'],
  [
    'Equation solved',
    'prove/algebra/facts.ts',
    'unless',
    'rest.size !== p.size - 1 || (coefficient !== 1n && coefficient !== -1n) || this.ring.isBit(variable)',
  ],
  ['Case split', 'prove/waterfall/algebra.ts', 'when', '!(split instanceof LimitReached) && split.proved'],
  ['Near quotients', 'prove/algebra/case-split.ts', 'when', 'polynomial.size > 1 && range.hi - range.lo < NARROW'],
  ['Factored products', 'prove/waterfall/algebra.ts', 'unless', "factored.outcome === 'open'"],
  ['Inner words merged', 'prove/waterfall/waterfall.ts', 'unless', 'merged === 0'],
  ['Gates on a residue', 'prove/waterfall/gates.ts', 'when', "onResidue.outcome !== 'open'"],
  ['Modes', 'prove/waterfall/gates.ts', 'when', "byModes !== undefined && byModes.outcome !== 'open'"],
  ['Look-up table decomposed', 'prove/netlist/look-up.ts', 'when', 'joined !== undefined'],
  [
    'Duplicate gates merged',
    'prove/multiplier/unmapping/duplicates.ts',
    'when',
    'areLocallyEqual(netlist, 2 * gate, literal)',
  ],
  [
    'Xor recovered from ands',
    'prove/multiplier/unmapping/duplicates.ts',
    'when',
    'xor !== undefined && !netlist.isXor(gate)',
  ],
  ['Sum matched', 'prove/multiplier/sum-matching.ts', 'unless', '!this.proveSum(columns, summands)'],
  ['Rows of a final adder', 'prove/multiplier/final-adder/final-adder.ts', 'when', "result.outcome === 'proved'"],
  ['Lemma below the window', 'prove/multiplier/simulated-netlist.ts', 'when', "answer === 'unsat'"],
  ['Window deepened', 'prove/multiplier/simulated-netlist.ts', 'unless', '!window.deepen(goal)'],
  ['Random inputs below the window', 'prove/multiplier/simulated-netlist.ts', 'when', 'found !== undefined'],
  ['Xors regrouped', 'prove/multiplier/adder-recovery/compressors.ts', 'unless', 'triple === undefined'],
  [
    'Multiple of an operand',
    'prove/multiplier/adder-recovery/multiples.ts',
    'when',
    'new Set(twins.map(([gate]) => gate)).size > bits.length / 2',
  ],
  [
    'Inner adder followed',
    'prove/multiplier/adder-recovery/inner-adders.ts',
    'when',
    'found !== undefined && isAdder(found.columns)',
  ],
  ['Select inverted', 'prove/multiplier/adder-recovery/orientation.ts', 'unless', 'flipped === 0'],
  [
    'Selects exclude or imply each other',
    'prove/multiplier/rewriting/substitution.ts',
    'unless',
    'relation === undefined',
  ],
  ['Product linearised', 'prove/multiplier/rewriting/substitution.ts', 'unless', 'exclusion === undefined'],
  ['Weight bound', 'prove/multiplier/rewriting/weight-bound.ts', 'when', 'bound < 2n * UNIT'],
  [
    'Product vanishes by SAT',
    'prove/multiplier/rewriting/vanishing.ts',
    'when',
    "this.solver().solve(this.translated(literals), CONFLICTS) === 'unsat'",
  ],
  ['Rewriting mod 2', 'prove/multiplier/equivalence.ts', 'when', 'this.haveEqualParities(a, b)'],
  ['Rewriting through both trees', 'prove/multiplier/equivalence.ts', 'when', 'this.haveEqualRows(a, b)'],
  ['Diagrams', 'prove/multiplier/simulated-netlist.ts', 'when', "result.outcome !== 'unknown'"],
  ['Sweeping merges gates', 'prove/sat/sweep.ts', 'when', "answer === 'unsat'"],
  [
    'Every input tried',
    'prove/netlist/exhaustive.ts',
    'unless',
    'exhaustiveCost(netlist, goal) > Math.min(work, COST_PER_SECOND * budget.secondsLeft)',
  ],
  ['Wire proved to fit', 'prove/waterfall/cut.ts', 'when', "answer.outcome === 'unsat'"],
  ['Inputs cut', 'prove/waterfall/cut.ts', 'unless', '!isCut(discovery)'],
  ['Z3 on floors as integers', 'prove/smt/integers.ts', 'when', "atom.kind === 'floor'"],
  ['Z3 on signs of integers', 'prove/smt/integers.ts', 'when', "atom.kind === 'negative'"],
];

/** The source of a file with its rules wrapped: each calls `fired` with its place in RULES, and decides as before. */
export function withCounters(file, source) {
  return RULES.reduce((text, [name, own, kind, condition], index) => {
    if (own !== file) return text;
    if (source.split(condition).length !== 2)
      throw new Error(`the condition of "${name}" does not stand once in ${file}`);
    const count = `globalThis.fired(${index})`;
    return text.replace(condition, () =>
      kind === 'when' ? `((${condition}) && (${count}, true))` : `((${condition}) || (${count}, false))`,
    );
  }, source);
}
