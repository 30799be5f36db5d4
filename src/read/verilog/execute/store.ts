import type { Variable } from '../code/variable.js';
import type { Pieces } from '../values/pieces.js';

/** A tree with one variable at each node. The digits of a variable's number, in base 16, are the way to it. */
interface Slot {
  /** The mark of the one store that may change this node in place. */
  owner: object;
  pieces: Pieces;
  children: (Slot | undefined)[];
}

/** The variables of a store and of its copies, numbered in the order of their first write. */
interface Numbering {
  numbers: Map<Variable, number>;
  variables: Variable[];
}

const DIGIT_BITS = 4;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** What has been written to each variable. A copy shares the tree, so a branch costs only what it changes. */
export class Store {
  private mark = {};

  constructor(
    private readonly numbering: Numbering = { numbers: new Map(), variables: [] },
    private root?: Slot,
  ) {}

  get(variable: Variable): Pieces {
    let rest = this.numbering.numbers.get(variable);
    if (rest === undefined) return undefined;
    let slot = this.root;
    for (; rest > 0 && slot !== undefined; rest >>= DIGIT_BITS) slot = slot.children[rest & DIGIT_MASK];
    return slot?.pieces;
  }

  set(variable: Variable, pieces: Pieces): void {
    const { numbers, variables } = this.numbering;
    let rest = numbers.get(variable);
    if (rest === undefined) numbers.set(variable, (rest = variables.push(variable) - 1));
    let slot = (this.root = this.owned(this.root));
    for (; rest > 0; rest >>= DIGIT_BITS) {
      const child = this.owned(slot.children[rest & DIGIT_MASK]);
      slot.children[rest & DIGIT_MASK] = child;
      slot = child;
    }
    slot.pieces = pieces;
  }

  copy(): Store {
    this.mark = {};
    return new Store(this.numbering, this.root);
  }

  /** The variables that differ between two stores that stem from the same one, in the order of their first write. */
  changedFrom(other: Store): Variable[] {
    const changed: number[] = [];
    function compare(a: Slot | undefined, b: Slot | undefined, number: number, shift: number): void {
      if (a === b) return;
      if (a?.pieces !== b?.pieces) changed.push(number);
      const digits = Math.max(a?.children.length ?? 0, b?.children.length ?? 0);
      for (let digit = 0; digit < digits; digit++) {
        compare(a?.children[digit], b?.children[digit], number + (digit << shift), shift + DIGIT_BITS);
      }
    }
    compare(this.root, other.root, 0, 0);
    return changed.sort((a, b) => a - b).map((number) => this.numbering.variables[number]);
  }

  private owned(slot: Slot | undefined): Slot {
    return slot?.owner === this.mark
      ? slot
      : { owner: this.mark, pieces: slot?.pieces, children: slot?.children.slice() ?? [] };
  }
}
