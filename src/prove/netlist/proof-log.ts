// What the provers of gates tell a certificate. A netlist has no log unless one is being written.
import type { Node } from '../../graph/graph.js';
import type { Word } from './arithmetic.js';
import type { Gate, Literal, Netlist } from './netlist.js';

/** A clause, and unless it was given, the clauses from which unit propagation derives it, in their order. */
export interface Derivation {
  literals: readonly number[];
  hints?: readonly Derivation[];
  /** Its number in the certificate, once it is written. */
  id?: number;
}

/** A polynomial whose monomials are numbered by the rewriting. */
export type LoggedTerms = readonly { monomial: number; factor: number }[];

export interface LoggedRewriting {
  /** The words of the polynomial as they were given, and as they are rewritten. */
  given: readonly Word[];
  used: readonly Word[];
  gatesOf: (monomial: number) => Gate[];
  operandsOf: (gate: Gate) => Gate[];
}

/** A multiple of the equation of an adder, of which an output may not exist. */
export interface WeighedAdder {
  factor: bigint;
  inputs: Word;
  sum?: Literal;
  carry?: Literal;
}

export interface ProofLog {
  /** The two are equal by the gates near them, and by what has been logged. */
  equal(a: Literal, b: Literal): void;
  /** The goal has been logged equal to one that is proved 0. */
  isFalse(goal: Literal): void;
  /** The goals' diagrams over these leaves are 0. */
  diagram(goals: readonly Literal[], leaves: readonly Gate[]): void;
  /** SAT has derived ¬a ∨ b and a ∨ ¬b. `literalOf` gives the netlist's literal for the solver's. */
  derived(a: Literal, b: Literal, clauses: readonly Derivation[], literalOf: (literal: number) => Literal): void;
  /** With the first adder's inputs both 1, the sum of the equations is below 0. */
  weighed(adders: readonly WeighedAdder[]): void;
  beginRewriting(rewriting: LoggedRewriting): void;
  substituted(gate: Gate, value: LoggedTerms): void;
  /** The product of the multiplier and a relation that is 0 was added. */
  related(multiplier: readonly (readonly [number, bigint])[], relation: LoggedTerms): void;
  /** The last rewriting showed that the columns add up to the lowest bits of the node, a sum of products of the factors. */
  matched(node: Node, bits: number, factors: readonly Node[], columns: readonly Word[]): void;
  /** The last rewriting showed that two lists of rows have one sum. */
  cancelled(first: readonly Word[], second: readonly Word[]): void;
}

export const PROOF_LOGS = new WeakMap<Netlist, ProofLog>();
