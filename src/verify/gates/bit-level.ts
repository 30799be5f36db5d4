// The steps about gates. They hold from one `circuit` line to the next.
//
// Take any input on which the supposed bit is 1, and give each free gate the value of the bit that it was made for. Then
// each term that has bits has their value, gates of one class are equal, and each clause holds. Every step keeps that true.
import type { Budget } from '../../base/budget.js';
import { mask, pow2 } from '../../base/math/bits.js';
import { Op } from '../../graph/operator.js';
import { Algebra } from '../algebra/algebra.js';
import { Facts } from '../algebra/facts.js';
import { add, constant, monomialOf, variablesIn, ZERO, type Polynomial } from '../algebra/polynomial.js';
import { demand, integerOf, type Step } from '../step.js';
import type { Term, TermClaim, Terms } from '../terms.js';
import { Circuits } from './circuits.js';
import { Clauses } from './clauses.js';
import { areAlwaysFalse } from './diagram.js';
import { FALSE, Gates, TRUE, type Gate, type Literal, type Word } from './gates.js';
import { neededBits, Rewriting, summandsOf, type Summand } from './rewriting.js';
import { Table } from './table.js';

const ONE: Summand = { gates: [], coefficient: 1n };

export class BitLevel {
  readonly gates = new Gates();
  private readonly circuits = new Circuits(this.gates);
  private readonly clauses = new Clauses(this.gates);
  /** The bits of terms. A sum may have only its lowest. */
  private readonly words = new Map<Term, Word>();
  private supposed?: Term;
  /** What follows if the polynomial is 0. */
  private sum?: { rewriting: Rewriting; conclude(): void };

  constructor(
    private readonly terms: Terms,
    private readonly budget: Budget,
  ) {}

  /** False for a step of another kind. */
  take(step: Step): boolean {
    const { gates, clauses, terms } = this;
    const literals = (list: number, count?: number): Literal[] => step.numbers(list, count).map(gates.literal);
    switch (step.kind) {
      case 'and':
      case 'xor': {
        const [a, b] = literals(0, 2);
        gates.define(step.kind, a, b);
        break;
      }
      case 'free':
        for (const term of step.numbers(0).map(terms.at)) this.free(term);
        break;
      case 'blast':
        for (const term of step.numbers(0).map(terms.at)) this.blast(term);
        break;
      case 'suppose':
        this.suppose(terms.at(step.numbers(0, 1)[0]));
        break;
      case 'bits':
        this.rename(terms.at(step.numbers(0, 1)[0]), literals(1));
        break;
      case 'table': {
        const [a, b] = literals(0, 2);
        demand(new Table(gates, step.numbers(1), [a, b, ...literals(2)], this.budget).areEqual(a, b), 'a row differs');
        gates.unite(a, b);
        break;
      }
      case 'diagram': {
        const question = { goals: literals(0), leaves: step.numbers(1), given: literals(2), selects: step.numbers(3) };
        demand(areAlwaysFalse(gates, question, this.budget), 'a diagram is not 0');
        for (const goal of question.goals) gates.unite(goal, FALSE);
        break;
      }
      case 'given':
        clauses.give(literals(0));
        break;
      case 'lemma':
        clauses.derive(literals(0), step.numbers(1));
        break;
      case 'equal': {
        const [a, b] = literals(0, 2);
        clauses.requireImplied([a ^ 1, b], step.numbers(1));
        clauses.requireImplied([a, b ^ 1], step.numbers(2));
        gates.unite(a, b);
        break;
      }
      case 'weigh':
        this.weigh(literals(0, 1)[0], step);
        break;
      case 'sum':
        this.beginSum(step);
        break;
      case 'sums':
        this.beginSums(step.listsFrom(1).map((column) => column.map(gates.literal)));
        break;
      case 'substitute':
      case 'relation':
      case 'zero':
        this.rewrite(step);
        break;
      default:
        return false;
    }
    return true;
  }

  /** No bit differs where the assumption holds. */
  requireProved({ left, right, assume }: TermClaim): void {
    const { gates, supposed } = this;
    demand(supposed === undefined || supposed.node === assume.node, 'the claim does not assume what is supposed');
    const [a, b, [assumed]] = [left, right, assume].map((term) => this.wordOf(term));
    const agree = (bit: Literal, i: number): boolean =>
      gates.areEqual(bit, b[i]) || gates.areEqual(gates.and(gates.xor(bit, b[i]), assumed), FALSE);
    demand(a.every(agree), 'a bit is not proved equal');
  }

