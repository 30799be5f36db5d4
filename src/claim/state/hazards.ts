// Faults that only a clocked design can have, or show.
import { SIDES } from '../../base/result/spec-impl.js';
import { hazardsOf, type PlacedHazard } from '../miter/side-conditions.js';
import { Run } from '../miter/unrolling.js';
import { range, type Circuit } from './registers/circuit.js';
import type { ProductMachine } from './registers/product-machine.js';

/** What a loop takes in stays, so a fault also counts in a reset that the assumptions rule out, and while stages fill. */
export function hazardsFromStart({ circuit, start }: ProductMachine): PlacedHazard[] {
  const { miter, machines } = circuit;
  const whenFull = circuit.hazards((cycle) => start.released(cycle));
  const whileFilling = SIDES.flatMap((side) => {
    const run = new Run(miter, side, {
      start: circuit.stateOf(side, (register) => start.initialValue(side, register, circuit.anyValue(side, register))),
    });
    return hazardsOf(miter, side).flatMap((hazard) => {
      const feeding = machines[side].feeding([hazard.condition]);
      if (![...feeding].every((register) => start.registers.has(register)) || !start.initialised('every', feeding))
        return [];
      return range(0, circuit.depths[side]([hazard.condition]) - 1).map((cycle) => ({
        hazard,
        condition: run.at(cycle, [hazard.condition])(hazard.condition),
        assume: circuit.assumed(cycle),
      }));
    });
  });
  return [...whenFull, ...whileFilling];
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
