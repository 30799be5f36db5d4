// From the grammar's rules for declarations and module items to the syntax tree.
import type { At } from '../source-error.js';
import {
  isOmitted,
  type Argument,
  type Arm,
  type Assignment,
  type BlockItem,
  type Data,
  type DataType,
  type Declarator,
  type Dimension,
  type Expression,
  type Header,
  type Import,
  type Instance,
  type Instantiation,
  type Item,
  type Name,
  type Parameters,
  type Routine,
  type Statement,
  type SystemCall,
} from './ast.js';
import type { Actions, Text } from './expression-actions.js';
import { nothing, unsupportedKeyword } from './statement-actions.js';

type Maybe = Text | undefined;
type Flag = boolean | undefined;

/** A port with only a name continues the declaration before it; any other inherits only a missing direction. */
function joinPorts(ports: Data[]): Data[] {
  const joined: Data[] = [];
  for (const port of ports) {
    const previous = joined.at(-1);
    const isBare =
      port.direction === undefined &&
      port.netType === undefined &&
      !port.isVar &&
      !port.isInterface &&
      isOmitted(port.type);
    if (previous !== undefined && isBare) previous.declarators.push(port.declarators[0]);
    else joined.push({ ...port, direction: port.direction ?? previous?.direction });
  }
  return joined;
}

function joinParameters(parameters: Parameters[]): Parameters[] {
  const joined: Parameters[] = [];
  for (const parameter of parameters) {
    const previous = joined.at(-1);
    if (previous !== undefined && parameter.keyword === undefined && isOmitted(parameter.type))
      previous.declarators.push(parameter.declarators[0]);
    else joined.push({ ...parameter, keyword: parameter.keyword ?? previous?.keyword ?? 'parameter' });
  }
  return joined;
}

function interfacePort(at: At, declarator: Declarator, name: Name | Text, modport?: Name): Data {
  const type: DataType =
    typeof name === 'string' ? { kind: 'builtin', at, dimensions: [] } : { kind: 'named', at, name, dimensions: [] };
  return { kind: 'data', at, isInterface: true, modport, type, declarators: [declarator] };
}

