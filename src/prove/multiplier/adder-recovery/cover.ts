import type { Budget } from '../../../base/budget.js';
import { CUT_SIZE, isAnd2, isMajority, isXor2, isXor3, NO_LEAF, type Cuts } from '../../netlist/local/cuts.js';
import { LeafSets } from '../../netlist/local/leaf-sets.js';
import { countOnes } from '../../netlist/signatures.js';
import type { Gate, Literal, Netlist } from '../../netlist/netlist.js';

/** A signal with this many users is an operand or a select, and no wire of an adder tree. */
const MANY_USERS = 6;
/** A partial product of Booth radix 4 reads five bits, and perhaps a mode. */
const PRODUCT_LEAVES = 6;

/**
 * The cone of some roots as cells: each gate that is needed is a function of two or three others. These gates are
 * numbered as variables, operands first, with the leaves lowest and each adder's sum just above its carry.
 */
export class Cover {
  /** The gate of each variable. */
  readonly gates: Gate[] = [0];
  /** The variable of each gate, or 0. */
  readonly variables: Int32Array;
  /** The highest variable that is a leaf. */
  readonly lastLeaf: number;
  /** All the gates above the leaves, needed or not, operands first. */
  readonly inner: Gate[];
  /** For each gate, its cut and how many cells read it. */
  private readonly chosen: Int32Array;
  private readonly users: Int32Array;
  /** For each gate, the leaves that it depends on, with one bit for all whose variables are equal mod 32. */
  private readonly supports: Int32Array;
  /** For a sum, its carry. For a carry, minus its sum. */
  private readonly partners: Int32Array;

  constructor(
    readonly netlist: Netlist,
    roots: readonly Literal[],
    readonly cuts: Cuts,
    budget: Budget,
  ) {
    const cone = netlist.cone(roots, cuts.isLeaf);
    const inner = (this.inner = cone.filter((gate) => !this.isLeaf(gate)));
    cuts.enumerate(cone, budget);
    [this.variables, this.chosen, this.users, this.partners] = [0, 1, 2, 3].map(() => new Int32Array(netlist.size));
    for (const root of roots) this.users[root >> 1] = 1;
    this.chooseCuts(inner);
    this.pairUp(inner);
    for (const gate of cone) if (this.users[gate] > 0 && this.chosen[gate] === 0) this.number(gate);
    this.lastLeaf = this.gates.length - 1;
    this.supports = new Int32Array(netlist.size);
    for (let variable = 1; variable <= this.lastLeaf; variable++) this.supports[this.gates[variable]] = 1 << variable;
    for (const gate of inner) {
      if (this.users[gate] > 0)
        for (const operand of this.operands(gate)) this.supports[gate] |= this.supports[operand];
    }
    for (const gate of this.fromTheTop(roots).reverse()) this.number(gate);
  }

  /** It seems to depend on as few leaves as a partial product does. */
  isProduct(gate: Gate): boolean {
    return countOnes(this.supports[gate]) <= PRODUCT_LEAVES;
  }

  isFullAdder(gate: Gate): boolean {
    return this.partners[gate] !== 0 && this.cuts.pool[this.chosen[gate] + 2] !== NO_LEAF;
  }

  /** The gates above the leaves that are variables. */
  get cells(): Gate[] {
    return this.gates.slice(this.lastLeaf + 1);
  }

  /** The operands of a gate that is no leaf, ascending. */
  operands(gate: Gate): Gate[] {
    const { pool } = this.cuts;
    const cut = this.chosen[gate];
    return pool[cut + 2] === NO_LEAF ? [pool[cut], pool[cut + 1]] : [pool[cut], pool[cut + 1], pool[cut + 2]];
  }

  /** Eight rows, over the operands. */
  table(gate: Gate): number {
    return this.cuts.pool[this.chosen[gate] + 3];
  }

  isLeaf(gate: Gate): boolean {
    return !this.netlist.isGate(gate) || this.cuts.isLeaf(gate);
  }

  isShared(gate: Gate): boolean {
    return this.users[gate] >= MANY_USERS || this.isLeaf(gate);
  }

