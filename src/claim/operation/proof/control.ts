// Which registers steer a unit. The proof enumerates their values, and keeps the others as words. Any choice is sound.
import type { Budget } from '../../../base/budget.js';
import { Gates } from '../../system/gates.js';
import { LANES } from '../../system/lanes.js';
import { Simulator } from '../../system/simulator.js';
import { transitionOf, type Cell } from '../../system/system.js';
import type { Monitor } from '../monitor/monitor.js';

/** A count or a one-hot code takes about one value for each cycle of an operation, and a few times that with a sign or a mode. */
const VALUES_PER_CYCLE = 4;
/** A register of up to so many bits is cheap to enumerate, whatever it holds. */
const NARROW = 4;
/** In lengths of an operation. The first is not sampled, since a start leaves anything in a count. Most quotients are small, so it takes many. */
const RUN_LENGTH = 16;

/**
 * Those that the handshake reads, but for those that take many values while an operation is pending: an adder that is
 * shared with a test for zero makes the handshake read the whole datapath.
 */
export function controlOf(monitor: Monitor, budget: Budget): Cell[] {
  const { cells, unit } = monitor;
  const read = cells.filter(({ register }) => register !== undefined && unit.control.has(register));
  const wide = read.filter(({ width }) => width > NARROW);
  if (wide.length === 0) return read;
  const cycles = unit.handshake.protocol.within.max + 1;
  const values = valuesWhileFollowing(monitor, wide, cycles, budget);
  return read.filter((cell) => (values.get(cell)?.size ?? 0) <= VALUES_PER_CYCLE * cycles);
}

/** As hashes, and no more than are needed to tell. */
function valuesWhileFollowing(monitor: Monitor, cells: Cell[], cycles: number, budget: Budget): Map<Cell, Set<number>> {
  const gates = new Gates(transitionOf(monitor), budget);
  const simulator = new Simulator(gates, budget);
  const [following] = gates.bitsOf(monitor.control[0]);
  const values = new Map(cells.map((cell) => [cell, new Set<number>()]));
  for (const cycle of simulator.run(RUN_LENGTH * cycles, { restless: 0 })) {
    if (cycle < cycles) continue;
    const state = simulator.read(gates.state).value;
    const sampled = state[following] & simulator.alive;
    for (const [cell, seen] of values) {
      const bits = gates.bitsOf(cell);
      for (let lane = 0; lane < LANES && seen.size <= VALUES_PER_CYCLE * cycles; lane++)
        if ((sampled >>> lane) & 1)
          seen.add(bits.reduce((hash, bit) => (33 * hash + ((state[bit] >>> lane) & 1)) | 0, 0));
    }
  }
  return values;
}
