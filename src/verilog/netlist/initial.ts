// `initial` blocks and the initialisers of variables: constant tables, and the first values of registers.
import { convertLeniently } from '../bind/assignment.js';
import type { Statement, Variable } from '../bind/bound.js';
import { siteIn } from '../bind/constant.js';
import type { Site } from '../bind/scope.js';
import { assignWhole } from '../bind/statement.js';
import type { At } from '../problem.js';
import type { Expression } from '../syntax/ast.js';
import type { Value } from '../values/logic.js';
import type { Span } from '../values/pieces.js';
import { nameOf, Rank } from './netlist.js';
import { addProcess, runStatement } from './process.js';

export function addInitialiser(variable: Variable, value: Expression): void {
  const site = siteIn(variable.scope);
  addInitial(site, assignWhole(site, variable, convertLeniently(site, value, variable.type), variable.at), variable.at, Rank.Initialiser);
}

export function addInitial(site: Site, statement: Statement, at: At, rank = Rank.InitialBlock): void {
  const {
    scope: {
      context: { netlist, logic, graph },
    },
    usage,
  } = site;
  if (usage.delay !== undefined)
    usage.fault ??= { code: 'unsupported', message: 'a delay in an initial block is not supported', at: usage.delay.at };

  function earlier(variable: Variable, span: Span): Value {
    return netlist.initial(variable, span, rank + 1, (gap) => (variable.type.twoState ? 0n : logic.unknown(gap.width)));
  }

  function readConstant(variable: Variable, span: Span, use: At): Value {
    const value = netlist.read(variable, span, use);
    if (graph.value(logic.node(value, span.width)) !== undefined) return value;
    const message = `'${nameOf({ variable, ...span })}' is read only once, at the start; for logic, write 'assign' or declare a 'wire'`;
    return logic.fault({ code: 'not-constant', message, at: use }, span.width);
  }

  addProcess(site, rank, at, (claims) => {
    const read = (variable: Variable, span: Span, use: At): Value =>
      claims.has(variable) ? earlier(variable, span) : readConstant(variable, span, use);
    const machine = runStatement(site, statement, { isConstant: false, read, held: earlier });
    return (variable) => machine.written(variable);
  });
}
