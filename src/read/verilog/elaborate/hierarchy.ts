// Builds the tree of instances and generate blocks. Logic is bound only afterwards, since it may name any of them.
import { didYouMean } from '../../../base/suggest.js';
import { matchArguments } from '../bind/arguments.js';
import { constantInteger } from '../bind/constant.js';
import { unpackedRange } from '../bind/data-type.js';
import type { Override } from '../bind/declaration.js';
import { Scope, type Elaboration, type Meaning } from '../bind/scope.js';
import { indexAt, lengthOf } from '../code/types.js';
import { checkLimit, fail, guardStack, refuse, type At } from '../source-error.js';
import type { Argument, Expression, Instance, Instantiation, Item, Name } from '../syntax/ast.js';
import type { Unit } from '../syntax/units.js';
import { addBlackBox, isBlackBox } from './black-box.js';
import { Cells, connectCell } from './cell/cell.js';
import { connect, connectionsOf } from './connect.js';
import { declareImplicitNets, declareItems, withoutRegions } from './declare.js';
import { generate } from './generate.js';
import { bindItem, checkDeclarations } from './items.js';
import { connectedInterface } from './interfaces.js';
import { shapeOf, type ModulePort } from './module-shape.js';
import { addPrimitive } from './primitive.js';
import { addSequentialTable } from './table/sequential.js';
import { isSequential } from './table/rows.js';

/** The instance that some items belong to. */
interface Owner {
  unit: Unit;
  depth: number;
}

/** How a module is instantiated. `interfaces` gives what each interface port is connected to. */
export interface Use {
  path: string;
  depth: number;
  /** The instance; the top has none. */
  at?: At;
  overrides: ReadonlyMap<string, Override>;
  interfaces?(port: ModulePort, index: number, inside: Scope): Meaning;
  /** The scope that holds the instance. */
  above?: Scope;
}

export class Hierarchy {
  private readonly unknownModules = new Set<string>();
  private readonly later: (() => void)[] = [];
  /** By the hierarchical name of their parameter. */
  private readonly defparams = new Map<string, Override & { at: At; isUsed: boolean }>();

  constructor(
    private readonly context: Elaboration,
    private readonly cells = new Cells(context),
  ) {}

  instantiate(unit: Unit, { path, depth, at, overrides, interfaces, above }: Use): Scope {
    const { library, packages } = this.context;
    const definition = library.definition(unit);
    const shape = shapeOf(definition, library);
    const { ports, parameters, items } = shape;
    const scope = new Scope(this.context, path, packages.fileScope(unit.file));
    scope.instance = { module: unit.name, above };
    ports.forEach((port, i) => {
      if (port.direction === 'interface') scope.declare(port.name, () => interfaces!(port, i, scope));
    });
    const settable = new Set(parameters);
    const overrideOf = ({ name }: Name): Override | undefined => {
      const defparam =
        this.defparams.size > 0 && settable.has(name) ? this.defparams.get(scope.qualify(name)) : undefined;
      if (defparam !== undefined) defparam.isUsed = true;
      return defparam ?? overrides.get(name);
    };
    if (at !== undefined && isBlackBox(this.context, unit)) {
      declareItems(scope, items, { isAutomatic: definition.lifetime === 'automatic', overrideOf });
      this.later.push(() => addBlackBox(scope, unit.name, shape, at));
      return scope;
    }
    const isTable = unit.keyword === 'primitive';
    this.expand(scope, isTable ? items.filter(({ kind }) => kind !== 'table') : items, { unit, depth }, overrideOf);
    if (isTable) this.later.push(() => addSequentialTable(scope, definition, ports));
    return scope;
  }

  /** Binds the logic of every scope. */
  bindAll(): void {
    for (const work of this.later.splice(0)) work();
    for (const [name, { at, isUsed }] of this.defparams) {
      if (!isUsed) fail('unknown-parameter', `'${name}' is no parameter that this defparam can set`, at);
    }
  }

  private expand(scope: Scope, items: Item[], owner: Owner, overrideOf?: (name: Name) => Override | undefined): void {
    const { unit } = owner;
    const isAutomatic = unit.definition!.lifetime === 'automatic';
    this.context.allocate(4, items[0]?.at ?? unit.from);
    this.context.spend(8 * items.length, items[0]?.at ?? unit.from);
    declareItems(scope, items, { isAutomatic, overrideOf });
    const instances = items
      .filter((item) => item.kind === 'instantiation')
      .flatMap((item) => this.declareInstances(scope, item, owner));
    declareImplicitNets(scope, items, unit.netType);
    this.later.push(() => {
      checkDeclarations(scope);
      for (const item of items) guardStack(item.at, () => bindItem(scope, item, isAutomatic));
    });

    for (const item of items)
      if (item.kind === 'defparam')
        for (const { target, value } of item.assignments) this.addDefparam(scope, target, value);
    let ordinal = 0;
    for (const item of items) {
      if (
        item.kind !== 'generateFor' &&
        item.kind !== 'generateIf' &&
        item.kind !== 'generateCase' &&
        item.kind !== 'generateBlock'
      )
        continue;
      generate(scope, item, ++ordinal, (inner, innerItems) => this.expand(inner, withoutRegions(innerItems), owner));
    }
    for (const name of instances) scope.member(name);
  }

