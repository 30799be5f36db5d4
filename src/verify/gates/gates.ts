// Gates, and which of them are proved equal.
import { demand } from '../step.js';

/** Numbered in the order of their definition. Gate 0 is the constant 0. */
export type Gate = number;
/** Twice a gate, plus 1 if it is inverted. */
export type Literal = number;
/** Least significant first. */
export type Word = readonly Literal[];

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export type GateKind = 'free' | 'and' | 'xor';

/** What a circuit is built with. */
export interface Builder {
  and(a: Literal, b: Literal): Literal;
  xor(a: Literal, b: Literal): Literal;
}

/** As a `Builder` it defines nothing: it finds the gates that the certificate has defined. */
export class Gates implements Builder {
  readonly kinds: GateKind[] = ['free'];
  readonly first: Literal[] = [FALSE];
  readonly second: Literal[] = [FALSE];
  /** A forest of equal literals (union-find). A root is its own parent, and the oldest of its tree. */
  private readonly parents: Literal[] = [FALSE];
  private readonly byOperands = new Map<string, Literal>();

  readonly literal = (literal: number): Literal => {
    demand(literal >> 1 < this.kinds.length, 'a gate is not defined');
    return literal;
  };

  /** A new gate reads only older ones, so it has one value for each value of the free gates, and constrains nothing. */
  define(kind: GateKind, a = FALSE, b = FALSE): Literal {
    const literal = 2 * this.kinds.length;
    [a, b].forEach(this.literal);
    this.kinds.push(kind);
    this.first.push(a);
    this.second.push(b);
    this.parents.push(literal);
    if (kind !== 'free') this.byOperands.set(keyOf(kind, a, b), literal);
    return literal;
  }

  /** The oldest literal that is proved equal to this one. */
  leaderOf(literal: Literal): Literal {
    const { parents } = this;
    let leader = literal;
    while (parents[leader >> 1] >> 1 !== leader >> 1) leader = parents[leader >> 1] ^ (leader & 1);
    parents[literal >> 1] = leader ^ (literal & 1);
    return leader;
  }

  areEqual(a: Literal, b: Literal): boolean {
    return this.leaderOf(a) === this.leaderOf(b);
  }

  /** The caller has proved the two equal. */
  unite(a: Literal, b: Literal): void {
    const [x, y] = [this.leaderOf(a), this.leaderOf(b)];
    const [older, younger] = x < y ? [x, y] : [y, x];
    if (older >> 1 !== younger >> 1) this.parents[younger >> 1] = older ^ (younger & 1);
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === (b ^ 1)) return FALSE;
    if (a === TRUE || a === b) return b;
    const { kinds, first, second } = this;
    if (a & b & 1 && kinds[a >> 1] === 'and' && kinds[b >> 1] === 'and') {
      // ¬(x ∧ y) ∧ ¬(¬x ∧ ¬y) = x ⊕ y
      const [x, y] = [first[a >> 1], second[a >> 1]];
      if (first[b >> 1] === (x ^ 1) && second[b >> 1] === (y ^ 1)) return this.xor(x, y);
    }
    return this.find('and', a, b);
  }

  xor(a: Literal, b: Literal): Literal {
    if (a <= TRUE || b <= TRUE || a >> 1 === b >> 1) return a ^ b;
    // ¬x ⊕ y = ¬(x ⊕ y)
    return this.find('xor', a & ~1, b & ~1) ^ ((a ^ b) & 1);
  }

  /** The gates between the roots and the leaves, operands first. No free gate may be reached but a leaf. */
  between(roots: readonly Literal[], leaves: readonly Gate[]): Gate[] {
    const seen = new Set([0, ...leaves]);
    const found: Gate[] = [];
    for (const stack = roots.map((root) => root >> 1); stack.length > 0;) {
      const gate = stack.pop()!;
      if (seen.has(gate)) continue;
      demand(this.kinds[gate] !== 'free', 'the leaves are not all that the gates read');
      seen.add(gate);
      found.push(gate);
      stack.push(this.first[gate] >> 1, this.second[gate] >> 1);
    }
    return found.sort((a, b) => a - b);
  }

  private find(kind: GateKind, a: Literal, b: Literal): Literal {
    const literal = this.byOperands.get(keyOf(kind, a, b));
    demand(literal !== undefined, 'a gate of a circuit is not defined');
    return literal;
  }
}

function keyOf(kind: GateKind, a: Literal, b: Literal): string {
  return a < b ? `${a}${kind}${b}` : `${b}${kind}${a}`;
}
