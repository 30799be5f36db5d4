// The syntax tree. It says what was written; names and types mean nothing yet.
import type { At } from '../source-error.js';

type Syntax<Kind extends string, Fields = unknown> = { kind: Kind; at: At } & Fields;

/** `hasStrength`: it drives more weakly or more strongly than usual. */
type Driving<Kind extends string, Fields> = Syntax<Kind, Fields & { hasStrength?: boolean }>;

export type Name = Syntax<'name', { name: string }>;
export type Index = Syntax<'index', { base: Expression; index: Expression }>;
export type PartSelect = Syntax<'part', { base: Expression; mode: string; left: Expression; right: Expression }>;
export type Member = Syntax<'member', { base: Expression; member: Name }>;
export type Call = Syntax<'call', { callee: Expression; args: Argument[] }>;
export type SystemCall = Syntax<'system', { name: string; args: Argument[] }>;
export type Stream = Syntax<'stream', { reversed: boolean; size?: Expression; parts: Expression[] }>;
export type Pattern = Syntax<'pattern', { count?: Expression; items: PatternItem[] }>;
export type Assignment = Syntax<
  'assignment',
  { operator: string; target: Expression; value: Expression; delayed?: boolean }
>;
export type Increment = Syntax<'increment', { operator: string; target: Expression; postfix: boolean }>;
export type Conditional = Syntax<'conditional', { condition: Expression; ifTrue: Expression; ifFalse: Expression }>;
export type Concatenation = Syntax<'concatenation', { parts: Expression[] }>;
export type NumberLiteral = Syntax<'number', { size?: string; text: string }>;

export type Expression =
  | Name
  | Index
  | PartSelect
  | Member
  | Call
  | SystemCall
  | Stream
  | Pattern
  | Assignment
  | Increment
  | NumberLiteral
  | Conditional
  | Concatenation
  | Syntax<'scoped', { scope: Expression; member: Name }>
  | Syntax<'specialised', { base: Expression; overrides: Argument[] }>
  | Syntax<'with', { method: Expression; value: Expression }>
  | Syntax<'real' | 'string', { text: string }>
  | Syntax<'unary', { operator: string; operand: Expression }>
  | Syntax<'binary', { operator: string; left: Expression; right: Expression }>
  | Syntax<'inside', { value: Expression; set: Expression[] }>
  | Syntax<'range', { low: Expression; high: Expression }>
  | Syntax<'replication', { count: Expression; value: Expression }>
  | Syntax<'cast', { target: Expression; value: Expression }>
  | Syntax<'type', { type: DataType }>
  | Syntax<'signing', { signed: boolean }>
  | Syntax<'unbounded'>;

export interface PatternItem {
  key?: Expression | 'default';
  value: Expression;
}

/** An argument, a port connection or a parameter override. `.name` is `implicit`, and `.*` a `wildcard`. */
export interface Argument {
  at: At;
  name?: Name;
  value?: Expression;
  implicit?: boolean;
  wildcard?: boolean;
}

export interface Dimension {
  at: At;
  left?: Expression;
  right?: Expression;
}

/** Without a keyword, the type is implicit. */
export type BuiltinType = Syntax<'builtin', { keyword?: string; signing?: string; dimensions: Dimension[] }>;
export type EnumType = Syntax<'enum', { base?: DataType; labels: Declarator[]; dimensions: Dimension[] }>;
export type StructType = Syntax<
  'struct',
  { union: boolean; packed: boolean; signing?: string; members: Data[]; dimensions: Dimension[] }
>;
export type DataType =
  BuiltinType | EnumType | StructType | Syntax<'named' | 'reference', { name: Expression; dimensions: Dimension[] }>;

export interface Declarator {
  name: Name;
  dimensions: Dimension[];
  value?: Expression;
}

/** Ports, nets and variables. */
export type Data = Driving<
  'data',
  {
    direction?: string;
    netType?: string;
    lifetime?: string;
    isVar?: boolean;
    isInterface?: boolean;
    modport?: Name;
    type: DataType;
    declarators: Declarator[];
  }
