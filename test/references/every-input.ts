import { Budget } from '../../src/base/budget.js';
import type { Design } from '../../src/graph/design.js';
import { Blaster } from '../../src/prove/netlist/bit-blaster.js';

const LANES = 32;

/**
 * Evaluates a design on every value of its inputs, 32 at a time; together they have 5 to 31 bits.
 * `visit` gets the ports' values in their order, with −1 for an output that has an `x`.
 */
export function forEveryInput(design: Design, visit: (inputs: number[], outputs: number[]) => void): void {
  const blaster = new Blaster(design.graph, Budget.seconds(Infinity));
  const { netlist } = blaster;
  const inputBits = design.inputs.flatMap(({ node }) => blaster.word(node));
  const outputs = design.outputs.map(({ value, unknown }) => [blaster.word(value), blaster.word(unknown)]);
  const gates = netlist.cone(outputs.flat(2)).filter((gate) => netlist.isGate(gate));
  const words = new Int32Array(netlist.size);
  const read = (literal: number): number => words[literal >> 1] ^ -(literal & 1);
  const lowBits = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
  for (let first = 0; first < 2 ** inputBits.length; first += LANES) {
    inputBits.forEach((literal, i) => (words[literal >> 1] = lowBits[i] ?? -((first >> i) & 1)));
    for (const gate of gates) {
      const a = read(netlist.first[gate]);
      const b = read(netlist.second[gate]);
      words[gate] = netlist.isXor(gate) ? a ^ b : a & b;
    }
    const unknowns = outputs.map(([, unknown]) => unknown.reduce((lanes, bit) => lanes | read(bit), 0));
    for (let lane = 0; lane < LANES; lane++) {
      let rest = first + lane;
      const inputs = design.inputs.map(({ width }) => {
        const value = rest & ((1 << width) - 1);
        rest >>= width;
        return value;
      });
      const values = outputs.map(([bits], i) =>
        (unknowns[i] >> lane) & 1 ? -1 : bits.reduce((sum, bit, k) => sum | (((read(bit) >> lane) & 1) << k), 0),
      );
      visit(inputs, values);
    }
  }
}
