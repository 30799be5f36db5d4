// Terms become nodes. The walk keeps its own stack, since scripts nest `let` as deep as a netlist is long.
import { limitMessage, LIMITS } from '../../base/limits.js';
import { OPERATORS, type Operator } from './operators.js';
import {
  fail,
  isSymbol,
  itemsOf,
  numeralOf,
  ScriptError,
  symbolOf,
  type Atom,
  type Expression,
  type List,
} from './s-expression.js';
import type { FunctionSymbol, Signature } from './signature.js';
import {
  ForeignError,
  formatSort,
  isDeclared,
  requireSort,
  requireWidth,
  widthOf,
  type Sort,
  type Term,
} from './sorts.js';

type Locals = Map<string, Term | undefined>;
/** Yields the walk of each inner term, and is given its value. */
type Walk = Generator<Walk, Term, Term>;

/** The work on a wide term grows with its width. */
const BITS_PER_STEP = 512;

export function readTerm(signature: Signature, expression: Expression): Term {
  return finish(new TermReader(signature, false).term(expression, new Map()));
}

/** The sort of a function's body. The functions that it calls are not expanded. */
export function checkBody(signature: Signature, body: Expression, names: string[], sorts: Sort[]): Term {
  const locals = new Map(names.map((name, i) => [name, signature.placeholder(sorts[i])]));
  return finish(new TermReader(signature, true).term(body, locals));
}

function finish(walk: Walk): Term {
  const stack = [walk];
  let value: Term | undefined;
  while (stack.length > 0) {
    const step = stack.at(-1)!.next(value!);
    if (!step.done) {
      stack.push(step.value);
      continue;
    }
    value = step.value;
    stack.pop();
  }
  return value!;
}

class TermReader {
  private steps = 0;
  private callDepth = 0;

  constructor(
    private readonly signature: Signature,
    private readonly onlyChecks: boolean,
  ) {}

  *term(expression: Expression, locals: Locals): Walk {
    if (expression.kind !== 'list') return this.atom(expression, locals);
    const [head, ...rest] = expression.items;
    if (rest.length === 0) fail('syntax', 'expected a function and its arguments', expression);
    if (isSymbol(head, 'let')) return yield this.let(expression, locals);
    if (isSymbol(head, '!')) return this.annotated(yield this.term(rest[0], locals), rest.slice(1));
    if (isSymbol(head, '_')) return this.indexedConstant(expression);

    const isIndexed = head.kind === 'list' && isSymbol(head.items[0], '_') && head.items.length > 2;
    const [name, ...indices] = isIndexed ? head.items.slice(1) : [head];
    if (name.kind === 'list') throw new ForeignError('this function', name);
    const text = symbolOf(name);
    if (!isIndexed && locals.get(text) !== undefined) fail('sort', `'${text}' takes no arguments`, name);
    const own = isIndexed ? undefined : this.signature.functions.get(text);
    const operator = OPERATORS.get(text);
    if (own === undefined && operator === undefined && (text !== 'ite' || isIndexed))
      throw new ForeignError(text, name);

    const operands: Term[] = [];
    for (const each of rest)
      operands.push(each.kind === 'list' ? yield this.term(each, locals) : this.atom(each, locals));
    if (own !== undefined) return yield this.call(own, operands, expression);
    if (text === 'distinct') this.spend(operands.length ** 2 - 2 * operands.length);
    const result = operator ? this.apply(text, operands, indices, expression) : this.choice(operands, expression);
    if (this.callDepth > 0) this.spend(operands.length * (1 + widthOf(result.sort) / BITS_PER_STEP));
    return result;
  }

  private atom(atom: Atom, locals: Locals): Term {
    const { graph, functions } = this.signature;
    const { kind, text } = atom;
    if (kind === 'literal' && text.startsWith('#')) {
      const width = requireWidth((text.length - 2) * (text[1] === 'x' ? 4 : 1), atom);
      return { sort: width, node: graph.constant(BigInt(`0${text.slice(1)}`), width) };
    }
    if (kind !== 'symbol') throw new ForeignError(text, atom);
    const term = locals.get(text) ?? functions.get(text)?.applications.get('')?.result;
    if (term !== undefined) return term;
    if (functions.has(text)) fail('sort', `'${text}' needs its arguments`, atom);
    if (!OPERATORS.has(text)) throw new ForeignError(text, atom);
    return this.apply(text, [], [], atom);
  }

