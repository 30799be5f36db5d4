// What a process with a list such as `@(a or m[i])` can see change.
import { mask } from '../../../base/math/bits.js';
import type { Place } from '../code/code.js';
import { nameOf, type Variable } from '../code/variable.js';
import { writePlace } from '../execute/access.js';
import { evaluateIn, newMachine } from '../execute/execute.js';
import type { Machine } from '../execute/machine.js';
import type { World } from '../execute/state.js';
import { lastOverlap } from '../values/pieces.js';
import type { Netlist } from './netlist.js';
import { spansByVariable } from './process.js';

const ALL_ZERO: World = { isConstant: false, read: () => 0n, held: () => 0n };

/** Reads the netlist with a fault in the bits that the list lacks. Of `m[i]` it has only the element that is selected. */
export function listedReader(netlist: Netlist, list: readonly Place<Variable>[]): World['read'] {
  const { context } = netlist;
  const { logic } = context;
  const fixed = spansByVariable(
    list.filter(({ steps }) => steps.length === 0).map(({ base, extent }) => ({ variable: base, ...extent })),
  );
  const moving = list.filter(({ steps }) => steps.length > 0);
  let marks: Machine | undefined;

  function readerWith(selected: World['read']): World['read'] {
    return (variable, span, at) => {
      const value = netlist.read(variable, span, at);
      if (typeof value === 'bigint' || lastOverlap(fixed.get(variable), span)?.width === span.width) return value;
      const cause = 'is read but is not in the sensitivity list, so simulation and synthesis differ; write @*';
      const fault = logic.fault(
        { code: 'incomplete-sensitivity', message: `'${nameOf({ variable, ...span })}' ${cause}`, at },
        span.width,
      );
      const seen = selected(variable, span, at);
      return seen === 0n
        ? fault
        : logic.xor(value, logic.and(logic.not(seen, span.width), fault, span.width), span.width);
    };
  }

  /** Writes 1 to the bits that the moving entries select. Their indices must be listed themselves. */
  function mark(): Machine {
    const machine = newMachine(context, ALL_ZERO);
    const world: World = { ...ALL_ZERO, read: readerWith(ALL_ZERO.read) };
    for (const place of moving) {
      const indices = place.steps.map(({ index }) => evaluateIn(context, world, index));
      writePlace(machine, place, indices, mask(place.type.width), false);
    }
    return machine;
  }

  return readerWith((variable, span, at) => (marks ??= mark()).read(variable, span, at));
}
