// That the textbook's rows keep the equation of their operation. Nothing here looks at the design.
//
// Let R be the restored remainder, b the bits that a row appends to the result Q, and a those that it takes from the dividend.
// Diagrams show R′ + b·D = 2^m·R + a for each row, and for a root R′ + b·(2·2^m·Q + b) = 4^m·R + a. The algebra adds these up.
import type { Budget } from '../../../base/budget.js';
import { pow2 } from '../../../base/math/bits.js';
import type { Claim } from '../../../graph/claim.js';
import type { Node } from '../../../graph/graph.js';
import type { Step } from '../../division/proof/plan.js';
import type { Recurrence, Row } from '../../division/proof/recurrence.js';
import { withCircuit } from '../circuit.js';
import { byFacts, byIdentity, merging, sourcesOf, truthOf } from '../deduction.js';
import type { Writer } from '../writer.js';
import { Solution } from './solution.js';

type RowStep = Pick<Step, 'row' | 'table'>;

export class RowEquations {
  /** `width` is that of the solutions. */
  constructor(
    private readonly writer: Writer,
    private readonly recurrence: Recurrence,
    private readonly width: number,
    private readonly budget: Budget,
  ) {}

  /** The facts of each step are proved. The last has a restored remainder. */
  solutionAfter(
    steps: readonly RowStep[],
    assume: Node,
    start = this.equationOf(undefined, steps[0], assume),
  ): Solution {
    const { writer, recurrence, width, budget } = this;
    const { graph } = writer;
    const last = steps.at(-1)!.row;
    const operation = { ...recurrence.operation, dividend: this.dividendAt(last) };
    const solution = new Solution(writer, { ...last, operation, assume }, width);
    const equations = [start, ...steps.slice(1).map((step, i) => this.equationOf(steps[i].row, step, assume))];

    const weightOf = ({ position }: Row): Node =>
      graph.constant(pow2(recurrence.degree * (position - last.position)), width);
    const errors = equations.map(({ left, right }, i) => graph.mul(graph.sub(left, right), weightOf(steps[i].row)));
    const withErrors = errors.reduce((sum, error) => graph.add(sum, error), solution.a);
    const words = [...solution.words, ...steps.flatMap(({ row }) => [this.restored(row), this.dividendAt(row)])];
    const replacements = new Map(equations.map(({ left, right }) => [left, right]));
    merging(writer, { ...solution.sum, left: withErrors }, replacements).conclude();
    byIdentity(writer, { ...solution.sum, right: withErrors, assume: graph.ones(1) }, words);
    merging(writer, solution.sum, new Map([[solution.total, withErrors]])).conclude();
    const facts = [solution.sum, truthOf(graph, last.isBounded, assume)];
    byFacts(writer, solution.knowledge.facts, { facts, free: [assume, solution.total, ...solution.words] }, budget);
    return solution;
  }

  /** The solution at a lower position, by rows of restoring division. */
  extended(solution: Solution, from: number, to: number): Solution {
    if (from === to) return solution;
    const { writer, recurrence, budget } = this;
    const { result, remainder, assume } = solution;
    const rows = [recurrence.corrected(recurrence.stateOf(from, result, remainder))];
    let known = solution.knowledge;
    while (rows.at(-1)!.position > to) {
      const row = recurrence.restoring(rows.at(-1)!);
      const facts = [row.isExact, row.isBounded].map((fact) => truthOf(writer.graph, fact, assume));
      byFacts(writer, facts, known, budget);
      known = { facts: facts.slice(1), free: [row.remainder, row.result] };
      rows.push(row);
    }
    const steps = rows.map((row) => ({ row }));
    return this.solutionAfter(steps, assume, solution.sum);
  }

  private equationOf(before: Row | undefined, { row, table }: RowStep, assume: Node): Claim {
    const { writer, recurrence, width, budget } = this;
    const { graph } = writer;
    const { dividend, divisor } = recurrence.operation;
    const wide = (word: Node): Node => graph.resize(word, width);
    const bits = before === undefined ? 0 : before.position - row.position;
    const taken = recurrence.degree * bits;
    const digit = bits === 0 ? graph.zero(1) : graph.slice(row.result, 0, bits);
    const factor = divisor ?? graph.concat([digit, graph.zero(1), before?.result ?? graph.zero(1)]);
    const left = graph.add(this.restored(row), graph.mul(wide(digit), wide(factor)));
    const next = taken === 0 ? [] : [graph.resize(this.dividendAt(row), taken)];
    const right = wide(before === undefined ? this.dividendAt(row) : graph.concat([...next, this.restored(before)]));
    const claim = { left, right, assume };
    if (writer.has(claim)) return claim;

    // Each word with the column of its lowest bit.
    const placed: [Node | undefined, number][] = [
      [table?.choice, width],
      [before === undefined ? dividend : next[0], 0],
      [before?.remainder, taken],
      [divisor ?? before?.result, divisor === undefined ? bits + 1 : 0],
    ];
    const words = placed.filter((each): each is [Node, number] => each[0] !== undefined);
    const free = sourcesOf(graph, [assume, ...words.map(([word]) => word)]);
    withCircuit(writer, budget, free, (circuit) => {
      const { blaster, netlist, equalities } = circuit;
      circuit.suppose(assume);
      const facts = [row.isExact, row.followsDigit].map((fact) => truthOf(graph, fact, assume));
      const given = facts.flatMap((fact) => circuit.know(fact)).map(([, literal]) => literal);
      const [x, y] = [left, right].map((side) => blaster.word(side));
      const goals = x.map((bit, i) => netlist.xor(bit, y[i]));
      const columns = words.flatMap(([word, low]) => blaster.word(word).map((bit, i) => ({ bit, column: low + i })));
      const signs = before === undefined ? [] : [graph.topBit(before.remainder)];
      const selects = [...signs, table?.choice ?? digit, digit, graph.topBit(row.remainder)];
      const gatesOf = (literals: readonly number[]): number[] => [...new Set(literals.map((bit) => bit >> 1))];
      const fromTop = columns.sort((a, b) => b.column - a.column).map(({ bit }) => bit);
      const leaves = gatesOf(fromTop).filter((gate) => !netlist.isGate(gate));
      const cases = gatesOf(selects.flatMap((word) => blaster.word(word)));
      if (!equalities.step('diagram', goals, leaves, given, cases)) return;
      for (const goal of goals) equalities.passDown(goal);
      circuit.conclude(claim);
    });
    return claim;
  }

  /** W, and a step more if it is negative. */
  private restored(row: Row): Node {
    const { recurrence, width } = this;
    const { graph } = recurrence;
    const isNegative = graph.repeat(graph.topBit(row.remainder), width);
    const step = graph.and(graph.resize(recurrence.stepOf(row), width), isNegative);
    return graph.add(graph.resize(row.remainder, width, true), step);
  }

  /** The bits of the dividend that the rows so far have taken. */
  private dividendAt({ position }: Row): Node {
    const { graph, degree, operation } = this.recurrence;
    const low = degree * position;
    const count = graph.width(operation.dividend) - low;
    if (low < 0) return graph.concat([graph.zero(-low), operation.dividend]);
    return count > 0 ? graph.slice(operation.dividend, low, count) : graph.zero(1);
  }
}
