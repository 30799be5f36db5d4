// The claim about two clocked designs as one system. Every register of spec that has no start value begins as x.
import { bothSides, SIDES, type Side } from '../../../base/result/spec-impl.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf, type Inputs } from '../../miter/miter.js';
import type { Probe } from '../../miter/witness.js';
import { allUnknown, chosen, known, merged, signalIn, substitute } from '../../system/formula.js';
import { ghostOf, type Cell, type System } from '../../system/system.js';
import { testedConditions } from '../../system/tested.js';
import { range, type Circuit } from '../registers/circuit.js';
import { hintedSignal } from '../start/hints.js';
import { Progress } from './filling.js';
import type { Question, Start } from './question.js';
import { goalsInReset, goalsOfHazards, goalsOfHazardsInReset, spareInputs } from './side-goals.js';

export interface Product extends System {
  /** The first goals are those of the outputs, in their order. This says for each whether it compares any bit now. */
  compares: Node[];
  /** Guesses about its ghosts. */
  facts: Node[];
}

/**
 * With a `lag`, spec runs so many cycles late, and its outputs wait only for the rest of the latency. The claim is the
 * same, but a loop of spec then holds what one of impl does that stands behind as many stages.
 */
export function productOf(question: Question, start: Start, lag = 0): Product {
  const { circuit, resets, resetCycles, ignoresAssumptions } = question;
  const { miter, machines } = circuit;
  const { graph } = miter;
  const assumed = ignoresAssumptions ? graph.ones(1) : miter.assumed();
  // A reset in the middle of a run is one of a single cycle, which both sides meet at once.
  const resetsAgain = lag === 0 && (resetCycles === 1 || question.needsLaterResets === true);
  const constraint = resetsAgain ? graph.or(assumed, resets.allowed) : assumed;
  const restarts = constraint === assumed ? graph.zero(1) : graph.not(assumed);
  const opening =
    start === 'reset' ? { cycles: resetCycles, constraint: resets.main!.opening } : { cycles: 0, constraint };

  const delay = delayedInputs(circuit, lag, graph.or(constraint, opening.constraint));
  const inputs = { spec: delay.inputs, impl: miter.inputs() };
  const states = bothSides((side) =>
    circuit.stateOf(side, (register) => variablesOfRegister(question, start, side, register)),
  );
  const images = bothSides((side) => {
    const nexts = machines[side].registers.flatMap((register) => [
      ...nodesOf([register.next]),
      machines[side].hold(register).when,
    ]);
    const roots = [...nexts, ...nodesOf(miter.ports.outputs.flatMap((output) => output[side]))];
    return miter.copy(side, roots, inputs[side], states[side]);
  });

  const starts = startsOfRegisters(question, start);
  const cells = SIDES.flatMap((side) =>
    machines[side].registers.map((register): Cell => {
      const { name, width } = register;
      const isStage = !machines[side].loops.has(register);
      const cell = { name, width, side, register, state: states[side].get(register)!, start: starts.get(register)! };
      const computed = signalIn(images[side], register.next);
      const next = side === 'spec' ? chosen(graph, delay.isEarly, cell.start, computed) : computed;
      if (!isStage) return { ...cell, next };
      const keeps = side === 'spec' ? images.spec(machines.spec.hold(register).when) : graph.zero(1);
      const forgets = graph.and(graph.and(restarts, keeps), startsAnew(question, register));
      const unknown = graph.or(next.unknown, graph.repeat(forgets, width));
      return {
        ...cell,
        next: { ...next, unknown },
        opening: next,
        depth: circuit.depths[side]([register.state.value]),
      };
    }),
  );

  const progress = new Progress(graph, cells, restarts);
  const outputs = miter.ports.outputs.map((output) => {
    const shown = bothSides((side) => miter.join(output[side], images[side]));
    const waits = question.afterFill && !miter.parts.ports.has(output);
    const filled = bothSides((side) => (waits ? progress.isFilled(shown[side].value) : graph.ones(1)));
    const unknown = graph.or(shown.spec.unknown, graph.repeat(graph.not(filled.spec), output.width));
    const owed = delayedOutput(circuit, output, { ...shown.spec, unknown }, question.latency - lag);
    const isEarly = progress.isAmongFirst(uncomparedCycles(question, start, output.name));
    // A shared part acts in a reset too.
    const counts = miter.parts.ports.has(output) ? constraint : assumed;
    const assume = graph.and(graph.and(counts, filled.impl), graph.not(isEarly));
    return {
      goal: { name: output.name, spec: owed.at(-1)?.state ?? { ...shown.spec, unknown }, impl: shown.impl, assume },
      owed,
      shown,
    };
  });
  const goals = outputs.map(({ goal }) => goal);
  const inReset = goalsInReset(
    question,
    states,
    question.latency === 0 ? restarts : graph.zero(1),
    outputs.map(({ shown }) => shown),
  );
  // Nothing is compared in the opening, so its faults are sought in each later state, unless resets come there anyway.
  const spare = resetsAgain || start !== 'reset' || question.hazards.length === 0 ? [] : spareInputs(miter);
  const inOpening = spare.length === 0 ? [] : goalsOfHazardsInReset(question, states, spare);
  const calm = graph.and(assumed, graph.not(resets.asserted));
  const all = [...cells, ...outputs.flatMap(({ owed }) => owed), ...delay.ghosts, ...progress.ghosts];
  return {
    miter,
    cells: all,
    inputs: [...miter.inputs(), ...inReset.inputs, ...spare],
    ports: miter.inputs(),
    startConstraint: graph.ones(1),
    opening,
    settling: lag,
    constraint,
    restarts,
    goals: [...goals, ...inReset.goals, ...goalsOfHazards(question, states, inputs), ...inOpening],
    stimulus: {
      usual: graph.isZero(calm) ? assumed : calm,
      rare: constraint,
      tested: testedConditions(graph, nodesOf(all.map(({ next }) => next)), miter.inputs()),
    },
    compares: goals.map(({ spec, assume }) =>
      graph.and(assume, graph.not(graph.eq(spec.unknown, graph.ones(graph.width(spec.value))))),
    ),
    facts: delay.facts,
  };
}

