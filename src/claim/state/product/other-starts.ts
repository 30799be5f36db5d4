// A run in which spec starts like its guessed matches tells the designs apart only if the guess is not to blame.
import type { Budget } from '../../../base/budget.js';
import { Random } from '../../../base/math/random.js';
import type { Signal } from '../../../graph/design.js';
import type { Assignment } from '../../../graph/evaluate.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf } from '../../miter/miter.js';
import { anyOf, signalIn, substitute, variablesOf } from '../../system/formula.js';
import { Solver } from '../../system/solver.js';
import { violation, type Cell, type System } from '../../system/system.js';
import { Unrolling, type Trace } from '../../system/unrolling.js';

/** If so many other starts fit the runs so far and then fail too, a wrong match is not the cause. */
const MOST_STARTS = 16;
/** So many starts of impl are drawn for a run that needs no match. */
const STARTS_OF_IMPL = 6;
/** What one run may add to the graph, and what the solver may spend on it. */
const MOST_NODES = 300_000;
const CONFLICTS = 3000;

/** The product in which spec starts like its matches. */
export interface Alike<Kind extends System> {
  system: Kind;
  /** For each cell, a mask of the bits that have no start value of their own. */
  blanks: Node[];
  /** The variables for what impl starts with. */
  ofImpl: Node[];
  /** Each match is a namesake that does the same, so only its polarity is in doubt. */
  isByName: boolean;
}

export function isRegisterOfSpec({ side, register }: Cell): boolean {
  return side === 'spec' && register !== undefined;
}

/** `picked` is `product` with values for some of spec's x. */
export function alikeOf<Kind extends System>(product: Kind, picked: Kind, isByName: boolean): Alike<Kind> {
  const { cells, miter } = product;
  const startsOfImpl = cells.filter(({ side }) => side === 'impl').map(({ start }) => start.value);
  return {
    system: picked,
    blanks: cells.map((cell) => (isRegisterOfSpec(cell) ? cell.start.unknown : miter.graph.zero(cell.width))),
    ofImpl: variablesOf(miter.graph, startsOfImpl),
    isByName,
  };
}

type Find = (system: System) => Promise<Trace | undefined>;

/**
 * Whether spec has another start, from which `find` sees no failing run; undefined if that stays open. That start is for
 * the one of impl in the trace. With namesakes it must invert the same bits for every start of impl.
 *
 * Each candidate fits all the runs so far, and a run that it fails is added to them (counterexample-guided search).
 */
export async function hasOtherStart(
  { system, blanks, isByName }: Alike<System>,
  trace: Trace,
  find: Find,
  budget: Budget,
): Promise<boolean | undefined> {
  const { graph } = system.miter;
  const flips = system.cells.map(({ name, width }, i) =>
    graph.isZero(blanks[i]) ? blanks[i] : graph.input(`${name} is inverted`, width),
  );
  const flipped = (signal: Signal, i: number): Signal => ({
    ...signal,
    value: graph.xor(signal.value, graph.and(flips[i], blanks[i])),
  });
  const free = { ...system, cells: system.cells.map((cell, i) => ({ ...cell, start: flipped(cell.start, i) })) };
  const candidates = isByName ? free : startingAt(free, trace.start);
  const variables = flips.filter((flip) => !graph.isZero(flip));

  const solver = new Solver(graph, budget);
  const fits: Node[] = [];
  let failing: Trace | undefined = trace;
  while (failing !== undefined) {
    const unrolling: Unrolling = new Unrolling(candidates, failing.start);
    if (fits.length === MOST_STARTS || failing.cycles.length * unrolling.sizeOfCycle > MOST_NODES) return undefined;
    const goals = failing.cycles.flatMap((inputs) => unrolling.advance(inputs));
    const failures = goals.map((goal) => violation(graph, goal));
    fits.push(graph.not(anyOf(graph, failures)));
    const isPossible = solver.canHold(fits, CONFLICTS);
    if (!isPossible) return isPossible;
    failing = await find(startingAt(candidates, solver.assignment(variables)));
  }
  return true;
}

/** A failing run from a start of impl for which spec has no start at all, whatever matches what. */
export async function findUnmatchableRun(alike: Alike<System>, find: Find, budget: Budget): Promise<Trace | undefined> {
  const { system } = alike;
  const { graph } = system.miter;
  const random = new Random();
  for (let attempt = 0; attempt < STARTS_OF_IMPL; attempt++) {
    const values = new Map(alike.ofImpl.map((node) => [node, random.bits(graph.width(node))]));
    const found = await find(startingAt(system, values));
    const trace = found && { ...found, start: new Map([...found.start, ...values]) };
    if (trace && (await hasOtherStart({ ...alike, isByName: false }, trace, find, budget)) === false) return trace;
  }
  return undefined;
}

/** The system with values for some variables of its start. */
function startingAt(system: System, values: Assignment): System {
  const { miter, cells, startConstraint } = system;
  const { graph } = miter;
  const constants = new Map([...values].map(([node, value]) => [node, graph.constant(value, graph.width(node))]));
  const image = substitute(graph, [...nodesOf(cells.map(({ start }) => start)), startConstraint], constants);
  return {
    ...system,
    cells: cells.map((cell) => ({ ...cell, start: signalIn(image, cell.start) })),
    startConstraint: image(startConstraint),
  };
}
