// The claim about operations, as the options state it.
import type { Signal } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import type { Inputs } from '../../miter/miter.js';
import { allOf } from '../../system/formula.js';
import type { Cell } from '../../system/system.js';
import type { Unit } from '../unit.js';
import {
  atPorts,
  equals,
  forbid,
  Ghosts,
  minus,
  monitorOf,
  numberLike,
  plus,
  resultChecks,
  type Monitor,
} from './monitor.js';

export function claimMonitor(unit: Unit): Monitor {
  return unit.handshake.protocol.overlap ? queueMonitor(unit) : singleMonitor(unit);
}

/** One operation at a time. Each is followed. */
function singleMonitor(unit: Unit): Monitor {
  const { miter, handshake } = unit;
  const { graph } = miter;
  const { within, gap } = handshake.protocol;
  const all = (...conditions: Node[]): Node => allOf(graph, conditions);
  const ghosts = new Ghosts(graph);
  const pendingCell = ghosts.declare('an operation is pending', 1);
  const pending = pendingCell.state.value;
  const idle = graph.not(pending);
  const { ports, keep } = heldPorts(unit, ghosts, pending);
  const behaviour = unit.given(ports);
  const [start, done] = [behaviour.start, behaviour.done].map((signal) => isTrue(graph, signal));

  const ends = all(pending, done);
  const starts = all(start, handshake.isHeldRequest ? idle : graph.or(idle, ends));
  // One done answers one operation, so the done of an earlier one does not end this one too.
  const atOnce = within.min === 0 ? all(idle, start, done) : graph.zero(1);
  const begins = all(starts, graph.not(atOnce));
  const finishes = graph.or(ends, atOnce);
  ghosts.assign(pendingCell, graph.or(begins, all(pending, graph.not(done))));
  const operands = ghosts.copies('at the start', miter.inputs(), handshake.operands);
  operands.load(begins, ports);
  keep(begins);

  const isBusy = all(pending, graph.not(done), graph.not(behaviour.done.unknown));
  const isSecond = handshake.isHeldRequest ? graph.zero(1) : all(isBusy, start);
  const unitDecides = handshake.start.outputs.size > 0;
  const pause = pauseOf(graph, ghosts, gap, finishes, ends);
  return monitorOf(unit, {
    ghosts,
    ports,
    behaviour,
    idle,
    control: [pendingCell, ...pause.cells],
    events: { starts, finishes, begins, ends, answers: ends, counts: atPorts(unit, handshake.done.possible, ports) },
    caller: all(graph.not(all(starts, pause.lasts)), unitDecides ? graph.ones(1) : graph.not(isSecond)),
    goals: [
      ...resultChecks(unit, behaviour, operands.values, ends, 'result'),
      ...resultChecks(unit, behaviour, ports, atOnce, 'result at once'),
      ...(unitDecides ? [forbid(graph, 'second start', isSecond)] : []),
      ...(within.max === 0 ? [forbid(graph, 'late at once', begins)] : []),
    ],
  });
}

/** Several at a time, answered in their order. A free choice picks the one that is followed, so that is any. */
function queueMonitor(unit: Unit): Monitor {
  const { miter, handshake } = unit;
  const { graph } = miter;
  const { within, gap } = handshake.protocol;
  const all = (...conditions: Node[]): Node => allOf(graph, conditions);
  const ghosts = new Ghosts(graph);
  const control = [
    ghosts.declare('an operation is followed', 1),
    ghosts.counter('the pending operations', within.max + 1),
    ghosts.counter('the operations ahead of it', within.max + 1),
  ];
  const [following, pending, ahead] = control.map(({ state }) => state.value);
  const idle = equals(graph, pending, 0);
  const { ports, keep } = heldPorts(unit, ghosts, graph.not(idle));
  const behaviour = unit.given(ports);
  const [starts, done] = [behaviour.start, behaviour.done].map((signal) => isTrue(graph, signal));

  const picks = graph.input('this operation is followed', 1);
  const atOnce = within.min === 0 ? all(idle, starts, done) : graph.zero(1);
  const begins = all(starts, graph.not(atOnce), graph.not(following), picks);
  const ends = all(following, equals(graph, ahead, 0), done);
  const goesOn = all(following, graph.not(ends));
  const left = plus(graph, minus(graph, pending, done), starts);
  ghosts.assign(control[0], graph.or(begins, goesOn));
  ghosts.assign(control[1], left);
  ghosts.assign(control[2], graph.mux(begins, minus(graph, pending, done), minus(graph, ahead, all(goesOn, done))));
  const operands = ghosts.copies('at the start', miter.inputs(), handshake.operands);
  operands.load(begins, ports);
  keep(all(idle, starts));

  const pause = pauseOf(graph, ghosts, gap, done, all(done, graph.not(idle)));
  return monitorOf(unit, {
    ghosts,
    ports,
    behaviour,
    idle,
    choices: [picks],
    control: [...control, ...pause.cells],
    events: {
      starts,
      finishes: done,
      begins,
      ends,
      answers: ends,
      counts: atPorts(unit, handshake.done.possible, ports),
    },
    caller: graph.not(all(starts, pause.lasts)),
    goals: [
      forbid(graph, 'unasked', all(done, idle, graph.not(atOnce))),
      ...resultChecks(unit, behaviour, operands.values, ends, 'result'),
      ...resultChecks(unit, behaviour, ports, atOnce, 'result at once'),
      // Each done takes a cycle that counts, so the last of so many cannot be in time.
      forbid(graph, within.max === 0 ? 'late at once' : 'too many', equals(graph, left, within.max + 1)),
    ],
  });
}

export function isTrue(graph: Graph, { value, unknown }: Signal): Node {
  return graph.and(value, graph.not(unknown));
}

/** What the ports are given: while something is pending, a held one has what it had when it was last kept. */
function heldPorts(
  { miter, handshake }: Unit,
  ghosts: Ghosts,
  isPending: Node,
): { ports: Inputs; keep: (when: Node) => void } {
  const held = ghosts.copies('as it is held', miter.inputs(), handshake.held);
  const ports = miter.inputs().map((input, i) => miter.graph.mux(isPending, held.values[i], input));
  return { ports, keep: (when) => held.load(when, ports) };
}

/** The time in which the caller starts nothing: the cycle in which an earlier operation ends, and the gap after any. */
function pauseOf(
  graph: Graph,
  ghosts: Ghosts,
  gap: number,
  finishes: Node,
  ends: Node,
): { cells: Cell[]; lasts: Node } {
  if (gap === 0) return { cells: [], lasts: graph.zero(1) };
  const cell = ghosts.counter('what is left of the gap', gap);
  const left = cell.state.value;
  const isRunning = graph.not(equals(graph, left, 0));
  ghosts.assign(cell, graph.mux(finishes, numberLike(graph, left, gap), minus(graph, left, isRunning)));
  return { cells: [cell], lasts: graph.or(isRunning, ends) };
}
