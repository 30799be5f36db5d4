import { labelled, sequence, type Loop, type Statement } from '../../code/code.js';
import { dimensionsOf, INTEGER, lengthOf } from '../../code/types.js';
import { fail } from '../../source-error.js';
import { add } from '../../values/operators.js';
import { binary, constant, integer } from '../expression/build.js';
import { bindExpression } from '../expression/expression.js';
import { readOperand, wholePlace } from '../expression/place.js';
import { assignedTo, integral, selfDetermined } from '../expression/sizing.js';
import { siteIn } from '../site.js';
import { bindAction } from './action.js';
import { assignWhole } from './assignment.js';
import { newLocal } from './block.js';
import { bindCondition, type Flow } from './flow.js';
import type * as ast from '../../syntax/ast.js';

/** Wide enough for the number of any pass, with a sign. */
const COUNT_WIDTH = 34;

export function bindLoop(flow: Flow, { at, condition, steps, body, testsFirst }: ast.Loop): Loop {
  const exit = { isUsed: false };
  const step = steps.length === 0 ? undefined : sequence(steps.map((action) => bindAction(flow, action)));
  return {
    kind: 'loop',
    at,
    condition: condition && bindCondition(flow, condition),
    step,
    body: bindBody(flow, body, exit),
    testsFirst,
    exit,
  };
}

export function bindRepeat(flow: Flow, { at, count, body }: ast.Statement & { kind: 'repeat' }): Loop {
  const exit = { isUsed: false };
  const operand = integral(bindExpression(flow, count));
  const passes = assignedTo(Math.max(COUNT_WIDTH, operand.type.width + 1), {
    ...operand,
    form: selfDetermined(operand),
  });
  return { kind: 'loop', at, count: passes, body: bindBody(flow, body, exit), testsFirst: true, exit };
}

/** Each index runs from the left bound of its dimension to the right one. `break` leaves all of them. */
export function bindForeach(flow: Flow, { at, array, indices, body }: ast.Foreach): Statement {
  const ranges = dimensionsOf(bindExpression(siteIn(flow.scope), array).type);
  if (indices.length > ranges.length) fail('bad-select', `this has only ${ranges.length} dimension(s)`, array.at);
  const inner = { ...flow, scope: flow.scope.child(undefined) };
  const counters = indices.flatMap((name, i) =>
    name === undefined ? [] : [{ variable: newLocal(inner, name, INTEGER), range: ranges[i] }],
  );
  const exit = { isUsed: false };
  const nest = counters.reduceRight(
    (nested, { variable, range }): Statement => {
      const read = selfDetermined(readOperand(inner, wholePlace(at, variable, INTEGER)));
      const next = binary(
        inner,
        at,
        add,
        [read, selfDetermined(integer(Math.sign(range.right - range.left), at))],
        32,
        true,
      );
      const count = constant(BigInt(lengthOf(range)), COUNT_WIDTH);
      const loop: Loop = {
        kind: 'loop',
        at,
        count,
        step: assignWhole(inner, variable, next, at),
        body: nested,
        testsFirst: true,
        exit: { isUsed: false },
      };
      return sequence(
        [{ kind: 'declare', variable, value: selfDetermined(integer(range.left, at)) }, loop],
        [variable],
      );
    },
    bindBody(inner, body, exit),
  );
  return labelled(exit, nest, at);
}

function bindBody(flow: Flow, body: ast.Statement, exit: Loop['exit']): Statement {
  const next = { isUsed: false };
  return labelled(next, flow.bindNested({ ...flow, loop: { exit, next } }, body), body.at);
}
