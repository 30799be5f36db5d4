// One cell as a Verilog module.
import { didYouMean } from '../../base/suggest.js';
import { isSupplyName } from '../formats.js';
import { freeName, identifier, type Fragment, type TranslatedModule } from '../translation.js';
import { ONE, parseFunction, toVerilog, ZERO, type Formula } from './function.js';
import { attributeOf, indicesOf, pinsOf, type Bit, type Context, type Pin, type Pins } from './pins.js';
import { flipFlop, gateLatch, latch, stateTable } from './storage.js';
import type { Attribute, Body, Group } from './syntax.js';

const DIRECTIONS = ['input', 'output', 'inout', 'internal'];
const STORAGE = new Map(Object.entries({ ff: flipFlop, ff_bank: flipFlop, latch, latch_bank: latch }));
/** These change what a cell does, in ways that are not modelled. */
const REFUSED = ['clocked_on_also', 'enable_also', 'driver_type', 'input_map', 'include_file'];

export function translateCell(context: Context, group: Group, name: string, portsOnly: boolean): TranslatedModule {
  return new Cell(context, group, name).module(portsOnly);
}

class Cell {
  private readonly body: Body;
  private readonly pins: Pins;
  /** The names in the module of the bits of each state variable. */
  private readonly states = new Map<string, string[]>();
  private readonly taken: Set<string>;

  constructor(
    private readonly context: Context,
    private readonly group: Group,
    private readonly name: string,
  ) {
    this.body = context.scanner.bodyOf(group);
    this.pins = pinsOf(context, this.body);
    this.taken = new Set(this.pins.all.filter((pin) => this.directionOf(pin) !== 'internal').map((pin) => pin.name));
  }

  module(portsOnly: boolean): TranslatedModule {
    const { at } = this.group;
    const ports = this.pins.all.filter((pin) => this.directionOf(pin) !== 'internal');
    const header = [
      { text: `module ${identifier(this.name)} (`, at },
      ...ports.map((pin, i) => ({ text: `${i > 0 ? ',' : ''} ${this.directionOf(pin)} ${declared(pin)}`, at: pin.at })),
      { text: ');', at },
    ];
    return {
      fragments: [...header, ...(portsOnly ? [] : this.behaviour()), { text: 'endmodule', at }],
      supplies: ports.filter(({ bits }) => this.isSupply(bits[0])).map(({ name }) => name),
    };
  }

  private behaviour(): Fragment[] {
    this.refuseUnmodelled([this.body]);
    // An inner pin that only shows the state of its name needs no net.
    const isState = ({ name, bits }: Pin): boolean => this.attribute(bits[0], 'internal_node')?.value === name;
    const pins = this.pins.all.filter((pin) => this.directionOf(pin) !== 'internal' || !isState(pin));
    const inner = pins.filter((pin) => this.directionOf(pin) === 'internal');
    for (const pin of inner) this.taken.add(pin.name);
    // A function may read any state, so all are named before the first is read.
    const processes = this.body.groups.flatMap((group) => this.storageOf(group));
    const driven = pins.filter((pin) => this.directionOf(pin) !== 'input').flatMap(({ bits }) => bits);
    for (const { bodies } of this.pins.all.flatMap(({ bits }) => bits)) this.refuseUnmodelled(bodies);
    return [
      ...inner.map((pin) => ({ text: `wire ${declared(pin)};`, at: pin.at })),
      ...processes.map((process) => process()),
      ...driven.flatMap((bit) => this.driverOf(bit)),
    ];
  }

  /** A supply is an inout that nothing reads. */
  private directionOf({ name, at, bits }: Pin): string {
    if (this.isSupply(bits[0])) return 'inout';
    const [direction, ...others] = bits.map((bit) => this.attribute(bit, 'direction')?.value ?? '');
    if (DIRECTIONS.includes(direction) && others.every((other) => other === direction)) return direction;
    return this.context.source.fail('syntax', `the pin '${name}' needs one direction: ${DIRECTIONS.join(', ')}`, at);
  }

  /** Older libraries have no `pg_pin`. */
  private isSupply(bit: Bit): boolean {
    return bit.isPower || (isSupplyName(bit.name) && this.attribute(bit, 'direction')?.value === 'inout');
  }

  private storageOf(group: Group): (() => Fragment)[] {
    const { kind, names, at } = group;
    if (kind === 'statetable') return [this.tableOf(group)];
    const write = STORAGE.get(kind);
    if (write === undefined) return [];
    const isBank = kind.endsWith('bank');
    if (names.length !== (isBank ? 3 : 2) || (isBank && !/^[1-9]\d*$/.test(names[2]))) {
      this.refuse(`this ${kind} must name its state and the inverse${isBank ? ', and count its bits' : ''}`, at);
    }
    const body = this.context.scanner.bodyOf(group);
    this.refuseUnmodelled([body]);
    const attribute = (name: string): Attribute | undefined => attributeOf(this.context, [body], name);
    const positions = isBank ? indicesOf(this.context, [0, Number(names[2]) - 1], at) : [undefined];
    const [states, inverses] = names.slice(0, 2).map((name) => this.declareState(name, positions, at));
    return positions.map((position, i) => () => {
      const formula = (name: string): Formula | undefined => this.formulaOf(attribute(name), position);
      const text = write({
        state: states[i],
        inverse: inverses[i],
        formula,
        required: (name) => formula(name) ?? this.refuse(`this ${kind} has no '${name}'`, at),
        whenBoth: [1, 2].map((which) => attribute(`clear_preset_var${which}`)?.value ?? 'X'),
      });
      return { text, at };
    });
  }

