import { append } from '../../../base/collections.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { rebuild } from '../../../graph/rebuild.js';
import type { Discovery, LabelledField } from './labels.js';

export interface Cut {
  /** A″ for each root. Two of them agree everywhere exactly when the roots do. */
  roots: Node[];
  /** The conditions over the same inputs. */
  conditions: Node[];
  /** What each input of the designs became. */
  inputs: Map<Node, Node>;
}

/**
 * The step A′ → A″: each field keeps its low `kept` bits, and the rest are zero.
 * `keep` makes those bits; by default they are taken from the input itself.
 */
export function cut(
  graph: Graph,
  { fields, widened }: Discovery,
  conditions: readonly Node[] = [],
  keep = ({ input, low, kept }: LabelledField): Node => graph.slice(input, low, kept),
): Cut {
  const pieces = new Map<Node, Node[]>();
  for (const field of fields) append(pieces, field.input, graph.resize(keep(field), field.width));
  const inputs = new Map([...pieces].map(([input, parts]) => [input, graph.concat(parts)]));
  const image = rebuild(graph, [...widened, ...conditions], graph, inputs);
  return { roots: widened.map(image), conditions: conditions.map(image), inputs };
}
