// The values of a netlist in 32 runs at once: each gate has a word, and each run a lane of it.
import { withRoom } from '../../base/collections.js';
import type { Gate, Literal, Netlist } from '../../prove/netlist/netlist.js';

export const LANES = 32;
export const ALL_LANES = -1;

export class Lanes {
  private words = new Int32Array(0);

  constructor(private readonly netlist: Netlist) {}

  /** Three numbers for each gate that is no input: the gate and its operands. */
  compile(cone: readonly Gate[]): Int32Array {
    const { netlist } = this;
    this.words = withRoom(this.words, netlist.size);
    const program = new Int32Array(3 * cone.length);
    let end = 0;
    for (const gate of cone) {
      if (!netlist.isGate(gate)) continue;
      program[end++] = gate;
      program[end++] = netlist.first[gate];
      program[end++] = netlist.second[gate];
    }
    return program.subarray(0, end);
  }

  run(program: Int32Array): void {
    const { words } = this;
    for (let at = 0; at < program.length; at += 3) {
      const first = program[at + 1];
      const second = program[at + 2];
      const a = words[first >> 1] ^ -(first & 1);
      const b = words[second >> 1] ^ -(second & 1);
      words[program[at]] = first > second ? a ^ b : a & b;
    }
  }

  read(literal: Literal): number {
    return this.words[literal >> 1] ^ -(literal & 1);
  }

  /** Sets an input in some lanes. */
  write(input: Gate, word: number, lanes = ALL_LANES): void {
    this.words[input] ^= (this.words[input] ^ word) & lanes;
  }
}

export function lowestLane(lanes: number): number {
  return 31 - Math.clz32(lanes & -lanes);
}
