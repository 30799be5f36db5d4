const QUOTIENT = 'prove/algebra/rules/quotient.ts';
const COMPARISON = 'prove/algebra/rules/comparison.ts';

export default [
  [QUOTIENT, 'if (lo > 0n) return {', 'if (lo >= 0n) return {'],
  [QUOTIENT, 'subtract(b, restOf(q)), 1n)', 'subtract(b, restOf(q)), 0n)'],
  [QUOTIENT, 'restOf(q), 0n)', 'restOf(q), -1n)'],
  [QUOTIENT, 'scale(b, 2n)', 'scale(b, 3n)'],
  [QUOTIENT, 'affine(range, c).lo', 'affine(range, c).hi'],
  [QUOTIENT, 'facts.assume(r, { lo: 0n })', 'facts.assume(r, { lo: 1n })'],
  [QUOTIENT, 'subtract(b, r), { lo: 1n }', 'subtract(b, r), { lo: 2n }'],
  [QUOTIENT, 'degree === 1 && coefficient === 1n', 'degree === 1'],
  [QUOTIENT, '[...dividend.values(), ...divisor.values()]', '[...dividend.values()]'],
  [COMPARISON, 'facts.range(b).lo <= 0n', 'facts.range(b).lo < 0n'],
  [COMPARISON, 'addConstant(subtract(b, a), -1n)', 'subtract(b, a)'],
  ['prove/smt/integers.ts', '(ite (= ${text(b)} 0) (= ${name} 0)', '(ite (= ${text(b)} 0) false'],
  ['prove/smt/integers.ts', '(<= 0 ${rest})', '(< 0 ${rest})'],
];