  /** The converse, for a claim that has been proved. */
  know({ left, right, assume }: TermClaim): void {
    const { gates } = this;
    const [a, b, [assumed]] = [left, right, assume].map((term) => this.wordOf(term));
    a.forEach((bit, i) => {
      if (gates.areEqual(assumed, TRUE)) gates.unite(bit, b[i]);
      else gates.unite(gates.and(gates.xor(bit, b[i]), assumed), FALSE);
    });
  }

  /** From here on the circuit speaks only of the inputs that make this bit 1, so it proves only claims that assume it. */
  private suppose(term: Term): void {
    demand(this.supposed === undefined && term.width === 1, 'only one bit may be supposed');
    this.gates.unite(this.wordOf(term)[0], TRUE);
    this.supposed = term;
  }

  /** What holds for every value of a word holds for the value that it has. */
  private free(term: Term): void {
    this.budget.spend(term.width);
    const word = Array.from({ length: term.width }, () => this.gates.define('free'));
    this.words.set(term, word);
  }

  private blast(term: Term): void {
    demand(term.op !== Op.Input, 'an input has no circuit');
    const isQuadratic = term.op === Op.Mul || term.op === Op.Div || term.op === Op.Rem;
    this.budget.spend(isQuadratic ? term.width ** 2 : term.width);
    const needed = term.op === Op.Slice ? term.low + term.width : undefined;
    const operands = term.operands.map((operand) => this.wordOf(operand, needed));
    this.words.set(term, this.circuits.of(term, operands));
  }

  private rename(term: Term, word: Word): void {
    const before = this.wordOf(term, word.length);
    const areEqual = word.every((bit, i) => this.gates.areEqual(bit, before[i]));
    demand(areEqual, 'a bit is not proved equal');
    this.words.set(term, word);
  }

  wordOf(term: Term, needed = term.width): Word {
    const word = this.words.get(term);
    demand(word !== undefined && word.length >= needed, 'a term has no bits');
    return word;
  }

  /**
   * `sum TERM BITS | LEAVES | COLUMN | COLUMN …` starts from the term less the columns. If that is 0, the term's lowest bits
   * are those of an adder over the columns. With fewer columns than bits, its range must show that the rest only extend them.
   */
  private beginSum(step: Step): void {
    const [index, bits] = step.numbers(0, 2);
    const term = this.terms.at(index);
    const columns = step.listsFrom(2).map((column) => column.map(this.gates.literal));
    const width = columns.length;
    demand(width >= 1 && width <= bits && bits <= term.width, 'the columns do not fit the term');

    const facts = new Facts(this.budget);
    const gateOf = new Map<number, Gate>();
    const valueOf = (literal: Literal): Polynomial => {
      if (literal <= TRUE) return constant(BigInt(literal));
      const variable = facts.variable(`gate ${literal >> 1}`, { lo: 0n, hi: 1n });
      gateOf.set(variable, literal >> 1);
      return literal & 1 ? add(constant(1n), facts.current(variable), -1n) : facts.current(variable);
    };
    const fieldsOf = (leaf: Term) => this.wordOf(leaf).map((bit) => ({ width: 1, value: valueOf(bit) }));
    const leaves = step.numbers(1).map(this.terms.at);
    const algebra = new Algebra(facts, new Map(leaves.map((leaf) => [leaf, fieldsOf(leaf)])));
    const value = algebra.wrapped(algebra.lift(term), bits);
    const total = columns.reduce(
      (sum, column, i) => column.reduce((p, bit) => add(p, valueOf(bit), pow2(i)), sum),
      ZERO,
    );

    const start = new Map<string, bigint>();
    for (const [monomial, coefficient] of algebra.wrapped(add(value, total, -1n), width, true)) {
      const gates = variablesIn(monomial).map((variable) => gateOf.get(variable) ?? 0);
      demand(!gates.includes(0), 'the term is no polynomial in the leaves');
      start.set(monomialOf(gates), coefficient);
    }
    const { lo, hi } = facts.range(value);
    const isUnsigned = lo >= 0n && hi <= mask(width);
    const isSigned = lo >= -pow2(width - 1) && hi <= mask(width - 1);
    demand(width === bits || isUnsigned || isSigned, 'the sum may not fit its columns');
    const low = this.circuits.sum(columns);
    const word = [...low, ...new Array<Literal>(bits - width).fill(isUnsigned ? FALSE : low[width - 1])];
    this.sum = { rewriting: new Rewriting(start, width, this.budget), conclude: () => this.words.set(term, word) };
  }

