import type { Budget } from '../../base/budget.js';
import type { Gate, Literal, Netlist } from './netlist.js';

/** Words of 32 patterns that one pass over the gates takes. More would leave the processor's cache. */
export const WORDS = 16;
export const PATTERNS = 32 * WORDS;

/** An instruction is 1 for an xor, and for each operand its place and a mask that inverts it. */
const INSTRUCTION = 5;

/** Evaluates the cone of some literals on 512 patterns at once. */
export class Simulator {
  readonly inputs: Gate[];
  /** Inputs first; then operands before their users. */
  readonly gates: Gate[];
  /** The words of each gate, from `placeOf` on. */
  readonly values: Int32Array;
  private readonly places: Int32Array;
  private readonly program: Int32Array;

  constructor(netlist: Netlist, roots: readonly Literal[]) {
    const all = netlist.cone(roots);
    const inner = all.filter((gate) => netlist.isGate(gate));
    this.inputs = all.filter((gate) => !netlist.isGate(gate));
    this.gates = [...this.inputs, ...inner];
    this.places = new Int32Array(netlist.size);
    this.gates.forEach((gate, i) => (this.places[gate] = WORDS * (i + 1)));
    this.values = new Int32Array(WORDS * (all.length + 1));
    const program = (this.program = new Int32Array(INSTRUCTION * inner.length));
    inner.forEach((gate, i) => {
      const a = netlist.first[gate];
      const b = netlist.second[gate];
      const at = INSTRUCTION * i;
      program[at] = Number(netlist.isXor(gate));
      program[at + 1] = this.places[a >> 1];
      program[at + 2] = -(a & 1);
      program[at + 3] = this.places[b >> 1];
      program[at + 4] = -(b & 1);
    });
  }

  /** 0, the place of the constant false, for a gate outside the cone. */
  placeOf(gate: Gate): number {
    return this.places[gate];
  }

  /** `wordOf` gives the words of each input, which it gets with its position in `inputs`. */
  run(wordOf: (input: Gate, word: number, position: number) => number, budget: Budget): void {
    const { values, program, inputs } = this;
    budget.spend(1 + (this.gates.length >> 1));
    let y = WORDS;
    for (let i = 0; i < inputs.length; i++) for (let k = 0; k < WORDS; k++) values[y++] = wordOf(inputs[i], k, i);
    for (let at = 0; at < program.length; at += INSTRUCTION, y += WORDS) {
      const a = program[at + 1];
      const invertA = program[at + 2];
      const b = program[at + 3];
      const invertB = program[at + 4];
      if (program[at] === 1) for (let k = 0; k < WORDS; k++) values[y + k] = values[a + k] ^ values[b + k];
      else for (let k = 0; k < WORDS; k++) values[y + k] = (values[a + k] ^ invertA) & (values[b + k] ^ invertB);
    }
  }

  word(literal: Literal, index: number): number {
    return this.values[this.places[literal >> 1] + index] ^ -(literal & 1);
  }

  value(literal: Literal, pattern: number): boolean {
    return ((this.word(literal, pattern >> 5) >>> pattern) & 1) === 1;
  }

  /** The number of patterns on which the literal is true. */
  count(literal: Literal): number {
    let count = 0;
    for (let k = 0; k < WORDS; k++) for (let word = this.word(literal, k); word !== 0; word &= word - 1) count++;
    return count;
  }

  /** The first pattern on which the literal is true. */
  patternFor(literal: Literal): number | undefined {
    for (let k = 0; k < WORDS; k++) {
      const word = this.word(literal, k);
      if (word !== 0) return 32 * k + 31 - Math.clz32(word & -word);
    }
    return undefined;
  }
}
