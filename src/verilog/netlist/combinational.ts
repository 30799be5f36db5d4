// `always_comb`, `always @*` and `always @(a or b)`. Any value that survives from one run to the next is a fault.
import { lastAtOrBelow } from '../../input/search.js';
import type { Usage } from '../bound/code.js';
import { nameOf, Rank, type Region, type Variable } from '../bound/variable.js';
import type { Context } from '../context.js';
import type { At } from '../problem.js';
import { executeIn } from '../run/execute.js';
import type { Machine } from '../run/machine.js';
import type { World } from '../run/state.js';
import type { Value } from '../values/logic.js';
import { overlap, runsOf, type Span } from '../values/pieces.js';
import type { Netlist } from './netlist.js';
import { addProcess, spansByVariable, type Process } from './process.js';

/** What wakes a process: all that it reads, all but what it writes itself (§9.2.2.2.1), or what a list names. */
export type Sensitivity = 'all' | 'unwritten' | readonly Region[];

export function addCombinational(netlist: Netlist, process: Process, sensitivity: Sensitivity = 'all'): void {
  const { context } = netlist;
  const { logic } = context;
  const listed = typeof sensitivity === 'string' ? undefined : spansByVariable(sensitivity);
  const fault = (code: string, variable: Variable, span: Span, cause: string, place: At): Value =>
    logic.fault({ code, message: `'${nameOf({ variable, ...span })}' ${cause}`, at: place }, span.width);

  function readOutside(variable: Variable, span: Span, use: At): Value {
    const value = netlist.read(variable, span, use);
    if (listed === undefined || typeof value === 'bigint' || lastOverlap(listed.get(variable), span)?.width === span.width) return value;
    const cause = 'is read but is not in the sensitivity list, so simulation and synthesis differ; write @*';
    return fault('incomplete-sensitivity', variable, span, cause, use);
  }

  /** Whether these are the process's own bits is known only when it has ended. */
  function readEarly(ended: Machine, variable: Variable, span: Span, use: At): Value {
    const stale = sensitivity === 'unwritten' ? ended.written(variable) : ended.state!.values.get(variable);
    return logic.concat(
      runsOf(stale, span, variable.type.width).map(({ piece, ...run }) => ({
        width: run.width,
        value: piece
          ? fault('latch', variable, run, 'is read before this process assigns it, so it is a latch', use)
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
        fault('latch', variable, span, 'is not assigned on every path, so it is a latch; give it a default value', process.at),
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

/** What a span shares with the last one that it meets, of ascending spans that do not touch. */
function lastOverlap(spans: readonly Span[] | undefined, span: Span): Span | undefined {
  const last = spans?.[lastAtOrBelow(spans.length, (i) => spans[i].low, span.low + span.width - 1)];
  return last && overlap(last, span);
}
