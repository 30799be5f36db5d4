// A proof is about something only if a run comes to compare an output.
import { LimitReached, withinLimits, type Budget } from '../../base/budget.js';
import type { Diagnostic } from '../../base/diagnostic.js';
import { allBits, anyBit } from '../../graph/derived.js';
import type { Register } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { Run } from '../miter/unrolling.js';
import { anyOf, known, substitute } from '../system/formula.js';
import { Gates } from '../system/gates.js';
import { ALL_LANES } from '../system/lanes.js';
import { searchReachability } from '../system/reachability.js';
import { Simulator } from '../system/simulator.js';
import { Solver } from '../system/solver.js';
import { never, transitionOf, type System } from '../system/system.js';
import { unlessOutOfTime } from '../system/limits.js';
import { productOf } from './product/product.js';
import { startsOf, type Question } from './product/question.js';
import { isLoop, withoutDontCares } from './product/starts.js';

/** In gates, for a stage that a long count enables. */
const LONGEST_RUN_WORK = 2e9;
const EXTRA_CYCLES = 48;
const REACHABILITY_WORK = 3e6;

/**
 * Whether some run compares one of these outputs, by their indices, with every stage of spec x until it loads; undefined
 * if that stays open.
 */
export async function isEverCompared(
  question: Question,
  outputs: readonly number[],
  budget: Budget,
): Promise<boolean | undefined> {
  const { circuit, hints, latency } = question;
  const { graph } = circuit.miter;
  let answer: boolean | undefined = false;
  for (const start of startsOf(question)) {
    const product = withoutDontCares(circuit, productOf(question, start), hints, isLoop);
    const cycles = 2 * circuit.depth(circuit.miter.ports.outputs) + latency + EXTRA_CYCLES;
    const reached = await unlessOutOfTime(() =>
      isReached(
        product,
        anyOf(
          graph,
          outputs.map((i) => product.compares[i]),
        ),
        cycles,
        budget,
      ),
    );
    if (reached === true) return true;
    if (reached === undefined) answer = undefined;
  }
  return answer;
}

function isReached(whole: System, condition: Node, cycles: number, budget: Budget): boolean | undefined {
  const system = { ...whole, goals: [never(whole.miter.graph, 'an output is compared', condition)] };
  const gates = new Gates(transitionOf(system), budget);
  const simulator = new Simulator(gates, budget);
  const isSeenWithin = (length: number, restless: number): boolean => {
    const run = simulator.run(length, { restless });
    while (!run.next().done) if (simulator.failing() !== 0) return true;
    return false;
  };
  if (isSeenWithin(cycles, 0) || isSeenWithin(cycles, ALL_LANES)) return true;
  const found = withinLimits(() => searchReachability(gates, budget.withWork(REACHABILITY_WORK)));
  if (!(found instanceof LimitReached)) return 'failsWithin' in found;
  return isSeenWithin(LONGEST_RUN_WORK / simulator.cost, 0) || undefined;
}

/** A loop of spec that takes in an x goes on with the value of its match. Warns of one that never takes in anything else. */
export async function warningsOnLoops({ circuit, resets }: Question, budget: Budget): Promise<Diagnostic[]> {
  const { miter, machines } = circuit;
  const { graph } = miter;
  const { spec } = machines;
  const loops = [...spec.mayHoldX].filter((register) => spec.loops.has(register) || spec.hold(register).keeps);
  if (loops.length === 0) return [];
  const defined = circuit.stateOf('spec', (register) => known(graph, circuit.anyValue('spec', register).value));
  const run = new Run(miter, 'spec', { start: defined });
  const solver = new Solver(graph, budget);
  const isAlwaysX = (loop: Register): boolean => {
    const roots = [loop.next.unknown, spec.hold(loop).when];
    const cycle = circuit.depths.spec([loop.next.value]);
    const [unknown, keeps] = roots.map(run.at(cycle, roots));
    const inputs = new Map(miter.inputs().map((node, i) => [node, miter.inputs(cycle)[i]]));
    const inReset = substitute(graph, [resets.asserted], inputs)(resets.asserted);
    const loads = [circuit.assumed(cycle), graph.not(inReset), graph.or(graph.not(keeps), anyBit(graph, unknown))];
    return solver.canHold([...loads, graph.not(allBits(graph, unknown))]) === false && solver.canHold(loads) === true;
  };
  const loop = await unlessOutOfTime(() => loops.find(isAlwaysX));
  if (loop === undefined) return [];
  const message = `outside a reset, '${loop.name}' of spec takes in nothing but x, so what it computes is not compared`;
  return [{ code: 'loop-always-x', message, ...loop.location }];
}
