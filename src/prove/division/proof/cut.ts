// Where the circuit is cut for the lemma about one step. Any cut is sound; a good one makes the lemma true and small.
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { ProvedSteps } from './proved-steps.js';
import type { Treatment } from './window.js';

/** How many steps a window may span: a row of radix 16 has four, and synthesis blurs the one before. */
const DEEPEST = 5;

export class Cut {
  /** The design's signals that add up to the base's remainder, and are free. */
  readonly summands = new Set<Gate>();
  /** Gates whose links are given as facts, since to replace them would hide how they depend on the free gates. */
  readonly kept = new Set<Gate>();

  /** The remainder after the step `base` is free, and so is all before it. */
  constructor(
    private readonly proved: ProvedSteps,
    readonly step: number,
    readonly base: number,
    private readonly freesOperands: boolean,
  ) {
    const { circuit, plan } = proved;
    const summands = [...(plan.steps[base].table?.summands.keys() ?? [])];
    const own = summands.filter((gate) => plan.stages[gate] === base && plan.isOfDigits[gate] === 0);
    // The next table may look like a constant or a digit, but only for the digits that the table before it chooses.
    const readsSummand = own.length === 0 ? undefined : circuit.readersOf(own);
    for (let index = Math.max(1, base); index < step; index++) {
      for (const { gate } of plan.steps[index].table === undefined ? [] : plan.links[index])
        if (proved.images.has(gate) && (index > base || readsSummand?.[gate] === 1)) this.kept.add(gate);
    }
  }

  /** A root's rows read the earlier digits, and the last step of any recurrence does. */
  get readsResult(): boolean {
    const { recurrence, steps } = this.proved.plan;
    return recurrence.degree === 2 || this.step === steps.length - 1;
  }

  readonly treatment = (gate: Gate): Treatment => {
    const { proved } = this;
    if (this.isOld(gate) || this.summands.has(gate)) return 'free';
    if (this.isReplaced(gate)) return proved.images.get(gate);
    if (proved.isOperand(gate)) return this.freesOperands ? 'free' : undefined;
    return this.isOfBase(gate) ? 'free' : undefined;
  };

  /** Whether it is a gate of the design that this window cannot work out. */
  isOld(gate: Gate): boolean {
    return !this.kept.has(gate) && this.proved.baseFor(gate) < this.base;
  }

  /** One that is made of operands and digits alone would only add a variable. */
  freeSummands(): void {
    for (const gate of this.proved.plan.steps[this.base].table?.summands.keys() ?? [])
      if (this.sourcesOf(gate).length > 0) this.summands.add(gate);
  }

  /** A summand cannot be free beside a gate that it is made of. Says whether there was such a one. */
  dropBypassed(free: readonly Gate[]): boolean {
    const others = new Set(free.filter((gate) => !this.summands.has(gate)));
    const bypassed = [...this.summands].filter((gate) => this.sourcesOf(gate).some((source) => others.has(source)));
    for (const gate of bypassed) this.summands.delete(gate);
    return bypassed.length > 0;
  }

  /** Whether some of these free gates mean something only in a longer window. A row in carry-save form holds for any. */
  needsEarlierBase(free: readonly Gate[]): boolean {
    const { proved } = this;
    if (proved.plan.steps[this.base].table !== undefined) return false;
    return free.some((gate) => this.isOld(gate) && proved.baseFor(gate) >= this.step - DEEPEST);
  }

  /** The bits of the window's words, column by column from the lowest. */
  guides(): Literal[] {
    const { circuit, plan } = this.proved;
    const { steps, recurrence } = plan;
    const { base } = this;
    const columns: [column: number, bit: Literal][] = [];
    const lowestOf = (step: number): number => Math.min(0, recurrence.degree * steps[step].row.position);
    const place = (bits: readonly Literal[], lowest: number): void =>
      bits.forEach((bit, i) => columns.push([lowest + i, bit]));
    const { row } = steps[base];
    place(circuit.name(recurrence.wholeRemainder(row).value), lowestOf(base));
    // A bit that comes before its column is only remembered. One that comes after it holds up the whole column.
    const first = steps[base].table === undefined || this.summands.size > 0 ? base : base - 1;
    const highest = steps[first].row.position - 1;
    place(circuit.divisor, highest);
    // The digits of a root are its divisor. Those of a quotient go below all columns.
    const offset = recurrence.degree === 2 ? highest + 1 : lowestOf(steps.length - 1) - 2 * steps[0].row.position;
    for (const { row: each, table } of this.readsResult ? steps.slice(1, base + 1).reverse() : []) {
      const sign = circuit.name((each.unrestored ?? each).remainder).at(-1)!;
      const bits = [
        ...(each === row && recurrence.degree === 1 ? [] : [sign]),
        ...circuit.bitsOf(table === undefined ? [] : [table.choice]),
      ];
      for (const bit of bits) columns.push([each.position + offset, bit]);
    }
    for (let step = base; step < this.step; step++)
      for (const [gate, column] of steps[step].table?.summands ?? []) columns.push([lowestOf(step) + column, 2 * gate]);
    return columns.sort(([a], [b]) => a - b).map(([, bit]) => bit);
  }

  /** The target of a shared gate may be made of that very gate, so it stands in only where it is free. */
  private isReplaced(gate: Gate): boolean {
    const { images, plan } = this.proved;
    const isCircular = (): boolean => plan.stages[gate] > 0 && !this.isOfBase(images.get(gate)! >> 1);
    return images.has(gate) && !this.kept.has(gate) && !(plan.isShared.has(gate) && isCircular());
  }

  /** Whether it is a bit of a digit or a remainder up to the base. */
  private isOfBase(gate: Gate): boolean {
    return (this.proved.stepOf(gate) ?? Infinity) <= this.base;
  }

  /** The gates of earlier steps that a gate of the base's row reads. */
  private sourcesOf(root: Gate): Gate[] {
    const { circuit, plan } = this.proved;
    const reached = new Set([root]);
    for (const gate of reached) {
      const isStop = circuit.isNamed(gate) && (plan.stages[gate] < this.base || plan.isOfDigits[gate] === 1);
      if (!isStop) for (const operand of circuit.operandsOf(gate)) reached.add(operand);
    }
    return [...reached].filter((gate) => this.isOld(gate));
  }
}
