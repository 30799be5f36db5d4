// What must hold of a product beside the equality of its outputs.
import { bothSides, SIDES, type Sides } from '../../../base/result/spec-impl.js';
import type { Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf, type Inputs, type Miter, type State } from '../../miter/miter.js';
import { faultName } from '../../miter/side-conditions.js';
import { chosen, known, signalIn, substitute, variablesOf } from '../../system/formula.js';
import { never, violation, type Goal } from '../../system/system.js';
import type { Question } from './question.js';

/**
 * An asynchronous reset shows in its own cycle. Where the assumptions rule that cycle out, an output that only loops
 * feed may still not differ in it through its registers, as it does if one side waits for the clock.
 */
export function goalsInReset(
  { circuit, isStrictInResets }: Question,
  states: Sides<State>,
  restarts: Node,
  shown: readonly Sides<Signal>[],
): { goals: Goal[]; inputs: Node[] } {
  const { miter, machines } = circuit;
  const { graph } = miter;
  const outputs = miter.ports.outputs.filter((output) => isStrictInResets || circuit.depth([output]) === 0);
  const isAsynchronous = SIDES.some((side) => machines[side].registers.some(({ asyncReset }) => asyncReset));
  if (graph.isZero(restarts) || !isAsynchronous) return { goals: [], inputs: [] };
  const assumed = variablesOf(graph, [miter.assumed()]);
  const atRest = miter
    .inputs()
    .map((node) => (assumed.includes(node) ? graph.input(graph.name(node), graph.width(node)) : node));
  const images = bothSides((side) => {
    const resets = machines[side].registers.flatMap(({ asyncReset }) =>
      asyncReset ? [asyncReset.active, ...nodesOf([asyncReset.value])] : [],
    );
    const now = miter.copy(side, resets, miter.inputs(), states[side]);
    const read = circuit.stateOf(side, (register) => {
      const [{ asyncReset }, held] = [register, states[side].get(register)!];
      return asyncReset ? chosen(graph, now(asyncReset.active), signalIn(now, asyncReset.value), held) : held;
    });
    return miter.copy(side, nodesOf(outputs.flatMap((output) => output[side])), atRest, read);
  });
  const goals = outputs.map((output) => {
    const throughRegisters = {
      name: output.name,
      ...bothSides((side) => miter.join(output[side], images[side])),
      assume: miter.assumed(atRest),
    };
    return {
      name: output.name,
      ...shown[miter.ports.outputs.indexOf(output)],
      assume: graph.and(restarts, violation(graph, throughRegisters)),
    };
  });
  return { goals, inputs: atRest.filter((node, i) => node !== miter.inputs()[i]) };
}

/** Where spec is x, it may be taken to hold 0, which picks one of its starts. */
export function goalsOfHazards({ circuit, hazards }: Question, states: Sides<State>, inputs: Sides<Inputs>): Goal[] {
  const { miter } = circuit;
  const { graph } = miter;
  return hazards.map(({ side, hazard }) => {
    const { condition } = hazard;
    const picked = ({ value, unknown }: Signal): Signal => known(graph, graph.and(value, graph.not(unknown)));
    const state =
      side === 'impl' ? states.impl : circuit.stateOf(side, (register) => picked(states.spec.get(register)!));
    return never(graph, faultName(hazard), miter.copy(side, [condition], inputs[side], state)(condition));
  });
}

export function spareInputs(miter: Miter): Inputs {
  const { graph } = miter;
  return miter.inputs().map((node) => graph.input(`${graph.name(node)} in a reset`, graph.width(node)));
}

/** The same for a cycle of reset that has these inputs in place of the run's. */
export function goalsOfHazardsInReset(question: Question, states: Sides<State>, spare: Inputs): Goal[] {
  const { miter } = question.circuit;
  const { opening } = question.resets.main!;
  const image = substitute(miter.graph, [opening], new Map(miter.inputs().map((node, i) => [node, spare[i]])));
  const goals = goalsOfHazards(question, states, { spec: spare, impl: spare });
  return goals.map((goal) => ({ ...goal, assume: image(opening) }));
}
