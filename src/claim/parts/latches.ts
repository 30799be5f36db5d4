// A value that a process keeps is a fault, unless both designs keep one. Then they are read again, with latches.
import { Budget } from '../../base/budget.js';
import { bothSides, otherSide, SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import type { Design } from '../../graph/design.js';
import type { Miter } from '../miter/miter.js';
import { hazardsOf } from '../miter/side-conditions.js';
import { known } from '../system/formula.js';
import { Solver } from '../system/solver.js';

/** Undefined if that would change nothing. One latch may hide another, so the result is worth asking about again. */
export function withMoreLatches(miter: Miter): Sides<Design> | undefined {
  const { designs } = miter;
  const mayKeep = (side: Side): string[] => designs[side].hazards.flatMap(({ kept = [] }) => kept);
  const hasLatches = (side: Side): boolean => (designs[side].parts?.latches.length ?? 0) > 0;
  if (!SIDES.every((side) => hasLatches(side) || mayKeep(side).length > 0)) return undefined;
  const seen = bothSides((side) => visiblyKept(miter, side));
  const wanted = bothSides((side) =>
    mayKeep(side).filter((name) => [...seen[side], ...seen[otherSide(side)]].includes(name)),
  );
  if (SIDES.every((side) => wanted[side].length === 0)) return undefined;
  if (SIDES.some((side) => wanted[side].length === 0 && !hasLatches(side))) return undefined;
  return bothSides((side) => (wanted[side].length === 0 ? designs[side] : designs[side].withLatches!(wanted[side])));
}

/** The variables whose kept values an output may show, in some state. */
function visiblyKept(miter: Miter, side: Side): string[] {
  const { graph, designs } = miter;
  const { registers, parts, graph: own } = designs[side];
  const hazards = hazardsOf(miter, side).filter(({ kept }) => kept !== undefined);
  const state = new Map(
    registers.map((register) => [register, known(graph, graph.input(register.name, register.width))]),
  );
  const outputs = [...(parts?.latches ?? []), ...(parts?.blackBoxes ?? []).flatMap((box) => box.outputs)];
  const free = new Map(outputs.map(({ node }) => [node, graph.input(own.name(node), own.width(node))]));
  const image = miter.copy(
    side,
    hazards.map(({ condition }) => condition),
    miter.inputs(),
    state,
    free,
  );
  const solver = new Solver(graph, new Budget());
  return hazards.flatMap(({ condition, kept }) =>
    solver.canHold([image(condition), miter.assumed()]) === false ? [] : kept!,
  );
}
