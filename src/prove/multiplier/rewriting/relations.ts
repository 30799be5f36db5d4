// Guesses linear relations among the signals around a gate, from their signatures. Nothing here is proved.
import { append } from '../../../base/collections.js';
import type { Gate } from '../../netlist/netlist.js';
import type { Signature } from '../../netlist/signatures.js';
import type { Cover } from '../adder-recovery/cover.js';
import type { Simulated } from '../region.js';
import { ONE, type Monomial, type Polynomial, type Terms, type Variable } from './polynomial.js';
import { bitsOf, widthOf, type SmallSum } from './small-sum.js';
import { ModularSpan, RationalSpan } from '../span.js';

/** About three levels of adders. The search takes the square of this. */
const MOST_NEIGHBOURS = 64;
/** A signal with more users belongs to a whole row, and they are no neighbours of each other. */
const MOST_USERS = 12;
/** In these, carries leave the word, and a relation holds only mod 2^width. */
const TOP_COLUMNS = 3;
/** The weights of a counter's outputs. */
const DIVISORS = [1, 2, 4, 8];
/** Beside the target's own. Larger ones are an accident of the patterns. */
const LARGEST_FACTOR = 32;

/** Terms that seem to add up to 0: `divisor` times those that were asked about, and lower ones. */
export interface Relation {
  divisor: number;
  terms: Terms;
}

export class RelationFinder {
  private cachedUsers?: Map<Variable, Variable[]>;

  constructor(
    private readonly simulated: Simulated,
    private readonly cover: Cover,
    private readonly polynomial: Polynomial,
  ) {}

  /** The target as a combination of the earliest candidates, mod 2^width. */
  find(target: Terms, candidates: Iterable<Monomial>, width: number): Relation | undefined {
    const sum = this.overGates(target);
    const isModular = width <= TOP_COLUMNS;
    const { words } = this.simulated.signatures;
    const planes = bitsOf(sum, isModular ? width : widthOf(sum) + 1, words, (gate) => this.valuesOf(gate));
    const span = isModular ? new ModularSpan(planes) : new RationalSpan(planes);
    const basis: Monomial[] = [];
    for (const monomial of candidates) {
      if (span.add(this.signatureOf(monomial))) basis.push(monomial);
      this.simulated.budget.spend(basis.length);
      const multiples = span.solve();
      if (multiples !== undefined) return relationOf(target, basis, multiples);
    }
    return undefined;
  }

  /** 1, the favourites, the variables below `top` around the seeds, nearest first, and the polynomial's products of those. */
  *around(top: Variable, seeds: readonly Variable[], favourites: readonly Monomial[] = []): Generator<Monomial> {
    const { cover, polynomial } = this;
    yield ONE;
    yield* favourites.slice(0, MOST_NEIGHBOURS);
    const near = new Set<Variable>();
    const usersOf = (variable: Variable): Variable[] => {
      const users = variable > cover.lastLeaf ? (this.users.get(variable) ?? []) : [];
      return users.length <= MOST_USERS ? users.filter((user) => user < top) : [];
    };
    // A signal that reads only near ones is as near as they are.
    const reach = (variable: Variable): void => {
      if (near.has(variable)) return;
      near.add(variable);
      for (const user of usersOf(variable))
        if (this.operandsOf(user).every((operand) => near.has(operand))) reach(user);
    };
    seeds.forEach(reach);
    for (const variable of near) {
      if (variable < top) yield variable;
      if (near.size < MOST_NEIGHBOURS) [...this.operandsOf(variable), ...usersOf(variable)].forEach(reach);
    }
    const products = [...near]
      .filter((variable) => variable < top)
      .flatMap((variable) => polynomial.termsUnder(variable))
      .filter(
        (monomial) => polynomial.rest(monomial) !== ONE && polynomial.variablesOf(monomial).every((v) => near.has(v)),
      );
    yield* products.slice(0, MOST_NEIGHBOURS);
  }

  overGates(terms: Terms): SmallSum {
    const { polynomial, cover } = this;
    return terms.map(({ monomial, factor }) => ({
      gates: polynomial.variablesOf(monomial).map((variable) => cover.gates[variable]),
      factor,
    }));
  }

  private operandsOf(variable: Variable): Variable[] {
    const { cover } = this;
    return variable > cover.lastLeaf ? cover.operands(cover.gates[variable]).map((gate) => cover.variables[gate]) : [];
  }

  private get users(): Map<Variable, Variable[]> {
    if (this.cachedUsers !== undefined) return this.cachedUsers;
    const { cover } = this;
    const users = new Map<Variable, Variable[]>();
    for (let variable = cover.lastLeaf + 1; variable < cover.gates.length; variable++) {
      for (const operand of this.operandsOf(variable)) append(users, operand, variable);
    }
    return (this.cachedUsers = users);
  }

  private valuesOf(gate: Gate): Signature {
    const { words } = this.simulated.signatures;
    return this.simulated.signatures.table().subarray(gate * words, (gate + 1) * words);
  }

  private signatureOf(monomial: Monomial): Signature {
    const product = new Int32Array(this.simulated.signatures.words).fill(-1);
    for (const variable of this.polynomial.variablesOf(monomial)) {
      const values = this.valuesOf(this.cover.gates[variable]);
      for (let k = 0; k < product.length; k++) product[k] &= values[k];
    }
    return product;
  }
}

function relationOf(target: Terms, basis: readonly Monomial[], multiples: readonly number[]): Relation | undefined {
  const largest = LARGEST_FACTOR * Math.max(...target.map(({ factor }) => Math.abs(factor)));
  const isSmallInteger = (x: number): boolean => Math.abs(x - Math.round(x)) < 1e-4 && Math.abs(x) <= largest;
  const divisor = DIVISORS.find((candidate) => multiples.every((multiple) => isSmallInteger(candidate * multiple)));
  if (divisor === undefined) return undefined;
  const own = target.map(({ monomial, factor }) => ({ monomial, factor: divisor * factor }));
  const lower = multiples.map((multiple, i) => ({ monomial: basis[i], factor: -Math.round(divisor * multiple) }));
  return { divisor, terms: [...own, ...lower.filter(({ factor }) => factor !== 0)] };
}
