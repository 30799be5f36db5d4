// A small circuit as gates, with the value of every literal on every input.
import { Budget } from '../../src/base/budget.js';
import { Cover } from '../../src/prove/multiplier/adder-recovery/cover.js';
import { SimulatedNetlist } from '../../src/prove/multiplier/simulated-netlist.js';
import { Blaster } from '../../src/prove/netlist/bit-blaster.js';
import type { Literal } from '../../src/prove/netlist/netlist.js';
import { Subject } from '../fuzz/subject.js';
import { TRUE, type Term } from '../fuzz/term.js';

/** A literal's table has a bit for each input. */
export function examine(circuit: Term) {
  const { graph, claim } = new Subject({ left: circuit, right: circuit, assume: TRUE });
  const bench = new SimulatedNetlist(new Blaster(graph, new Budget()), [claim.left], []);
  const { netlist } = bench;
  const roots = bench.blaster.word(claim.left);
  const inputs = [...bench.blaster.inputs.values()].flat();
  const all = (1n << BigInt(2 ** inputs.length)) - 1n;
  const tables = new Map([
    [0, 0n],
    ...inputs.map((bit, i) => [bit >> 1, all / ((1n << BigInt(2 ** i)) + 1n)] as const),
  ]);
  const tableOf = (literal: Literal): bigint => {
    const gate = literal >> 1;
    if (!tables.has(gate)) {
      const [x, y] = [netlist.first[gate], netlist.second[gate]].map(tableOf);
      tables.set(gate, netlist.isXor(gate) ? x ^ y : x & y);
    }
    return tables.get(gate)! ^ (literal & 1 ? all : 0n);
  };
  const coverOf = (literals: readonly Literal[]): Cover =>
    new Cover(
      netlist,
      literals.filter((bit) => bit > 1),
      bench.region.cuts,
      bench.budget,
    );
  return { bench, netlist, roots, tableOf, coverOf, cover: coverOf(roots) };
}

/** Every pattern becomes all zeros, so that nearly every guess from them is wrong. */
export function hidePatterns({ blaster, signatures, region }: SimulatedNetlist): void {
  const inputs = [...blaster.inputs.values()].flat();
  for (let k = 0; k < signatures.words; k++)
    signatures.setWord(
      k,
      inputs.map((bit) => [bit >> 1, 0]),
    );
  region.forgetSignatures();
}
