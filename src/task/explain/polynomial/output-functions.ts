import { groupBy } from '../../../base/collections.js';
import type { Side } from '../../../base/result/spec-impl.js';
import { nodesOf, type Miter } from '../../../claim/miter/miter.js';
import { cone } from '../../../graph/cone.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';

/** How one design computes a subject, in the miter's graph. */
export interface Form extends Signal {
  side: Side;
  /** The signals of the design that it is made of. */
  signals: readonly Signal[];
  /** The design's own node for one of the miter's. */
  original(node: Node): Node | undefined;
}

/** An output, or what a register holds next, as a function of the inputs and of the registers in one cycle. */
export interface OutputFunction {
  name: string;
  forms: Form[];
}

export interface OutputFunctions {
  functions: OutputFunction[];
  /** The inputs of the miter, registers too, that are declared signed. */
  signedInputs: Set<Node>;
}

/** Registers of one name and width are one variable in both designs. */
export function outputFunctionsOf(miter: Miter, sides: readonly Side[]): OutputFunctions {
  const { graph, ports } = miter;
  const signedInputs = new Set(miter.inputs().filter((_, i) => ports.inputs[i].signed));
  const states = new Map<string, Signal>();
  const stateOf = ({ name, width, signed }: Register): Signal => {
    const key = `${width} ${name}`;
    if (!states.has(key)) states.set(key, { value: graph.input(name, width), unknown: graph.zero(width) });
    if (signed) signedInputs.add(states.get(key)!.value);
    return states.get(key)!;
  };
  const named = sides.flatMap((side) => {
    const design = miter.designs[side];
    const wanted = [
      ...ports.outputs.map((port) => ({ name: port.name, signals: port[side] })),
      ...design.registers.map(({ name, next }) => ({ name: `next ${name}`, signals: [next] })),
    ];
    const roots = nodesOf(wanted.flatMap<Signal>(({ signals }) => signals));
    const image = miter.copy(
      side,
      roots,
      miter.inputs(),
      new Map(design.registers.map((register) => [register, stateOf(register)])),
    );
    let originals: Map<Node, Node> | undefined;
    const original = (node: Node): Node | undefined => {
      originals ??= new Map(
        cone(design.graph, roots)
          .reverse()
          .map((own) => [image(own), own]),
      );
      return originals.get(node);
    };
    return wanted.map(({ name, signals }) => ({
      name,
      form: { side, signals, original, ...miter.join(signals, image) },
    }));
  });
  const groups = groupBy(named, ({ name, form }) => `${graph.width(form.value)} ${name}`);
  return {
    functions: groups.map((group) => ({ name: group[0].name, forms: group.map(({ form }) => form) })),
    signedInputs,
  };
}
