// Nets and variables, and what drives their bits.
import type { At, SourceDiagnostic } from '../source-error.js';
import type { Pieces, Span } from '../values/pieces.js';
import { selectsOf, type Type } from './types.js';

/** A net or a variable of one instance. */
export interface Variable {
  name: string;
  /** The hierarchical name of its scope. */
  path: string;
  at: At;
  type: Type;
  netType: string | undefined;
  /** It lives only while its function or block runs. */
  isLocal: boolean;
  isAssigned: boolean;
  /** Something other than the connection of its own port reads it. */
  isRead: boolean;
  /** Why its value cannot be told, whatever drives it. */
  fault?: SourceDiagnostic;
  /** What may drive it. */
  claims: Claim[] | undefined;
}

export interface Region extends Span {
  variable: Variable;
}

/** Where drivers of two ranks meet, the lower one wins. */
export enum Rank {
  Logic,
  InitialBlock,
  Initialiser,
}

export interface Driver {
  at: At;
  rank: Rank;
  status: 'waiting' | 'running' | 'done';
  /** What it is known to read. These are worked out first, without recursion. */
  needs: readonly Region[];
  /** Only a continuous driver has these: the output ports that it connects, if any. */
  ports?: readonly Variable[];
  /** Fills in its claims. */
  run(): void;
}

/** Bits that a driver may write. What it did write is known once it has run. */
export interface Claim extends Span {
  driver: Driver;
  pieces: Pieces;
}

/** False for wired, resting and supply nets, whose type has a say in their value. */
export function isPlain({ netType = 'wire' }: Variable): boolean {
  return netType === 'wire' || netType === 'tri' || netType === 'uwire';
}

export function isSupply({ netType }: Variable): boolean {
  return netType === 'supply0' || netType === 'supply1';
}

export function qualified(path: string, name: string): string {
  return path === '' ? name : `${path}.${name}`;
}

export function nameOf({ variable, ...span }: Region): string {
  return qualified(variable.path, variable.name) + selectsOf(variable.type, span);
}
