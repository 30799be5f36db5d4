// Faults that only a clocked design can have, or show.
import type { Budget } from '../../base/budget.js';
import { SIDES, type Side } from '../../base/result/spec-impl.js';
import { anyBit } from '../../graph/derived.js';
import type { Hazard, Register, Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { nodesOf } from '../miter/miter.js';
import type { Prover } from '../miter/prover.js';
import { hazardsOf, type PlacedHazard } from '../miter/side-conditions.js';
import { Run } from '../miter/unrolling.js';
import { signalIn, substitute, variablesOf } from '../system/formula.js';
import { startsOf, type Question } from './product/question.js';
import { range, type Circuit } from './registers/circuit.js';

/** The faults that some state may show, and one that some state does show. */
export async function possibleHazards(
  question: Question,
  prover: Prover,
  budget: Budget,
): Promise<{ possible: Question['hazards']; sure?: Hazard }> {
  const placed = hazardsFromStart(question);
  const occurs = await prover.canHold('the side conditions', placed, budget);
  const open = new Set(placed.filter((_, i) => occurs[i] !== false).map(({ hazard }) => hazard));
  return {
    possible: SIDES.flatMap((side) =>
      hazardsOf(prover.miter, side).flatMap((hazard) => (open.has(hazard) ? { side, hazard } : [])),
    ),
    sure: placed.find((_, i) => occurs[i])?.hazard,
  };
}

/** A fault counts once the pipelines are full, in any state and in a reset too; and while they fill from their start values. */
function hazardsFromStart(question: Question): PlacedHazard[] {
  const { circuit, resets, hints } = question;
  const { miter, machines } = circuit;
  const { graph } = miter;
  const inCycle = (condition: Node, cycle: number): Node =>
    substitute(graph, [condition], new Map(miter.inputs().map((node, i) => [node, miter.inputs(cycle)[i]])))(condition);
  const allowed = (last: number): Node => miter.all(range(0, last).map((cycle) => inCycle(resets.allowed, cycle)));
  const blank = (side: Side, register: Register): Signal => ({
    value: side === 'impl' ? circuit.anyValue(side, register).value : graph.zero(register.width),
    unknown: graph.ones(register.width),
  });
  const readBy = (side: Side, { condition }: Hazard): Register[] => [
    ...machines[side].feeding([condition], { has: () => true }),
  ];
  const hinted = hazardsOf(miter, 'spec').flatMap((hazard) =>
    readBy('spec', hazard).flatMap((register) => hints.get(register)!.flatMap((bit) => bit?.value ?? [])),
  );
  const likeSpecs = new Set(variablesOf(graph, hinted));
  const whileFilling = startsOf(question).flatMap((start) =>
    SIDES.flatMap((side) => {
      const initial = (register: Register): Signal | undefined =>
        start === 'power-up' && register.initial
          ? signalIn(miter.copy(side, nodesOf([register.initial])), register.initial)
          : undefined;
      const run = new Run(miter, side, {
        start: circuit.stateOf(side, (register) => initial(register) ?? blank(side, register)),
      });
      const first = start === 'reset' ? 1 : 0;
      const opening = start === 'reset' ? resets.main!.opening : graph.ones(1);
      return hazardsOf(miter, side).flatMap((hazard) => {
        // Where a fault of spec depends on an x, it gives a don't-care. impl's counts then, unless it reads the namesakes.
        const isExcused = (register: Register): boolean =>
          side === 'spec' || likeSpecs.has(circuit.anyValue(side, register).value);
        const read = readBy(side, hazard).filter(isExcused);
        const isDefined = (cycle: number): Node =>
          miter.all([...run.state(cycle, read).values()].map(({ unknown }) => graph.not(anyBit(graph, unknown))));
        return range(first, first + circuit.depths[side]([hazard.condition]) - 1).map((cycle) => ({
          hazard,
          condition: graph.and(run.at(cycle, [hazard.condition])(hazard.condition), isDefined(cycle)),
          assume: graph.and(opening, allowed(cycle)),
        }));
      });
    }),
  );
  return [...circuit.hazards(allowed), ...whileFilling];
}

/** Registers move before the next inputs come. An asynchronous reset that reads both can act in between, and in no cycle. */
export function resetPulses(circuit: Circuit): PlacedHazard[] {
  const { miter, machines } = circuit;
  const { graph } = miter;
  return SIDES.flatMap((side) => {
    const run = new Run(miter, side, { start: circuit.stateOf(side) });
    const resets = new Map(
      machines[side].registers.flatMap((register) =>
        register.asyncReset ? [[register.asyncReset.active, register] as const] : [],
      ),
    );
    return [...resets]
      .filter(([active]) => machines[side].feeding([active]).size > 0)
      .map(([active, { name, location }]) => {
        const cycle = circuit.depths[side]([active]);
        const [before, after] = [cycle, cycle + 1].map((when) => run.at(when, [active])(active));
        const between = miter.copy(side, [active], miter.inputs(cycle), run.state(cycle + 1))(active);
        const message = `the asynchronous reset of '${name}' can act between a clock edge and the next inputs, which a check by cycles cannot follow`;
        const hazard = { condition: active, outputs: [], diagnostic: { code: 'reset-pulse', message, ...location } };
        return {
          hazard,
          condition: graph.and(between, graph.not(graph.or(before, after))),
          assume: circuit.assumed(cycle + 1),
        };
      });
  });
}
