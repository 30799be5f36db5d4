// From the grammar's rules for statements to the syntax tree.
import type { At } from '../source-error.js';
import type { Arm, BlockItem, Data, DataType, Declarator, Event, Expression, Name, Statement, Timing } from './ast.js';
import type { Actions, Text } from './expression-actions.js';

export const nothing = (at: At): Statement => ({ kind: 'nothing', at });
export const unsupportedKeyword = (at: At, keyword: Text): Statement => ({ kind: 'unsupported', at, keyword });

/** In `for (int i = 0, j = 0; …)` the second name is declared too. */
function loopStarts(starts: (Data | Expression)[]): BlockItem[] {
  let declared: Data | undefined;
  return starts.map((start): BlockItem => {
    if (start.kind === 'data') return (declared = start);
    if (declared === undefined || start.kind !== 'assignment' || start.target.kind !== 'name')
      return { kind: 'action', at: start.at, action: start };
    return { ...declared, declarators: [{ name: start.target, dimensions: [], value: start.value }] };
  });
}

export const statementActions: Actions = {
  block: (at, before: Name | undefined, _begin: Text, after: Name | undefined, body: BlockItem[]): Statement => ({
    kind: 'block',
    at,
    name: before ?? after,
    body,
  }),
  blockName: (_at, name: Name) => name,
  label: (_at, _colon: Text, name: Name) => name,
  labelled: (at, name: Name, statement: Statement): Statement => ({ kind: 'block', at, name, body: [statement] }),
  emptyStatement: nothing,
  conditional: (
    at,
    _qualifier: Text,
    _if: Text,
    _open: Text,
    condition: Expression,
    _close: Text,
    ifTrue: Statement,
    ifFalse?: Statement,
  ): Statement => ({ kind: 'if', at, condition, ifTrue, ifFalse }),
  selection: (
    at,
    _qualifier: Text,
    keyword: Text,
    _open: Text,
    selector: Expression,
    _close: Text,
    inside: Text | undefined,
    arms: Arm<Statement>[],
  ): Statement => ({ kind: 'case', at, keyword: inside ?? keyword, selector, arms }),
  arm_default: (at, _default: Text, _colon: Text, body: unknown): Arm<unknown> => ({ at, body }),
  arm_labelled: (at, labels: Expression[], _colon: Text, body: unknown): Arm<unknown> => ({ at, labels, body }),

  loop_for: (
    at,
    _for: Text,
    _open: Text,
    starts: (Data | Expression)[] | undefined,
    _first: Text,
    condition: Expression | undefined,
    _second: Text,
    steps: Expression[] | undefined,
    _close: Text,
    body: Statement,
  ): Statement => ({
    kind: 'block',
    at,
    body: [...loopStarts(starts ?? []), { kind: 'loop', at, condition, steps: steps ?? [], body, testsFirst: true }],
  }),
  loop_foreach: (
    at,
    _foreach: Text,
    _open: Text,
    array: Expression,
    _left: Text,
    indices: (Name | undefined)[],
    _right: Text,
    _close: Text,
    body: Statement,
  ): Statement => ({ kind: 'foreach', at, array, indices, body }),
  loop_while: (at, keyword: Text, _open: Text, control: Expression, _close: Text, body: Statement): Statement =>
    keyword === 'repeat'
      ? { kind: 'repeat', at, count: control, body }
      : { kind: 'loop', at, condition: control, steps: [], body, testsFirst: true },
  loop_do: (at, _do: Text, body: Statement, _while: Text, _open: Text, condition: Expression): Statement => ({
    kind: 'loop',
    at,
    condition,
    steps: [],
    body,
    testsFirst: false,
  }),
  loop_forever: (at, _forever: Text, body: Statement): Statement => ({
    kind: 'loop',
    at,
    steps: [],
    body,
    testsFirst: true,
  }),
  loopStart_declared: (at, _var: Text, type: DataType, declarator: Declarator): Data => ({
    kind: 'data',
    at,
    lifetime: 'automatic',
    type,
    declarators: [declarator],
  }),
  jump_loop: (at, kind: 'break' | 'continue'): Statement => ({ kind, at }),
  jump_return: (at, _return: Text, value?: Expression): Statement => ({ kind: 'return', at, value }),
  jump_disable: (at, _disable: Text, name: Name): Statement => ({ kind: 'disable', at, name }),

  timed: (at, timing: Timing, body: Statement): Statement => ({ kind: 'timed', at, timing, body }),
  delay: (): Timing => 'delay',
  timing_star: (): Timing => 'all',
  timing_all: (): Timing => 'all',
  timing_events: (_at, _sign: Text, _open: Text, events: Event[][]): Timing => events.flat(),
  timing_wait: (_at, edge: Text, condition: Expression[]): Timing => condition.map((signal) => ({ edge, signal })),
  timing_name: (_at, _sign: Text, signal: Name): Timing => [{ signal }],
  events: (_at, first: Event, rest: Event[]) => [first, ...rest],
  event: (_at, edge: Text | undefined, signal: Expression, guard?: Expression): Event => ({ edge, signal, guard }),

  simpleStatement: (at, action: Expression): Statement => ({ kind: 'action', at, action }),
  assertion: (at, _keyword: Text, _kind: Text, claim: Expression[], actions: Statement[]): Statement => ({
    kind: 'assertion',
    at,
    claim,
    actions,
  }),
  claim: (_at, _open: Text, parts: Expression[][]) => parts.flat(),
  claimPart_expression: (_at, expression: Expression) => [expression],
  claimPart_other: () => [],
  assertionActions_failure: (_at, _else: Text, failure: Statement) => [failure],
  assertionActions_both: (_at, success: Statement, failure?: Statement) => (failure ? [success, failure] : [success]),
  unsupportedStatement_simple: unsupportedKeyword,
  unsupportedStatement_fork: unsupportedKeyword,
};
