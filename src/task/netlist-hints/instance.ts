// The instance nearest the fault. A suspect is a cell whose output, inverted, mends the failing runs. The likeliest is
// one for which some function of its own inputs would also leave the passing runs alone.
import type { Budget } from '../../base/budget.js';
import { groupBy } from '../../base/collections.js';
import type { Hint } from '../../base/result/check.js';
import type { Design, Signal } from '../../graph/design.js';
import type { CellOutput, VerilogDesign } from '../../read/verilog/index.js';
import { CellSimulator, LANES, type Run } from './cell-simulator.js';
import type { Sample, Samples } from './samples.js';

/** The outputs of one instance. */
type Cell = CellOutput[];

interface Batch {
  lanes: Sample[];
  run: Run;
}

interface Suspect {
  cell: Cell;
  /** Failing runs that some inversion of its outputs mends. */
  mended: number;
  /** Runs that are still wrong under the best function of its own inputs. */
  conflicts: number;
}

/** With fewer cells a design is RTL, whose lines say more than its instances. */
const LEAST_CELLS = 8;
/** Every cell is tried on so many failing runs. */
const SCREENING_RUNS = 4;
const MOST_SUSPECTS = 128;
/** Beyond that, no two runs have the same inputs. */
const MOST_CELL_INPUTS = 8;
/** Every choice among so many outputs is tried, as for an adder. A larger instance is taken an output at a time. */
const MOST_OUTPUTS = 3;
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
  const suspects = screened(simulator, failing.slice(0, SCREENING_RUNS)).map((cell) => {
    const inputs = cell.map((output) => simulator.inputsOf(output, MOST_CELL_INPUTS));
    return examined(cell, batches, () => inputs.flatMap((words) => words?.() ?? []));
  });
  const costOf = ({ mended, conflicts }: Suspect): number => (failing.length - mended) * all.length + conflicts;
  // Of equals, the one nearest the inputs: the others only pass its error on.
  suspects.sort((a, b) => costOf(a) - costOf(b) || a.cell[0].output - b.cell[0].output);
  return suspects
    .filter((suspect) => costOf(suspect) === costOf(suspects[0]))
    .slice(0, MOST_HINTS)
    .map((suspect) => hintOf(suspect, failing.length, impl));
}

/** The cells that mend the most of these runs. Each inversion is tried in a lane of its own. */
function screened(simulator: CellSimulator, runs: readonly Sample[]): Cell[] {
  const instances = groupBy(simulator.cells, ({ instance, flip }) => instance ?? flip);
  const cells = instances.flatMap((outputs) =>
    outputs.length > MOST_OUTPUTS ? outputs.map((each) => [each]) : [outputs],
  );
  const trials = cells.flatMap((cell) =>
    inversionsOf(cell)
      .slice(1)
      .map((outputs) => ({ cell, outputs })),
  );
  const mended = new Map<Cell, Set<Sample>>();
  for (const sample of runs) {
    const run = simulator.prepare(new Array<Sample>(LANES).fill(sample));
    for (const lanes of chunks(trials)) {
      const flips = new Map<CellOutput, number>();
      lanes.forEach(({ outputs }, lane) =>
        outputs.forEach((output) => flips.set(output, (flips.get(output) ?? 0) | (1 << lane))),
      );
      const agrees = bitsOf(run(flips), lanes);
      for (const { cell } of lanes.filter((_, lane) => agrees[lane]))
        mended.set(cell, (mended.get(cell) ?? new Set<Sample>()).add(sample));
    }
  }
  return [...mended.keys()].sort((a, b) => mended.get(b)!.size - mended.get(a)!.size).slice(0, MOST_SUSPECTS);
}

/** `inputs` gives the present values of the cell's inputs. In a pipeline, those of one cycle decide what comes out. */
function examined(cell: Cell, batches: readonly Batch[], inputs: () => number[]): Suspect {
  const inversions = inversionsOf(cell);
  const results = batches.flatMap(({ lanes, run }) => {
    const cycles: number[][] = [];
    run(new Map(), () => cycles.push(inputs()));
    const agreeing = inversions.map((outputs) => run(new Map(outputs.map((output) => [output, -1]))));
    const inLane = (words: number[], lane: number): number[] => words.map((word) => (word >> lane) & 1);
    return lanes.map(({ fails }, lane) => ({
      fails,
      agrees: inLane(agreeing, lane),
      patterns: cycles.map((words) => inLane(words, lane).join()),
    }));
  });
  const bestOf = (alike: typeof results): number =>
    Math.max(...inversions.map((_, i) => alike.filter(({ agrees }) => agrees[i] === 1).length));
  const rightIn = (cycle: number): number =>
    groupBy(results, ({ patterns }) => patterns[cycle]).reduce((sum, alike) => sum + bestOf(alike), 0);
  const right = Math.max(...results[0].patterns.map((_, cycle) => rightIn(cycle)));
  const mended = results.filter(({ fails, agrees }) => fails && agrees.includes(1)).length;
  return { cell, mended, conflicts: results.length - right };
}

/** Every choice of outputs, the empty one first. */
function inversionsOf(cell: Cell): CellOutput[][] {
  return Array.from({ length: 2 ** cell.length }, (_, set) => cell.filter((_output, i) => (set >> i) & 1));
}

function counterpartOf(signal: Signal, design: Design, probed: Design): Signal | undefined {
  const output = design.outputs.find((port) => port === signal);
  if (output !== undefined) return probed.outputs.find(({ name }) => name === output.name);
  const register = design.registers.find(({ state, next }) => signal === state || signal === next);
  return probed.registers.find(({ name }) => name === register?.name)?.[signal === register?.state ? 'state' : 'next'];
}

function hintOf({ cell, mended }: Suspect, failing: number, { sources }: Design): Hint {
  const { instance, module, port, location } = cell[0];
  const runs = failing === 1 ? 'this input' : `${mended} of ${failing} failing inputs`;
  const subject = instance === undefined ? `this ${module}` : `the instance '${instance}' (${module})`;
  const outputs = cell.length > 1 ? 'some of its outputs' : `its output ${port ?? ''}`.trimEnd();
  const message = `the fault is at or near ${subject}: with ${outputs} inverted, the designs agree on ${runs}.`;
  const sourceLine = sources.get(location.file)?.split('\n', location.line).at(-1);
  return { code: 'suspect-instance', message, side: 'impl', ...location, sourceLine };
}

function chunks<Item>(items: readonly Item[]): Item[][] {
  return Array.from({ length: Math.ceil(items.length / LANES) }, (_, i) => items.slice(LANES * i, LANES * (i + 1)));
}

function bitsOf(word: number, lanes: readonly unknown[]): boolean[] {
  return lanes.map((_, lane) => ((word >> lane) & 1) === 1);
}
