// Maps an and-inverter graph to look-up tables, as an FPGA flow does: for the least depth, with no regard for adders.
import { AndGraph } from './and-graph.js';

/** The netlist with each table as a tree of multiplexers, of which only the tables' outputs were in the original. */
export function mapToTables({ graph, outputs }, size) {
  const first = graph.inputs + 1;
  const operandsOf = (node) => graph.ands[node - first];
  const depths = new Map();
  const cuts = new Map();
  const depthOf = (cut) => Math.max(...cut.map((leaf) => depths.get(leaf) ?? 0));
  for (const node of graph.live(outputs).map((index) => first + index)) {
    const [left, right] = operandsOf(node).map((literal) => [[literal >> 1], ...(cuts.get(literal >> 1) ?? [])]);
    const merged = left.flatMap((a) => right.map((b) => [...new Set([...a, ...b])].sort((p, q) => p - q)));
    const distinct = new Map(merged.filter((cut) => cut.length <= size).map((cut) => [cut.join(), cut]));
    const best = [...distinct.values()].sort((a, b) => depthOf(a) - depthOf(b) || a.length - b.length).slice(0, 4);
    cuts.set(node, best);
    depths.set(node, 1 + depthOf(best[0]));
  }

  const mapped = new AndGraph(graph.inputs);
  const images = new Map();
  const valueOf = (literal, values) => {
    const node = literal >> 1;
    if (!values.has(node))
      values.set(
        node,
        operandsOf(node).every((operand) => valueOf(operand, values)),
      );
    return values.get(node) !== ((literal & 1) === 1);
  };
  const tree = (node, leaves, values) => {
    if (leaves.length === 0) return Number(valueOf(2 * node, new Map(values)));
    const [leaf, ...rest] = leaves;
    const [ifOne, ifZero] = [true, false].map((value) => tree(node, rest, [...values, [leaf, value]]));
    return ifOne === ifZero ? ifOne : mapped.mux(imageOf(2 * leaf), ifOne, ifZero);
  };
  const imageOf = (literal) => {
    const node = literal >> 1;
    if (node >= first && !images.has(node)) images.set(node, tree(node, cuts.get(node)[0], []));
    return (images.get(node) ?? 2 * node) ^ (literal & 1);
  };
  return { graph: mapped, outputs: outputs.map(imageOf) };
}
