// A fault counts where it can be seen: where the x masks of the outputs change if its bits are taken as x.
import { support } from '../../../graph/cone.js';
import { anyBit } from '../../../graph/derived.js';
import type { Hazard } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { rebuild } from '../../../graph/rebuild.js';
import type { Context } from '../context.js';

/** An x mask, and the outputs that depend on it. */
export interface Observed {
  unknown: Node;
  outputs: readonly string[];
}

/** Each group costs one pass over the masks. */
const MOST_GROUPS = 32;

/** The hazards of the faults in some masks, and a way to clear the faults from those masks and from `others`. */
export function separateFaults(
  context: Context,
  observed: readonly Observed[],
  others: readonly Node[],
): { hazards: Hazard[]; clear(node: Node): Node } {
  const { graph, logic, tokens } = context;
  const roots = [...observed.map(({ unknown }) => unknown), ...others].filter(
    (node) => graph.value(node) === undefined,
  );
  const markers = logic.faults.size === 0 ? [] : support(graph, roots).filter((input) => logic.faults.has(input));
  if (markers.length === 0) return { hazards: [], clear: (node) => node };
  markers.sort((a, b) => logic.faults.get(a)!.at - logic.faults.get(b)!.at || a - b);

  /** The masks when the first `count` faults are x. Two faults can hide each other, so they are added up and not tried singly. */
  function withFaults(count: number): (node: Node) => Node {
    const image = rebuild(
      graph,
      roots,
      graph,
      new Map(markers.map((marker, i) => [marker, graph.constant(i < count ? 1n : 0n, 1)])),
    );
    return (node) => (graph.value(node) === undefined ? image(node) : node);
  }

  const clear = withFaults(0);
  const hazards: Hazard[] = [];
  const groupSize = Math.ceil(markers.length / MOST_GROUPS);
  for (let first = 0, before = clear; first < markers.length; first += groupSize) {
    const after = withFaults(first + groupSize);
    const changed = observed.filter(({ unknown }) => before(unknown) !== after(unknown));
    const condition = changed.reduce(
      (any, { unknown }) => graph.or(any, anyBit(graph, graph.xor(before(unknown), after(unknown)))),
      graph.zero(1),
    );
    const problem = logic.faults.get(markers[first])!;
    const more = Math.min(groupSize, markers.length - first) - 1;
    const diagnostic = tokens.diagnostic(
      more === 0
        ? problem
        : { ...problem, message: `${problem.message} (or one of the next ${more} such faults does)` },
    );
    // All registers share one list of outputs.
    const lists = new Set(changed.map(({ outputs }) => outputs));
    const kept = markers.slice(first, first + groupSize).flatMap((marker) => logic.faults.get(marker)!.kept ?? []);
    const outputs = [...new Set([...lists].flat())];
    if (!graph.isZero(condition)) hazards.push({ condition, outputs, diagnostic, ...(kept.length > 0 && { kept }) });
    before = after;
  }
  return { hazards, clear };
}