>;
/** Without a `type`, these are type parameters. */
export type Parameters = Syntax<'parameters', { keyword?: string; type?: DataType; declarators: Declarator[] }>;
export type Import = Syntax<'import', { exported: boolean; names: { from: Name; name?: Name }[] }>;
export type Let = Syntax<'let', { name: Name; ports: Data[]; value: Expression }>;
/** Its body is parsed when it is used. With `aliased`, it is a `typedef` of another class. */
export type Class = Syntax<'class', { name: Name; aliased?: Expression }>;
export type Nothing = Syntax<'nothing'>;
export type Declaration =
  | Data
  | Parameters
  | Import
  | Let
  | Class
  | Nothing
  | Syntax<'typedef', { name: Name; type: DataType; dimensions: Dimension[] }>;

/** An arm without labels is the default. */
export interface Arm<Body> {
  at: At;
  labels?: Expression[];
  body: Body;
}

export interface Event {
  /** The keyword before the signal, which may also be `wait`. */
  edge?: string;
  signal: Expression;
  guard?: Expression;
}

export type Timing = 'delay' | 'all' | Event[];
export type Block = Syntax<'block', { name?: Name; body: BlockItem[] }>;
export type Case = Syntax<'case', { keyword: string; selector: Expression; arms: Arm<Statement>[] }>;
export type Foreach = Syntax<'foreach', { array: Expression; indices: (Name | undefined)[]; body: Statement }>;
export type Loop = Syntax<
  'loop',
  { condition?: Expression; steps: Expression[]; body: Statement; testsFirst: boolean }
>;
export type Unsupported = Syntax<'unsupported', { keyword: string }>;

export type Statement =
  | Block
  | Case
  | Foreach
  | Loop
  | Nothing
  | Unsupported
  | Syntax<'if', { condition: Expression; ifTrue: Statement; ifFalse?: Statement }>
  | Syntax<'repeat', { count: Expression; body: Statement }>
  | Syntax<'break' | 'continue'>
  | Syntax<'return', { value?: Expression }>
  | Syntax<'disable', { name: Name }>
  | Syntax<'timed', { timing: Timing; body: Statement }>
  | Syntax<'action', { action: Expression }>
  | Syntax<'assertion', { claim: Expression[]; actions: Statement[] }>;

export type BlockItem = Statement | Declaration;

export interface Instance {
  at: At;
  name?: Name;
  dimensions: Dimension[];
  connections: Argument[];
}

export type Instantiation = Driving<'instantiation', { module: Name; overrides: Argument[]; instances: Instance[] }>;
export type Gates = Driving<'gates', { gate: string; instances: Instance[] }>;
export type Process = Syntax<'process', { keyword: string; body: Statement }>;
export type Routine = Syntax<
  'routine',
  { isTask: boolean; lifetime?: string; type: DataType; name: Name; ports: Data[]; body: BlockItem[] }
>;
export type GenerateFor = Syntax<
  'generateFor',
  { genvar: Name; start: Expression; condition: Expression; step: Expression; body: Item }
>;
export type GenerateChoice =
  | Syntax<'generateIf', { condition: Expression; ifTrue: Item; ifFalse?: Item }>
  | Syntax<'generateCase', { selector: Expression; arms: Arm<Item>[] }>;
export type GenerateBlock = Syntax<'generateBlock', { name?: Name; items: Item[] }>;
export type Table = Syntax<'table', { length: number }>;

export type Item =
  | Declaration
  | Instantiation
  | Gates
  | Process
  | Routine
  | GenerateFor
  | GenerateChoice
  | GenerateBlock
  | Table
  | Unsupported
  | Driving<'assign', { assignments: Assignment[] }>
  | Syntax<'defparam', { assignments: Assignment[] }>
  | Syntax<'generateRegion', { items: Item[] }>
  | Syntax<'genvars', { names: Name[] }>
  | Syntax<'elaborationTask', { call: SystemCall }>
  | Syntax<'bind', { bound: Instantiation }>;

export interface Header {
  keyword: string;
  lifetime?: string;
  name: Name;
  imports: Import[];
  parameters?: Parameters[];
  ports: Data[];
}

/** A module, interface, package or primitive. */
export interface Definition extends Header {
  items: Item[];
}

/** True if nothing at all was written for the type. */
export function isOmitted(type: DataType | undefined): boolean {
  return (
    type?.kind === 'builtin' && type.keyword === undefined && type.signing === undefined && type.dimensions.length === 0
  );
}

/** Whether a routine can change the argument of a formal. */
export function isWritable(direction = 'input'): boolean {
  return direction !== 'input' && direction !== 'const ref';
}
