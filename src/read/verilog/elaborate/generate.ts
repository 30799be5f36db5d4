// Generate constructs (IEEE 1800 §27): which blocks exist, and under which names.
import { constantTruth, constantValue, knownValue } from '../bind/constant.js';
import { convertOperand } from '../bind/expression/conversion.js';
import { bindExpression } from '../bind/expression/expression.js';
import { bindLabels } from '../bind/expression/labels.js';
import type { Scope } from '../bind/scope.js';
import { siteIn } from '../bind/site.js';
import { INTEGER } from '../code/types.js';
import { matchesAny } from '../execute/case.js';
import { fail } from '../source-error.js';
import type { Expression, GenerateBlock, GenerateChoice, GenerateFor, Item, Name } from '../syntax/ast.js';

/** Takes a block that exists. */
type Expand = (scope: Scope, items: Item[]) => void;

/** `ordinal` counts the generate constructs of the scope from 1, and names a block that has no name. */
export function generate(
  scope: Scope,
  construct: GenerateFor | GenerateChoice | GenerateBlock,
  ordinal: number,
  expand: Expand,
): void {
  const chosen = construct.kind === 'generateFor' ? construct.body : choose(scope, construct);
  if (chosen === undefined) return;
  const items = chosen.kind === 'generateBlock' ? chosen.items : [chosen];
  const name = (chosen.kind === 'generateBlock' ? chosen.name : undefined) ?? unnamed(scope, ordinal, construct);
  if (construct.kind === 'generateFor') return repeat(scope, construct, name, (inner) => expand(inner, items));
  const inner = scope.child(name.name);
  scope.declare(name, { kind: 'scope', scope: inner });
  expand(inner, items);
}

function unnamed(scope: Scope, ordinal: number, { at }: Item): Name {
  let digits = String(ordinal);
  while (scope.declares(`genblk${digits}`)) digits = `0${digits}`;
  return { kind: 'name', at, name: `genblk${digits}` };
}

/** A choice directly inside a choice, as in `else if`, makes no scope of its own. */
function choose(scope: Scope, item: Item | undefined): Item | undefined {
  if (item?.kind === 'generateIf')
    return choose(scope, constantTruth(scope, item.condition) ? item.ifTrue : item.ifFalse);
  if (item?.kind !== 'generateCase') return item;
  const { context } = scope;
  const listed = item.arms.filter((arm) => arm.labels !== undefined);
  const { selector, size, lists } = bindLabels(
    siteIn(scope),
    item.selector,
    listed.map((arm) => arm.labels!),
    'none',
  );
  const value = { value: knownValue(context, selector, item.selector.at), width: size.width };
  const match = lists.findIndex(
    (labels) => matchesAny(context.logic, value, size.signed, labels, (expr) => constantValue(context, expr)) === 1n,
  );
  return choose(scope, (listed[match] ?? item.arms.find((arm) => arm.labels === undefined))?.body);
}

function repeat(
  scope: Scope,
  { at, genvar, start, condition, step }: GenerateFor,
  name: Name,
  expand: (scope: Scope) => void,
): void {
  const scopes = new Map<number, Scope>();
  scope.declare(name, { kind: 'scopes', scopes });
  const next = stepValue(genvar, step);
  const blocks: Scope[] = [];
  for (let value = genvarValue(scope, start); ;) {
    const index = Number(BigInt.asIntN(32, value));
    const inner = scope.child(`${name.name}[${index}]`);
    inner.declare(genvar, { kind: 'constant', type: INTEGER, value });
    if (!constantTruth(inner, condition)) break;
    if (scopes.has(index))
      fail('bad-generate', `'${genvar.name}' takes the value ${index} twice, so this loop never ends`, at);
    scopes.set(index, inner);
    blocks.push(inner);
    value = genvarValue(inner, next);
  }
  blocks.forEach(expand);
}

function genvarValue(scope: Scope, expression: Expression): bigint {
  const site = siteIn(scope);
  return knownValue(scope.context, convertOperand(site, bindExpression(site, expression), INTEGER), expression.at);
}

function stepValue(genvar: Name, step: Expression): Expression {
  const { at } = step;
  if (
    (step.kind !== 'assignment' && step.kind !== 'increment') ||
    step.target.kind !== 'name' ||
    step.target.name !== genvar.name ||
    step.operator === '<='
  ) {
    return fail('bad-generate', `the step of this loop must assign to '${genvar.name}'`, at);
  }
  if (step.kind === 'increment')
    return {
      kind: 'binary',
      at,
      operator: step.operator[0],
      left: step.target,
      right: { kind: 'number', at, text: '1' },
    };
  return step.operator === '='
    ? step.value
    : { kind: 'binary', at, operator: step.operator.slice(0, -1), left: step.target, right: step.value };
}
