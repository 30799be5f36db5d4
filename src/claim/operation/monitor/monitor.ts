// A unit together with ghosts that play the caller, follow one operation, and say what must hold.
import { bitLength } from '../../../base/math/bits.js';
import type { Hazard } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { nodesOf, type Inputs } from '../../miter/miter.js';
import { faultName } from '../../miter/side-conditions.js';
import { known, substitute } from '../../system/formula.js';
import { never, type Cell, type Goal, type System } from '../../system/system.js';
import { testedConditions } from '../../system/tested.js';
import type { Behaviour, Unit } from '../unit.js';

/** The name under which a fault of the handshake is reported, as if it were an output. */
const HANDSHAKE = 'the handshake';

export type Fault =
  | 'result'
  | 'result at once'
  | 'undefined'
  | 'early'
  | 'late'
  | 'late at once'
  | 'second start'
  | 'unasked'
  | 'too many'
  | 'stuck'
  | 'hazard';

export interface Check extends Goal {
  fault: Fault;
  hazard?: Hazard;
}

/** One bit each, in the current cycle. */
export interface Events {
  /** An operation starts; one ends. */
  starts: Node;
  finishes: Node;
  /** The monitor begins to follow one, from the next cycle on; it stops following. */
  begins: Node;
  ends: Node;
  /** The done of the one that is followed. */
  answers: Node;
  /** This cycle counts towards its age. */
  counts: Node;
}

/** Its goals leave out the age of an operation, which a simulation and a proof each track in their own way. */
export interface Monitor extends System {
  unit: Unit;
  goals: Check[];
  events: Events;
  behaviour: Behaviour;
  /** The ghosts that steer it. The first says whether an operation is followed. */
  control: Cell[];
  /** Nothing is pending, as far as the monitor knows. */
  idle: Node;
}

/** Makes ghosts whose next state is given later, since most depend on what the unit does with their present one. */
export class Ghosts {
  readonly cells: Cell[] = [];

  constructor(private readonly graph: Graph) {}

  /** It starts as 0, and stays so during a reset. */
  declare(name: string, width: number): Cell {
    const [state, start] = [this.graph.input(name, width), this.graph.zero(width)].map((node) =>
      known(this.graph, node),
    );
    const cell = { name, width, state, next: state, start, opening: start };
    this.cells.push(cell);
    return cell;
  }

  /** In the first cycle after the reset, the value that this bit had in the cycle before. It is 0 in every other. */
  lastOfReset(name: string, bit: Node): Node {
    const cell = this.declare(name, 1);
    cell.next = cell.start;
    cell.opening = known(this.graph, bit);
    return cell.state.value;
  }

  counter(name: string, most: number): Cell {
    return this.declare(name, Math.max(1, bitLength(BigInt(most))));
  }

  assign(cell: Cell, next: Node): void {
    cell.next = known(this.graph, next);
  }

  /** Ghosts for some of the miter's inputs. `values` has the others as they are. */
  copies(label: string, all: Inputs, some: Inputs): { values: Inputs; load(when: Node, ports: Inputs): void } {
    const { graph } = this;
    const cells = all.map((input) =>
      some.includes(input) ? this.declare(`${graph.name(input)} ${label}`, graph.width(input)) : undefined,
    );
    return {
      values: all.map((input, i) => cells[i]?.state.value ?? input),
      load: (when, ports) =>
        cells.forEach((cell, i) => cell && this.assign(cell, graph.mux(when, ports[i], cell.state.value))),
    };
  }
}

export function numberLike(graph: Graph, word: Node, value: number): Node {
  return graph.constant(BigInt(value), graph.width(word));
}

export function equals(graph: Graph, word: Node, value: number): Node {
  return graph.eq(word, numberLike(graph, word, value));
}

/** A word with one bit added. */
export function plus(graph: Graph, word: Node, bit: Node): Node {
  return graph.mux(bit, graph.add(word, numberLike(graph, word, 1)), word);
}

