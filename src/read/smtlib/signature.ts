// The names that a script has declared, in the levels of its stack.
import type { Graph } from '../../graph/graph.js';
import { isBuiltIn } from './operators.js';
import { isSymbol, numeralOf, symbolOf, type Expression } from './s-expression.js';
import { ForeignError, requireWidth, widthOf, type Sort, type Term } from './sorts.js';

export interface Application {
  operands: Term[];
  result: Term;
}

/** A constant is a function without parameters. */
export interface FunctionSymbol {
  name: string;
  parameters: Sort[];
  result: Sort;
  /** Absent if the function is only declared. */
  definition?: { names: string[]; body: Expression };
  /** Those so far, by their operands' nodes. */
  applications: Map<string, Application>;
  /** It is the `:named` label of a term. */
  isLabel?: boolean;
}

export class Signature {
  readonly functions = new Map<string, FunctionSymbol>();
  private readonly sorts = new Map<string, Sort>();
  /** How to take back each declaration, the oldest first. */
  private readonly undo: (() => void)[] = [];
  private readonly placeholders = new Map<Sort, Term>();

  constructor(readonly graph: Graph) {}

  get size(): number {
    return this.undo.length;
  }

  shrinkTo(size: number): void {
    while (this.undo.length > size) this.undo.pop()!();
  }

  /** Overloading is not SMT-LIB, but Z3 may accept it. */
  addFunction(name: Expression, entry: Omit<FunctionSymbol, 'name' | 'applications'>, value?: Term): void {
    const text = symbolOf(name);
    if (this.functions.has(text) || isBuiltIn(text)) throw new ForeignError(text, name);
    const applications = new Map(value && [['', { operands: [], result: value }]]);
    this.functions.set(text, { name: text, applications, ...entry });
    this.undo.push(() => this.functions.delete(text));
  }

  addSort(name: Expression, sort: Sort): void {
    const text = symbolOf(name);
    if (this.sorts.has(text) || text === 'Bool' || text === 'BitVec') throw new ForeignError(text, name);
    this.sorts.set(text, sort);
    this.undo.push(() => this.sorts.delete(text));
  }

  sortOf(expression: Expression): Sort {
    if (expression.kind !== 'list') {
      const sort = isSymbol(expression, 'Bool') ? 'Bool' : this.sorts.get(symbolOf(expression));
      if (sort !== undefined) return sort;
      throw new ForeignError(expression.text, expression);
    }
    const { items } = expression;
    if (items.length !== 3 || !isSymbol(items[0], '_') || !isSymbol(items[1], 'BitVec')) {
      throw new ForeignError('this sort', expression);
    }
    return requireWidth(numeralOf(items[2]), items[2]);
  }

  fresh(name: string, sort: Sort): Term {
    return { sort, node: this.graph.input(name, widthOf(sort)) };
  }

  /** Stands for any term of a sort, while the body of a definition is checked. */
  placeholder(sort: Sort): Term {
    if (!this.placeholders.has(sort)) this.placeholders.set(sort, this.fresh('', sort));
    return this.placeholders.get(sort)!;
  }
}
