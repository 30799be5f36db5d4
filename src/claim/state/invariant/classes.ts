// Bits of the state that nothing has told apart so far, up to inversion (van Eijk's classes).
import { append } from '../../../base/collections.js';
import type { Signal } from '../../../graph/design.js';
import { joined } from '../../system/formula.js';
import type { Gates, Rails } from '../../system/gates.js';
import type { Cell } from '../../system/system.js';
import type { Definition } from './invariant.js';

/** The leader of the bits that never change. */
export const CONSTANT = -1;

export type Partition = Pick<Classes, 'leaders' | 'phases' | 'isDefined' | 'keepsMask'>;

/** The bit whose mask of x a bit has. */
export function maskSource({ leaders, isDefined, keepsMask }: Omit<Partition, 'phases'>, bit: number): number {
  const source = keepsMask[bit] === 1 ? bit : leaders[bit];
  return source === CONSTANT || isDefined[source] === 1 ? CONSTANT : source;
}

/** Gives each bit what its class says. */
export function impose({ leaders, phases, isDefined, keepsMask }: Partition, { value, unknown }: Rails): void {
  for (let bit = 0; bit < leaders.length; bit++) {
    const leader = leaders[bit];
    value[bit] = (leader === CONSTANT ? 0 : value[leader] ^ -phases[leader]) ^ -phases[bit];
    const source = maskSource({ leaders, isDefined, keepsMask }, bit);
    unknown[bit] = source === CONSTANT ? 0 : unknown[source];
  }
}

/** A bit of spec needs to agree with its leader only where it is defined, unless that leader is of spec too. */
export class Classes {
  /** For each bit: the first of its class, and 1 if it is the inverse of the class's value. */
  readonly leaders: Int32Array;
  readonly phases: Uint8Array;
  /** 1 for a bit that has not been seen to be x. */
  readonly isDefined: Uint8Array;
  /** 1 for a bit of spec that stays x while the real one is, and does not take its leader's value there. */
  readonly keepsMask: Uint8Array;
  /** Bits of spec that may not be taken as constants where they are x. */
  readonly neverConstant = new Set<number>();
  /** By leader, without it. */
  private members = new Map<number, number[]>();

  /** `hinted` has for each bit of spec the one that it should stay with while it can, or −1. */
  constructor(
    readonly gates: Gates,
    readonly hinted: Int32Array,
  ) {
    this.leaders = Int32Array.from({ length: gates.bits }, (_, bit) => bit);
    this.phases = new Uint8Array(gates.bits);
    this.keepsMask = new Uint8Array(gates.bits);
    this.isDefined = new Uint8Array(gates.bits).fill(1);
  }

  copy(): Partition {
    return {
      leaders: this.leaders.slice(),
      phases: this.phases,
      isDefined: this.isDefined.slice(),
      keepsMask: this.keepsMask,
    };
  }

  isOfSpec(bit: number): boolean {
    return bit !== CONSTANT && this.gates.owners[bit].side === 'spec';
  }

  /** Makes a class of a leader and some bits that are in none. */
  join(leader: number, bits: readonly number[]): void {
    for (const bit of bits) this.leaders[bit] = leader;
    for (const bit of bits) if (bit !== leader) append(this.members, leader, bit);
  }

  leave(bit: number): void {
    const leader = this.leaders[bit];
    this.leaders[bit] = bit;
    if (leader !== bit)
      this.members.set(
        leader,
        this.members.get(leader)!.filter((other) => other !== bit),
      );
    else if (this.isTakenAsDefined(bit)) this.isDefined[bit] = 0;
  }

  /** The bits that have a leader other than themselves. */
  followers(): number[] {
    return [...this.members.values()].flat();
  }

  /** Splits the classes by some states, of which `lanes` count. True if that changed anything. */
  refine(state: Rails, lanes: number): boolean {
    let hasChanged = false;
    for (const [leader, bits] of [...this.members]) {
      if (bits.every((bit) => this.agree(state, bit, leader, lanes))) continue;
      this.split(leader, bits, state, lanes);
      hasChanged = true;
    }
    for (let bit = 0; bit < this.leaders.length; bit++) {
      if ((state.unknown[bit] & lanes) === 0 || !this.isTakenAsDefined(bit)) continue;
      this.isDefined[bit] = 0;
      hasChanged = true;
    }
    return hasChanged;
  }

