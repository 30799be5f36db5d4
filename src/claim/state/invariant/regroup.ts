// A netlist has a variable for each bit, and the algebra needs words.
import type { Signal } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { bitsOf } from '../../system/formula.js';
import type { Cell } from '../../system/system.js';

/**
 * A change of variables, after which each word of spec that is defined as bits of several variables is one new variable.
 * Each old bit becomes a new bit of its own, or its inverse, or stays. So the variables still take every value.
 */
export function regrouping(graph: Graph, cells: readonly Cell[], defined: readonly Signal[]): Map<Node, Node> {
  const renamed = new Map<Node, Map<number, Node>>();
  const words = cells.flatMap((cell, i) =>
    cell.side === 'spec' && graph.op(defined[i].value) === Op.Concat ? { cell, ...defined[i] } : [],
  );
  const variables = new Set(cells.map(({ state }) => state.value));
  for (const { cell, value } of words.sort((a, b) => b.cell.width - a.cell.width)) {
    const word = graph.input(cell.name, cell.width);
    bitsOf(graph, value).forEach((literal, i) => {
      const isInverted = graph.op(literal) === Op.Not;
      const bit = isInverted ? graph.operand(literal, 0) : literal;
      const [variable, index] = graph.op(bit) === Op.Slice ? [graph.operand(bit, 0), graph.low(bit)] : [bit, 0];
      if (!variables.has(variable)) return;
      const bits = renamed.get(variable) ?? renamed.set(variable, new Map()).get(variable)!;
      if (!bits.has(index)) bits.set(index, isInverted ? graph.not(graph.bit(word, i)) : graph.bit(word, i));
    });
  }
  return new Map(
    [...renamed].map(([variable, bits]) => [
      variable,
      graph.concat(bitsOf(graph, variable).map((bit, i) => bits.get(i) ?? bit)),
    ]),
  );
}
