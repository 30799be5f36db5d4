// Gates for a truth table, whatever gates it came from. Two variables that the function reads only through one gate give
// way to that gate. Three in which it is symmetric matter only by their count, and give way to a full adder's sum and carry.
import { FALSE, TRUE, type Literal } from '../netlist.js';
import { areCofactorsEqual, cofactor, dependsOn, remap, type Table } from './truth-table.js';

export interface FullAdder {
  sum: Literal;
  carry: Literal;
}

/** What makes the gates. A netlist is one. */
export interface GateMaker {
  and(a: Literal, b: Literal): Literal;
  xor(a: Literal, b: Literal): Literal;
  fullAdder(x: Literal, y: Literal, z: Literal): FullAdder;
  /** The sum of a full adder that exists over the three, with any of them inverted. */
  knownSum?(x: Literal, y: Literal, z: Literal): Literal | undefined;
  hasAdder?(x: Literal, y: Literal, z: Literal): boolean;
}

/** A function is symmetric in two variables as they are, with one of them inverted, or both: then it reads their xor. */
const [PLAIN, INVERTED, XOR] = [1, 2, 3];

export class Decomposition {
  /** The full adders that were taken out. */
  adders = 0;
  /** The variables that the table depends on, those with the oldest literals first. */
  private live: number[];
  private readonly inputs: Literal[];

  constructor(
    private readonly maker: GateMaker,
    private table: Table,
    inputs: readonly Literal[],
  ) {
    this.inputs = [...inputs];
    this.live = [...inputs.keys()];
    this.dropUnused();
    while (this.live.length > 1 && this.step()) this.dropUnused();
  }

  /** Nothing is left of the table but one literal. */
  get isComplete(): boolean {
    return this.live.length <= 1;
  }

  /** The literals that the rest of the table reads. */
  get operandsLeft(): Literal[] {
    return this.live.map((i) => this.inputs[i]);
  }

  /** What does not decompose is split on its newest variable. */
  literal(maker = this.maker): Literal {
    const { table, inputs, live } = this;
    if (this.isComplete) return (live.length === 0 ? FALSE : inputs[live[0]]) ^ (table[0] & 1);
    const halves = new Map(live.map((i) => [i, [cofactor(table, i, 0), cofactor(table, i, 1)]]));
    const xored = live.findLast((i) => halves.get(i)![0].every((word, k) => word === ~halves.get(i)![1][k]));
    const split = xored ?? live.findLast((i) => halves.get(i)!.some(isConstant)) ?? live.at(-1)!;
    const half = (value: number): Literal => new Decomposition(maker, halves.get(split)![value], inputs).literal();
    const select = inputs[split];
    if (xored !== undefined) return maker.xor(select, half(0));
    const [ifZero, ifOne] = [half(0), half(1)];
    if (ifOne === TRUE) return maker.and(select ^ 1, ifZero ^ 1) ^ 1;
    if (ifZero === TRUE) return maker.and(select, ifOne ^ 1) ^ 1;
    return maker.and(maker.and(select, ifOne) ^ 1, maker.and(select ^ 1, ifZero) ^ 1) ^ 1;
  }

  private dropUnused(): void {
    this.live = this.live.filter((i) => dependsOn(this.table, i)).sort((i, j) => this.inputs[i] - this.inputs[j]);
  }

  /** Adders that exist go before xors, which could otherwise group their operands in another way. */
  private step(): boolean {
    const { live } = this;
    const pairs: [i: number, j: number, symmetry: number][] = [];
    for (let second = 1; second < live.length; second++) {
      for (let first = 0; first < second; first++) {
        const symmetry = this.symmetry(live[first], live[second]);
        if (symmetry === 0) continue;
        if (symmetry !== XOR && this.takeAnd(live[first], live[second], symmetry)) return true;
        pairs.push([live[first], live[second], symmetry]);
      }
    }
    let fresh: [variables: number[], inverted: number] | undefined;
    for (const [place, [i, j, symmetry]] of pairs.entries()) {
      for (const [other, k, second] of pairs.slice(place + 1)) {
        if (other !== i) continue;
        if (symmetry === XOR) {
          if (this.takeKnownSum(i, j, k)) return true;
          continue;
        }
        const inverted = (symmetry === INVERTED ? 1 << j : 0) | (second === INVERTED ? 1 << k : 0);
        const [x, y, z] = this.operands([i, j, k], inverted);
        if (this.maker.hasAdder?.(x, y, z)) return this.takeAdder([i, j, k], inverted);
        fresh ??= [[i, j, k], inverted];
      }
    }
    const xor = pairs.find(([, , symmetry]) => symmetry === XOR);
    if (xor !== undefined)
      return this.takeXor([xor[0], xor[1]], this.maker.xor(this.inputs[xor[0]], this.inputs[xor[1]]));
    return fresh !== undefined && this.takeAdder(...fresh);
  }

  private symmetry(i: number, j: number): number {
    const both = (1 << i) | (1 << j);
    const plain = areCofactorsEqual(this.table, both, 1 << i, 1 << j) ? PLAIN : 0;
    return plain | (areCofactorsEqual(this.table, both, 0, both) ? INVERTED : 0);
  }

  /** If three values of the pair give one cofactor, the function reads only whether the pair has the fourth. */
  private takeAnd(i: number, j: number, symmetry: number): boolean {
    const both = (1 << i) | (1 << j);
    const [usual, end] = symmetry === PLAIN ? [1 << i, 0] : [0, 1 << i];
    const alike = [end, end ^ both].find((row) => areCofactorsEqual(this.table, both, usual, row));
    if (alike === undefined) return false;
    const [x, y] = this.operands([i, j], alike);
    this.table = remap(this.table, both, (value) => ((value >> i) & 1 ? alike ^ both : usual));
    this.inputs[i] = this.maker.and(x, y);
    return true;
  }

  private takeKnownSum(i: number, j: number, k: number): boolean {
    const sum = this.maker.knownSum?.(this.inputs[i], this.inputs[j], this.inputs[k]);
    if (sum === undefined) return false;
    this.adders++;
    return this.takeXor([i, j, k], sum);
  }

  private takeXor(variables: readonly number[], xor: Literal): true {
    const [first] = variables;
    this.table = remap(this.table, setOf(variables), (value) => value & (1 << first));
    this.inputs[first] = xor;
    return true;
  }

  /** The first variable becomes the sum and the second the carry. Together they give a row with that count. */
  private takeAdder(variables: readonly number[], inverted: number): true {
    const [i, j, k] = variables;
    const [x, y, z] = this.operands(variables, inverted);
    const { sum, carry } = this.maker.fullAdder(x, y, z);
    const rowFor = (value: number): number => (value & ((1 << i) | (1 << j))) | (((value >> j) & 1) << k);
    this.table = remap(this.table, setOf(variables), (value) => rowFor(value) ^ inverted);
    this.inputs[i] = sum;
    this.inputs[j] = carry;
    this.adders++;
    return true;
  }

  private operands(variables: readonly number[], inverted: number): Literal[] {
    return variables.map((i) => this.inputs[i] ^ ((inverted >> i) & 1));
  }
}

function setOf(variables: readonly number[]): number {
  return variables.reduce((set, i) => set | (1 << i), 0);
}

function isConstant(table: Table): boolean {
  return table.every((word) => word === -(table[0] & 1));
}
