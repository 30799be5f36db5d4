// A stronger claim for a pipeline that moves as one: each done comes a fixed number of moves after its start. It implies
// the claim of `--overlap`, and its proof need not tell apart the 2^n ways in which n stages may be full.
import { registersByState, type Register } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf } from '../../miter/miter.js';
import { allOf, variablesOf } from '../../system/formula.js';
import type { Unit } from '../unit.js';
import { isTrue } from './caller.js';
import { equals, forbid, Ghosts, monitorOf, numberLike, plus, resultChecks, type Monitor } from './monitor.js';

/** Of the conditions on which the stages may move, so many are tried. */
const MOST_ENABLES = 4;

/** Guesses, of which a simulation refutes most. They leave out `--hold` and `--gap`, which only restrict the caller. */
export function slotMonitors(unit: Unit): Monitor[] {
  const stages = stagesOf(unit);
  return stages === 0 ? [] : enablesOf(unit).map((moves) => slotMonitor(unit, stages, moves));
}

/** Follows one slot of the pipeline, which holds an operation or nothing. */
function slotMonitor(unit: Unit, stages: number, moves: Node): Monitor {
  const { miter, handshake } = unit;
  const { graph } = miter;
  const all = (...conditions: Node[]): Node => allOf(graph, conditions);
  const ghosts = new Ghosts(graph);
  const control = [
    ghosts.declare('a slot is followed', 1),
    ghosts.declare('the slot is full', 1),
    ghosts.counter('the moves of the slot', stages),
    ghosts.counter('the moves since the reset', stages),
  ];
  const [following, isFull, position, warmth] = control.map(({ state }) => state.value);
  const ports = miter.inputs();
  const behaviour = unit.given(ports);
  const [starts, done] = [behaviour.start, behaviour.done].map((signal) => isTrue(graph, signal));

  const picks = graph.input('this slot is followed', 1);
  const begins = all(moves, graph.not(following), picks);
  const ends = all(following, equals(graph, position, stages - 1), moves);
  const goesOn = all(following, graph.not(ends));
  const isCold = graph.not(equals(graph, warmth, stages));
  ghosts.assign(control[0], graph.or(begins, goesOn));
  ghosts.assign(control[1], graph.or(all(begins, starts), all(goesOn, isFull)));
  ghosts.assign(control[2], graph.mux(goesOn, plus(graph, position, moves), numberLike(graph, position, 0)));
  // While a slot is followed the count need not go on: the runs in which none is followed check the first moves.
  const counted = plus(graph, warmth, all(isCold, moves));
  ghosts.assign(control[3], graph.mux(begins, numberLike(graph, warmth, stages), counted));
  const operands = ghosts.copies('at the start', ports, handshake.operands);
  operands.load(begins, ports);

  const answers = all(ends, isFull);
  return monitorOf(unit, {
    ghosts,
    ports,
    behaviour,
    control,
    idle: graph.ones(1),
    choices: [picks],
    events: { starts, finishes: done, begins, ends, answers, counts: all(isFull, handshake.done.possible) },
    caller: graph.ones(1),
    goals: [
      forbid(graph, 'unasked', all(graph.or(starts, done), graph.not(moves))),
      forbid(graph, 'unasked', all(isCold, done)),
      forbid(graph, 'unasked', all(ends, graph.xor(isFull, done))),
      ...resultChecks(unit, behaviour, operands.values, answers, 'result'),
    ],
  });
}

/** The registers on the shortest way to the done, from the input of the start that is furthest from it. */
export function stagesOf({ miter, machine, handshake }: Unit): number {
  const { graph } = machine.design;
  const byState = registersByState(machine.registers);
  const request = new Set(variablesOf(miter.graph, [handshake.start.written]));
  const wanted = miter.ports.inputs.flatMap(({ impl }, i) => (request.has(miter.inputs()[i]) ? impl : []));
  const seen = new Set<Node>();
  let stages = 0;
  for (let depth = 0, roots = nodesOf([handshake.done.signal]); roots.length > 0; depth++) {
    const fresh = variablesOf(graph, roots).filter((variable) => !seen.has(variable));
    for (const variable of fresh) seen.add(variable);
    if (wanted.some(({ node }) => fresh.includes(node))) stages = depth;
    const registers = fresh.flatMap((variable): Register | [] => byState.get(variable) ?? []);
    roots = registers.map(({ next }) => next.value);
  }
  return stages;
}

/** It always moves, or when the receiver takes, or when some register of the handshake loads. */
function enablesOf({ miter, machine, handshake, control, state }: Unit): Node[] {
  const { graph } = miter;
  const stalls = [...new Set([...control].map((register) => machine.hold(register).when))];
  const image = miter.copy('impl', stalls, miter.inputs(), state);
  const enables = [graph.ones(1), ...stalls.map((stall) => graph.not(image(stall))), handshake.done.possible];
  return [...new Set(enables)].slice(0, MOST_ENABLES);
}
