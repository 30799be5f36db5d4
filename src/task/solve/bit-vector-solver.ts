// polyeq's own solver, for scripts that need only bit-vectors.
import { cone } from '../../graph/cone.js';
import { evaluate, type Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { pack } from '../../graph/pack.js';
import { itemsOf, type Command, type Expression } from '../../read/smtlib/s-expression.js';
import { Script } from '../../read/smtlib/script.js';
import type { FunctionSymbol } from '../../read/smtlib/signature.js';
import { formatSort, formatSymbol, isDeclared, widthOf, type Term } from '../../read/smtlib/sorts.js';
import { readTerm } from '../../read/smtlib/terms.js';
import type { Answer, Question } from './satisfy.js';
import type { Solver, Status } from './solver.js';

export type Satisfy = (question: Question) => Promise<Answer>;

export class BitVectorSolver implements Solver {
  readonly script = new Script();
  private model: Assignment = new Map();
  /** Those of the last check, as they were written. */
  private assumptions: string[] = [];

  constructor(private readonly satisfy: Satisfy) {}

  change(name: string, { list }: Command): void {
    this.script.execute(name, list);
  }

  async check({ text }: Command, assumptions: Expression[], timeout: number): Promise<Status> {
    const { graph, assertions } = this.script;
    const all = [...assertions.map(({ node }) => node), ...assumptions.map((each) => this.script.formula(each))];
    const condition = all.reduce((a, b) => graph.and(a, b), graph.ones(1));
    this.assumptions = assumptions.map(({ from, to }) => text.slice(from, to));
    if (graph.isZero(condition)) return { status: 'unsat' };
    // Clients ask many questions that the last model answers.
    if (this.satisfies([condition])) return { status: 'sat' };

    const nodes = cone(graph, [condition]);
    const answer = await this.satisfy({ cone: pack(graph, nodes), timeout });
    if (answer.status !== 'sat') return answer;
    const inputs = nodes.filter((node) => graph.op(node) === Op.Input);
    this.model = new Map(inputs.map((input, i) => [input, answer.values[i]]));
    if (!this.satisfies(all)) throw new Error('a model does not satisfy the assertions');
    return answer;
  }

  ask(name: string, { list, text }: Command): string {
    const { signature, assertions } = this.script;
    const symbols = (): FunctionSymbol[] => [...signature.functions.values()];
    switch (name) {
      case 'get-value': {
        const terms = itemsOf(itemsOf(list, '(get-value (terms))', 2)[1], 'a list of terms');
        const values = this.format(terms.map((term) => readTerm(signature, term)));
        return `(${terms.map(({ from, to }, i) => `(${text.slice(from, to)} ${values[i]})`).join('\n ')})`;
      }
      case 'get-assignment': {
        const labels = symbols().filter(({ isLabel, result }) => isLabel && result === 'Bool');
        const values = this.format(labels.map(constantOf));
        return `(${labels.map((label, i) => `(${formatSymbol(label.name)} ${values[i]})`).join(' ')})`;
      }
      case 'get-model':
        return [
          '(',
          ...symbols()
            .filter(isFree)
            .map((symbol) => `  ${this.definitionOf(symbol)}`),
          ')',
        ].join('\n');
      // A core need not be minimal, so all of them are one.
      case 'get-unsat-core':
        return `(${assertions.flatMap(({ label }) => (label === undefined ? [] : formatSymbol(label))).join(' ')})`;
      default:
        return `(${this.assumptions.join(' ')})`;
    }
  }

  /** The last model as equations, from which another solver can go on. */
  modelEquations(): string[] {
    const constants = [...this.script.signature.functions.values()].filter(isFree);
    const texts = new Map<Node, string>();
    const applications = constants.flatMap(({ name, applications: all }) =>
      [...all.values()].map((application) => ({ name: formatSymbol(name), ...application })),
    );
    // An application is made after its operands.
    return applications
      .sort((a, b) => a.result.node - b.result.node)
      .flatMap(({ name, operands, result }) => {
        if (!operands.every(({ node }) => texts.has(node))) return [];
        const text =
          operands.length === 0 ? name : `(${name} ${operands.map(({ node }) => texts.get(node)).join(' ')})`;
        texts.set(result.node, text);
        return isDeclared(result.sort) ? [] : `(= ${text} ${this.formatInput(result)})`;
      });
  }

  private satisfies(conditions: readonly Node[]): boolean {
    const valueOf = evaluate(this.script.graph, conditions, this.model);
    return conditions.every((condition) => valueOf(condition) === 1n);
  }

  private format(terms: readonly Term[]): string[] {
    const valueOf = evaluate(
      this.script.graph,
      terms.map(({ node }) => node),
      this.model,
    );
    return terms.map((term) => formatValue(term, valueOf(term.node)));
  }

  private formatInput(term: Term): string {
    return formatValue(term, this.model.get(term.node) ?? 0n);
  }

  /** A function is a table of its applications. */
  private definitionOf({ name, parameters, result, applications }: FunctionSymbol): string {
    const rows = [...applications.values()].map(({ operands, result: term }) => ({
      tests: operands.map((operand, i) => `(= x${i} ${this.formatInput(operand)})`),
      value: this.formatInput(term),
    }));
    const otherwise = rows.pop()?.value ?? this.formatInput(this.script.signature.placeholder(result));
    const choices = rows.map(({ tests, value }) => `(ite (and true ${tests.join(' ')}) ${value} `);
    const body = choices.join('') + otherwise + ')'.repeat(rows.length);
    const list = parameters.map((sort, i) => `(x${i} ${formatSort(sort)})`).join(' ');
    return `(define-fun ${formatSymbol(name)} (${list}) ${formatSort(result)} ${body})`;
  }
}

function isFree({ definition, isLabel }: FunctionSymbol): boolean {
  return definition === undefined && !isLabel;
}

function constantOf({ applications }: FunctionSymbol): Term {
  return applications.get('')!.result;
}

function formatValue({ sort, node }: Term, value: bigint): string {
  if (sort === 'Bool') return String(value === 1n);
  if (isDeclared(sort)) return `(as @element${node} ${formatSort(sort)})`;
  const width = widthOf(sort);
  if (width % 4 === 0) return `#x${value.toString(16).padStart(width / 4, '0')}`;
  return `#b${value.toString(2).padStart(width, '0')}`;
}
