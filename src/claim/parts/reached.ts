import type { Side } from '../../base/result/spec-impl.js';
import type { Node } from '../../graph/graph.js';
import { nodesOf, type Miter } from '../miter/miter.js';
import type { Part } from './sharing.js';

/** The registers, latches and black boxes that the compared outputs depend on. Unless `onlyReached`, every black box counts. */
export function reachedBy({ designs, ports }: Miter, side: Side, onlyReached: boolean): Set<Part> {
  const { graph, registers, parts: { latches, blackBoxes } = { latches: [], blackBoxes: [] } } = designs[side];
  if (!onlyReached) return new Set([...registers, ...latches, ...blackBoxes]);
  const sources = new Map<Node, { part: Part; reads: Node[] }>();
  for (const part of registers)
    sources.set(part.state.value, { part, reads: [...nodesOf([part.next]), part.clock.signal] });
  for (const part of latches) sources.set(part.node, { part, reads: nodesOf([part.next]) });
  for (const part of blackBoxes)
    for (const { node } of part.outputs) sources.set(node, { part, reads: nodesOf(part.inputs) });
  const seen = new Set(nodesOf(ports.outputs.flatMap((output) => output[side])));
  for (const node of seen) for (const read of sources.get(node)?.reads ?? graph.operands(node)) seen.add(read);
  return new Set([...seen].flatMap((node) => sources.get(node)?.part ?? []));
}
