// An assumption: an expression over the inputs of the top.
import { InputError } from '../../../base/diagnostic.js';
import type { Node } from '../../../graph/graph.js';
import { constantBigInteger } from '../bind/constant.js';
import { truth } from '../bind/expression/build.js';
import { bindExpression } from '../bind/expression/expression.js';
import type { Scope } from '../bind/scope.js';
import { siteIn } from '../bind/site.js';
import type { Variable } from '../code/variable.js';
import { evaluateIn } from '../execute/execute.js';
import { separateFaults } from '../netlist/hazards.js';
import { fail, guardStack, SourceError } from '../source-error.js';

export function conditionIn(scope: Scope, text: string, inputs: ReadonlySet<Variable>): Node {
  const { context } = scope;
  const { graph, logic } = context;
  const site = siteIn(scope);
  const expression = context.library.expression('--assume', text);
  const expr = guardStack(expression.at, () => truth(site, bindExpression(site, expression)));
  const other = [...site.usage.reads, ...site.usage.writes].find(({ variable }) => !inputs.has(variable));
  if (other !== undefined)
    fail(
      'unknown-name',
      `'${other.variable.name}' is not an input, and an assumption can name only inputs and parameters`,
      expression.at,
    );
  if (site.usage.assignments > 0) fail('syntax', "an assumption cannot assign; compare with '=='", expression.at);
  const obligations = context.obligations.length;
  const holds = guardStack(expression.at, () => evaluateIn(context, context.netlist, expr));
  const { value, unknown } = logic.signal(holds, 1);
  if (context.obligations.length > obligations) throw new SourceError(context.obligations[obligations].problem);
  const { hazards, clear } = separateFaults(context, [{ unknown, outputs: [] }], []);
  if (hazards.length > 0) throw new InputError(hazards[0].diagnostic);
  return graph.and(value, graph.not(clear(unknown)));
}

/** The value of a parameter or another constant, if the name is one. */
export function constantIn(scope: Scope, name: string): bigint | undefined {
  try {
    return constantBigInteger(scope, scope.context.library.expression('--assume', name));
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}
