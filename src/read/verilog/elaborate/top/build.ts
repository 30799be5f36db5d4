// Builds the top, and finds the variables that are its inputs and outputs.
import type { Override } from '../../bind/declaration.js';
import type { Elaboration, Scope } from '../../bind/scope.js';
import { isSupply, qualified, type Variable } from '../../code/variable.js';
import { fail, guardStack } from '../../source-error.js';
import type { Unit } from '../../syntax/units.js';
import { variableOf } from '../connect.js';
import { Hierarchy } from '../hierarchy.js';
import { interfaceOf, ownInterface, signalsOf } from '../interfaces.js';
import { shapeOf, type ModulePort } from '../module-shape.js';

export interface Top {
  scope: Scope;
  inputs: Variable[];
  outputs: Variable[];
  /** Those of an interface port stand under its name, as `bus.W`. */
  parameters: string[];
}

/** `params` are constant expressions. Those that the top lacks are ignored. */
export function buildTop(
  context: Elaboration & { packages: { bindAll(): void } },
  unit: Unit,
  params: ReadonlyMap<string, string>,
): Top {
  const { library } = context;
  const parametersOf = (each: Unit): string[] => shapeOf(library.definition(each), library).parameters;
  const overridesOf = (each: Unit, path: string): Map<string, Override> =>
    new Map(
      parametersOf(each).flatMap((name) => {
        const text = params.get(qualified(path, name));
        return text === undefined ? [] : [[name, { value: library.expression(`-P ${qualified(path, name)}`, text) }]];
      }),
    );
  const { ports } = shapeOf(library.definition(unit), library);
  const buses = new Map(
    ports.flatMap((port) => (port.direction === 'interface' ? [[port, interfaceOf(library, port)]] : [])),
  );

  const hierarchy = new Hierarchy(context);
  const interfaces = (port: ModulePort, _index: number, inside: Scope) =>
    ownInterface(port, inside, (path) => {
      const bus = buses.get(port)!;
      const nested = () =>
        fail('unsupported', 'an interface of the top that has another as a port is not supported', port.name.at);
      return hierarchy.instantiate(bus, {
        path,
        depth: 1,
        overrides: overridesOf(bus, port.name.name),
        interfaces: nested,
      });
    });
  const scope = guardStack(unit.nameAt, () => {
    const top = hierarchy.instantiate(unit, { path: '', depth: 0, overrides: overridesOf(unit, ''), interfaces });
    for (const { name } of buses.keys()) top.member(name.name);
    hierarchy.bindAll();
    context.packages.bindAll();
    return top;
  });
  for (const check of context.lastChecks) check();

  const signals = ports.flatMap((port) =>
    port.direction === 'interface'
      ? signalsOf(scope, port)
      : { direction: port.direction, variable: variableOf(scope, port.name) },
  );
  const variables = (wanted: string): Variable[] =>
    signals.filter(({ direction }) => direction === wanted).map(({ variable }) => variable);
  variables('inout').forEach(leaveOutInout);
  const real = signals.find(({ variable }) => variable.type.kind === 'real')?.variable;
  if (real !== undefined)
    fail('real-arithmetic', `the port '${real.name}' is a real number, which is not supported`, real.at);
  const ofBuses = [...buses].flatMap(([{ name }, bus]) =>
    parametersOf(bus).map((parameter) => `${name.name}.${parameter}`),
  );
  return {
    scope,
    inputs: variables('input'),
    outputs: variables('output'),
    parameters: [...parametersOf(unit), ...ofBuses],
  };
}

/** An inout of the top is a supply, if no logic drives it and nothing that it feeds can reach an output. */
function leaveOutInout(variable: Variable): void {
  const { name, at, claims } = variable;
  const message = (use: string): string =>
    `'${name}' is an inout port that logic ${use}; only inputs and outputs can be compared`;
  if (claims !== undefined) fail('inout-port', message('drives'), at);
  if (!isSupply(variable)) variable.fault = { code: 'inout-port', message: message('reads'), at };
}