  /** Whether an x in this bit would show that a guess is wrong. */
  isTakenAsDefined(bit: number): boolean {
    const hasOwnMask = this.leaders[bit] === bit || this.keepsMask[bit] === 1;
    return hasOwnMask && this.isDefined[bit] === 1 && this.gates.owners[bit].fallback === undefined;
  }

  /** Whether an x in this bit may stand for what that leader holds. */
  mayFollow(bit: number, leader: number): boolean {
    return this.isOfSpec(bit) && !this.isOfSpec(leader) && !(leader === CONSTANT && this.neverConstant.has(bit));
  }

  definitions(): Map<Cell, Definition> {
    const { gates, leaders, phases } = this;
    const { graph } = gates.blaster;
    const signalOf = (bit: number): Signal => {
      const leader = leaders[bit];
      const source = maskSource(this, bit);
      const value = leader === CONSTANT ? graph.zero(1) : gates.nodeOf(leader, 'value');
      return {
        value: phases[bit] === (phases[leader] ?? 0) ? value : graph.not(value),
        unknown: source === CONSTANT ? graph.zero(1) : gates.nodeOf(source, 'unknown'),
      };
    };
    return new Map(gates.cells.map((cell) => [cell, { signal: joined(graph, gates.bitsOf(cell).map(signalOf)) }]));
  }

  private agree({ value, unknown }: Rails, bit: number, leader: number, lanes: number): boolean {
    const [led, ledUnknown] = leader === CONSTANT ? [0, 0] : [value[leader] ^ -this.phases[leader], unknown[leader]];
    const differing = value[bit] ^ -this.phases[bit] ^ led;
    if (this.mayFollow(bit, leader)) return ((differing | ledUnknown) & ~unknown[bit] & lanes) === 0;
    const unlike = this.isOfSpec(bit) ? unknown[bit] | ledUnknown : unknown[bit] ^ ledUnknown;
    return (((differing & ~ledUnknown) | unlike) & lanes) === 0;
  }

  /** A bit of a loop is sooner a register of impl than a constant, and sooner one that no other bit follows. */
  private inOrderFor(bit: number, leaders: readonly number[]): readonly number[] {
    if (this.gates.owners[bit].depth !== undefined) return leaders;
    const rankOf = (leader: number): number => {
      if (leader === CONSTANT) return 1;
      return this.members.get(leader)?.some((other) => this.isOfSpec(other)) ? 2 : 0;
    };
    return leaders.toSorted((a, b) => rankOf(a) - rankOf(b));
  }

  /** Those not of spec go first, so that the others find leaders to follow. */
  private split(old: number, bits: readonly number[], state: Rails, lanes: number): void {
    this.members.delete(old);
    const keyOf = (bit: number): number =>
      bit === CONSTANT ? 0 : (state.value[bit] ^ -this.phases[bit]) & ~state.unknown[bit] & lanes;
    const leaders = [old];
    const byKey = new Map([[keyOf(old), [old]]]);
    const own = new Set([old, ...bits]);
    for (const bit of [...bits.filter((each) => !this.isOfSpec(each)), ...bits.filter((each) => this.isOfSpec(each))]) {
      const hint = this.hinted[bit] >= 0 && own.has(this.hinted[bit]) ? [this.leaders[this.hinted[bit]]] : [];
      const candidates =
        (state.unknown[bit] & lanes) !== 0 && this.isOfSpec(bit)
          ? this.inOrderFor(bit, leaders)
          : (byKey.get(keyOf(bit)) ?? []);
      const fits = (leader: number): boolean => this.agree(state, bit, leader, lanes);
      const leader = hint.find(fits) ?? candidates.find(fits) ?? bit;
      this.join(leader, [bit]);
      if (leader !== bit) continue;
      leaders.push(bit);
      append(byKey, keyOf(bit), bit);
    }
  }
}
