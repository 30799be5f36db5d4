// `always_comb`, `always @*` and `always @(a or b)`. Any value that survives from one run to the next is a fault.
import type { Place, Usage } from '../code/code.js';
import { nameOf, Rank, type Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import { executeIn } from '../execute/execute.js';
import type { Machine } from '../execute/machine.js';
import type { World } from '../execute/state.js';
import type { At } from '../source-error.js';
import type { Value } from '../values/logic.js';
import { lastOverlap, runsOf, type Span } from '../values/pieces.js';
import type { Netlist } from './netlist.js';
import { addProcess, type Process } from './process.js';
import { listedReader } from './sensitivity.js';

/** What wakes a process: all that it reads, all but what it writes itself (§9.2.2.2.1), or what a list names. */
export type Sensitivity = 'all' | 'unwritten' | readonly Place<Variable>[];

export function addCombinational(netlist: Netlist, process: Process, sensitivity: Sensitivity = 'all'): void {
  const { context } = netlist;
  const { logic } = context;
  const readOutside = typeof sensitivity === 'string' ? netlist.read.bind(netlist) : listedReader(netlist, sensitivity);
  const latch = (variable: Variable, span: Span, cause: string, place: At): Value =>
    logic.fault({ code: 'latch', message: `'${nameOf({ variable, ...span })}' ${cause}`, at: place }, span.width);

  /** Whether these are the process's own bits is known only when it has ended. */
  function readEarly(ended: Machine, variable: Variable, span: Span, use: At): Value {
    const stale = sensitivity === 'unwritten' ? ended.written(variable) : ended.state!.values.get(variable);
    return logic.concat(
      runsOf(stale, span, variable.type.width).map(({ piece, ...run }) => ({
        width: run.width,
        value: piece
          ? latch(variable, run, 'is read before this process assigns it, so it is a latch', use)
          : readOutside(variable, run, use),
      })),
    );
  }

  addProcess(netlist, process, Rank.Logic, (claims) => {
    const world: World = {
      isConstant: false,
      read(variable, span, use) {
        const mayBeOwn = lastOverlap(claims.get(variable), span) !== undefined;
        return mayBeOwn
          ? netlist.defer({ variable, ...span }, use, () => readEarly(machine, variable, span, use))
          : readOutside(variable, span, use);
      },
      held: (variable, span) =>
        latch(variable, span, 'is not assigned on every path, so it is a latch; give it a default value', process.at),
    };
    const machine = executeIn(context, world, process.statement);
    return (variable) => machine.written(variable);
  });
}

/** Only `always_comb` is sensitive to what its functions read (§9.2.2.2.2). */
export function warnOfHiddenRead(context: Context, { hiddenRead }: Usage): void {
  if (hiddenRead === undefined) return;
  const message = `this function reads '${hiddenRead.variable.name}', which is no argument; a simulator may miss its changes`;
  context.warn({ code: 'hidden-read', message, at: hiddenRead.at });
}
