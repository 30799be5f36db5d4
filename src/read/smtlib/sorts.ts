import { limitMessage, LIMITS } from '../../base/limits.js';
import type { Node } from '../../graph/graph.js';
import { fail, ScriptError, type Expression } from './s-expression.js';

/** A bit-vector sort is its width. */
export type Sort = 'Bool' | number | DeclaredSort;

/**
 * Yosys writes each signal as a function of a state, whose sort is declared. As long as no two elements of such a sort
 * are compared, they may as well all differ, and a function of them is one constant for each list of arguments.
 */
export interface DeclaredSort {
  name: string;
}

/** `node` has one bit for a truth value. For an element of a declared sort it is only a name. */
export interface Term {
  sort: Sort;
  node: Node;
}

/** The script needs more than bit-vectors here, or uses a name that it has not declared. */
export class ForeignError extends ScriptError {
  constructor(
    readonly subject: string,
    at: Expression,
  ) {
    super('unknown-name', `'${subject}' is not declared`, at.from);
  }
}

export function isDeclared(sort: Sort): sort is DeclaredSort {
  return typeof sort === 'object';
}

export function widthOf(sort: Sort): number {
  return typeof sort === 'number' ? sort : 1;
}

export function requireWidth(width: number | bigint, at: Expression): number {
  if (width > LIMITS.width.most) fail('limit-exceeded', limitMessage('width'), at);
  return width >= 1 ? Number(width) : fail('sort', 'a bit-vector has at least one bit', at);
}

export function requireSort(term: Term, sort: Sort, at: Expression): Term {
  return term.sort === sort ? term : fail('sort', `expected ${formatSort(sort)}, not ${formatSort(term.sort)}`, at);
}

export function formatSort(sort: Sort): string {
  if (typeof sort === 'number') return `(_ BitVec ${sort})`;
  return isDeclared(sort) ? formatSymbol(sort.name) : sort;
}

const RESERVED = /^(?:[_!]|as|let|exists|forall|match|par|assert|echo|exit|pop|push|reset|[A-Z]{6,}|.*-.*)$/;

export function formatSymbol(name: string): string {
  return /^(?!\d)[\w~!@$%^&*+=<>.?/]+$/.test(name) && !RESERVED.test(name) ? name : `|${name}|`;
}
