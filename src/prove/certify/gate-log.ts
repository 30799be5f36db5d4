// Turns what the provers of gates report into steps.
import { trailingZeros } from '../../base/math/bits.js';
import { cone } from '../../graph/cone.js';
import type { Node } from '../../graph/graph.js';
import { isWiring, Op } from '../../graph/operator.js';
import { neededBits, type Summand } from '../../verify/gates/rewriting.js';
import { MOST_LEAVES } from '../../verify/gates/table.js';
import { isArithmetic } from '../algebra/cut/widening.js';
import type { Word } from '../netlist/arithmetic.js';
import { conesUnder } from '../netlist/local/cones.js';
import { FALSE, TRUE, type Gate, type Literal } from '../netlist/netlist.js';
import type { Derivation, LoggedRewriting, LoggedTerms, ProofLog, WeighedAdder } from '../netlist/proof-log.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import { Uncertified, type CertifyingBlaster } from './blaster.js';
import type { Equalities } from './equalities.js';
import type { Writer } from './writer.js';

/** For one bit of a relation that a prover has shown already. */
const CONFLICTS = 100_000;

type Change =
  { gate: Gate; terms: LoggedTerms } | { multiplier: readonly (readonly [number, bigint])[]; terms: LoggedTerms };

export class GateLog implements ProofLog {
  private rewriting?: LoggedRewriting;
  /** They are written only if the rewriting ends in 0. */
  private changes: Change[] = [];
  /** Ands that the weights have shown to be 0. */
  private readonly exclusions: Literal[] = [];
  private solver?: NetlistSolver;

  constructor(
    private readonly writer: Writer,
    private readonly equalities: Equalities,
    private readonly blaster: CertifyingBlaster,
  ) {}

  equal(a: Literal, b: Literal): void {
    this.equalities.show(a, b);
  }

  isFalse(goal: Literal): void {
    this.equalities.passDown(goal);
  }

  diagram(goals: readonly Literal[], leaves: readonly Gate[]): void {
    const open = goals.filter((goal) => !this.equalities.areKnownEqual(goal, FALSE));
    if (open.length === 0 || this.equalities.step('diagram', open, leaves.toReversed()))
      goals.forEach((goal) => this.isFalse(goal));
  }

  derived(a: Literal, b: Literal, clauses: readonly Derivation[], literalOf: (literal: number) => Literal): void {
    this.equalities.derived(a, b, clauses, literalOf);
    if (b === FALSE) this.isFalse(a);
  }

  weighed(adders: readonly WeighedAdder[]): void {
    const { netlist } = this.equalities;
    const shift = BigInt(Math.min(...adders.map(({ factor }) => trailingZeros(factor))));
    const lists = adders.flatMap(({ factor, inputs, sum, carry }) => {
      const made = netlist.fullAdder(inputs[0], inputs[1], inputs[2] ?? FALSE);
      return [[factor >> shift], [sum ?? made.sum, carry ?? made.carry, ...inputs]];
    });
    const goal = netlist.and(adders[0].inputs[0], adders[0].inputs[1]);
    if (this.equalities.step('weigh', [goal], ...lists)) this.exclusions.push(goal);
  }

  beginRewriting(rewriting: LoggedRewriting): void {
    this.rewriting = rewriting;
    this.changes = [];
  }

  substituted(gate: Gate, terms: LoggedTerms): void {
    this.changes.push({ gate, terms });
  }

  related(multiplier: readonly (readonly [number, bigint])[], terms: LoggedTerms): void {
    this.changes.push({ multiplier, terms });
  }

  matched(node: Node, bits: number, factors: readonly Node[], columns: readonly Word[]): void {
    const { writer, equalities, blaster } = this;
    const leaves = this.leavesOf(node, factors);
    for (const leaf of leaves) blaster.agreed(leaf);
    blaster.flush();
    blaster.circuits.sum(columns);
    const hasBegun = equalities.step('sum', [writer.index(node), bits], leaves.map(writer.index), ...columns);
    if (!hasBegun || !this.rewrite(columns.length)) throw new Uncertified('backward rewriting');
    blaster.shown.set(node, writer.checker.bitLevel.wordOf(writer.term(node), bits));
  }

