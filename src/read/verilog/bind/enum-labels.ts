// The labels of an enumeration as a list, and the methods that go through it (IEEE 1800 §6.19.5).
import { unsupported } from '../source-error.js';
import type { Declarator, EnumType, Expression, Name } from '../syntax/ast.js';
import type { Value } from '../values/logic.js';
import { equal } from '../values/operators.js';
import { constantInteger } from './constant.js';
import { apply, constant, integer } from './expression/build.js';
import { selfDetermined, simple, type Operand } from './expression/sizing.js';
import type { Scope, Site } from './scope.js';
import { bindOperand } from './site.js';

/** `S[2]` declares S0 and S1, and `S[3:4]` declares S3 and S4. */
export function labelNames(scope: Scope, { name, dimensions: [range] }: Declarator): Name[] {
  if (range?.left === undefined) return [name];
  const left = constantInteger(scope, range.left);
  const [first, last] = range.right === undefined ? [0, left - 1] : [left, constantInteger(scope, range.right)];
  const length = Math.abs(last - first) + 1;
  scope.context.allocate(length, name.at);
  return Array.from({ length }, (_, i) => ({ ...name, name: `${name.name}${first + Math.sign(last - first) * i}` }));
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
  const operand = bindOperand(site, base);
  const { type } = operand;
  const labels = type.labels?.() ?? unsupported(`'.${name}' on a value that is no structure or enumeration`, at);
  if (name === 'num') return integer(labels.length, at);
  if (name === 'first' || name === 'last')
    return simple(at, type, constant(labels.at(name === 'first' ? 0 : -1)!, type.width));
  if (name !== 'next' && name !== 'prev') unsupported(`the method '${name}'`, at);
  const neighbour = (i: number): Value => labels.at((name === 'next' ? i + 1 : i - 1) % labels.length)!;
  return simple(
    at,
    type,
    apply(site, at, type.width, [selfDetermined(operand)], (logic, [value]) => {
      let result: Value = type.twoState ? 0n : logic.unknown(type.width);
      labels.forEach(
        (label, i) => (result = logic.mux(equal(logic, value, label, type.width), neighbour(i), result, type.width)),
      );
      return result;
    }),
  );
}
