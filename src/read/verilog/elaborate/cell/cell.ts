// Netlists instantiate a few small modules very often. Such a cell is bound once; each output of an instance is then one
// continuous assignment that runs the cell's own assignments, and the instance needs no scope or nets.
import { convertLeniently, convertOperand } from '../../bind/expression/conversion.js';
import { simple } from '../../bind/expression/sizing.js';
import type { Elaboration, Scope } from '../../bind/scope.js';
import { siteIn } from '../../bind/site.js';
import { bindTarget } from '../../bind/statement/assignment.js';
import type { Expr } from '../../code/code.js';
import { canFloat } from '../../code/types.js';
import { isPlain, type Variable } from '../../code/variable.js';
import { evaluate } from '../../execute/evaluate.js';
import { newMachine } from '../../execute/execute.js';
import type { World } from '../../execute/state.js';
import { ContinuousDriver } from '../../netlist/continuous.js';
import type { Instance, Item } from '../../syntax/ast.js';
import type { Tokens } from '../../syntax/tokens.js';
import type { Unit } from '../../syntax/units.js';
import { COMMA, kindOf, OPEN } from '../../syntax/vocabulary.js';
import type { Value } from '../../values/logic.js';
import { isBlackBox } from '../black-box.js';
import { driveFrom, variableOf, warnOfOutputWidth, type Connection } from '../connect.js';
import { shapeOf, type ModulePort } from '../module-shape.js';
import { probed, type Origin } from './probes.js';
import { isSequential } from '../table/rows.js';

export interface Cell {
  inputs: { port: number; variable: Variable }[];
  /** `uses` are the indices of the inputs that `compute` takes. */
  outputs: { port: number; variable: Variable; uses: number[]; compute(logic: unknown, values: Value[]): Value }[];
}

const MOST_NETS = 64;
const MOST_TOKENS = 1000;
/** The first instances of a module are built in full, so that a small design keeps all its names. */
const FULL_INSTANCES = 16;
const CELL_ITEMS = new Set(['data', 'parameters', 'assign', 'gates', 'instantiation', 'nothing']);
const DOT = kindOf('.');

export class Cells {
  /** The number of instances so far, and then the cell, or null if the module is none. */
  private readonly known = new Map<Unit, number | Cell | null>();
  /** Instances that a hierarchical name may look into. */
  private namesBeforeDots?: Set<string>;

  constructor(private readonly context: Elaboration) {}

  /** The cell that can stand for an instance without overrides, if there is one. */
  find(unit: Unit, { name, dimensions }: Instance, buildPrototype: () => Scope): Cell | undefined {
    const { library, tokens } = this.context;
    let cell = this.known.get(unit) ?? (this.known.has(unit) ? null : 0);
    if (cell === FULL_INSTANCES) {
      this.known.set(unit, null);
      this.known.set(
        unit,
        (cell =
          (this.isPlain(unit, 0) && cellOf(buildPrototype(), shapeOf(library.definition(unit), library).ports)) ||
          null),
      );
    }
    if (typeof cell === 'number') this.known.set(unit, cell + 1);
    if (typeof cell === 'number' || cell === null || dimensions.length > 0) return undefined;
    this.namesBeforeDots ??= new Set(tokens.texts.filter((_, i) => tokens.kinds[i + 1] === DOT));
    return this.namesBeforeDots.has(name!.name) ? undefined : cell;
  }

  /** Small, and made only of nets, assignments, gates and such modules. */
  private isPlain(unit: Unit | undefined, depth: number): boolean {
    const { library, tokens } = this.context;
    if (unit?.keyword === 'primitive') return !isSequential(tokens, library.definition(unit));
    if (unit?.keyword !== 'module' || unit.to - unit.from > MOST_TOKENS || depth > 2) return false;
    if (isBlackBox(this.context, unit) || mayLookUpward(tokens, unit)) return false;
    const { items, ports } = shapeOf(library.definition(unit), library);
    const isPlainItem = (item: Item): boolean =>
      CELL_ITEMS.has(item.kind) &&
      (item.kind !== 'instantiation' || this.isPlain(library.find(item.module.name), depth + 1));
    return ports.every((port) => port.direction !== 'interface') && items.every(isPlainItem);
  }
}

