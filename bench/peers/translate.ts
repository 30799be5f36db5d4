// A pair of combinational designs without x, as the peers take it. They get polyeq's own reading, already hash-consed.
import { Budget } from '../../src/base/budget.js';
import { disk } from '../../src/base/files/file-system.js';
import { Graph } from '../../src/graph/graph.js';
import { rebuild } from '../../src/graph/rebuild.js';
import { Blaster } from '../../src/prove/netlist/bit-blaster.js';
import { bitVectorQuery } from '../../src/prove/smt/bit-vectors.js';
import { readPair } from '../../src/task/input/read-pair.js';
import { pairRequest } from '../../src/task/options/sources.js';
import { AndGraph } from '../../test/support/and-graph.js';

export async function translate({ spec, impl, params, byPosition }) {
  const designs = await readPair(pairRequest({ spec, impl, params }), disk);
  const graph = new Graph();
  const named = new Map(designs.spec.inputs.map(({ name, width }) => [name, graph.input(name, width)]));
  const allInputs = graph.concat([...named.values()]);
  const words = [designs.spec, designs.impl].map((design) => {
    let low = 0;
    const inputs = new Map(
      design.inputs.map(({ node, name, width }) => [
        node,
        byPosition ? graph.slice(allInputs, (low += width) - width, width) : named.get(name),
      ]),
    );
    const outputs = byPosition
      ? design.outputs
      : designs.spec.outputs.map(({ name }) => design.outputs.find((port) => port.name === name));
    const image = rebuild(
      design.graph,
      outputs.map(({ value }) => value),
      graph,
      inputs,
    );
    return graph.concat(outputs.map(({ value }) => image(value)));
  });
  return {
    smt: () =>
      `(set-logic QF_BV)\n${bitVectorQuery(graph, graph.not(graph.eq(words[0], words[1]))).script}\n(check-sat)\n`,
    aigers: () => words.map((word) => toAiger(graph, allInputs, word)),
  };
}

function toAiger(graph, inputs, word) {
  const blaster = new Blaster(graph, new Budget());
  const { netlist } = blaster;
  const ands = new AndGraph(graph.width(inputs));
  const literals = new Int32Array(1 << 24);
  blaster.word(inputs).forEach((bit, i) => (literals[bit >> 1] = 2 * (i + 1)));
  const image = (literal) => literals[literal >> 1] ^ (literal & 1);
  const outputs = blaster.word(word);
  for (const gate of netlist.cone(outputs).filter((inner) => netlist.isGate(inner))) {
    literals[gate] = ands[netlist.isXor(gate) ? 'xor' : 'and'](image(netlist.first[gate]), image(netlist.second[gate]));
  }
  return ands.toAiger(outputs.map(image));
}
