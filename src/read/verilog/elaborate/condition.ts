// Expressions from the command line, in the scope of the top.
import { InputError } from '../../../base/diagnostic.js';
import { support } from '../../../graph/cone.js';
import type { Signal } from '../../../graph/design.js';
import { constantBigInteger } from '../bind/constant.js';
import { truth } from '../bind/expression/build.js';
import { bindExpression } from '../bind/expression/expression.js';
import { integral, selfDetermined } from '../bind/expression/sizing.js';
import type { Scope } from '../bind/scope.js';
import { siteIn } from '../bind/site.js';
import type { Variable } from '../code/variable.js';
import { evaluateIn } from '../execute/execute.js';
import type { World } from '../execute/state.js';
import { resolverOf } from '../netlist/design.js';
import { separateFaults } from '../netlist/hazards.js';
import { fail, guardStack, SourceError } from '../source-error.js';

export interface ExpressionOptions {
  /** The option that gave the text, for messages. */
  flag: string;
  /** Its own value is wanted, and not whether that is other than 0. */
  isWord?: boolean;
  /** What the outputs of these names stand for. Without it, outputs count as inner signals. */
  outputs?: ReadonlyMap<string, Signal>;
  /** It may name any net or variable that no state feeds. */
  seesInside?: boolean;
}

export function expressionIn(
  scope: Scope,
  text: string,
  inputs: ReadonlySet<Variable>,
  options: ExpressionOptions,
): Signal {
  const { flag, isWord, outputs, seesInside } = options;
  const { context } = scope;
  const { graph, logic, netlist } = context;
  const site = siteIn(scope);
  const expression = context.library.expression(flag, text);
  const { at } = expression;
  const expr = guardStack(at, () => {
    const operand = bindExpression(site, expression);
    return isWord ? selfDetermined(integral(operand)) : truth(site, operand);
  });
  const outputOf = ({ name, path }: Variable): Signal | undefined => (path === '' ? outputs?.get(name) : undefined);
  const isHidden = (variable: Variable): boolean => !seesInside && !inputs.has(variable) && !outputOf(variable);
  const hidden = [...site.usage.reads, ...site.usage.writes].find(({ variable }) => isHidden(variable));
  if (hidden !== undefined) {
    const [one, all] = outputs ? ['a port', 'ports'] : ['an input', 'inputs'];
    fail('unknown-name', `'${hidden.variable.name}' is not ${one}, and ${flag} can name only ${all} and constants`, at);
  }
  if (site.usage.assignments > 0) fail('syntax', `${flag} cannot assign; compare with '=='`, at);

  const read: World['held'] = (variable, span) => {
    const output = outputOf(variable);
    return output ? logic.slice(output, span.low, span.width) : netlist.read(variable, span, at);
  };
  const obligations = context.obligations.length;
  const world = { isConstant: false, read, held: read };
  const { value, unknown } = guardStack(at, () => resolverOf(netlist)(evaluateIn(context, world, expr), expr.width));
  if (context.obligations.length > obligations) throw new SourceError(context.obligations[obligations].problem);
  const boxed = new Set(netlist.boxes.flatMap((box) => box.outputs.map(({ node }) => node)));
  const isState = (node: number): boolean => netlist.flops.has(node) || netlist.latches.has(node) || boxed.has(node);
  const state = seesInside ? support(graph, [value, unknown]).find(isState) : undefined;
  if (state !== undefined) fail('usage', `${flag} cannot depend on '${graph.name(state)}', which is no input`, at);
  const { hazards, clear } = separateFaults(context, [{ unknown, outputs: [] }], []);
  if (hazards.length > 0) throw new InputError(hazards[0].diagnostic);
  return { value, unknown: clear(unknown) };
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
