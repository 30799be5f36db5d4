import type { Budget } from '../../../base/budget.js';
import { withRoom } from '../../../base/collections.js';
import { mobius } from '../../algebra/rules/table.js';
import type { Gate } from '../../netlist/netlist.js';
import type { Cell, Cover } from '../adder-recovery/cells.js';
import type { BitPolynomial, Monomial } from './bit-polynomial.js';
import type { Exclusion, Vanishing } from './vanishing.js';

const LEAF_TABLES = [0xaa, 0xcc, 0xf0];

/** For each truth table over three leaves, the terms of its polynomial: a subset of the leaves, and its coefficient. */
const POLYNOMIALS = Array.from({ length: 256 }, (_, table) =>
  mobius(Array.from({ length: 8 }, (_, row) => BigInt((table >> row) & 1))).flatMap((factor, subset) =>
    factor === 0n ? [] : [{ subset, factor }],
  ),
);

/** What replacing a cell would do: terms that go, and terms that come. A monomial may come more than once. */
export interface Replacement {
  removed: Monomial[];
  added: Monomial[];
  coefficients: bigint[];
}

/** Replaces the outputs of one cell at a time by their polynomials in its leaves. */
export class Substitution {
  private scratch = new Int32Array(64);
  /** The part of each monomial outside the cell, and for each the coefficients of the eight subsets of the leaves. */
  private readonly rests: Monomial[] = [];
  private readonly sums: bigint[] = [];
  /** For each monomial, its place in `rests` if that holds it. */
  private places = new Int32Array(1024);

  constructor(
    private readonly polynomial: BitPolynomial,
    private readonly cover: Cover,
    private readonly vanishing: Vanishing,
    private readonly budget: Budget,
  ) {}

  plan(cell: Cell, exclusions: readonly Exclusion[] = []): Replacement {
    const { polynomial, rests, sums } = this;
    const step: Replacement = { removed: [], added: [], coefficients: [] };
    rests.length = 0;
    for (const output of cell.outputs) {
      for (const monomial of polynomial.termsWith(output))
        if (this.collect(cell, output, monomial)) step.removed.push(monomial);
    }
    this.budget.spend(1 + 4 * step.removed.length);
    for (let place = 0; place < rests.length; place++) {
      if (exclusions.length > 0) linearise(sums, 8 * place, exclusions);
      for (let subset = 0; subset < 8; subset++) {
        const coefficient = sums[8 * place + subset];
        if (coefficient === 0n || BigInt.asIntN(polynomial.width, coefficient) === 0n) continue;
        const monomial = this.product(rests[place], cell.leaves, subset);
        if (monomial < 0) continue;
        step.added.push(monomial);
        step.coefficients.push(coefficient);
      }
    }
    return step;
  }

  /** It brings no new product of gates, as when an adder's sum and carry have matching weights. */
  isHarmless({ added }: Replacement): boolean {
    const { polynomial } = this;
    return added.every((monomial) => polynomial.degree(monomial) <= 1 || polynomial.coefficients[monomial] !== 0n);
  }

  /** In terms; an estimate. */
  growth({ removed, added, coefficients }: Replacement): number {
    const { polynomial } = this;
    let growth = -removed.length;
    for (let i = 0; i < added.length; i++) {
      const before = polynomial.coefficients[added[i]];
      if (before === 0n) growth++;
      else if (BigInt.asIntN(polynomial.width, before + coefficients[i]) === 0n) growth--;
    }
    return growth;
  }

  apply({ removed, added, coefficients }: Replacement): void {
    for (const monomial of removed) this.polynomial.remove(monomial);
    for (let i = 0; i < added.length; i++) this.polynomial.addTo(added[i], coefficients[i]);
  }

