// The words that a proof is split on, as the user knows them.
import { usageError } from '../../base/diagnostic.js';
import { SIDES } from '../../base/result/spec-impl.js';
import { cone } from '../../graph/cone.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { compileWord } from '../ports/assumptions.js';
import type { Miter } from './miter.js';

/** That makes 512 cases. */
const WIDEST_SPLIT = 9;
/** A larger design is a netlist, whose names say nothing. */
const MOST_NAMED_NODES = 50_000;

/** The value of a `--split` expression. */
export function splitWord(miter: Miter, text: string): Node {
  const word = compileWord(miter, text, '--split');
  const width = miter.graph.significantWidth(word);
  if (width <= WIDEST_SPLIT) return miter.graph.slice(word, 0, Math.max(1, width));
  throw usageError(
    `--split '${text}' has ${width} bits, and at most ${WIDEST_SPLIT} make few enough cases; select some, or compare it`,
  );
}

/** The names of the signals that depend only on inputs, by their nodes in the miter. spec's name comes first. */
export function signalNames(miter: Miter): Map<Node, string> {
  const names = new Map<Node, string>();
  for (const side of SIDES.toReversed()) {
    const design = miter.designs[side];
    const { graph } = design;
    if (graph.size > MOST_NAMED_NODES) continue;
    const ports = new Set(design.inputs.map(({ node }) => node));
    const signals = design.signals();
    const readsState = new Uint8Array(graph.size);
    for (const node of cone(
      graph,
      signals.map((signal) => signal.node),
    )) {
      const isState = graph.op(node) === Op.Input && !ports.has(node);
      readsState[node] = Number(isState || graph.operands(node).some((operand) => readsState[operand] === 1));
    }
    const plain = signals.filter(({ node }) => readsState[node] === 0 && !ports.has(node));
    const image = miter.copy(
      side,
      plain.map(({ node }) => node),
    );
    for (const { name, node } of plain.toReversed()) names.set(image(node), `${side}.${name}`);
  }
  return names;
}