  /** The other output of the gate's adder, or 0. */
  partnerOf(gate: Gate): Gate {
    return Math.abs(this.partners[gate]);
  }

  /** If the gate is an adder's sum, its carry; otherwise 0. */
  carryOf(gate: Gate): Gate {
    return Math.max(0, this.partners[gate]);
  }

  /** If the gate is an adder's carry, its sum; otherwise 0. */
  sumOf(gate: Gate): Gate {
    return Math.max(0, -this.partners[gate]);
  }

  /**
   * Each cell after all that read it. Products of signals cancel only if those are still there when the last one comes.
   * So of the cells that are ready, any that is no adder goes first, and one with many users last.
   */
  private fromTheTop(roots: readonly Literal[]): Gate[] {
    const waiting = this.users.slice();
    const ready: Gate[][] = [[], [], [], []];
    const release = (gate: Gate): void => {
      const partner = this.partnerOf(gate);
      if (--waiting[gate] > 0 || waiting[partner] > 0 || this.isLeaf(gate)) return;
      const isShared = this.isShared(gate) || (partner !== 0 && this.isShared(partner));
      ready[isShared ? 3 : this.isProduct(gate) ? 2 : partner !== 0 ? 1 : 0].push(this.sumOf(gate) || gate);
    };
    for (const root of new Set(roots.map((literal) => literal >> 1))) release(root);
    const order: Gate[] = [];
    const take = (gate: Gate): void => {
      order.push(gate);
      for (const operand of this.operands(gate)) release(operand);
    };
    for (let gate; (gate = ready.find((gates) => gates.length > 0)?.pop()) !== undefined;) {
      take(gate);
      if (this.carryOf(gate) !== 0) take(this.carryOf(gate));
    }
    return order;
  }

  private number(gate: Gate): void {
    this.variables[gate] = this.gates.push(gate) - 1;
  }

  /** A gate is taken for a full adder's carry or sum if it can be, and else for a function of the deepest two gates. */
  private chooseCuts(inner: readonly Gate[]): void {
    const { netlist, users, chosen } = this;
    const { pool, starts, ends } = this.cuts;
    const carries = new LeafSets(pool, inner.length >> 1);
    for (const gate of inner) {
      for (let cut = starts[gate] + CUT_SIZE; cut < ends[gate]; cut += CUT_SIZE) {
        if (isMajority(pool[cut + 3])) carries.set(cut, gate);
      }
    }
    for (let i = inner.length - 1; i >= 0; i--) {
      const gate = inner[i];
      if (users[gate] === 0) continue;
      let best = starts[gate] + CUT_SIZE;
      for (let cut = best; cut < ends[gate]; cut += CUT_SIZE) {
        const table = pool[cut + 3];
        const isAdder = isXor3(table) ? carries.get(cut) >= 0 : isMajority(table);
        // An xor of ands, or a half adder's carry that is made from its sum.
        if (isAdder || (pool[cut + 2] === NO_LEAF && !netlist.isXor(gate))) best = cut;
        if (isAdder) break;
      }
      chosen[gate] = best;
      users[pool[best]]++;
      users[pool[best + 1]]++;
      if (pool[best + 2] !== NO_LEAF) users[pool[best + 2]]++;
    }
  }

  private pairUp(inner: readonly Gate[]): void {
    const { chosen, partners } = this;
    const { pool } = this.cuts;
    const sums = new LeafSets(pool, inner.length >> 1);
    for (const gate of inner) {
      const table = this.table(gate);
      if (chosen[gate] !== 0 && (isXor3(table) || isXor2(table))) sums.set(chosen[gate], gate);
    }
    for (const gate of inner) {
      if (chosen[gate] === 0) continue;
      const table = this.table(gate);
      const sum = isMajority(table) || isAnd2(table) ? sums.get(chosen[gate]) : -1;
      if (sum < 0 || partners[sum] !== 0 || isMajority(table) !== isXor3(this.table(sum))) continue;
      partners[sum] = gate;
      partners[gate] = -sum;
    }
  }
}
