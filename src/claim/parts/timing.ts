// What a shared part gives may change at any moment, and a check by cycles sees it only at the edges of the main clock.
import { InputError } from '../../base/diagnostic.js';
import { bothSides, SIDES, type Sides } from '../../base/result/spec-impl.js';
import { support } from '../../graph/cone.js';
import type { Design, InputPort, Register } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { rebuild } from '../../graph/rebuild.js';
import { nodesOf } from '../miter/miter.js';
import type { SharedPort } from '../ports/ports.js';
import { chosen, signalIn } from '../system/formula.js';

type Input = SharedPort<InputPort>;

export function refuseEarlyGates(designs: Sides<Design>): void {
  const early = SIDES.flatMap((side) => designs[side].warnings).find(({ code }) => code === 'early-enable');
  if (early === undefined) return;
  const message =
    'this clock gate samples its enable in the middle of a cycle, when a shared part may not have given it yet';
  throw new InputError({ ...early, code: 'gated-clock', message });
}

/**
 * An asynchronous reset that comes from a shared part can come and go between two edges. So each of the parts' outputs
 * that such a reset reads gets a second input, for its value after the edge, and the reset acts on that too.
 */
export function withPulses(
  designs: Sides<Design>,
  given: readonly Input[],
): { designs: Sides<Design>; pulses: Input[] } {
  const read = bothSides(
    (side) => new Set(support(designs[side].graph, designs[side].registers.flatMap(nodesOfReset))),
  );
  const sources = given.filter((port) => SIDES.some((side) => port[side].some(({ node }) => read[side].has(node))));
  const pulses = sources.map((port): Input => {
    const name = `${port.name} after the edge`;
    const copies = bothSides((side) =>
      port[side].map((own) => ({ ...own, name, node: designs[side].graph.input(name, own.width) })),
    );
    return { ...port, name, ...copies };
  });
  const pulsed = bothSides((side) => {
    const [before, after] = [sources, pulses].map((ports) => ports.flatMap((port) => port[side]));
    const design = resetBetweenEdges(designs[side], new Map(before.map(({ node }, i) => [node, after[i].node])));
    return { ...design, inputs: [...design.inputs, ...after] };
  });
  return { designs: pulsed, pulses };
}

function nodesOfReset({ asyncReset }: Register): Node[] {
  return asyncReset ? [asyncReset.active, ...nodesOf([asyncReset.value])] : [];
}

/** `later` has what each output of a part gives way to. By then, each register holds its next value. */
function resetBetweenEdges(design: Design, later: ReadonlyMap<Node, Node>): Design {
  if (later.size === 0) return design;
  const { graph, registers } = design;
  const moved = registers.flatMap(({ state, next }): [Node, Node][] => [
    [state.value, next.value],
    [state.unknown, next.unknown],
  ]);
  const roots = registers.flatMap(nodesOfReset);
  const afterEdge = rebuild(graph, roots, graph, new Map(moved));
  const inPulse = rebuild(graph, roots, graph, new Map([...moved, ...later]));
  const pulsed = (register: Register): Register => {
    const { asyncReset, next } = register;
    if (nodesOfReset(register).every((node) => inPulse(node) === afterEdge(node))) return register;
    return {
      ...register,
      next: chosen(graph, inPulse(asyncReset!.active), signalIn(inPulse, asyncReset!.value), next),
    };
  };
  return { ...design, registers: registers.map(pulsed) };
}