/** What such a name means depends on where the instance stands. */
function mayLookUpward({ kinds }: Tokens, { from, to }: Unit): boolean {
  return kinds
    .subarray(from, to)
    .some((kind, i) => kind === DOT && kinds[from + i - 1] !== OPEN && kinds[from + i - 1] !== COMMA);
}

/** `prototype` is an instance with nothing connected. In a cell each net is plain, has one driver for all its bits, and is in no cycle. */
function cellOf(prototype: Scope, ports: readonly ModulePort[]): Cell | undefined {
  const variables = ports.map(({ name }, port) => ({ port, variable: variableOf(prototype, name) }));
  const inputs = variables.filter(({ port }) => ports[port].direction === 'input');
  if (inputs.some(({ variable }) => variable.claims !== undefined || !isPlain(variable) || variable.fault))
    return undefined;
  const supplies = variables.filter(({ port }) => ports[port].direction === 'inout');
  if (
    supplies.some(
      ({ variable }) => variable.isRead || variable.claims !== undefined || !isPlain(variable) || variable.fault,
    )
  )
    return undefined;
  const outputs: Cell['outputs'] = [];
  for (const { port, variable } of variables.filter((each) => ports[each.port].direction === 'output')) {
    const order = netsBehind(
      variable,
      inputs.map((input) => input.variable),
    );
    if (order === undefined) return undefined;
    const uses = inputs.flatMap((input, i) => (order.includes(input.variable) ? [i] : []));
    outputs.push({
      port,
      variable,
      uses,
      compute: computation(
        prototype.context,
        uses.map((i) => inputs[i].variable),
        order,
      ),
    });
  }
  return { inputs, outputs };
}

function driverOf({ claims, type }: Variable): ContinuousDriver | undefined {
  const driver = claims?.length === 1 && claims[0].width === type.width ? claims[0].driver : undefined;
  return driver instanceof ContinuousDriver && driver.claims.length === 1 ? driver : undefined;
}

/** The nets that an output needs, each after those that it reads, and the output last. */
function netsBehind(output: Variable, inputs: readonly Variable[]): Variable[] | undefined {
  const order: Variable[] = [];
  function visit(net: Variable, depth: number): boolean {
    if (order.includes(net)) return true;
    if (depth + order.length > MOST_NETS || !isPlain(net) || net.fault) return false;
    if (!inputs.includes(net) && !driverOf(net)?.needs.every(({ variable }) => visit(variable, depth + 1)))
      return false;
    order.push(net);
    return true;
  }
  return visit(output, 0) ? order : undefined;
}

function computation(context: Elaboration, inputs: Variable[], order: Variable[]): Cell['outputs'][number]['compute'] {
  const driven = order.filter((net) => !inputs.includes(net));
  const nets = [...inputs, ...driven];
  const exprs = driven.map((net) => driverOf(net)!.value);
  let values: Value[] = [];
  const read: World['held'] = (net, { low, width }) => {
    const value = values[nets.indexOf(net)];
    return width === net.type.width ? value : context.logic.slice(value, low, width);
  };
  const machine = newMachine(context, { isConstant: false, read, held: read });
  return (_logic, given) => {
    values = given;
    for (const expr of exprs) values.push(evaluate(machine, expr));
    return values[values.length - 1];
  };
}

/** Every input must be connected. */
export function connectCell(scope: Scope, cell: Cell, connections: readonly Connection[], origin: Origin): void {
  const inputs = cell.inputs.map(({ port, variable }) => {
    const site = siteIn(scope);
    return { expr: convertLeniently(site, connections[port]!, variable.type), usage: site.usage };
  });
  for (const { port, variable, uses, compute } of cell.outputs) {
    const connection = connections[port];
    if (!connection) continue;
    const { at } = connection;
    const site = siteIn(scope);
    const target = bindTarget(site, connection);
    warnOfOutputWidth(site, variable, target, at);
    for (const i of uses) {
      site.usage.reads.push(...inputs[i].usage.reads);
      site.usage.writes.push(...inputs[i].usage.writes);
    }
    const output: Expr = {
      kind: 'apply',
      width: variable.type.width,
      at,
      operands: uses.map((i) => inputs[i].expr),
      compute,
      keepsZ: canFloat(variable.type),
    };
    const value = probed(scope, { ...origin, port: variable.name }, output);
    driveFrom(site, target, convertOperand(site, simple(at, variable.type, value), target.type), at, [variable]);
  }
}
