// `case`, `casez`, `casex`, `case … inside` and the `inside` operator (IEEE 1800 §12.5, §11.4.13).
import { mask } from '../../../base/math/bits.js';
import type { Case, CaseLabel, Expr } from '../code/code.js';
import { refuse, type At } from '../source-error.js';
import type { Logic, Sized, Value } from '../values/logic.js';
import { less } from '../values/operators.js';
import { isTautology } from '../values/tautology.js';
import { coverAll, cubeOf, hasWildcard, matches, matchesConstant, type Cube } from '../values/wildcard.js';
import { evaluate } from './evaluate.js';
import type { Branch, Machine } from './machine.js';

const MOST_DECODED_ARMS = 32;
const STEPS_TO_DECODE = 1000;

export function executeCase(machine: Machine, statement: Case): void {
  const { arms, otherwise, wild, signed, at } = statement;
  const selector = { value: evaluate(machine, statement.selector), width: statement.selector.width };
  if (hasWildcard(machine.logic, selector.value, wild)) refuse('an x or z as a wildcard in the selector of a case', at);
  machine.context.spend(8 + 2 * arms.length, at);
  // An x in the selector can take a simulator to the default, however complete the labels are.
  const mayDropDefault =
    typeof selector.value === 'number' || (typeof selector.value === 'object' && otherwise === undefined);
  const surelyTaken = mayDropDefault && isComplete(machine.logic, selector, arms) ? arms.at(-1) : undefined;
  const hasSignalLabels = typeof selector.value === 'bigint';

  function* branches(): Generator<Branch> {
    const conditions: Value[] = [];
    for (const arm of arms) {
      const condition =
        arm === surelyTaken
          ? 1n
          : matchesAny(machine.logic, selector, signed, arm.labels, (expr) => evaluate(machine, expr));
      const isLastChance =
        conditions.push(condition) === arms.length &&
        hasSignalLabels &&
        typeof condition === 'number' &&
        areExhaustive(machine, conditions, at);
      yield { condition: isLastChance ? 1n : condition, run: () => machine.execute(machine, arm.body) };
    }
    if (otherwise !== undefined) yield { condition: 1n, run: () => machine.execute(machine, otherwise) };
  }
  machine.choose(branches(), at);
}

export function matchesAny(
  logic: Logic,
  { value, width }: Sized,
  signed: boolean,
  labels: readonly CaseLabel[],
  valueOf: (expr: Expr) => Value,
): Value {
  const isAtMost = (a: Value, b: Value): Value => logic.not(less(logic, b, a, width, signed), 1);
  let any: Value = 0n;
  for (const label of labels) {
    let holds: Value;
    if ('value' in label) {
      holds = (label.value.kind === 'constant' ? matchesConstant : matches)(
        logic,
        value,
        valueOf(label.value),
        width,
        label.wild,
      );
    } else {
      holds = logic.and(
        label.low ? isAtMost(valueOf(label.low), value) : 1n,
        label.high ? isAtMost(value, valueOf(label.high)) : 1n,
        1,
      );
    }
    any = logic.or(any, holds, 1);
  }
  return any;
}

/** For labels that are signals, as in `case (1'b1)` over the outputs of a decoder. */
function areExhaustive({ logic, context }: Machine, conditions: Value[], at: At): boolean {
  if (conditions.length > MOST_DECODED_ARMS || conditions.some((condition) => typeof condition === 'object'))
    return false;
  context.spend(STEPS_TO_DECODE, at);
  return isTautology(
    logic.graph,
    logic.node(
      conditions.reduce((a, b) => logic.or(a, b, 1)),
      1,
    ),
  );
}

/** True if the constant labels alone cover every value. The selector's constant bits need no cover. */
function isComplete(logic: Logic, selector: Sized, arms: Case['arms']): boolean {
  const { width } = selector;
  const fixed: Cube = { care: 0n, bits: 0n };
  for (let i = 0; i < Math.min(width, 256); i++) {
    const bit = logic.slice(selector.value, i, 1);
    if (typeof bit !== 'bigint') continue;
    fixed.care |= 1n << BigInt(i);
    fixed.bits |= bit << BigInt(i);
  }
  const cubes: Cube[] = [];
  for (const label of arms.flatMap((arm) => arm.labels)) {
    const cube =
      'value' in label && label.value.kind === 'constant'
        ? cubeOf(logic, label.value.value, width, label.wild)
        : undefined;
    if (typeof cube !== 'object' || ((cube.bits ^ fixed.bits) & cube.care & fixed.care) !== 0n) continue;
    cubes.push({ care: cube.care & (mask(width) ^ fixed.care), bits: cube.bits });
  }
  return coverAll(cubes);
}
