// What a loop takes in stays, so a fault also counts in a reset that the assumptions rule out, and while stages fill.
import { Run } from '../miter/run.js';
import { hazardsOf, type PlacedHazard } from '../miter/side-conditions.js';
import { SIDES } from '../miter/sides.js';
import { range } from './circuit.js';
import type { Problem } from './problem.js';

export function hazardsFromStart({ circuit, start }: Problem): PlacedHazard[] {
  const { miter, machines } = circuit;
  const whenFull = circuit.hazards((cycle) => start.released(cycle));
  const whileFilling = SIDES.flatMap((side) => {
    const run = new Run(miter, side, { start: circuit.stateOf(side, (register) => start.initialValue(side, register, circuit.anyValue(side, register))) });
    return hazardsOf(miter, side).flatMap((hazard) => {
      const feeding = machines[side].feeding([hazard.condition]);
      if (![...feeding].every((register) => start.registers.has(register)) || !start.initialised('every', feeding)) return [];
      return range(0, circuit.depths[side]([hazard.condition]) - 1)
        .map((cycle) => ({ hazard, condition: run.at(cycle, [hazard.condition])(hazard.condition), assume: circuit.assumed(cycle) }));
    });
  });
  return [...whenFull, ...whileFilling];
}
