// Expressions and statements after binding: every name is resolved and every width is explicit.
import type { At, SourceDiagnostic } from '../source-error.js';
import type { Logic, Value } from '../values/logic.js';
import type { Operator } from '../values/operators.js';
import type { Pieces, Span } from '../values/pieces.js';
import type { Wild } from '../values/wildcard.js';
import type { ArrayType, Type } from './types.js';
import type { Region, Variable } from './variable.js';

/** A select whose index is not known to be a constant in range. */
export interface Step {
  at: At;
  index: Expr;
  signed: boolean;
  array: ArrayType;
  /** It takes `count` elements, of which the rightmost is at the index's position plus `bias`. */
  count: number;
  bias: number;
}

/** Some bits of a variable or of a value: `width` bits from `offset` plus what the steps add. */
export interface Place<Base = Variable | Expr> {
  at: At;
  base: Base;
  offset: number;
  steps: readonly Step[];
  type: Type;
  /** The bits that the longest static prefix selects. */
  extent: Span;
}

export interface Target {
  /** Least significant first. */
  places: Place<Variable>[];
  type: Type;
}

type Bound<Kind extends string, Fields> = { kind: Kind } & Fields;
type Typed<Kind extends string, Fields> = Bound<Kind, Fields> & { width: number };

export type Constant = Typed<'constant', { value: Value }>;
/** A `ref` formal has its actual among the `references`, and no input or output. */
export type Call = Typed<
  'call',
  {
    at: At;
    routine: Routine;
    inputs: (Expr | undefined)[];
    outputs: { target: Target; value: Expr }[];
    references: { formal: Variable; actual: Place<Variable> }[];
  }
>;
export type Assign = Typed<'assign', { at: At; target: Target; value: Expr; nonblocking: boolean }>;

export type Expr =
  | Constant
  | Call
  | Assign
  | Typed<'read', { place: Place }>
  | Typed<'resize', { operand: Expr; signed: boolean }>
  | Typed<'binary', { at: At; operator: Operator; left: Expr; right: Expr; signed: boolean }>
  /** Without `keepsZ`, a z in its result is an x. */
  | Typed<'apply', { at: At; operands: Expr[]; compute: (logic: Logic, values: Value[]) => Value; keepsZ?: boolean }>
  /** If an arm writes a variable, the arms run as the branches of an `if` do. */
  | Typed<'conditional', { at: At; condition: Expr; ifTrue: Expr; ifFalse: Expr; writes: boolean }>
  /** `&&`, or `||`: the right operand is skipped if the left one is `decisive`. */
  | Typed<'shortCircuit', { left: Expr; right: Expr; decisive: bigint }>;

/** What a `break`, `continue`, `return` or `disable` leaves. */
export interface Label {
  isUsed: boolean;
}

export type If = Bound<'if', { at: At; condition: Expr; ifTrue: Statement; ifFalse?: Statement }>;
export type CaseLabel = { value: Expr; wild: Wild } | { low?: Expr; high?: Expr };
/** `wild` is for the digits of the selector. */
export type Case = Bound<
  'case',
  {
    at: At;
    selector: Expr;
    wild: Wild;
    signed: boolean;
    arms: { labels: CaseLabel[]; body: Statement }[];
    otherwise?: Statement;
  }
>;
/** A loop runs `count` times, or while its condition holds. */
export type Loop = Bound<
  'loop',
  { at: At; condition?: Expr; count?: Expr; step?: Statement; body: Statement; testsFirst: boolean; exit: Label }
>;

export type Statement =
  | If
  | Case
  | Loop
  | Bound<'evaluate', { expr: Expr }>
  | Bound<'sequence', { body: Statement[]; locals: Variable[] }>
  | Bound<'labelled', { at: At; label: Label; body: Statement }>
  | Bound<'jump', { at: At; label: Label }>
  /** Gives a local its first value. A static one would keep a value from the call before, which is the `stale` fault. */
  | Bound<'declare', { variable: Variable; value?: Expr; stale?: SourceDiagnostic }>;

/** What a stretch of code does to nets and variables that are not local. */
export interface Usage {
  reads: Region[];
  writes: Region[];
  /** The number of assignments, to locals too. */
  assignments: number;
  /** A statement that cannot be modelled. It spoils all that the code writes. */
  fault?: SourceDiagnostic;
  /** The first call of a function that reads more than its arguments. */
  hiddenRead?: { variable: Variable; at: At };
  /** A delay; the code `waits` for it unless it is that of a non-blocking assignment. */
  delay?: { at: At; waits: boolean };
}

export interface Formal {
  variable: Variable;
  direction: string;
}

/** A function or task of one instance. */
export interface Routine {
  name: string;
  isAutomatic: boolean;
  formals: Formal[];
  result?: Variable;
  /** All its variables, the formals and the result too. */
  locals: Variable[];
  /** Absent while the routine is being bound. */
  body?: Statement;
  /** What runs before `body`, with what it leaves in the locals: at elaboration, and at other times. */
  prelude?: { statement: Statement; results: Map<boolean, [Variable, Pieces][]> };
  usage: Usage;
  /** A routine that it calls calls it again. */
  isCalledBack?: boolean;
  /** Results of calls with constant arguments. */
  results: Map<string, bigint>;
}

export const NOTHING: Statement = { kind: 'sequence', body: [], locals: [] };

export function assignment(target: Target, value: Expr, at: At): Statement {
  return { kind: 'evaluate', expr: { kind: 'assign', width: value.width, at, target, value, nonblocking: false } };
}

export function newUsage(): Usage {
  return { reads: [], writes: [], assignments: 0 };
}

export function isVariable(base: Variable | Expr): base is Variable {
  return 'claims' in base;
}

export function labelled(label: Label, body: Statement, at: At): Statement {
  return label.isUsed ? { kind: 'labelled', at, label, body } : body;
}

export function sequence(body: Statement[], locals: Variable[] = []): Statement {
  return body.length === 1 && locals.length === 0 ? body[0] : { kind: 'sequence', body, locals };
}

/** True if an expression reads no variable, not even through a function. */
export function isConstant(expr: Expr): boolean {
  switch (expr.kind) {
    case 'constant':
      return true;
    case 'assign':
      return false;
    case 'read':
      return (
        !isVariable(expr.place.base) &&
        isConstant(expr.place.base) &&
        expr.place.steps.every((step) => isConstant(step.index))
      );
    case 'resize':
      return isConstant(expr.operand);
    case 'binary':
    case 'shortCircuit':
      return isConstant(expr.left) && isConstant(expr.right);
    case 'apply':
      return expr.operands.every(isConstant);
    case 'conditional':
      return [expr.condition, expr.ifTrue, expr.ifFalse].every(isConstant);
    case 'call': {
      const { body, usage } = expr.routine;
      return (
        body !== undefined &&
        usage.reads.length + usage.writes.length + expr.outputs.length === 0 &&
        expr.inputs.every((input) => input && isConstant(input))
      );
    }
  }
}