  /** The first half of the columns less the second. If that is 0, adders over the two halves have the same bits. */
  private beginSums(columns: readonly Word[]): void {
    const width = columns.length / 2;
    demand(width >= 1 && Number.isInteger(width), 'the columns are not those of two sums');
    const [a, b] = [columns.slice(0, width), columns.slice(width)].map((half) => this.circuits.sum(half));
    const weightOf = (i: number): bigint => (i < width ? pow2(i) : -pow2(i - width));
    const difference = columns.flatMap((column, i) => column.flatMap((bit) => linear(bit, weightOf(i))));
    const rewriting = new Rewriting(ZERO, width, this.budget);
    rewriting.addProduct([ONE], difference);
    this.sum = { rewriting, conclude: () => a.forEach((bit, i) => this.gates.unite(bit, b[i])) };
  }

  private rewrite(step: Step): void {
    demand(this.sum !== undefined, 'no sum is being rewritten');
    const { rewriting } = this.sum;
    if (step.kind === 'zero') {
      demand(rewriting.isZero, 'the polynomial is not 0');
      return this.sum.conclude();
    }
    const terms = summandsOf(step.words(1), this.gates);
    if (step.kind === 'substitute') {
      const gate = this.gates.literal(2 * step.numbers(0, 1)[0]) >> 1;
      const relation = [...terms, { gates: [gate], coefficient: -1n }];
      this.requireZero(relation, neededBits(relation, [ONE], rewriting.width), step.numbers(2));
      return rewriting.substitute(gate, terms);
    }
    const multiplier = summandsOf(step.words(0), this.gates);
    this.requireZero(terms, neededBits(terms, multiplier, rewriting.width), step.numbers(2), step.numbers(3));
    rewriting.addProduct(multiplier, terms);
  }

  /** Mod 2^bits: by a table over the leaves or, without leaves, because each bit of an adder for it is proved 0. */
  private requireZero(relation: readonly Summand[], bits: number, leaves: Gate[], known: Literal[] = []): void {
    const { gates } = this;
    if (leaves.length > 0) {
      const roots = [...relation.flatMap((summand) => summand.gates).map((gate) => 2 * gate), ...known];
      const table = new Table(gates, leaves, roots.map(gates.literal), this.budget);
      this.budget.spend(relation.length * bits * (1 + (table.rows >> 9)));
      return demand(table.isZero(relation, bits), 'a relation fails in a row');
    }
    const summands = relation.map(({ gates: factors, coefficient }) => ({
      bit: factors.reduce((all, gate) => gates.and(all, 2 * gate), TRUE),
      coefficient,
    }));
    const isZero = this.circuits.weightedSum(summands, bits).every((bit) => gates.areEqual(bit, FALSE));
    demand(isZero, 'a bit of a relation is not proved 0');
  }

  /**
   * `weigh GOAL | FACTOR | SUM CARRY INPUTS | …` adds up multiples of the equations inputs − sum − 2·carry = 0, each shown by
   * a table over its inputs. If the total is below 0 whenever the goal is 1, whatever the other gates are, the goal is 0.
   */
  private weigh(goal: Literal, step: Step): void {
    const weights = new Map<Gate, bigint>();
    let highest = 0n;
    for (let list = 1; step.words(list).length > 0; list += 2) {
      const factor = integerOf(step.words(list)[0]);
      const [sum, carry, ...inputs] = step.numbers(list + 1).map(this.gates.literal);
      demand(inputs.length > 0, 'an adder has no inputs');
      const equation = [...inputs.flatMap((input) => linear(input, 1n)), ...linear(sum, -1n), ...linear(carry, -2n)];
      const leaves = inputs.map((input) => input >> 1);
      this.requireZero(equation, neededBits(equation, [ONE], Infinity), leaves);
      for (const { gates, coefficient } of equation) {
        if (gates.length === 0) highest += factor * coefficient;
        else weights.set(gates[0], (weights.get(gates[0]) ?? 0n) + factor * coefficient);
      }
    }
    for (const [gate, weight] of weights) {
      const isOne = gate === goal >> 1 ? (goal & 1) === 0 : weight > 0n && !this.gates.areEqual(2 * gate, FALSE);
      if (isOne) highest += weight;
    }
    demand(highest < 0n, 'the weights do not rule the goal out');
    this.gates.unite(goal, FALSE);
  }
}

/** coefficient·literal, with ¬g = 1 − g. */
function linear(literal: Literal, coefficient: bigint): Summand[] {
  const gate = literal > TRUE ? [{ gates: [literal >> 1], coefficient: literal & 1 ? -coefficient : coefficient }] : [];
  return literal & 1 ? [...gate, { gates: [], coefficient }] : gate;
}
