// Word-wide logic as a polynomial.
//
// In each place, a bit of the result is one and the same polynomial in the bits that the operands have there:
// ¬x = 1 − x, x ∧ y = xy, x ∨ y = x + y − xy, x ⊕ y = x + y − 2xy. Summed over the places with their weights, a product
// of such bits becomes the bitwise and of their words, and the empty product becomes the word of all ones.
import { mask } from '../../base/math/bits.js';
import { isBitwise, Op } from '../../graph/operator.js';
import type { Term } from '../terms.js';
import type { Facts } from './facts.js';
import { BIT } from './floor.js';
import {
  add,
  affine,
  asConstant,
  constant,
  hull,
  mapTerms,
  monomialOf,
  variablesIn,
  ZERO,
  type Polynomial,
  type Variable,
} from './polynomial.js';
import { variable } from './ring.js';

/** The value of `width` neighbouring bits of the root. `exact` gives the value of the same bits of a term under it. */
export function bitwise(
  facts: Facts,
  root: Term,
  width: number,
  leaves: ReadonlyMap<Term, unknown>,
  exact: (term: Term) => Polynomial,
): Polynomial {
  /** The words whose bits the variables stand for. These variables do not leave this function. */
  const words = new Map<Variable, Polynomial>();
  const known = new Map<Term, Polynomial>();

  function bitOfWord(word: Polynomial): Polynomial {
    // A word that is all ones times a number from 0 to 1 has that number in each place.
    const scalar = mapTerms(word, (coefficient) => coefficient / mask(width));
    if (add(word, scalar, -mask(width)).size === 0) return scalar;
    const x = facts.variable('bit of', BIT, { arguments: [word] });
    words.set(x, word);
    return variable(x);
  }

  function bitOf(term: Term): Polynomial {
    const isInner = width > 1 && isBitwise(term.op) && !leaves.has(term) && stretchesOf(term).length === 1;
    if (!known.has(term)) known.set(term, term === root || isInner ? combine(term) : bitOfWord(exact(term)));
    return known.get(term)!;
  }

  function combine({ op, operands }: Term): Polynomial {
    const [x, y] = operands.map(bitOf);
    if (op === Op.Not) return affine(x, -1n, 1n);
    const both = facts.multiply(x, y);
    return op === Op.And ? both : add(add(x, y), both, op === Op.Or ? -1n : -2n);
  }

  /** An and is no larger than any of its operands. */
  function andOf(operands: readonly Polynomial[]): Polynomial {
    if (operands.length === 1) return operands[0];
    const values = operands.map(asConstant);
    if (values.every((value) => value !== undefined)) return constant(values.reduce((a, b) => a & b, mask(width)));
    const highest = hull(...operands.map((operand) => facts.range(operand).hi)).lo;
    return facts.current(facts.variable('and', hull(0n, highest), { arguments: operands }));
  }

  let total = ZERO;
  for (const [monomial, coefficient] of bitOf(root)) {
    const variables = variablesIn(monomial);
    const scalar = new Map([[monomialOf(variables.filter((x) => !words.has(x))), coefficient]]);
    const operands = variables.filter((x) => words.has(x)).map((x) => words.get(x)!);
    facts.budget.spend(total.size);
    total = add(total, facts.multiply(scalar, andOf(operands)));
  }
  return total;
}

/**
 * The stretches of bits in which logic is read. Any would be right. It is cut where its operands' parts begin if that leaves
 * a mask in each stretch, since an and with a mask needs no variable.
 */
export function stretchesOf({ width, operands }: Term): { low: number; width: number }[] {
  const parts = operands.flatMap((operand) => {
    let low = 0;
    const own = operand.op === Op.Concat ? operand.operands : [operand];
    return own.map((part) => ({ low: (low += part.width) - part.width, end: low, op: part.op }));
  });
  const starts = [...new Set(parts.map(({ low }) => low))].sort((a, b) => a - b);
  const stretches = starts.map((low, i) => ({ low, width: (starts[i + 1] ?? width) - low }));
  const masks = parts.filter(({ op }) => op === Op.Const || op === Op.Repeat);
  const isPlain = (stretch: { low: number; width: number }): boolean =>
    stretch.width === 1 || masks.some(({ low, end }) => low <= stretch.low && stretch.low < end);
  return stretches.every(isPlain) ? stretches : [{ low: 0, width }];
}
