import { isPowerOfTwo } from '../../base/math/bits.js';
import type { Node } from '../../graph/graph.js';
import type { Facts } from './facts.js';
import { Normaliser } from './normaliser.js';
import { argumentsOf } from './polynomial/atom.js';
import type { Interval } from './polynomial/interval.js';
import { add, variablesOf, type Polynomial, type Variable } from './polynomial/polynomial.js';
import { remainder } from './remainder.js';
import { tightRange } from './rules/range.js';

/** A shift amount with up to this many values is enumerated. */
const MOST_AMOUNTS = 256n;
/** Quotients that differ by less are roundings of one another, and each difference is a case. */
const NARROW = 8n;
/** A reduction such as Barrett's has one or two exact quotients to compare with. */
const MOST_QUOTIENTS = 4;
/** A deeper tree of cases is an enumeration of inputs, which the gates do faster. */
const DEEPEST_SPLIT = 20;

interface Split {
  polynomial: Polynomial;
  range: Interval;
  /** The highest value of the lower half; the middle unless given. */
  last?: bigint;
}

/** A case that no further split closes. */
export interface OpenCase {
  facts: Facts;
  remainder: Polynomial;
}

export interface SplitResult {
  proved: boolean;
  cases: number;
  open: OpenCase[];
  /** Whether all other cases were proved. */
  complete: boolean;
}

/**
 * Proves left = right by halving the range of one narrow atom after another, and normalising again in each half.
 * It gives up at the first open case beyond `mostOpen`.
 */
export function proveByCases(start: Normaliser, left: Node, right: Node, mostOpen = 0): SplitResult {
  const open: OpenCase[] = [];
  let cases = 0;
  const visit = (normaliser: Normaliser, depth: number): void => {
    const { facts, setting } = normaliser;
    const difference = remainder(normaliser, left, right);
    const split =
      difference.size > 0 && depth < DEEPEST_SPLIT
        ? (zeroDivisor(facts, difference) ?? nearQuotients(facts, difference) ?? narrowAtom(facts, difference))
        : undefined;
    if (split === undefined) {
      cases++;
      if (difference.size > 0) open.push({ facts, remainder: difference });
      return;
    }
    const { lo, hi } = split.range;
    const middle = split.last ?? (lo + hi) >> 1n;
    for (const half of [
      { lo: middle + 1n, hi },
      { lo, hi: middle },
    ]) {
      if (half.lo > half.hi || open.length > mostOpen) continue;
      const narrowed = facts.clone();
      narrowed.assume(split.polynomial, half);
      visit(new Normaliser(setting, narrowed), depth + 1);
    }
  };
  visit(start, 0);
  return { proved: open.length === 0, cases, open, complete: open.length <= mostOpen };
}

/** Nothing is known of a quotient until its divisor is known not to be 0. */
function zeroDivisor(facts: Facts, difference: Polynomial): Split | undefined {
  for (const variable of facts.atoms.closure([difference])) {
    const atom = facts.atoms.get(variable);
    if (atom.kind !== 'quotient') continue;
    const polynomial = facts.simplify(atom.operands[1]);
    const { lo, hi } = facts.range(polynomial);
    if (lo <= 0n && hi > 0n) return { polynomial, range: { lo, hi }, last: 0n };
  }
  return undefined;
}

/** A quotient and an estimate of it, as in Barrett reduction, differ by little. Once that is fixed, one is the other. */
function nearQuotients(facts: Facts, difference: Polynomial): Split | undefined {
  const floors = facts.atoms.closure([difference]).filter((variable) => facts.atoms.get(variable).kind === 'floor');
  const divisorOf = (variable: Variable): bigint => facts.asFloor(variable)!.divisor;
  for (const odd of floors.filter((variable) => !isPowerOfTwo(divisorOf(variable))).slice(0, MOST_QUOTIENTS)) {
    for (const other of floors.filter((variable) => variable !== odd).slice(0, MOST_QUOTIENTS)) {
      for (const sign of [-1n, 1n]) {
        const polynomial = facts.simplify(add(facts.ring.of(odd), facts.ring.of(other), sign));
        const range = tightRange(facts, polynomial);
        if (polynomial.size > 1 && range.hi - range.lo < NARROW) return { polynomial, range };
      }
    }
  }
  return undefined;
}

function narrowAtom(facts: Facts, difference: Polynomial): Split | undefined {
  const variable = chooseAtom(facts, difference);
  return variable === undefined ? undefined : { polynomial: facts.ring.of(variable), range: facts.rangeOf(variable) };
}

/**
 * Only atoms keep a true remainder from vanishing. Inner ones come first: the selects in an atom's arguments,
 * then the atom itself if it is a condition. Narrow summands, such as sign bits and carries, come last.
 */
function chooseAtom(facts: Facts, difference: Polynomial): Variable | undefined {
  const { atoms } = facts;
  const hasAtMost =
    (count: bigint) =>
    (variable: Variable): boolean => {
      const { lo, hi } = facts.rangeOf(variable);
      return (
        lo < hi && hi - lo < count && facts.simplify(facts.ring.of(variable)).has(facts.ring.monomial([variable], [1]))
      );
    };
  const inner = atoms.closure([difference]).filter((variable) => atoms.get(variable).kind !== 'field');
  const summands: Variable[] = [];
  for (const variable of inner) {
    const atom = atoms.get(variable);
    const operands = argumentsOf(atom);
    const amount =
      atom.kind === 'shift' || atom.kind === 'power' || atom.kind === 'quotient' ? variablesOf(operands.at(-1)!) : [];
    const selects = operands
      .flatMap((p) => [...p.keys()])
      .filter(({ degree }) => degree > 1)
      .flatMap(({ variables }) => variables);
    const choice =
      amount.find(hasAtMost(MOST_AMOUNTS)) ?? [...selects.sort((a, b) => a - b), variable].find(hasAtMost(2n));
    if (choice !== undefined) return choice;
    summands.push(...operands.flatMap(variablesOf), variable);
  }
  // What was assumed of several variables together shows only once they are fixed.
  const constrained = facts.assumed().flatMap(({ primitive }) => variablesOf(primitive));
  return [...summands, ...constrained].find(hasAtMost(NARROW));
}