  /** Adds a term to the sums. One with several of the cell's outputs counts only for the last of them. */
  private collect(cell: Cell, output: Gate, monomial: Monomial): boolean {
    const { polynomial, rests, sums } = this;
    if (this.scratch.length < polynomial.degree(monomial) + 3)
      this.scratch = new Int32Array(2 * polynomial.degree(monomial) + 6);
    let table = 0xff;
    let degree = 0;
    let last = output;
    for (let at = polynomial.starts[monomial]; at < polynomial.starts[monomial + 1]; at++) {
      const gate = polynomial.pool[at];
      if (this.cover.cellOf[gate] === cell.index) table &= cell.tables[cell.outputs.indexOf((last = gate))];
      else if (cell.leaves.includes(gate)) table &= LEAF_TABLES[cell.leaves.indexOf(gate)];
      else this.scratch[degree++] = gate;
    }
    if (last !== output) return false;
    const rest = polynomial.monomial(this.scratch, degree);
    this.places = withRoom(this.places, rest + 1);
    if (rests[this.places[rest]] !== rest) {
      this.places[rest] = rests.push(rest) - 1;
      for (let subset = 0; subset < 8; subset++) sums[8 * this.places[rest] + subset] = 0n;
    }
    const coefficient = polynomial.coefficients[monomial];
    for (const { subset, factor } of POLYNOMIALS[table])
      sums[8 * this.places[rest] + subset] += factor === 1n ? coefficient : factor * coefficient;
    return true;
  }

  /** −1 for a vanishing monomial: one with two gates that are never true together. A gate that another implies is left out. */
  private product(rest: Monomial, leaves: readonly Gate[], subset: number): Monomial {
    const { polynomial, scratch } = this;
    const end = polynomial.starts[rest + 1];
    let at = polynomial.starts[rest];
    let degree = 0;
    for (let place = 0; place < leaves.length; place++) {
      if ((subset & (1 << place)) === 0) continue;
      while (at < end && polynomial.pool[at] < leaves[place]) scratch[degree++] = polynomial.pool[at++];
      scratch[degree++] = leaves[place];
    }
    while (at < end) scratch[degree++] = polynomial.pool[at++];
    for (let i = degree - 1; i > 0; i--) {
      for (let j = i - 1; j >= 0; j--) {
        const relation = this.relation(scratch[j], scratch[i]);
        if (relation === 'zero') return -1;
        if (relation === undefined) continue;
        scratch.copyWithin(relation === scratch[i] ? i : j, 1 + (relation === scratch[i] ? i : j), degree--);
        i = degree;
        break;
      }
    }
    return polynomial.monomial(scratch, degree);
  }

  private relation(a: Gate, b: Gate): Gate | 'zero' | undefined {
    const {
      cover: { cells, cellOf, isSelect },
      vanishing,
    } = this;
    if (isSelect[a] === 1 && isSelect[b] === 1) return vanishing.relation(a, b);
    if (cellOf[a] < 0 || cellOf[a] !== cellOf[b]) return undefined;
    const { outputs, tables } = cells[cellOf[a]];
    return (tables[outputs.indexOf(a)] & tables[outputs.indexOf(b)]) === 0 ? 'zero' : undefined;
  }
}

/**
 * If x = α and y = β never hold together, then (x − ¬α)(y − ¬β) = 0, so x·y = ¬β·x + ¬α·y − ¬α·¬β.
 * That replaces the product in the coefficients of the subsets of a cell's leaves.
 */
function linearise(sums: bigint[], at: number, exclusions: readonly Exclusion[]): void {
  for (const subset of [7, 6, 5, 3]) {
    const exclusion = exclusions.find(({ places }) => places.every((place) => subset & (1 << place)));
    if (exclusion === undefined) continue;
    const [x, y] = exclusion.places.map((place) => 1 << place);
    const [notAlpha, notBeta] = exclusion.values.map((value) => BigInt(1 - value));
    sums[at + (subset ^ y)] += notBeta * sums[at + subset];
    sums[at + (subset ^ x)] += notAlpha * sums[at + subset];
    sums[at + (subset ^ x ^ y)] -= notAlpha * notBeta * sums[at + subset];
    sums[at + subset] = 0n;
  }
}
