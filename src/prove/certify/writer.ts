// Writes steps, each of which the checker has accepted. So a fault in what finds them costs a proof, and never makes one.
import { Budget, withinLimits } from '../../base/budget.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { Checker, type Statement } from '../../verify/checker.js';
import { Rejected } from '../../verify/step.js';
import { OPERATORS, type Term } from '../../verify/terms.js';

export type List = readonly (string | number | bigint)[];

const NAMES = new Map([...OPERATORS].map(([name, op]) => [op, name]));

export class Writer {
  readonly graph: Graph;
  readonly checker: Checker;
  private readonly indices = new Map<Node, number>();
  private readonly inputs: Map<Node, number>;
  /** The lines of an attempt that may yet fail. */
  private held?: string[];

  constructor(
    statement: Statement,
    private readonly write: (line: string) => void,
  ) {
    this.graph = statement.graph;
    this.checker = new Checker(statement, new Budget());
    this.inputs = new Map(statement.inputs.map((input, index) => [input, index]));
  }

  /** False if the checker rejects it. */
  step(kind: string, ...lists: List[]): boolean {
    const line = lineOf(kind, lists);
    try {
      this.checker.take(line);
    } catch (error) {
      if (error instanceof Rejected) return false;
      throw error;
    }
    if (this.held === undefined) this.write(line);
    else this.held.push(line);
    return true;
  }

  /** With the checker's work charged to the budget. */
  within<Result>(budget: Budget, work: () => Result): Result {
    const before = this.checker.budget;
    this.checker.budget = budget;
    try {
      return work();
    } finally {
      this.checker.budget = before;
    }
  }

  /** The same for work that may end at a limit. */
  attempt(budget: Budget, work: () => unknown): void {
    withinLimits(() => this.within(budget, work));
  }

  /** The steps about gates that `work` takes are written only if they prove a claim. */
  circuit(budget: Budget, work: () => void): void {
    const held: string[] = (this.held = []);
    try {
      this.attempt(budget, () => this.step('circuit') && work());
      const last = held.findLastIndex((line) => line.startsWith('gates '));
      held.slice(0, last + 1).forEach((line) => this.write(line));
    } finally {
      this.held = undefined;
    }
  }

  /** The number of a node's term, which is defined first if need be. */
  readonly index = (node: Node): number => {
    if (!this.indices.has(node)) this.define([node]);
    return this.indices.get(node)!;
  };

  readonly term = (node: Node): Term => this.checker.terms.at(this.index(node));

  claim(claim: Claim): number[] {
    return rootsOf(claim).map(this.index);
  }

  has(claim: Claim): boolean {
    const [left, right, assume] = rootsOf(claim).map((root) => this.term(root).node);
    return this.checker.claims.has({ left, right, assume });
  }

  /** Terms stay whatever becomes of an attempt. */
  define(roots: readonly Node[]): void {
    const { graph, indices } = this;
    this.within(new Budget(), () => {
      for (const node of cone(graph, roots, (leaf) => indices.has(leaf))) {
        if (indices.has(node)) continue;
        const op = graph.op(node);
        const parameter = op === Op.Slice ? graph.low(node) : (graph.value(node) ?? this.inputs.get(node) ?? []);
        const operands = graph.operands(node).map((operand) => indices.get(operand)!);
        const line = lineOf('term', [[NAMES.get(op)!, graph.width(node), parameter].flat(), operands]);
        this.checker.take(line);
        this.write(line);
        indices.set(node, indices.size);
      }
    });
  }
}

function lineOf(kind: string, lists: readonly List[]): string {
  let line = kind;
  lists.forEach((list, i) => {
    if (i > 0) line += ' |';
    if (list.length > 0) line += ` ${list.join(' ')}`;
  });
  return line;
}
