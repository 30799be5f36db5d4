// For the search of a fault in a netlist: an extra input behind the output of each cell, which inverts it.
import type { Elaboration, Scope } from '../../bind/scope.js';
import type { Expr } from '../../code/code.js';
import type { Instance } from '../../syntax/ast.js';

/** Where an output comes from. */
export interface Origin {
  instance: Instance;
  module: string;
  port?: string;
}

/** A cell is a gate or an instance, in the design's own files, with an output of one bit. */
export function probed(scope: Scope, { instance, module, port }: Origin, expr: Expr): Expr {
  const { context } = scope;
  const { netlist, graph, tokens } = context;
  const { cellOutputs } = netlist;
  if (expr.width !== 1 || netlist.isInPrototype || !isOwn(context, instance.at)) return expr;
  netlist.cellCount++;
  if (cellOutputs === undefined) return expr;
  const { at, name } = instance;
  const flip = graph.input('flip', 1);
  const compute: (Expr & { kind: 'apply' })['compute'] = (logic, [value]) => {
    // A z stays one, and its driver is then no suspect.
    if (typeof value === 'object' && value.floating !== undefined) return value;
    const result = logic.xor(value, flip, 1);
    const path = name && scope.qualify(name.name);
    cellOutputs.push({
      instance: path,
      module,
      port,
      location: tokens.locate(at),
      flip,
      output: logic.node(result, 1),
    });
    return result;
  };
  return { kind: 'apply', width: 1, at, operands: [expr], compute, keepsZ: true };
}

function isOwn({ library }: Elaboration, at: number): boolean {
  return library.own.some(({ from, to }) => from <= at && at < to);
}
