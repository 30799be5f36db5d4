// The methods that reduce an unpacked array (IEEE 1800 §7.12.3).
import { indexAt, lengthOf, vector } from '../../code/types.js';
import { fail, unsupported } from '../../source-error.js';
import type { Argument, Expression, Member, Name } from '../../syntax/ast.js';
import { add, multiply, type Operator } from '../../values/operators.js';
import type { Site } from '../scope.js';
import { bindOperand } from '../site.js';
import { refuseSideEffects } from '../statement/side-effects.js';
import { apply } from './build.js';
import { integral, selfDetermined, simple, type Operand } from './sizing.js';

const REDUCTIONS = new Map<string, Operator>([
  ['sum', add],
  ['product', multiply],
  ['and', (logic, a, b, width) => logic.and(a, b, width)],
  ['or', (logic, a, b, width) => logic.or(a, b, width)],
  ['xor', (logic, a, b, width) => logic.xor(a, b, width)],
]);

export function isReduction({ member }: Member): boolean {
  return REDUCTIONS.has(member.name);
}

/** `a.sum() with (…)`. */
export function bindWith(site: Site, { method, value, at }: Expression & { kind: 'with' }): Operand {
  const [callee, args] = method.kind === 'call' ? [method.callee, method.args] : [method, []];
  if (callee.kind !== 'member' || !isReduction(callee)) return unsupported("'with' after this", at);
  return bindReduction(site, callee, args, value);
}

/** The result has the type of an element, or of the expression after `with`. Its context does not widen it. */
export function bindReduction(
  site: Site,
  { base, member, at }: Member,
  args: Argument[] = [],
  term?: Expression,
): Operand {
  refuseSideEffects(site.scope, [base, term], 'a method of an array');
  const { type: array } = bindOperand(site, base);
  if (array.kind !== 'array' || array.packed)
    return unsupported(`'.${member.name}' on a value that is no unpacked array`, member.at);
  const iterator = args[0]?.value ?? ({ kind: 'name', at, name: 'item' } satisfies Name);
  if (iterator.kind !== 'name' || args.length > Number(term !== undefined)) {
    fail('bad-call', `'${member.name}' takes only a name for the elements, and that only before 'with'`, args[0].at);
  }
  const operands = Array.from({ length: lengthOf(array) }, (_, position) => {
    const element: Expression = {
      kind: 'index',
      at,
      base,
      index: integerLiteral(indexAt(array, lengthOf(array) - 1 - position), at),
    };
    if (term === undefined) return integral(bindOperand(site, element));
    const scope = site.scope.child(undefined);
    scope.declare(iterator, { kind: 'alias', expression: element, scope: site.scope });
    return integral(bindOperand({ scope, usage: site.usage }, term));
  });
  const { width, signed } = operands[0].type;
  const operator = REDUCTIONS.get(member.name)!;
  const expr = apply(site, at, width, operands.map(selfDetermined), (logic, values) =>
    values.reduce((a, b) => operator(logic, a, b, width, signed)),
  );
  return simple(at, vector(width, signed), expr);
}

function integerLiteral(value: number, at: number): Expression {
  const magnitude: Expression = { kind: 'number', at, text: String(Math.abs(value)) };
  return value < 0 ? { kind: 'unary', at, operator: '-', operand: magnitude } : magnitude;
}
