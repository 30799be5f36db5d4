// A run on which the claim about operations fails, as the outcomes of a check.
import { InputError } from '../../base/diagnostic.js';
import type { Node } from '../../graph/graph.js';
import type { Outcome } from '../miter/prover.js';
import type { HandshakeFault } from '../../base/result/check.js';
import type { HandshakeCycle } from '../miter/witness.js';
import { cycles } from '../state/registers/circuit.js';
import { allOf } from '../system/formula.js';
import { outcomesOf, replayTrace, runTrace } from '../system/refutation.js';
import type { Solver } from '../system/solver.js';
import type { Trace } from '../system/unrolling.js';
import type { FailingRun } from './decide.js';
import { afterReset, type Fault, type Monitor } from './monitor/monitor.js';

/** A unit that is stuck is shown to refuse a start for so many cycles more than an operation may take. */
const REFUSALS = 2;

export function outcomesOfRun(found: FailingRun, solver: Solver): { outcomes: Outcome[]; fault: Fault } {
  const { monitor, trace } = withRequests(withShortReset(found), solver);
  const { miter, events, behaviour, opening, unit } = monitor;
  const { graph } = miter;
  const { start, done } = behaviour;
  const watched = [
    events.starts,
    events.finishes,
    events.begins,
    events.counts,
    start.value,
    start.unknown,
    done.value,
    done.unknown,
  ];
  // A unit that is stuck must be asked, or it would show nothing.
  const requests = monitor.goals.some(({ fault }) => fault === 'stuck') ? [unit.handshake.start.possible] : [];
  const replayed = replayTrace(monitor, trace, [...watched, ...requests]);
  const { fault, hazard } = monitor.goals[replayed.failing[0]];
  if (hazard !== undefined) throw new InputError(hazard.diagnostic);

  const run = replayed.watched.map((values, cycle): HandshakeCycle & { begins: boolean } => {
    const isReset = cycle < opening.cycles;
    const [starts, finishes, begins, counts] = values.map((value) => value === 1n && !isReset);
    const bitAt = (i: number) => ({ value: values[i] & ~values[i + 1], unknown: values[i + 1] });
    return { isReset, starts, finishes, begins, counts, start: bitAt(4), done: bitAt(6) };
  });
  const last = run.length - 1;
  const isOfFollowed = ['result', 'early', 'late', 'second start'].includes(fault);
  const first = isOfFollowed ? run.slice(0, last).findLastIndex(({ begins }) => begins) : last;

  // Whatever makes the run simpler must leave its events where they are.
  const pins = replayed.nodes.flatMap((nodes, cycle) =>
    nodes.map((node, i): Node => graph.eq(node, graph.constant(replayed.watched[cycle][i], 1))),
  );
  const goals = replayed.goals.map((goal) => ({ ...goal, assume: graph.and(goal.assume, allOf(graph, pins)) }));
  const failing = replayed.failing.filter((i) => monitor.goals[i].fault === fault);
  const conditions = { start: unit.handshake.start, done: unit.handshake.done };
  const observation = {
    probes: miter.ports.outputs,
    cycle: { spec: first, impl: last },
    notes: [
      describeFault(monitor, fault, run, first),
      ...(opening.cycles === 0 ? ['The trace begins at power-up.'] : []),
    ],
    handshake: { ...conditions, fault: KINDS[fault], cycles: run },
  };
  return { outcomes: outcomesOf({ ...replayed, goals, failing }, observation, found.method), fault };
}

const KINDS: Record<Fault, HandshakeFault> = {
  result: 'result',
  'result at once': 'result',
  undefined: 'undefined',
  hazard: 'undefined',
  early: 'done',
  unasked: 'done',
  late: 'no done',
  'late at once': 'no done',
  'second start': 'start',
  'too many': 'start',
  stuck: 'no start',
};

function describeFault({ unit }: Monitor, fault: Fault, run: readonly HandshakeCycle[], first: number): string {
  const { within } = unit.handshake.protocol;
  const last = run.length - 1;
  const age = run.slice(first + 1).filter(({ counts }) => counts).length;
  const time = age === last - first ? cycles(age) : `${cycles(age)} that ${age === 1 ? 'counts' : 'count'}`;
  const operation = `The operation that starts in cycle ${first}`;
  switch (fault) {
    case 'result':
    case 'result at once':
      return `${operation} ends in ${first === last ? 'that cycle' : `cycle ${last}`} with another result than spec gives.`;
    case 'early':
      return `${operation} ends in cycle ${last}, after ${time}; --within asks for at least ${within.min}.`;
    case 'late':
    case 'late at once':
      return `${operation} has not ended in cycle ${last}, after ${time}.`;
    case 'second start':
      return `${operation} is still pending in cycle ${last}, and the unit takes another. If it may, pass --overlap.`;
    case 'unasked':
      return `--done holds in cycle ${last}, with no operation pending.`;
    case 'too many':
      return `${operation} has ${within.max} pending ahead of it, so it cannot end within ${cycles(within.max)}.`;
    case 'stuck':
      return `Nothing is pending in cycle ${last}, and only a reset can allow another start.`;
    default:
      return `${run[last].start.unknown === 1n ? '--start' : '--done'} is x in cycle ${last}.`;
  }
}

/** The search has used the longest reset. Its first cycles fix nothing that its last ones do not. */
function withShortReset(run: FailingRun): FailingRun {
  const { monitor, trace, settledReset } = run;
  const spare = monitor.opening.cycles - settledReset;
  if (spare === 0) return run;
  const cells = monitor.cells.filter(({ side }) => side !== undefined);
  const state = runTrace(
    monitor,
    trace,
    cells.map((cell) => cell.state.value),
  ).watched[spare];
  const shorter: Trace = {
    start: new Map(cells.map(({ start }, i) => [start.value, state[i]])),
    cycles: trace.cycles.slice(spare),
  };
  const other = afterReset(monitor, settledReset);
  return runTrace(other, shorter).failing.length > 0 ? { ...run, monitor: other, trace: shorter } : run;
}

/** If the unit is stuck, the run goes on with a caller that asks in vain. */
function withRequests(run: FailingRun, solver: Solver): FailingRun {
  const { monitor, trace } = run;
  const { allowed, start, protocol } = monitor.unit.handshake;
  const isStuck =
    monitor.goals.some(({ fault }) => fault === 'stuck') &&
    monitor.goals[runTrace(monitor, trace).failing[0]].fault === 'stuck';
  if (!isStuck || !solver.canHold([allowed, start.possible], Infinity)) return run;
  const request = [...solver.assignment(monitor.inputs).values()];
  const requests = Array.from({ length: protocol.within.max + protocol.gap + REFUSALS }, () => request);
  return { ...run, trace: { ...trace, cycles: [...trace.cycles, ...requests] } };
}
