// From the grammar's rules for expressions and types to the syntax tree.
import type { At } from '../source-error.js';
import type { Argument, Data, DataType, Declarator, Dimension, Expression, Name, PatternItem } from './ast.js';
import { groupOperators, type Infix } from './precedence.js';

/**
 * An action gets the place of its rule's first token, then the rule's parts: a terminal as its text, `x?` as the
 * part or undefined, `x*` and `list<x>` as arrays. A rule of one part needs no action.
 */
export type Actions = Record<string, (at: At, ...parts: never[]) => unknown>;
export type Text = string;

type Postfix = (base: Expression) => Expression;

function applyPostfixes(_at: At, primary: Expression, postfixes: Postfix[]): Expression {
  return postfixes.reduce((base, postfix) => postfix(base), primary);
}

function expression(_at: At, first: Expression, infixes: Infix[], choice?: Postfix, implication?: Postfix): Expression {
  const grouped = infixes.length === 0 ? first : groupOperators(first, infixes);
  const chosen = choice?.(grouped) ?? grouped;
  return implication?.(chosen) ?? chosen;
}

export const expressionActions: Actions = {
  prefixed: (_at, _mark: Text, rest: unknown) => rest,
  parenthesised: () => undefined,

  expression,
  alternative: expression,
  infix_binary: (at, operator: Text, right: Expression): Infix => ({ at, operator, right }),
  infix_inside: (at, _inside: Text, _open: Text, set: Expression[]): Infix => ({ at, operator: 'inside', set }),
  choice:
    (at, _question: Text, ifTrue: Expression, _colon: Text, ifFalse: Expression): Postfix =>
    (condition) => ({ kind: 'conditional', at, condition, ifTrue, ifFalse }),
  implication:
    (at, operator: Text, right: Expression): Postfix =>
    (left) => ({ kind: 'binary', at, operator, left, right }),
  setMember_range: (at, _open: Text, low: Expression, _colon: Text, high: Expression): Expression => ({
    kind: 'range',
    at,
    low,
    high,
  }),
  unary: (at, operator: Text, operand: Expression): Expression => ({ kind: 'unary', at, operator, operand }),
  assignment: (at, target: Expression, operator: Text, delay: unknown, value: Expression): Expression => ({
    kind: 'assignment',
    at,
    operator,
    target,
    value,
    delayed: delay !== undefined,
  }),
  increment: (at, operator: Text, target: Expression): Expression => ({
    kind: 'increment',
    at,
    operator,
    target,
    postfix: false,
  }),

  postfixed: applyPostfixes,
  foreachArray: applyPostfixes,
  postfix_select:
    (_at, _open: Text, left: Expression, part?: { mode: string; right: Expression }): Postfix =>
    (base) =>
      part ? { kind: 'part', at: base.at, base, left, ...part } : { kind: 'index', at: base.at, base, index: left },
  partSelect: (_at, mode: Text, right: Expression) => ({ mode, right }),
  postfix_member:
    (_at, _dot: Text, member: Name): Postfix =>
    (base) => ({ kind: 'member', at: base.at, base, member }),
  postfix_call:
    (_at, args: Argument[]): Postfix =>
    (callee) => ({ kind: 'call', at: callee.at, callee, args }),
  postfix_with:
    (_at, _with: Text, _open: Text, value: Expression): Postfix =>
    (method) => ({ kind: 'with', at: method.at, method, value }),
  postfix_cast:
    (_at, _tick: Text, _open: Text, value: Expression): Postfix =>
    (target) => ({ kind: 'cast', at: target.at, target, value }),
  postfix_pattern:
    (_at, value: Expression): Postfix =>
    (target) => ({ kind: 'cast', at: target.at, target, value }),
  postfix_increment:
    (at, operator: Text): Postfix =>
    (target) => ({ kind: 'increment', at, operator, target, postfix: true }),

  arguments: (_at, _open: Text, args: Argument[]) => (args.length === 1 && isBlank(args[0]) ? [] : args),
  argument_named: (at, _dot: Text, name: Name, _open: Text, value?: Expression): Argument => ({ at, name, value }),
  argument_implicit: (at, _dot: Text, name: Name): Argument => ({ at, name, value: name, implicit: true }),
  argument_wildcard: (at): Argument => ({ at, wildcard: true }),
  argument_positional: (at, value?: Expression): Argument => ({ at, name: undefined, value }),

  name: (at, name: Text): Name => ({ kind: 'name', at, name }),
  unitScope: (at, name: Text): Name => ({ kind: 'name', at, name }),
  scopedName_scoped: (at, prefixes: { name: Name; overrides?: Argument[] }[], member: Name): Expression => {
    let scope: Expression | undefined;
    for (const { name, overrides } of prefixes) {
      const base: Expression = scope === undefined ? name : { kind: 'scoped', at, scope, member: name };
      scope = overrides === undefined ? base : { kind: 'specialised', at, base, overrides };
    }
    return { kind: 'scoped', at, scope: scope!, member };
  },
  scopePrefix: (_at, name: Name, overrides: Argument[] | undefined) => ({ name, overrides }),
  methodName: (at, name: Text): Name => ({ kind: 'name', at, name }),
  literal_based: (at, size: Text | undefined, text: Text): Expression => ({ kind: 'number', at, size, text }),
  literal_plain: (at, text: Text): Expression => ({ kind: 'number', at, size: undefined, text }),
  literal_real: (at, text: Text): Expression => ({ kind: 'real', at, text }),
  literal_string: (at, text: Text): Expression => ({ kind: 'string', at, text }),
  group_plain: (_at, _open: Text, inner: Expression) => inner,
  group_assignment: (_at, _open: Text, inner: Expression) => inner,
  braces_stream: (
    at,
    _open: Text,
    direction: Text,
    size: Expression | undefined,
    _inner: Text,
    parts: Expression[],
  ): Expression => ({ kind: 'stream', at, reversed: direction === '<<', size, parts }),
  braces_concatenation: (at, _open: Text, parts: Expression[]): Expression => ({ kind: 'concatenation', at, parts }),
  braces_replication: (at, _open: Text, count: Expression, value: Expression): Expression => ({
    kind: 'replication',
    at,
    count,
    value,
  }),
  pattern_replication: (at, _open: Text, count: Expression, _inner: Text, values: Expression[]): Expression => ({
    kind: 'pattern',
    at,
    count,
    items: values.map((value) => ({ value })),
  }),
  pattern_listed: (at, _open: Text, items: PatternItem[]): Expression => ({ kind: 'pattern', at, items }),
  patternItem_keyed: (_at, key: Expression | 'default', _colon: Text, value: Expression): PatternItem => ({
    key,
    value,
  }),
  patternItem_positional: (_at, value: Expression): PatternItem => ({ value }),
  systemCall: (at, name: Text, args: Argument[] = []): Expression => ({ kind: 'system', at, name, args }),
  typeOperand_type: (at, type: DataType): Expression => ({ kind: 'type', at, type }),
  typeOperand_signing: (at, signing: Text): Expression => ({ kind: 'signing', at, signed: signing === 'signed' }),
  unbounded: (at): Expression => ({ kind: 'unbounded', at }),

  implicitType: (at, signing: Text | undefined, dimensions: Dimension[]): DataType => ({
    kind: 'builtin',
    at,
    keyword: undefined,
    signing,
    dimensions,
  }),
  namedType: (at, base: Expression, member: Name | undefined, dimensions: Dimension[]): DataType => ({
    kind: 'named',
    at,
    name: member ? { kind: 'member', at, base, member } : base,
    dimensions,
  }),
  keywordType_builtin: (at, keyword: Text, signing: Text | undefined, dimensions: Dimension[]): DataType => ({
    kind: 'builtin',
    at,
    keyword,
    signing,
    dimensions,
  }),
  keywordType_enum: (
    at,
    _enum: Text,
    base: DataType | undefined,
    _open: Text,
    labels: Declarator[],
    _close: Text,
    dimensions: Dimension[],
  ): DataType => ({ kind: 'enum', at, base, labels, dimensions }),
  keywordType_struct: (
    at,
    keyword: Text,
    packed: Text | undefined,
    signing: Text | undefined,
    _open: Text,
    members: Data[],
    _close: Text,
    dimensions: Dimension[],
  ): DataType => ({
    kind: 'struct',
    at,
    union: keyword === 'union',
    packed: packed !== undefined,
    signing,
    members,
    dimensions,
  }),
  keywordType_reference: (at, _type: Text, _open: Text, name: Expression): DataType => ({
    kind: 'reference',
    at,
    name,
    dimensions: [],
  }),
  member: (at, type: DataType, declarators: Declarator[]): Data => ({ kind: 'data', at, type, declarators }),
  dimension: (at, _open: Text, left?: Expression, right?: Expression): Dimension => ({ at, left, right }),
};

function isBlank({ name, value, wildcard }: Argument): boolean {
  return name === undefined && value === undefined && !wildcard;
}
