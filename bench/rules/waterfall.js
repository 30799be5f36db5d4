export default [
  ['Inner words merged', 'prove/waterfall/tactics/merging.ts', 'when', 'merged > (current?.merged ?? 0)'],
  ['Assumed input bits become constants', 'prove/tactic/fixed-inputs.ts', 'unless', 'replacements.size === 0'],
  ['Case split', 'prove/waterfall/tactics/algebra.ts', 'when', '!(split instanceof LimitReached) && split.proved'],
  ['Factored products', 'prove/waterfall/tactics/algebra.ts', 'when', "factored.outcome !== 'open'"],
  ['Sweeping merges gates', 'prove/sat/sweep.ts', 'when', "answer === 'unsat'"],
  ['Every input tried', 'prove/netlist/exhaustive.ts', 'when', 'found === undefined'],
  ['Wire proved to fit', 'prove/waterfall/tactics/cut.ts', 'when', "answer.outcome === 'unsat'"],
  ['Inputs cut', 'prove/waterfall/tactics/cut.ts', 'unless', '!isCut(discovery)'],
  ['Z3 on floors as integers', 'prove/smt/integers.ts', 'when', "atom.kind === 'floor'"],
  ['Z3 on signs of integers', 'prove/smt/integers.ts', 'when', "atom.kind === 'negative'"],
];
