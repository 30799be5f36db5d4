// Enumerations (IEEE 1800 §6.19). A value has the base type; the labels are constants of the scope around them.
import { mask } from '../../ir/bits.js';
import { fail, unsupported } from '../problem.js';
import type { DataType, Declarator, EnumType, Expression, Name } from '../syntax/ast.js';
import type { Value } from '../values/logic.js';
import { equal } from '../values/operators.js';
import { convert } from './assignment.js';
import { apply, constant } from './build.js';
import { constantInteger, constantValue, siteIn } from './constant.js';
import { resolveType } from './data-type.js';
import { bindExpression } from './expression.js';
import type { Meaning, Scope, Site } from './scope.js';
import { selfDetermined, simple, type Operand } from './sizing.js';
import { integer } from './system-call.js';

export function declareEnumLabels(scope: Scope, type: DataType): void {
  if (type.kind === 'struct') for (const member of type.members) declareEnumLabels(scope, member.type);
  if (type.kind !== 'enum') return;
  let previous: Name | undefined;
  for (const label of type.labels) {
    labelNames(scope, label).forEach((name, i) => {
      const before = previous;
      scope.declare(name, () => enumLabel(scope, type, name, i === 0 ? label.value : undefined, before));
      previous = name;
    });
  }
}

export function labelValues(scope: Scope, { labels }: EnumType): Value[] {
  return labels
    .flatMap((label) => labelNames(scope, label))
    .map((name) => {
      const meaning = scope.lookup(name);
      return meaning.kind === 'constant' ? meaning.value : unsupported('an enumeration in this place', name.at);
    });
}

/** `first`, `last`, `num`, `next` and `prev`. A value that is no label has the type's default for a neighbour. */
export function bindEnumMethod(site: Site, base: Expression, { name, at }: Name): Operand {
  const operand = bindExpression(site, base);
  const { type } = operand;
  const labels = type.labels?.() ?? unsupported(`'.${name}' on a value that is no structure or enumeration`, at);
  if (name === 'num') return integer(labels.length, at);
  if (name === 'first' || name === 'last') return simple(at, type, constant(labels.at(name === 'first' ? 0 : -1)!, type.width));
  if (name !== 'next' && name !== 'prev') unsupported(`the method '${name}'`, at);
  const neighbour = (i: number): Value => labels.at((name === 'next' ? i + 1 : i - 1) % labels.length)!;
  return simple(
    at,
    type,
    apply(site, at, type.width, [selfDetermined(operand)], (logic, [value]) => {
      let result: Value = type.twoState ? 0n : logic.unknown(type.width);
      labels.forEach((label, i) => (result = logic.mux(equal(logic, value, label, type.width), neighbour(i), result, type.width)));
      return result;
    }),
  );
}

/** `S[2]` declares S0 and S1, and `S[3:4]` declares S3 and S4. */
function labelNames(scope: Scope, { name, dimensions: [range] }: Declarator): Name[] {
  if (range?.left === undefined) return [name];
  const left = constantInteger(scope, range.left);
  const [first, last] = range.right === undefined ? [0, left - 1] : [left, constantInteger(scope, range.right)];
  const length = Math.abs(last - first) + 1;
  scope.context.allocate(length, name.at);
  return Array.from({ length }, (_, i) => ({ ...name, name: `${name.name}${first + Math.sign(last - first) * i}` }));
}

function enumLabel(scope: Scope, written: EnumType, name: Name, value: Expression | undefined, previous: Name | undefined): Meaning {
  const type = resolveType(scope, { ...written, dimensions: [] });
  if (value !== undefined) return { kind: 'constant', type, value: constantValue(scope.context, convert(siteIn(scope), value, type)) };
  const before = previous && scope.member(previous.name);
  if (before?.kind !== 'constant') return { kind: 'constant', type, value: 0n };
  if (typeof before.value !== 'bigint' || before.value === mask(type.width - Number(type.signed))) {
    fail('bad-enum', `'${name.name}' needs a value: the one before it has no successor in ${type.width} bits`, name.at);
  }
  return { kind: 'constant', type, value: (before.value + 1n) & mask(type.width) };
}