  private tableOf(group: Group): () => Fragment {
    const { names, at } = group;
    const [inputs = [], nodes = []] = names.map((list) => list.split(/\s+/).filter(Boolean));
    if (nodes.length !== 1) this.refuse('a statetable with several states is not supported', at);
    const [state] = this.declareState(nodes[0], [undefined], at);
    const table =
      attributeOf(this.context, [this.context.scanner.bodyOf(group)], 'table') ??
      this.refuse('this statetable has no table', at);
    return () => ({
      text: stateTable(
        this.context.source,
        table,
        inputs.map((name) => this.resolve(name, [], undefined, at)),
        state,
      ),
      at,
    });
  }

  private declareState(name: string, positions: readonly (number | undefined)[], at: number): string[] {
    if (this.states.has(name)) this.context.source.fail('duplicate-name', `this cell has two states '${name}'`, at);
    const bits = positions.map((position) =>
      freeName(position === undefined ? name : `${name}[${position}]`, this.taken),
    );
    for (const bit of bits) this.taken.add(bit);
    this.states.set(name, bits);
    return bits;
  }

  /** A gate stands between the function and the pin, so that a `z` at an input does not pass through. */
  private driverOf(bit: Bit): Fragment[] {
    const { net, position } = bit;
    const written = ['function', 'state_function', 'internal_node']
      .map((name) => this.attribute(bit, name))
      .find(Boolean);
    if (written === undefined) {
      const isIdle = this.isSupply(bit) || this.attribute(bit, 'direction')?.value === 'internal';
      return isIdle ? [] : this.clockGate(bit);
    }
    const [value, isUnknown, isOff] = [
      written,
      this.attribute(bit, 'x_function'),
      this.attribute(bit, 'three_state'),
    ].map((attribute) => {
      const formula = this.formulaOf(attribute, position);
      return formula && toVerilog(formula);
    });
    const data = isUnknown === undefined ? value : `${isUnknown} ? 1'bx : ${value}`;
    return [
      { text: isOff === undefined ? `buf (${net}, ${data});` : `bufif0 (${net}, ${data}, ${isOff});`, at: written.at },
    ];
  }

  /** An output without a function can still be that of a clock gate, whose pins say what they are for. */
  private clockGate(output: Bit): Fragment[] {
    const kind = attributeOf(this.context, [this.body], 'clock_gating_integrated_cell')?.value ?? '';
    const bits = this.pins.all.flatMap((pin) => pin.bits);
    const [clocks, enables, tests, outputs] = ['clock', 'enable', 'test', 'out'].map((role) =>
      bits.filter((bit) => this.attribute(bit, `clock_gate_${role}_pin`)?.value === 'true').map(({ net }) => net),
    );
    const hasPins = clocks.length === 1 && enables.length === 1 && outputs.includes(output.net);
    if (!hasPins || kind !== (tests.length === 0 ? 'latch_posedge' : 'latch_posedge_precontrol')) {
      this.refuse(`its pin '${output.name}' has no function`, output.at);
    }
    const state = freeName('enabled', this.taken);
    const text = `${gateLatch(clocks[0], [...enables, ...tests], state)} and (${output.net}, ${clocks[0]}, ${identifier(state)});`;
    return [{ text, at: output.at }];
  }

  private formulaOf(attribute: Attribute | undefined, position: number | undefined): Formula | undefined {
    return (
      attribute &&
      parseFunction(this.context.source, attribute, (name, indices) =>
        this.resolve(name, indices, position, attribute.at),
      )
    );
  }

  /** A state hides a pin of its name. The cell is taken to have power. */
  private resolve(name: string, indices: number[], position: number | undefined, at: number): Formula {
    const selected = indices.length === 0 ? undefined : indicesOf(this.context, [indices[0], indices.at(-1)!], at);
    const states = this.states.get(name)?.map(identifier);
    const ofPins = (selected?.map((index) => `${name}[${index}]`) ?? [name]).flatMap(
      (each) => this.pins.byName.get(each) ?? [undefined],
    );
    const nets =
      states === undefined
        ? ofPins.map((bit) => bit && this.levelOf(bit))
        : (selected?.map((index) => states[index]) ?? states);
    if (nets.length === 0 || nets.includes(undefined)) {
      const known = [...this.pins.byName.keys(), ...this.states.keys()];
      return this.context.source.fail(
        'unknown-name',
        `'${this.name}' has no such pin '${name}'${didYouMean(name, known)}`,
        at,
      );
    }
    return (
      nets[nets.length === 1 ? 0 : (position ?? -1)] ??
      this.context.source.fail('port-width', `'${name}' has ${nets.length} bits, which does not fit here`, at)
    );
  }

  private levelOf(bit: Bit): string {
    if (!this.isSupply(bit)) return bit.net;
    const type = this.attribute(bit, 'pg_type')?.value ?? '';
    if (/^(?:primary|backup)_(?:power|ground)$/.test(type)) return type.endsWith('power') ? ONE : ZERO;
    return this.refuse(`a function reads the supply '${bit.name}'`, bit.at);
  }

  private attribute({ bodies }: Bit, name: string): Attribute | undefined {
    return attributeOf(this.context, bodies, name);
  }

  private refuseUnmodelled(bodies: readonly Body[]): void {
    for (const name of REFUSED) {
      const found = attributeOf(this.context, bodies, name) ?? bodies[0].groups.find(({ kind }) => kind === name);
      if (found !== undefined) this.refuse(`'${name}' is not supported`, found.at);
    }
  }

  private refuse(cause: string, at: number): never {
    const advice = 'give a Verilog model of it with --lib, or make it a black box in both designs';
    return this.context.source.fail('unsupported', `the cell '${this.name}' cannot be used: ${cause}; ${advice}`, at);
  }
}

function declared({ name, range }: Pin): string {
  return `${range === undefined ? '' : `[${range.join(':')}]`} ${identifier(name)}`;
}