  cancelled(first: readonly Word[], second: readonly Word[]): void {
    const [a, b] = [first, second].map((rows) => rows[0].map((_, column) => rows.map((row) => row[column])));
    for (const columns of [a, b]) this.blaster.circuits.sum(columns);
    const hasBegun = this.equalities.step('sums', [], ...a, ...b);
    if (!hasBegun || !this.rewrite(a.length)) throw new Uncertified('backward rewriting');
  }

  private rewrite(width: number): boolean {
    return (
      this.renameGates() && this.changes.every((change) => this.write(change, width)) && this.equalities.step('zero')
    );
  }

  /** The words of the sum from which the factors are wired. */
  private leavesOf(sum: Node, factors: readonly Node[]): Node[] {
    const { graph } = this.writer;
    const inFactors = new Set(cone(graph, factors, (node) => !isWiring(graph.op(node))));
    const isLeaf = (node: Node): boolean => node !== sum && (inFactors.has(node) || !isArithmetic(graph, node));
    return cone(graph, [sum], isLeaf).filter((node) => isLeaf(node) && graph.op(node) !== Op.Const);
  }

  /** The rewriting began on gates that were built anew. */
  private renameGates(): boolean {
    const { equalities } = this;
    const [given, used] = [this.rewriting!.given.flat(), this.rewriting!.used.flat()];
    const images = new Map(given.map((bit, i) => [bit >> 1, used[i] ^ (bit & 1)]));
    return [...images].every(([gate, image]) => {
      if (image === 2 * gate) return true;
      const value = image <= TRUE ? [image] : image & 1 ? ['1', `-1*${image >> 1}`] : [`1*${image >> 1}`];
      return equalities.show(2 * gate, image) && equalities.step('substitute', [gate], value, [gate, image >> 1]);
    });
  }

  private write(change: Change, width: number): boolean {
    const { equalities } = this;
    const { gatesOf, operandsOf } = this.rewriting!;
    const terms = change.terms.map(({ monomial, factor }) => ({
      gates: gatesOf(monomial),
      coefficient: BigInt(factor),
    }));
    const gates = [...new Set(terms.flatMap((term) => term.gates))];
    const words = terms.map(wordOf);
    if ('gate' in change) {
      const { gate } = change;
      const over = (leaves: readonly Gate[]): boolean => equalities.step('substitute', [gate], words, leaves);
      const operands = operandsOf(gate);
      const isOfCell = gates.filter((each) => !operands.includes(each)).length <= 1;
      return (isOfCell && over(operands)) || over(gates) || this.overSomeCut([gate, ...gates], over);
    }
    const multiplier = change.multiplier.map(([monomial, coefficient]) => ({ gates: gatesOf(monomial), coefficient }));
    const over = (leaves: readonly Gate[], known: Word = []): boolean =>
      equalities.step('relation', multiplier.map(wordOf), words, leaves, known);
    const { first, second } = equalities.netlist;
    const known = this.exclusions.filter((and) => [first, second].every((side) => gates.includes(side[and >> 1] >> 1)));
    if ((known.length > 0 && over(gates, known)) || this.overSomeCut(gates, over)) return true;
    return this.showZero(terms, neededBits(terms, multiplier, width)) && over([]);
  }

  private overSomeCut(roots: Gate[], isShown: (leaves: readonly Gate[]) => boolean): boolean {
    for (const { leaves } of conesUnder(this.equalities.netlist, roots, MOST_LEAVES)) if (isShown(leaves)) return true;
    return false;
  }

  /** Each bit of an adder for the relation, by SAT. */
  private showZero(relation: readonly Summand[], bits: number): boolean {
    const { netlist, budget } = this.equalities;
    const solver = (this.solver ??= new NetlistSolver(netlist, budget));
    const summands = relation.map(({ gates, coefficient }) => ({
      bit: gates.reduce((all, gate) => netlist.and(all, 2 * gate), TRUE),
      coefficient,
    }));
    const word = this.blaster.circuits.weightedSum(summands, bits);
    return word.every((bit) => solver.canDiffer(bit, FALSE, CONFLICTS) === 'unsat');
  }
}

function wordOf({ gates, coefficient }: Summand): string {
  return [coefficient, ...gates].join('*');
}
