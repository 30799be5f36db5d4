// Enumerations (IEEE 1800 §6.19). A value has the base type; the labels are constants of the scope around them.
import { mask } from '../../../base/math/bits.js';
import { fail } from '../source-error.js';
import type { DataType, EnumType, Expression, Name } from '../syntax/ast.js';
import { constantValue } from './constant.js';
import { resolveType } from './data-type.js';
import { labelNames } from './enum-labels.js';
import { convert } from './expression/conversion.js';
import type { Meaning, Scope } from './scope.js';
import { siteIn } from './site.js';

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

function enumLabel(
  scope: Scope,
  written: EnumType,
  name: Name,
  value: Expression | undefined,
  previous: Name | undefined,
): Meaning {
  const type = resolveType(scope, { ...written, dimensions: [] });
  if (value !== undefined)
    return { kind: 'constant', type, value: constantValue(scope.context, convert(siteIn(scope), value, type)) };
  const before = previous && scope.member(previous.name);
  if (before?.kind !== 'constant') return { kind: 'constant', type, value: 0n };
  if (typeof before.value !== 'bigint' || before.value === mask(type.width - Number(type.signed))) {
    fail('bad-enum', `'${name.name}' needs a value: the one before it has no successor in ${type.width} bits`, name.at);
  }
  return { kind: 'constant', type, value: (before.value + 1n) & mask(type.width) };
}
