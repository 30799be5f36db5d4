// `always_comb`, `always @*` and `always @(a or b)`. A value that survives from one run to the next is a fault,
// or a latch where the netlist allows one.
import type { Place, Usage } from '../code/code.js';
import { nameOf, qualified, Rank, type Region, type Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import { executeIn } from '../execute/execute.js';
import type { Machine } from '../execute/machine.js';
import type { World } from '../execute/state.js';
import type { At } from '../source-error.js';
import type { Value } from '../values/logic.js';
import { lastOverlap, runsOf, valueOf, withPiece, type Piece, type Pieces, type Span } from '../values/pieces.js';
import type { Netlist } from './netlist.js';
import { addProcess, byElement, spansByVariable, type Process } from './process.js';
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
    const kept: Region[] = [];
    const outputs = new Map<Variable, Pieces>();
    const fromLatches = (variable: Variable, span: Span, otherwise: (gap: Span) => Value): Value =>
      valueOf(logic, outputs.get(variable), span, variable.type.width, otherwise);

    function keptFault(variable: Variable, span: Span): Value {
      const name = qualified(variable.path, variable.name);
      netlist.keeping.add(name);
      if (netlist.mayKeep.has(name)) kept.push({ variable, ...span });
      const message = `'${nameOf({ variable, ...span })}' is not assigned on every path, so it is a latch; give it a default value`;
      return logic.fault({ code: 'latch', message, at: process.at, kept: name }, span.width);
    }
    const world: World = {
      isConstant: false,
      read: (variable, span, use) =>
        fromLatches(variable, span, (gap) =>
          lastOverlap(claims.get(variable), gap) === undefined
            ? readOutside(variable, gap, use)
            : netlist.defer({ variable, ...gap }, use, () => readEarly(machine, variable, gap, use)),
        ),
      held: (variable, span) => fromLatches(variable, span, (gap) => keptFault(variable, gap)),
    };
    let machine = executeIn(context, world, process.statement);
    if (kept.length === 0) return (variable) => machine.written(variable);

    // The first run has shown which bits are kept. In a second one, they hold the outputs of their latches.
    const latches = [...spansByVariable(kept)]
      .flatMap(([variable, spans]) => spans.flatMap((span) => byElement(context, { variable, ...span })))
      .map((region) => ({ ...region, value: context.graph.input(nameOf(region), region.width) }));
    const cover = (pieces: Pieces, piece: Region & Piece): Pieces =>
      withPiece(pieces, piece, piece.variable.type.width);
    for (const piece of latches) outputs.set(piece.variable, cover(outputs.get(piece.variable), piece));
    machine = executeIn(context, world, process.statement);
    for (const { value: output, ...region } of latches) {
      const { variable } = region;
      const next = valueOf(logic, machine.written(variable), region, variable.type.width, (gap) =>
        world.held(variable, gap),
      );
      netlist.latches.set(output, { ...region, at: process.at, output, next });
    }
    return (variable) =>
      latches.filter((piece) => piece.variable === variable).reduce(cover, machine.written(variable));
  });
}

/** Only `always_comb` is sensitive to what its functions read (§9.2.2.2.2). */
export function warnOfHiddenRead(context: Context, { hiddenRead }: Usage): void {
  if (hiddenRead === undefined) return;
  const message = `this function reads '${hiddenRead.variable.name}', which is no argument; a simulator may miss its changes`;
  context.warn({ code: 'hidden-read', message, at: hiddenRead.at });
}
