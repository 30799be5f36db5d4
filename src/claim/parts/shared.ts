// Parts that both designs have. What goes into one becomes an output of the comparison, and what comes out an input.
import { bothSides, SIDES, type Side } from '../../base/result/spec-impl.js';
import type { Design, InputPort, OutputPort, Register, Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { rebuild } from '../../graph/rebuild.js';
import { Miter, nodesOf } from '../miter/miter.js';
import type { NameMap } from '../ports/name-map.js';
import type { Ports, SharedPort } from '../ports/ports.js';
import { signalIn, type Image } from '../system/formula.js';
import { shareBlackBoxes } from './black-boxes.js';
import { reachedBy } from './reached.js';
import type { Sharing } from './sharing.js';
import { shareFurtherClocks, shareLatches } from './storage.js';
import { refuseEarlyGates, withPulses } from './timing.js';

/**
 * The miter with its shared parts cut out, and without its assumptions. A part that only one side has stays, to be
 * refused by its hazard or by its clock. With `onlyReached`, a black box that no compared output sees is left out.
 */
export function withSharedParts(miter: Miter, map: NameMap, onlyReached: boolean): Miter {
  const { designs, ports } = miter;
  const reached = bothSides((side) => reachedBy(miter, side, onlyReached));
  const sharing: Sharing = {
    inputs: [],
    outputs: [],
    replaced: bothSides(() => new Map<Node, Node>()),
    gone: new Set(),
    sentences: [],
    notes: [],
  };
  shareBlackBoxes(designs, reached, map, sharing);
  shareLatches(designs, reached, map, sharing);
  shareFurtherClocks(miter, reached, map, sharing);
  const unseen = SIDES.flatMap((side) =>
    designs[side].hazards.flatMap(({ part }) => (part && !reached[side].has(part) ? part : [])),
  );
  for (const part of unseen) sharing.gone.add(part);
  if (sharing.gone.size === 0) return miter;

  const images = bothSides((side) => imageOf(designs[side], sharing, side));
  const outputs = [...ports.outputs, ...sharing.outputs].map((port) => ({
    ...port,
    ...bothSides((side) => port[side].map((output) => ({ ...output, ...signalIn(images[side], output) }))),
  }));
  const all: Ports = { inputs: [...ports.inputs, ...sharing.inputs], outputs };
  if (sharing.inputs.length > 0) refuseEarlyGates(designs);
  const rest = bothSides((side) => without(designs[side], sharing, all, side, images[side]));
  const { designs: pulsed, pulses } = withPulses(rest, sharing.inputs);
  const shared = new Set<SharedPort<InputPort | OutputPort>>([
    ...sharing.inputs,
    ...pulses,
    ...outputs.slice(ports.outputs.length),
  ]);
  const cut = new Miter(pulsed, { inputs: [...all.inputs, ...pulses], outputs });
  cut.parts = { ports: shared, sentences: sharing.sentences, notes: sharing.notes };
  return cut;
}

function signalsOf({ next, asyncReset }: Register): Signal[] {
  return asyncReset ? [next, asyncReset.value, { value: asyncReset.active, unknown: asyncReset.active }] : [next];
}

function imageOf(design: Design, { replaced, outputs }: Sharing, side: Side): Image {
  if (replaced[side].size === 0) return (node) => node;
  const roots = [
    ...nodesOf([...design.outputs, ...outputs.flatMap((port) => port[side]), ...design.registers.flatMap(signalsOf)]),
    ...design.registers.map(({ clock }) => clock.signal),
    ...design.hazards.map(({ condition }) => condition),
  ];
  return rebuild(design.graph, roots, design.graph, replaced[side]);
}

function without(design: Design, { gone, replaced }: Sharing, ports: Ports, side: Side, image: Image): Design {
  const outputs = ports.outputs.flatMap((port) => port[side]);
  const mapped = (register: Register): Register => {
    const { next, clock, asyncReset } = register;
    return {
      ...register,
      next: signalIn(image, next),
      clock: { ...clock, signal: image(clock.signal) },
      asyncReset: asyncReset && { active: image(asyncReset.active), value: signalIn(image, asyncReset.value) },
    };
  };
  const signals: Design['signals'] = () => {
    const named = design.signals();
    const nodes: Node[] = named.map(({ node }) => node);
    const imageOfSignal = rebuild(design.graph, nodes, design.graph, replaced[side]);
    return named.map((signal) => ({ ...signal, node: imageOfSignal(signal.node) }));
  };
  return {
    ...design,
    inputs: ports.inputs.flatMap((port) => port[side]),
    outputs,
    registers: design.registers.filter((register) => !gone.has(register)).map(mapped),
    hazards: design.hazards
      .filter(({ part }) => part === undefined || !gone.has(part))
      .map((hazard) => ({ ...hazard, condition: image(hazard.condition), outputs: outputs.map(({ name }) => name) })),
    signals,
  };
}