export function minus(graph: Graph, word: Node, bit: Node): Node {
  return graph.mux(bit, graph.sub(word, numberLike(graph, word, 1)), word);
}

/** A condition over the miter's inputs, over these ports instead. */
export function atPorts({ miter }: Unit, condition: Node, ports: Inputs): Node {
  return substitute(miter.graph, [condition], new Map(miter.inputs().map((input, i) => [input, ports[i]])))(condition);
}

export function forbid(graph: Graph, fault: Fault, condition: Node): Check {
  return { ...never(graph, HANDSHAKE, condition), fault };
}

/** Where `when` holds, impl shows what spec gives for these operands. */
export function resultChecks(unit: Unit, { results }: Behaviour, operands: Inputs, when: Node, fault: Fault): Check[] {
  if (unit.miter.graph.isZero(when)) return [];
  const { outputs } = unit.miter.ports;
  return unit
    .expected(operands)
    .map((spec, i) => ({ name: outputs[i].name, spec, impl: results[i], assume: when, fault }));
}

export interface Parts extends Pick<Monitor, 'ports' | 'goals' | 'events' | 'behaviour' | 'control' | 'idle'> {
  ghosts: Ghosts;
  /** What the caller keeps to, beside the assumptions. */
  caller: Node;
  /** Free choices of the monitor itself. */
  choices?: Node[];
}

/** Its runs begin with a reset of one cycle, if there is one. */
export function monitorOf(unit: Unit, { ghosts, caller, choices = [], goals, ...parts }: Parts): Monitor {
  const { miter, handshake, hazards } = unit;
  const { graph } = miter;
  const { reset, allowed, start, done } = handshake;
  const { behaviour, ports } = parts;
  const faults = hazards.map((hazard, i): Check => {
    const inReset = ghosts.lastOfReset(`${faultName(hazard)} in the reset`, behaviour.faults[i]);
    return { ...never(graph, faultName(hazard), graph.or(behaviour.faults[i], inReset)), fault: 'hazard', hazard };
  });
  const isUndefined = graph.or(behaviour.start.unknown, behaviour.done.unknown);
  const logic = nodesOf(unit.given(miter.inputs()).cells.map(({ next }) => next));
  return {
    ...parts,
    unit,
    miter,
    cells: [...behaviour.cells, ...ghosts.cells],
    inputs: [...miter.inputs(), ...choices],
    startConstraint: graph.ones(1),
    opening: { cycles: graph.isZero(reset) ? 0 : 1, constraint: reset },
    constraint: graph.and(atPorts(unit, allowed, ports), caller),
    restarts: graph.zero(1),
    goals: [...faults, forbid(graph, 'undefined', isUndefined), ...goals],
    stimulus: {
      usual: allowed,
      quiet: graph.and(allowed, graph.not(start.possible)),
      tested: [...testedConditions(graph, logic, miter.inputs()), start.possible, done.possible],
    },
  };
}

export function afterReset<Kind extends System>(system: Kind, cycles: number): Kind {
  return { ...system, opening: { ...system.opening, cycles } };
}

/** With a ghost for the age of the operation that is followed, and the checks of `--within`. */
export function withAge(monitor: Monitor): Monitor {
  const { graph } = monitor.miter;
  const { min, max } = monitor.unit.handshake.protocol.within;
  const { begins, ends, answers, counts } = monitor.events;
  const following = monitor.control[0].state.value;
  const ghosts = new Ghosts(graph);
  const age = ghosts.counter('the age', max + 1);
  const now = plus(graph, age.state.value, graph.and(following, counts));
  ghosts.assign(age, graph.mux(begins, numberLike(graph, now, 0), now));
  const isEarly = graph.and(answers, graph.less(now, numberLike(graph, now, min)));
  const isLate = graph.and(graph.and(following, graph.not(ends)), equals(graph, now, max));
  return {
    ...monitor,
    cells: [...monitor.cells, age],
    goals: [...monitor.goals, forbid(graph, 'early', isEarly), forbid(graph, 'late', isLate)],
  };
}
