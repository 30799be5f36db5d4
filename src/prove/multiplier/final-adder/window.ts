import { groupBy } from '../../../base/collections.js';
import type { Word } from '../../netlist/arithmetic.js';
import type { Gate, Literal, Netlist } from '../../netlist/netlist.js';

/** Each goes down by one adder. */
const MOST_CLOSINGS = 4;
/** How far below a column the window reaches each time that column fails. */
const LOCAL_DEPTHS = [3, 7, 40];
/** The columns under a failing goal that are opened. */
const LOCAL_COLUMNS = 3;
/** Each step means a new proof. After so many, to open all columns at once is cheaper. */
const MOST_LOCAL_STEPS = 12;
/** Then, how far below all the columns. */
const GENERAL_DEPTHS = [3, 8];

/**
 * The part of a netlist that a proof about final adders looks at. It starts at the adders' inputs, with the trees
 * below them left free, and reaches further down where synthesis has blurred that boundary.
 */
export class Window {
  private readonly leaves: Uint8Array;
  private readonly failures = new Map<Literal, number>();
  private closings = 0;
  private localSteps = 0;
  private generalSteps = 0;

  constructor(
    private readonly netlist: Netlist,
    private readonly columns: readonly Word[],
  ) {
    this.leaves = new Uint8Array(netlist.size);
    for (const gate of netlist.cone(columns.flat())) this.leaves[gate] = 1;
  }

  readonly isLeaf = (gate: Gate): boolean => this.leaves[gate] === 1;

  /**
   * Leaves are free, so one must not be a function of others: the gates between two leaves are opened, and so are the two
   * outputs of a half adder. Returns false if there are none.
   */
  close(goals: readonly Literal[]): boolean {
    const { netlist, leaves } = this;
    if (this.closings++ >= MOST_CLOSINGS) return false;
    const read = new Set(netlist.cone(goals, this.isLeaf).filter((gate) => this.isLeaf(gate) && netlist.isGate(gate)));
    const operandsOf = (gate: Gate): Gate[] => [netlist.first[gate] >> 1, netlist.second[gate] >> 1];
    const opened: Gate[] = [];
    const leadsToLeaf = (gate: Gate, depth: number): boolean => {
      if (depth === 0 || !netlist.isGate(gate)) return false;
      const leading = operandsOf(gate).filter((operand) => read.has(operand) || leadsToLeaf(operand, depth - 1));
      return leading.length > 0 && opened.push(gate) > 0;
    };
    const others = [...read].filter((gate) => !leadsToLeaf(gate, LOCAL_DEPTHS[0]));
    for (const siblings of groupBy(others, (gate) => operandsOf(gate).sort().join()))
      if (siblings.length > 1) opened.push(...siblings);
    for (const gate of opened) leaves[gate] = 0;
    return opened.length > 0;
  }

  /** After a goal was refuted in the window. Returns false if it can grow no more. */
  deepen(goal: Literal): boolean {
    const failures = this.failures.get(goal) ?? 0;
    this.failures.set(goal, failures + 1);
    if (failures < LOCAL_DEPTHS.length && this.localSteps++ < MOST_LOCAL_STEPS) {
      const read = new Set(this.netlist.cone([goal]));
      const last = this.columns.findLastIndex((column) =>
        column.some((bit) => read.has(bit >> 1) && this.netlist.isGate(bit >> 1)),
      );
      this.open(
        this.columns.slice(Math.max(0, last + 1 - LOCAL_COLUMNS - 2 * failures), last + 1),
        LOCAL_DEPTHS[failures],
      );
      return true;
    }
    if (this.generalSteps === GENERAL_DEPTHS.length) return false;
    this.open(this.columns, GENERAL_DEPTHS[this.generalSteps++]);
    return true;
  }

  private open(columns: readonly Word[], depth: number): void {
    const { netlist } = this;
    let frontier = columns.flat().map((bit) => bit >> 1);
    for (let step = 0; step < depth; step++) {
      frontier = [...new Set(frontier)].filter((gate) => netlist.isGate(gate));
      for (const gate of frontier) this.leaves[gate] = 0;
      frontier = frontier.flatMap((gate) => [netlist.first[gate] >> 1, netlist.second[gate] >> 1]);
    }
  }
}
