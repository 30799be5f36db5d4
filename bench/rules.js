// The provers' rules: a name, a file under src, and a condition that stands there once and is true where the rule fires.
// A condition after "unless" is false there. The fuzzer's long run wraps each, to count the pairs that it helped to decide.
export const RULES = [
  ['Assumed input bits become constants', 'waterfall/fixed-inputs.ts', 'unless', 'replacements.size === 0'],
  ['Degrees reduced by a vanishing polynomial', 'algebra/falling-factorial.ts', 'when', 'degree >= bound'],
  ['Canonical form is 0', 'algebra/remainder.ts', 'when', 'canonicalForm(facts.ring, p, modulus).size === 0'],
  ['An equation cancels a product', 'algebra/remainder.ts', 'when', 'vanishes(reduceByEquations(facts, difference, modulus))'],
  ['Bits expanded into floors', 'algebra/remainder.ts', 'when', 'expanded !== difference && vanishes(expanded)'],
  ['Floor by range', 'algebra/floor.ts', 'when', 'isPoint(floorOf(range, m))'],
  ['Floor by cases', 'algebra/floor.ts', 'when', 'decided !== undefined'],
  ['Floor as a comparison', 'algebra/floor.ts', 'unless', 'hi - lo > 1n'],
  ['Nested floors', 'algebra/floor.ts', 'when', 'merged !== undefined'],
  ['Smaller divisor', 'algebra/floor.ts', 'when', 'smaller !== undefined'],
  ['Rounding', 'algebra/floor.ts', 'when', '2n * half === m'],
  ['Mirrored floor', 'algebra/floor.ts', 'unless', 'leading === undefined || leading[1] > 0n'],
  ['Sign of a floor', 'algebra/comparison.ts', 'when', 'merged !== undefined'],
  ['Sign of a product', 'algebra/comparison.ts', 'when', 'product !== undefined'],
  ['Equality as an inequality', 'algebra/comparison.ts', 'when', 'range.lo === 0n'],
  ['Range at the corners', 'algebra/range.ts', 'unless', 'variable === undefined'],
  ['Range with floors relaxed', 'algebra/range.ts', 'unless', 'relaxed === p'],
  ['Word logic as ands', 'algebra/normaliser.ts', 'when', 'split === undefined || split === node'],
  ['Logic split at masks', 'algebra/normaliser.ts', 'unless', 'split === undefined || split === node'],
  ['Power of two as a product', 'algebra/power-of-two.ts', 'unless', 'range.hi > 1n || !expand'],
  ['Table', 'algebra/table.ts', 'when', '(this.sizes.get(node) ?? 0) >= FEWEST_NODES'],
  ['Equation solved', 'algebra/facts.ts', 'unless', 'rest.size !== p.size - 1 || (coefficient !== 1n && coefficient !== -1n) || this.ring.isBit(variable)'],
  ['Case split', 'waterfall/algebra.ts', 'when', '!(split instanceof LimitReached) && split.proved'],
  ['Near quotients', 'algebra/case-split.ts', 'when', 'polynomial.size > 1 && range.hi - range.lo < NARROW'],
  ['Factored products', 'waterfall/algebra.ts', 'unless', "factored.outcome === 'open'"],
  ['Inner words merged', 'waterfall/waterfall.ts', 'unless', 'merged === 0'],
  ['Gates on a residue', 'waterfall/gates.ts', 'when', "onResidue.outcome !== 'open'"],
  ['Modes', 'waterfall/gates.ts', 'when', "byModes !== undefined && byModes.outcome !== 'open'"],
  ['Look-up table decomposed', 'logic/look-up.ts', 'when', 'joined !== undefined'],
  ['Duplicate gates merged', 'gates/duplicates.ts', 'when', 'areLocallyEqual(netlist, 2 * gate, literal)'],
  ['Xor recovered from ands', 'gates/duplicates.ts', 'when', 'xor !== undefined && !netlist.isXor(gate)'],
  ['Sum matched', 'gates/sums.ts', 'unless', '!this.proveSum(columns, summands)'],
  ['Rows of a final adder', 'gates/final-adder.ts', 'when', "result.outcome === 'proved'"],
  ['Lemma below the window', 'gates/workbench.ts', 'when', "answer === 'unsat'"],
  ['Window deepened', 'gates/workbench.ts', 'unless', '!window.deepen(goal)'],
  ['Random inputs below the window', 'gates/workbench.ts', 'when', 'found !== undefined'],
  ['Xors regrouped', 'gates/compressors.ts', 'unless', 'triple === undefined'],
  ['Multiple of an operand', 'gates/multiples.ts', 'when', 'new Set(twins.map(([gate]) => gate)).size > bits.length / 2'],
  ['Inner adder followed', 'gates/inner-adders.ts', 'when', 'found !== undefined && isAdder(found.columns)'],
  ['Select inverted', 'gates/orientation.ts', 'unless', 'flipped === 0'],
  ['Selects exclude or imply each other', 'gates/substitution.ts', 'unless', 'relation === undefined'],
  ['Product linearised', 'gates/substitution.ts', 'unless', 'exclusion === undefined'],
  ['Weight bound', 'gates/weight-bound.ts', 'when', 'bound < 2n * UNIT'],
  ['Product vanishes by SAT', 'gates/vanishing.ts', 'when', "this.solver().solve(this.translated(literals), CONFLICTS) === 'unsat'"],
  ['Rewriting mod 2', 'gates/equivalence.ts', 'when', 'this.haveEqualParities(a, b)'],
  ['Rewriting through both trees', 'gates/equivalence.ts', 'when', 'this.haveEqualRows(a, b)'],
  ['Diagrams', 'gates/workbench.ts', 'when', "result.outcome !== 'unknown'"],
  ['Sweeping merges gates', 'logic/sweep.ts', 'when', "answer === 'unsat'"],
  ['Every input tried', 'gates/exhaustion.ts', 'unless', 'exhaustiveCost(netlist, goal) > Math.min(work, COST_PER_SECOND * budget.secondsLeft)'],
  ['Wire proved to fit', 'waterfall/cut.ts', 'when', "answer.outcome === 'unsat'"],
  ['Inputs cut', 'waterfall/cut.ts', 'unless', '!isCut(discovery)'],
  ['Z3 on floors as integers', 'smt/integers.ts', 'when', "atom.kind === 'floor'"],
  ['Z3 on signs of integers', 'smt/integers.ts', 'when', "atom.kind === 'negative'"],
];

/** The source of a file with its rules wrapped: each calls `fired` with its place in RULES, and decides as before. */
export function withCounters(file, source) {
  return RULES.reduce((text, [name, own, kind, condition], index) => {
    if (own !== file) return text;
    if (source.split(condition).length !== 2) throw new Error(`the condition of "${name}" does not stand once in ${file}`);
    const count = `globalThis.fired(${index})`;
    return text.replace(condition, () => (kind === 'when' ? `((${condition}) && (${count}, true))` : `((${condition}) || (${count}, false))`));
  }, source);
}
