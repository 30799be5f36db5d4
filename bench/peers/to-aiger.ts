// The assertions of a script in QF_BV, as the one output of an and-inverter graph.
import { Budget } from '../../src/base/budget.js';
import { Blaster } from '../../src/prove/netlist/bit-blaster.js';
import { CommandReader, symbolOf } from '../../src/read/smtlib/s-expression.js';
import { changesStack, Script } from '../../src/read/smtlib/script.js';
import { AndGraph } from '../../test/support/and-graph.js';

export function scriptToAiger(text) {
  const script = new Script();
  for (const { list } of new CommandReader('script').read(text)) {
    const name = symbolOf(list.items[0]);
    if (name === 'check-sat') break;
    if (changesStack(name)) script.execute(name, list);
  }
  const { graph, assertions } = script;
  const blaster = new Blaster(graph, new Budget());
  const [output] = blaster.word(assertions.reduce((all, { node }) => graph.and(all, node), graph.ones(1)));
  return toAiger(blaster.netlist, output);
}

function toAiger(netlist, output) {
  const cone = [...netlist.cone([output])].filter((gate) => gate > 0);
  const inputs = cone.filter((gate) => !netlist.isGate(gate));
  const ands = new AndGraph(inputs.length);
  const literals = new Map([[0, 0], ...inputs.map((gate, i) => [gate, 2 * (i + 1)])]);
  const image = (literal) => literals.get(literal >> 1) ^ (literal & 1);
  for (const gate of cone.filter((each) => netlist.isGate(each))) {
    const operator = netlist.isXor(gate) ? 'xor' : 'and';
    literals.set(gate, ands[operator](image(netlist.first[gate]), image(netlist.second[gate])));
  }
  return ands.toAiger([image(output)]);
}
