// The stack of a script: its declarations, definitions and assertions, in one graph.
import { limitMessage, LIMITS } from '../../base/limits.js';
import { Graph, type Node } from '../../graph/graph.js';
import { fail, isSymbol, itemsOf, numeralOf, symbolOf, type Expression, type List } from './s-expression.js';
import { Signature } from './signature.js';
import { ForeignError, isDeclared, requireSort } from './sorts.js';
import { checkBody, readTerm } from './terms.js';

export interface Assertion {
  node: Node;
  /** Its `:named` label. */
  label?: string;
}

/** The commands that change the stack and that only Z3 understands. */
const FOREIGN = ['declare-datatype', 'declare-datatypes', 'define-fun-rec', 'define-funs-rec'];
const OWN = [
  'assert',
  'push',
  'pop',
  'declare-const',
  'declare-fun',
  'declare-sort',
  'define-const',
  'define-fun',
  'define-sort',
];

export function changesStack(command: string): boolean {
  return OWN.includes(command) || FOREIGN.includes(command);
}

export class Script {
  readonly graph = new Graph();
  readonly signature = new Signature(this.graph);
  readonly assertions: Assertion[] = [];
  /** Declarations outlive their level. */
  hasGlobalDeclarations = false;
  private readonly levels: { declarations: number; assertions: number }[] = [];

  /** Throws `ScriptError`, which is a `ForeignError` if another solver may make sense of the command. */
  execute(name: string, command: List): void {
    const operands = (shape: string, count: number): Expression[] =>
      itemsOf(command, `(${name} ${shape})`, count + 1).slice(1);
    // Many clients leave out the 1 of `(push 1)`.
    const count = (): bigint => (command.items.length === 1 ? 1n : numeralOf(operands('levels', 1)[0]));
    switch (name) {
      case 'assert':
        return this.assert(operands('term', 1)[0]);
      case 'push':
        return this.push(count(), command);
      case 'pop':
        return this.pop(count(), command);
      case 'declare-const': {
        const [symbol, sort] = operands('name sort', 2);
        return this.declare(symbol, [], sort);
      }
      case 'declare-fun': {
        const [symbol, parameters, sort] = operands('name (sorts) sort', 3);
        return this.declare(symbol, itemsOf(parameters, 'a list of sorts'), sort);
      }
      case 'define-const': {
        const [symbol, sort, body] = operands('name sort term', 3);
        return this.define(symbol, [], sort, body);
      }
      case 'define-fun': {
        const [symbol, parameters, sort, body] = operands('name (parameters) sort term', 4);
        return this.define(symbol, itemsOf(parameters, 'a list of parameters'), sort, body);
      }
      case 'declare-sort': {
        const [symbol, arity] = command.items.length === 2 ? operands('name', 1) : operands('name arity', 2);
        if (arity !== undefined && numeralOf(arity) > 0) break;
        return this.signature.addSort(symbol, { name: symbolOf(symbol) });
      }
      case 'define-sort': {
        const [symbol, parameters, sort] = operands('name (parameters) sort', 3);
        if (itemsOf(parameters, 'a list of names').length > 0) break;
        return this.signature.addSort(symbol, this.signature.sortOf(sort));
      }
    }
    throw new ForeignError(name, command);
  }

  formula(expression: Expression): Node {
    return requireSort(readTerm(this.signature, expression), 'Bool', expression).node;
  }

  /** Empties the stack. */
  clear(): void {
    this.levels.length = 0;
    this.shrinkTo({ declarations: 0, assertions: 0 });
  }

  private assert(expression: Expression): void {
    const node = this.formula(expression);
    const attributes = expression.kind === 'list' && isSymbol(expression.items[0], '!') ? expression.items : [];
    const at = attributes.findIndex((each) => each.kind === 'keyword' && each.text === ':named');
    this.assertions.push({ node, label: at < 0 ? undefined : symbolOf(attributes[at + 1]) });
  }

  private push(count: bigint, at: Expression): void {
    if (BigInt(this.levels.length) + count > LIMITS.smtLevels.most)
      fail('limit-exceeded', limitMessage('smtLevels'), at);
    const level = { declarations: this.signature.size, assertions: this.assertions.length };
    for (let i = 0; i < count; i++) this.levels.push(level);
  }

  private pop(count: bigint, at: Expression): void {
    if (count > this.levels.length) fail('stack', `cannot pop ${count} of ${this.levels.length} levels`, at);
    if (count > 0) this.shrinkTo(this.levels.splice(-Number(count))[0]);
  }

  private shrinkTo({ declarations, assertions }: Script['levels'][number]): void {
    this.assertions.length = assertions;
    if (!this.hasGlobalDeclarations) this.signature.shrinkTo(declarations);
  }

  private declare(name: Expression, parameterSorts: Expression[], sort: Expression): void {
    const { signature } = this;
    const parameters = parameterSorts.map((each) => signature.sortOf(each));
    if (!parameters.every(isDeclared)) throw new ForeignError('a function of values', name);
    const result = signature.sortOf(sort);
    const constant = parameters.length === 0 ? signature.fresh(symbolOf(name), result) : undefined;
    signature.addFunction(name, { parameters, result }, constant);
  }

  private define(name: Expression, sortedNames: Expression[], sort: Expression, body: Expression): void {
    const { signature } = this;
    const pairs = sortedNames.map((each) => itemsOf(each, '(name sort)', 2));
    const names = pairs.map(([parameter]) => symbolOf(parameter));
    if (new Set(names).size < names.length) fail('syntax', 'two parameters have one name', name);
    const parameters = pairs.map(([, each]) => signature.sortOf(each));
    const result = signature.sortOf(sort);
    const term = names.length === 0 ? readTerm(signature, body) : checkBody(signature, body, names, parameters);
    requireSort(term, result, body);
    signature.addFunction(
      name,
      { parameters, result, definition: { names, body } },
      names.length === 0 ? term : undefined,
    );
  }
}
