// impl as far as its results and its handshake can see it.
import type { Budget } from '../../base/budget.js';
import { InputError } from '../../base/diagnostic.js';
import type { Hazard, Register, Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { nodesOf, type Inputs, type Miter, type State } from '../miter/miter.js';
import { Circuit } from '../state/registers/circuit.js';
import { requireOneEdge } from '../state/registers/clock.js';
import { Machine } from '../state/registers/machine.js';
import { known, merged, signalIn, variablesOf } from '../system/formula.js';
import type { Cell } from '../system/system.js';
import type { Handshake } from './handshake.js';

/** What impl does in one cycle, over the variables of its cells. */
export interface Behaviour {
  cells: Cell[];
  start: Signal;
  done: Signal;
  /** One for each compared output. */
  results: Signal[];
  /** The condition of each of `Unit.hazards`. */
  faults: Node[];
}

export class Unit {
  readonly machine: Machine;
  /** Absent if impl has no register. */
  readonly circuit?: Circuit;
  readonly hazards: Hazard[];
  readonly state: State;
  /** The registers that the start and the done read, in this cycle or through earlier ones. */
  readonly control: ReadonlySet<Register>;
  private readonly starts: State;

  constructor(
    readonly miter: Miter,
    readonly handshake: Handshake,
    budget: Budget,
  ) {
    const { spec, impl } = miter.designs;
    const { start, done } = handshake;
    const compared = miter.ports.outputs.flatMap((output) => output.impl);
    const seen = new Set([...compared, ...start.outputs.keys(), ...done.outputs.keys()].map(({ name }) => name));
    this.hazards = impl.hazards.filter(({ outputs }) => outputs.some((name) => seen.has(name)));
    const conditions = nodesOf([start.signal, done.signal]);
    const roots = [...nodesOf(compared), ...conditions, ...this.hazards.map(({ condition }) => condition)];
    this.machine = new Machine(impl, roots, budget);
    this.control = this.machine.feeding(conditions);

    const { registers } = this.machine;
    if (registers.length > 0) {
      this.circuit = new Circuit(miter, { spec: new Machine(spec, [], budget), impl: this.machine });
      requireOneEdge(this.circuit.clock, registers);
    }
    this.state = this.circuit?.stateOf('impl') ?? new Map();
    this.starts = new Map(registers.map((register) => [register, this.startOf(register)]));
    this.refuseClockInHandshake();
  }

  given(ports: Inputs): Behaviour {
    const { miter, machine, handshake, hazards, state } = this;
    const { start, done } = handshake;
    const outputs = miter.ports.outputs.map(({ impl }) => impl);
    const signals = [...machine.registers.map(({ next }) => next), start.signal, done.signal, ...outputs.flat()];
    const faults = hazards.map(({ condition }) => condition);
    const image = miter.copy('impl', [...nodesOf(signals), ...faults], ports, state);
    const cells = machine.registers.map((register): Cell => {
      const { name, width, next } = register;
      const held = { state: state.get(register)!, start: this.starts.get(register)! };
      return { name, width, side: 'impl', register, ...held, next: signalIn(image, next) };
    });
    return {
      cells,
      start: signalIn(image, start.signal),
      done: signalIn(image, done.signal),
      results: outputs.map((output) => miter.join(output, image)),
      faults: faults.map(image),
    };
  }

  /** What spec gives for these inputs. */
  expected(ports: Inputs): Signal[] {
    const { miter } = this;
    const outputs = miter.ports.outputs.map(({ spec }) => spec);
    const image = miter.copy('spec', nodesOf(outputs.flat()), ports);
    return outputs.map((output) => miter.join(output, image));
  }

  /** A reset begins in any state. Without one, so does each bit that has no initial value. */
  private startOf(register: Register): Signal {
    const { miter } = this;
    const any = this.circuit!.anyValue('impl', register, 1).value;
    const initial = this.handshake.protocol.reset === undefined ? register.initial : undefined;
    if (initial === undefined) return known(miter.graph, any);
    const { value, unknown } = signalIn(miter.copy('impl', nodesOf([initial])), initial);
    return known(miter.graph, merged(miter.graph, unknown, any, value));
  }

  private refuseClockInHandshake(): void {
    const { miter } = this;
    const { clock, graph, ports } = miter;
    if (clock === undefined) return;
    const { start, done } = this.given(miter.inputs());
    const input = miter.inputs()[ports.inputs.indexOf(clock)];
    if (!variablesOf(graph, [...nodesOf([start, done]), ...this.handshake.operands]).includes(input)) return;
    const message = `the handshake or spec reads the clock '${clock.name}' as data, which a check by cycles cannot follow`;
    throw new InputError({ code: 'clock-as-data', message, ...clock.impl[0].location });
  }
}