export const itemActions: Actions = {
  header: (
    _at,
    keyword: Text,
    lifetime: Maybe,
    name: Name,
    imports: Import[],
    parameters?: Parameters[],
    ports: Data[] = [],
  ): Header => ({ keyword, lifetime, name, imports, parameters, ports }),
  parameterPorts: (_at, _hash: Text, _open: Text, parameters: Parameters[] = []) => joinParameters(parameters),
  parameterPort_type: (at, keyword: Maybe, _type: Text, declarator: Declarator): Parameters => ({
    kind: 'parameters',
    at,
    keyword,
    declarators: [declarator],
  }),
  parameterPort_value: (at, keyword: Maybe, type: DataType, declarator: Declarator): Parameters => ({
    kind: 'parameters',
    at,
    keyword,
    type,
    declarators: [declarator],
  }),
  ports: (_at, _open: Text, ports: Data[] = []) => joinPorts(ports),
  port_modport: (at, name: Name | Text, modport: Name, declarator: Declarator) =>
    interfacePort(at, declarator, name, modport),
  port_interface: (at, keyword: Text, declarator: Declarator) => interfacePort(at, declarator, keyword),
  port_data: (at, direction: Maybe, netType: Maybe, variable: Maybe, type: DataType, declarator: Declarator): Data => ({
    kind: 'data',
    at,
    direction,
    netType,
    isVar: variable !== undefined,
    type,
    declarators: [declarator],
  }),

  continuousAssign: (at, _assign: Text, hasStrength: Flag, _delay: unknown, assignments: Assignment[]): Item => ({
    kind: 'assign',
    at,
    hasStrength,
    assignments,
  }),
  netAssignment: (at, target: Expression, operator: Text, value: Expression): Assignment => ({
    kind: 'assignment',
    at,
    operator,
    target,
    value,
  }),
  strength: (_at, _open: Text, levels: Text[]): Flag => levels.some((level) => !level.startsWith('strong')),
  instantiation: (
    at,
    module: Name,
    hasStrength: Flag,
    overrides: Argument[] | undefined,
    instances: Instance[],
  ): Item => ({ kind: 'instantiation', at, module, hasStrength, overrides: overrides ?? [], instances }),
  overrides_listed: (_at, _hash: Text, overrides: Argument[]) => overrides,
  overrides_single: (at, _hash: Text, value: Expression): Argument[] => [{ at, value }],
  instance: (at, name: Name | undefined, dimensions: Dimension[], connections: Argument[]): Instance => ({
    at,
    name,
    dimensions,
    connections,
  }),
  gates: (at, gate: Text, hasStrength: Flag, _delay: unknown, instances: Instance[]): Item => ({
    kind: 'gates',
    at,
    gate,
    hasStrength: hasStrength ?? gate.startsWith('pull'),
    instances,
  }),
  table: (at, _table: Text, entries: Text[]): Item => ({ kind: 'table', at, length: entries.length }),
  defparam: (at, _defparam: Text, assignments: Assignment[]): Item => ({ kind: 'defparam', at, assignments }),
  bind: (at, _bind: Text, _target: Expression, bound: Instantiation): Item => ({ kind: 'bind', at, bound }),

  process: (at, keyword: Text, body: Statement): Item => ({ kind: 'process', at, keyword, body }),
  routine: (
    at,
    keyword: Text,
    lifetime: Maybe,
    type: DataType,
    name: Name,
    ports: Data[] | undefined,
    _end: Text,
    body: BlockItem[],
  ): Item => ({ kind: 'routine', at, isTask: keyword === 'task', lifetime, type, name, ports: ports ?? [], body }),
  elaborationTask: (at, call: SystemCall): Item => ({ kind: 'elaborationTask', at, call }),
  concurrentAssertion: (at, _name: Name | undefined, body: Statement): Item => ({
    kind: 'process',
    at,
    keyword: 'always_comb',
    body,
  }),

  genvars: (at, _genvar: Text, names: Name[]): Item => ({ kind: 'genvars', at, names }),
  generateRegion: (at, _generate: Text, items: Item[]): Item => ({ kind: 'generateRegion', at, items }),
  generateFor: (
    at,
    _for: Text,
    _open: Text,
    _genvar: Maybe,
    genvar: Name,
    _equals: Text,
    start: Expression,
    _first: Text,
    condition: Expression,
    _second: Text,
    step: Expression,
    _close: Text,
    body: Item,
  ): Item => ({ kind: 'generateFor', at, genvar, start, condition, step, body }),
  generateIf: (
    at,
    _if: Text,
    _open: Text,
    condition: Expression,
    _close: Text,
    ifTrue: Item,
    ifFalse?: Item,
  ): Item => ({ kind: 'generateIf', at, condition, ifTrue, ifFalse }),
  generateCase: (at, _case: Text, _open: Text, selector: Expression, _close: Text, arms: Arm<Item>[]): Item => ({
    kind: 'generateCase',
    at,
    selector,
    arms,
  }),
  generateBlock: (at, before: Name | undefined, _begin: Text, after: Name | undefined, items: Item[]): Item => ({
    kind: 'generateBlock',
    at,
    name: before ?? after,
    items,
  }),
  class: (at, _virtual: Name | undefined, _class: Text, _lifetime: Maybe, name: Name): Item => ({
    kind: 'class',
    at,
    name,
  }),
  classHeader: (_at, _name: Name, parameters: Parameters[] = []) => parameters,
  classItem_method: (_at, _before: unknown, _static: Text, _after: unknown, routine: Routine): Routine => ({
    ...routine,
    lifetime: 'automatic',
  }),
  classItem_empty: nothing,
  ignoredItem: nothing,
  unsupportedItem: unsupportedKeyword,

  data_port: (
    at,
    direction: Text,
    netType: Maybe,
    variable: Maybe,
    type: DataType,
    declarators: Declarator[],
  ): Data => ({ kind: 'data', at, direction, netType, isVar: variable !== undefined, type, declarators }),
  data_net: (
    at,
    netType: Text,
    hasStrength: Flag,
    _vectored: Maybe,
    type: DataType,
    _delay: unknown,
    declarators: Declarator[],
  ): Data => ({ kind: 'data', at, direction: undefined, netType, hasStrength, type, declarators }),
  data_var: (at, _const: Maybe, _var: Text, lifetime: Maybe, type: DataType, declarators: Declarator[]): Data => ({
    kind: 'data',
    at,
    lifetime,
    type,
    declarators,
  }),
  data_variable: (at, _const: Maybe, lifetime: Maybe, type: DataType, declarators: Declarator[]): Data => ({
    kind: 'data',
    at,
    lifetime,
    type,
    declarators,
  }),
  declarator: (_at, name: Name, dimensions: Dimension[], value?: Expression): Declarator => ({
    name,
    dimensions,
    value,
  }),
  direction_constant: () => 'const ref',
  parameters_type: (at, keyword: Text, _type: Text, declarators: Declarator[]): Parameters => ({
    kind: 'parameters',
    at,
    keyword,
    declarators,
  }),
  parameters_value: (at, keyword: Text, type: DataType, declarators: Declarator[]): Parameters => ({
    kind: 'parameters',
    at,
    keyword,
    type,
    declarators,
  }),
  typedef_full: (at, _typedef: Text, type: DataType, name: Name, dimensions: Dimension[]): Item => ({
    kind: 'typedef',
    at,
    name,
    type,
    dimensions,
  }),
  typedef_class: (at, _typedef: Text, base: Expression, overrides: Argument[], name: Name): Item => ({
    kind: 'class',
    at,
    name,
    aliased: { kind: 'specialised', at: base.at, base, overrides },
  }),
  typedef_forward: nothing,
  import: (at, keyword: Text, names: Import['names']): Import => ({
    kind: 'import',
    at,
    exported: keyword === 'export',
    names,
  }),
  imported: (_at, from: Name, _colons: Text, name: Name | '*') => ({ from, name: name === '*' ? undefined : name }),
  let: (at, _let: Text, name: Name, ports: Data[] | undefined, _equals: Text, value: Expression): Item => ({
    kind: 'let',
    at,
    name,
    ports: ports ?? [],
    value,
  }),
};