/**
 * One bit: what a stage of spec keeps through this reset is no start value, since a reset begins in any state. That is not so
 * for a stage that has a start value, or for a reset that is not the main one, unless spec does not know that reset at all.
 */
function startsAnew({ circuit, resets, isStrictInResets }: Question, register: Register): Node {
  const { graph } = circuit.miter;
  const hasStart = register.initial !== undefined || resets.cleared.has(register);
  const isMain = hasStart || isStrictInResets ? undefined : resets.main?.opening;
  return graph.or(graph.not(resets.ofSpec), isMain ?? graph.zero(1));
}

function uncomparedCycles({ latency, exempt, resets }: Question, start: Start, output: string): number {
  const cycles = start === 'power-up' || resets.main!.isRuledOut ? exempt.get(output) : undefined;
  return Math.max(latency + (cycles?.spec ?? 0), cycles?.impl ?? 0);
}

/** In spec any register may come to hold x, unless all have initial values that count. */
function variablesOfRegister(
  { circuit, resets, latency }: Question,
  start: Start,
  side: Side,
  register: Register,
): Signal {
  const isDefined = start === 'power-up' && resets.main === undefined && latency === 0 && circuit.isInitialised(side);
  return side === 'impl' || isDefined ? circuit.anyValue(side, register) : circuit.anySignal(side, register);
}

/** Nothing is assumed of impl. The bits under an x of spec mean nothing; they are impl's, so that ghosts see the same. */
function startsOfRegisters({ circuit, hints }: Question, start: Start): Map<Register, Signal> {
  const { miter, machines } = circuit;
  const { graph } = miter;
  const initialised = (side: Side, register: Register, otherwise: Signal): Signal => {
    if (start === 'reset' || register.initial === undefined) return otherwise;
    const { value, unknown } = signalIn(miter.copy(side, nodesOf([register.initial])), register.initial);
    return { value: merged(graph, unknown, otherwise.value, value), unknown: graph.and(unknown, otherwise.unknown) };
  };
  const starts = new Map(
    machines.impl.registers.map((register) => [
      register,
      initialised('impl', register, known(graph, circuit.anyValue('impl', register, 1).value)),
    ]),
  );
  const hinted = machines.spec.registers.map(
    (register) => hintedSignal(circuit, hints, register, allUnknown(graph, register.width)).value,
  );
  const image = substitute(
    graph,
    hinted,
    new Map([...starts].map(([register, { value }]) => [circuit.anyValue('impl', register).value, value])),
  );
  machines.spec.registers.forEach((register, i) =>
    starts.set(
      register,
      initialised('spec', register, { value: image(hinted[i]), unknown: graph.ones(register.width) }),
    ),
  );
  return starts;
}

/** The inputs of `lag` cycles ago, and whether the run is too young to have had them. */
function delayedInputs(
  { miter }: Circuit,
  lag: number,
  allowed: Node,
): { inputs: Inputs; isEarly: Node; ghosts: Cell[]; facts: Node[] } {
  const { graph } = miter;
  const ghosts: Cell[] = [];
  const facts: Node[] = [];
  const later = (node: Node, first: Node): Node =>
    ghosts[ghosts.push(ghostOf(graph, 'a delayed input', first, () => node)) - 1].state.value;
  let [inputs, isEarly] = [miter.inputs(), graph.zero(1)];
  for (let cycle = 0; cycle < lag; cycle++) {
    inputs = inputs.map((node) => later(node, graph.zero(graph.width(node))));
    isEarly = later(isEarly, graph.ones(1));
    const image = substitute(graph, [allowed], new Map(miter.inputs().map((node, i) => [node, inputs[i]])));
    facts.push(graph.or(isEarly, image(allowed)));
  }
  return { inputs, isEarly, ghosts, facts };
}

/** Stages in which an output of spec waits for impl's. */
function delayedOutput(circuit: Circuit, output: Probe & { width: number }, shown: Signal, cycles: number): Cell[] {
  const { graph } = circuit.miter;
  const { width } = output;
  const depth = cycles > 0 ? circuit.depths.spec(nodesOf(output.spec)) : 0;
  let next = shown;
  return range(1, cycles).map((age) => {
    const name = `${output.name}, ${age} cycle(s) ago`;
    const state = { value: graph.input(name, width), unknown: graph.input(`${name} is x`, width) };
    const cell: Cell = { name, width, side: 'spec', state, next, start: allUnknown(graph, width), depth: depth + age };
    next = state;
    return cell;
  });
}
