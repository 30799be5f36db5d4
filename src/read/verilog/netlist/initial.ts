// `initial` blocks and the initialisers of variables: constant tables, and the first values of registers.
import { nameOf, Rank, type Variable } from '../code/variable.js';
import { defaultValue } from '../execute/default-value.js';
import { executeIn } from '../execute/execute.js';
import type { At } from '../source-error.js';
import type { Value } from '../values/logic.js';
import type { Span } from '../values/pieces.js';
import type { Netlist } from './netlist.js';
import { addProcess, type Process } from './process.js';

export function addInitial(netlist: Netlist, process: Process, rank = Rank.InitialBlock): void {
  const { context } = netlist;
  const { logic, graph } = context;
  const { statement, usage } = process;
  if (usage.delay !== undefined)
    usage.fault ??= {
      code: 'unsupported',
      message: 'a delay in an initial block is not supported',
      at: usage.delay.at,
    };

  function earlier(variable: Variable, span: Span): Value {
    return netlist.initial(variable, span, rank + 1, (gap) => defaultValue(logic, variable.type, gap));
  }

  function readConstant(variable: Variable, span: Span, use: At): Value {
    const value = netlist.read(variable, span, use);
    if (graph.value(logic.node(value, span.width)) !== undefined) return value;
    const message = `'${nameOf({ variable, ...span })}' is read only once, at the start; for logic, write 'assign' or declare a 'wire'`;
    return logic.fault({ code: 'not-constant', message, at: use }, span.width);
  }

  addProcess(netlist, process, rank, (claims) => {
    const read = (variable: Variable, span: Span, use: At): Value =>
      claims.has(variable) ? earlier(variable, span) : readConstant(variable, span, use);
    const machine = executeIn(context, { isConstant: false, read, held: earlier }, statement);
    return (variable) => machine.written(variable);
  });
}