  /** The bindings are made together: none sees another. */
  private *let(list: List, locals: Locals): Walk {
    const [, bindings, body] = itemsOf(list, '(let ((name term) …) term)', 3);
    const values = new Map<string, Term>();
    for (const binding of itemsOf(bindings, 'a list of bindings')) {
      const [name, term] = itemsOf(binding, '(name term)', 2);
      if (values.has(symbolOf(name))) fail('syntax', `'${symbolOf(name)}' is bound twice`, name);
      values.set(symbolOf(name), yield this.term(term, locals));
    }
    const hidden = [...values.keys()].map((name) => [name, locals.get(name)] as const);
    for (const [name, value] of values) locals.set(name, value);
    const result = yield this.term(body, locals);
    for (const [name, value] of hidden) locals.set(name, value);
    return result;
  }

  private annotated(term: Term, attributes: Expression[]): Term {
    attributes.forEach((attribute, i) => {
      if (attribute.kind !== 'keyword' || attribute.text !== ':named') return;
      const name = attributes[i + 1] ?? fail('syntax', ':named needs a name', attribute);
      if (this.onlyChecks) throw new ForeignError(':named', attribute);
      this.signature.addFunction(name, { parameters: [], result: term.sort, isLabel: true }, term);
    });
    return term;
  }

  /** `(_ bv5 8)`. The value is taken modulo the width. */
  private indexedConstant(list: List): Term {
    const [, name, size] = list.items;
    const digits = /^bv(\d+)$/.exec(symbolOf(name))?.[1];
    if (digits === undefined || list.items.length !== 3) throw new ForeignError(symbolOf(name), name);
    const width = requireWidth(numeralOf(size), size);
    return { sort: width, node: this.signature.graph.constant(BigInt(digits), width) };
  }

  private *call(callee: FunctionSymbol, operands: Term[], list: List): Walk {
    const { name, parameters, result: sort, definition, applications } = callee;
    requireCount(name, [parameters.length, parameters.length], operands.length, list);
    operands.forEach((operand, i) => requireSort(operand, parameters[i], list.items[i + 1]));
    if (this.onlyChecks) return this.signature.placeholder(sort);
    if (this.callDepth > 0) this.spend(operands.length);
    const key = operands.map(({ node }) => node).join();
    const known = applications.get(key);
    if (known !== undefined) return known.result;
    const locals = new Map(definition?.names.map((parameter, i) => [parameter, operands[i]]));
    this.callDepth++;
    const result =
      definition === undefined ? this.signature.fresh(name, sort) : yield this.term(definition.body, locals);
    this.callDepth--;
    applications.set(key, { operands, result });
    return result;
  }

  private choice(operands: Term[], list: List): Term {
    requireCount('ite', [3, 3], operands.length, list);
    const [condition, ifTrue, ifFalse] = operands;
    requireSort(condition, 'Bool', list.items[1]);
    requireSort(ifFalse, ifTrue.sort, list.items[3]);
    if (isDeclared(ifTrue.sort)) throw new ForeignError('ite', list);
    return { sort: ifTrue.sort, node: this.signature.graph.mux(condition.node, ifTrue.node, ifFalse.node) };
  }

  private apply(name: string, operands: Term[], indexList: Expression[], at: Expression): Term {
    const { graph } = this.signature;
    const operator = OPERATORS.get(name)!;
    const { indices: wanted = 0 } = operator;
    if (indexList.length !== wanted) fail('syntax', `'${name}' takes ${wanted} indices, not ${indexList.length}`, at);
    requireCount(name, operator.arity, operands.length, at);
    if (at.kind === 'list') requireOperands(operator, operands, at);
    const indices = indexList.map(numeralOf);
    const width = operator.width?.(
      operands.map(({ sort }) => widthOf(sort)),
      indices,
    );
    if (width !== undefined && width < 1) fail('sort', `the indices of '${name}' are out of range`, at);
    if (width !== undefined) requireWidth(width, at);
    const node = operator.build(
      graph,
      operands.map((operand) => operand.node),
      indices,
    );
    return { sort: operator.gives === 'Bool' ? 'Bool' : graph.width(node), node };
  }

  /** Only work that is out of proportion to the text counts: that of calls, and the pairs of a `distinct`. */
  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > LIMITS.smtExpansion.most) throw new ScriptError('limit-exceeded', limitMessage('smtExpansion'));
  }
}

function requireCount(name: string, [least, most]: Operator['arity'], count: number, at: Expression): void {
  if (count >= least && count <= most) return;
  fail('sort', `'${name}' takes ${most > least ? 'at least ' : ''}${least} arguments, not ${count}`, at);
}

function requireOperands({ takes }: Operator, operands: Term[], list: List): void {
  operands.forEach((operand, i) => {
    const at = list.items[i + 1];
    if (takes === 'any' && isDeclared(operand.sort)) throw new ForeignError('this comparison', list);
    if (takes.startsWith('vector') && typeof operand.sort !== 'number') {
      fail('sort', `expected a bit-vector, not ${formatSort(operand.sort)}`, at);
    }
    if (takes !== 'vectors') requireSort(operand, takes === 'Bool' ? 'Bool' : operands[0].sort, at);
  });
}
