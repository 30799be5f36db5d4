// The instance nearest the fault. A suspect is a cell whose output, inverted, mends the failing runs. The likeliest is
// one for which some function of its own inputs would also leave the passing runs alone.
import type { Budget } from '../../base/budget.js';
import type { Hint } from '../../base/result/check.js';
import type { Design, Signal } from '../../graph/design.js';
import type { CellOutput, VerilogDesign } from '../../read/verilog/index.js';
import { CellSimulator, LANES } from './cell-simulator.js';
import type { Sample, Samples } from './samples.js';

interface Suspect {
  cell: CellOutput;
  /** Failing runs that the inversion mends. */
  mended: number;
  /** Runs that no one function of the cell's inputs gets right. */
  conflicts: number;
}

/** With fewer cells a design is RTL, whose lines say more than its instances. */
const LEAST_CELLS = 8;
/** Every cell is tried on so many failing runs. Several, since a cell with two wrong outputs mends only some. */
const SCREENING_RUNS = 4;
const MOST_SUSPECTS = 128;
/** Beyond that, no two runs have the same inputs. */
const MOST_CELL_INPUTS = 8;
const MOST_HINTS = 2;

export function instanceHints(samples: Samples, budget: Budget): Hint[] {
  const { miter, probe, all } = samples;
  const impl: Design & Partial<VerilogDesign> = miter.designs.impl;
  if (impl.withProbes === undefined || impl.cellCount! < LEAST_CELLS) return [];
  const probed = impl.withProbes(budget);
  const observed = probe.impl.flatMap((signal) => counterpartOf(signal, impl, probed.design) ?? []);
  if (observed.length < probe.impl.length) return [];
  const simulator = new CellSimulator(samples, probed, observed, budget);
  const batches = chunks(all).map((lanes) => ({ lanes, run: simulator.prepare(lanes) }));
  // The probes may hide from the reader that a clock is gated, and then this is another design.
  const isFaithful = batches.every(({ lanes, run }) =>
    bitsOf(run(new Map()), lanes).every((agrees, i) => agrees !== lanes[i].fails),
  );
  if (!isFaithful) return [];

  const failing = all.filter(({ fails }) => fails);
  const suspects = screened(simulator, failing.slice(0, SCREENING_RUNS)).map((cell): Suspect => {
    const inputs = miter.designs.impl.registers.length === 0 ? simulator.inputsOf(cell, MOST_CELL_INPUTS) : undefined;
    const votes = new Map<string, { flip: number; keep: number }>();
    let mended = 0;
    for (const { lanes, run } of batches) {
      const agrees = bitsOf(run(new Map([[cell, -1]])), lanes);
      const words = inputs?.() ?? [];
      lanes.forEach(({ fails }, lane) => {
        const pattern = words.map((word) => (word >> lane) & 1).join('');
        const vote = votes.get(pattern) ?? votes.set(pattern, { flip: 0, keep: 0 }).get(pattern)!;
        if (fails && agrees[lane]) vote.flip++;
        if (!fails && !agrees[lane]) vote.keep++;
      });
      mended += lanes.filter(({ fails }, lane) => fails && agrees[lane]).length;
    }
    return {
      cell,
      mended,
      conflicts: [...votes.values()].reduce((sum, { flip, keep }) => sum + Math.min(flip, keep), 0),
    };
  });
  const costOf = ({ mended, conflicts }: Suspect): number => (failing.length - mended) * all.length + conflicts;
  // Of equals, the one nearest the inputs: the others only pass its error on.
  suspects.sort((a, b) => costOf(a) - costOf(b) || a.cell.output - b.cell.output);
  return suspects
    .filter((suspect) => costOf(suspect) === costOf(suspects[0]))
    .slice(0, MOST_HINTS)
    .map((suspect) => hintOf(suspect, failing.length, impl));
}

/** The cells that mend the most of these runs, each tried in a lane of its own. */
function screened(simulator: CellSimulator, runs: readonly Sample[]): CellOutput[] {
  const counts = new Map<CellOutput, number>();
  for (const sample of runs) {
    const run = simulator.prepare(new Array<Sample>(LANES).fill(sample));
    for (const cells of chunks(simulator.cells)) {
      const agrees = bitsOf(run(new Map(cells.map((cell, lane) => [cell, 1 << lane]))), cells);
      for (const cell of cells.filter((_, lane) => agrees[lane])) counts.set(cell, (counts.get(cell) ?? 0) + 1);
    }
  }
  return [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!).slice(0, MOST_SUSPECTS);
}

function counterpartOf(signal: Signal, design: Design, probed: Design): Signal | undefined {
  const output = design.outputs.find((port) => port === signal);
  if (output !== undefined) return probed.outputs.find(({ name }) => name === output.name);
  const register = design.registers.find(({ state, next }) => signal === state || signal === next);
  return probed.registers.find(({ name }) => name === register?.name)?.[signal === register?.state ? 'state' : 'next'];
}

function hintOf({ cell, mended }: Suspect, failing: number, { sources }: Design): Hint {
  const { instance, module, port, location } = cell;
  const runs = failing === 1 ? 'this input' : `${mended} of ${failing} failing inputs`;
  const subject = instance === undefined ? `this ${module}` : `the instance '${instance}' (${module})`;
  const message = `the fault is at or near ${subject}: with its output${port === undefined ? '' : ` ${port}`} inverted, the designs agree on ${runs}.`;
  const sourceLine = sources.get(location.file)?.split('\n', location.line).at(-1);
  return { code: 'suspect-instance', message, side: 'impl', ...location, sourceLine };
}

function chunks<Item>(items: readonly Item[]): Item[][] {
  return Array.from({ length: Math.ceil(items.length / LANES) }, (_, i) => items.slice(LANES * i, LANES * (i + 1)));
}

function bitsOf(word: number, lanes: readonly unknown[]): boolean[] {
  return lanes.map((_, lane) => ((word >> lane) & 1) === 1);
}