  /** Returns their names. An instance is built when its name is first used, since a parameter may look into it. */
  private declareInstances(scope: Scope, instantiation: Instantiation, owner: Owner): string[] {
    const { library } = this.context;
    const { module, overrides, instances } = instantiation;
    const unit = library.find(module.name);
    if (unit === undefined) return this.leaveOut(instantiation);
    if (unit.keyword === 'primitive') {
      const definition = library.definition(unit);
      if (isSequential(this.context.tokens, definition))
        return instances.map((instance) => this.declareSequential(scope, unit, instance, owner));
      this.later.push(() => instances.forEach((instance) => addPrimitive(scope, definition, instance)));
      return [];
    }
    checkLimit('instanceDepth', owner.depth + 1, module.at);
    return instances.flatMap((instance) => {
      const name = instance.name ?? fail('syntax', `this instance of '${module.name}' needs a name`, instance.at);
      if (overrides.length === 0 && this.addCell(scope, unit, instance, owner)) return [];
      scope.declare(name, () => this.buildInstance(scope, unit, overrides, { ...instance, name }, owner.depth + 1));
      return name.name;
    });
  }

  /** A module without connections, such as a filler or a tap cell, needs no model. */
  private leaveOut({ module: { name, at }, instances }: Instantiation): never[] {
    const { library, warn } = this.context;
    if (
      instances.some(({ connections }) => connections.some(({ value, wildcard }) => value !== undefined || wildcard))
    ) {
      const ofYosys = name.startsWith('$') && "; it is a cell of Yosys: give Yosys's simcells.v or simlib.v with --lib";
      const advice =
        ofYosys || didYouMean(name, library.names()) || '; name its file, or a Liberty file that has it, with --lib';
      fail('unknown-module', `there is no module '${name}'${advice}`, at);
    }
    if (!this.unknownModules.has(name)) {
      warn({
        code: 'unknown-module',
        message: `there is no module '${name}'; it has no connections, and is left out`,
        at,
      });
    }
    this.unknownModules.add(name);
    return [];
  }

  /** A primitive with a state is an instance like that of a module. Its overrides are delays, and it needs no name. */
  private declareSequential(scope: Scope, unit: Unit, instance: Instance, { depth }: Owner): string {
    let made = unit.name;
    for (let i = 2; scope.declares(made); i++) made = `${unit.name}_${i}`;
    const name = instance.name ?? { kind: 'name', at: instance.at, name: made };
    scope.declare(name, () => this.buildInstance(scope, unit, [], { ...instance, name }, depth + 1));
    return name.name;
  }

  private addCell(scope: Scope, unit: Unit, instance: Instance, { depth }: Owner): boolean {
    const cell = this.cells.find(unit, instance, () => {
      const apart = new Hierarchy(this.context, this.cells);
      const { netlist } = this.context;
      const { isInPrototype } = netlist;
      netlist.isInPrototype = true;
      const prototype = apart.instantiate(unit, { path: unit.name, depth: depth + 1, overrides: new Map() });
      apart.bindAll();
      netlist.isInPrototype = isInPrototype;
      return prototype;
    });
    if (cell === undefined) return false;
    const { library } = this.context;
    const connections = connectionsOf(scope, instance, shapeOf(library.definition(unit), library), unit.name);
    if (cell.inputs.some(({ port }) => !connections[port])) return false;
    this.later.push(() => connectCell(scope, cell, connections, { instance, module: unit.name }));
    return true;
  }

  private buildInstance(
    scope: Scope,
    unit: Unit,
    written: Argument[],
    instance: Instance & { name: Name },
    depth: number,
  ): Meaning {
    const { library } = this.context;
    const shape = shapeOf(library.definition(unit), library);
    const overrides = new Map<string, Override>();
    matchArguments(written, shape.parameters, `'${unit.name}'`, 'parameter').forEach((argument, i) => {
      if (argument?.value !== undefined) overrides.set(shape.parameters[i], { value: argument.value, scope });
    });
    const connections = connectionsOf(scope, instance, shape, unit.name);
    const build = (name: string): Scope =>
      this.instantiate(unit, {
        path: scope.qualify(name),
        depth,
        at: instance.at,
        overrides,
        above: scope,
        interfaces: (port, i, inside) => {
          const connection =
            connections[i] ?? fail('bad-port', `the interface '${port.name.name}' is not connected`, instance.at);
          return connectedInterface(scope, connection, port, inside);
        },
      });

    const [dimension, second] = instance.dimensions;
    if (second !== undefined) refuse('an array of instances with several dimensions', second.at);
    const range = dimension && unpackedRange(scope, dimension);
    this.context.allocate(range ? lengthOf(range) : 1, instance.at);
    const indices = range
      ? Array.from({ length: lengthOf(range) }, (_, position) => indexAt(range, position))
      : undefined;
    const children = indices?.map((index) => build(`${instance.name.name}[${index}]`)) ?? [build(instance.name.name)];
    this.later.push(() =>
      guardStack(instance.at, () =>
        connect(scope, children, shape.ports, connections, { instance, module: unit.name }),
      ),
    );
    return indices
      ? { kind: 'scopes', scopes: new Map(indices.map((index, i) => [index, children[i]])) }
      : { kind: 'scope', scope: children[0] };
  }

  private addDefparam(scope: Scope, target: Expression, value: Expression): void {
    const pathOf = (part: Expression): string => {
      if (part.kind === 'member') return `${pathOf(part.base)}.${part.member.name}`;
      if (part.kind === 'index') return `${pathOf(part.base)}[${constantInteger(scope, part.index)}]`;
      return part.kind === 'name'
        ? (scope.owner(part, true) ?? scope).qualify(part.name)
        : fail('bad-target', 'a defparam needs the name of a parameter', part.at);
    };
    const name = pathOf(target);
    if (this.defparams.has(name)) refuse(`a second defparam for '${name}'`, target.at);
    this.defparams.set(name, { value, scope, at: target.at, isUsed: false });
  }
}
