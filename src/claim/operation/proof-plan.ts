// A unit with a start and a done against a combinational spec.
import type { Budget } from '../../base/budget.js';
import { InputError, type Diagnostic } from '../../base/diagnostic.js';
import type { Miter } from '../miter/miter.js';
import type { Conclusion, ProofPlan } from '../miter/proof-plan.js';
import { combine, type Outcome, type Prover } from '../miter/prover.js';
import { hazardsOf } from '../miter/side-conditions.js';
import { resetPulses } from '../state/hazards.js';
import { findShortestRun } from '../system/bounded.js';
import { allOf, variablesOf } from '../system/formula.js';
import { unlessOutOfTime } from '../system/limits.js';
import { hasFailingRun } from '../system/random-runs.js';
import { NO_RUN } from '../system/settle.js';
import { Solver } from '../system/solver.js';
import { ghostOf, never } from '../system/system.js';
import { adviceOn } from './advice.js';
import { decideOperations, lengthOfRun } from './decide.js';
import { outcomesOfRun } from './failing-run.js';
import { handshakeOf } from './handshake.js';
import { isTrue } from './monitor/caller.js';
import type { Monitor } from './monitor/monitor.js';
import type { Protocol } from './protocol.js';
import { describeProof, NO_PROOF } from './statement.js';
import { Unit } from './unit.js';
import { neverStarts, requireCaller, requireEveryRequest } from './vacuity.js';

/** A warning is a courtesy: the solver may not hold up the answer for longer than this. */
const WARNING_SECONDS = 0.5;

export function operationPlan(miter: Miter, protocol: Protocol, setup: Budget): ProofPlan {
  const { graph, designs, ports } = miter;
  const [register] = designs.spec.registers;
  if (register !== undefined) {
    const message = `with --start, spec must be combinational, but it has the register '${register.name}'`;
    throw new InputError({ code: 'clocked-spec', message, ...register.location });
  }
  const solver = new Solver(graph, setup);
  const handshake = handshakeOf(miter, protocol, solver);
  const unit = new Unit(miter, handshake, setup);
  const { start, done, reset, allowed } = handshake;

  // spec is only ever given the inputs of a cycle in which an operation starts.
  const assume = graph.and(allowed, start.possible);
  const faults = hazardsOf(miter, 'spec');
  const image = miter.copy(
    'spec',
    faults.map(({ condition }) => condition),
  );
  const named = variablesOf(graph, [start.written, done.written, reset]);
  const isContradictory = solver.canHold([miter.assumed()]) === false;
  const open = isContradictory ? undefined : requireCaller(miter, handshake, solver);
  return {
    outputs: unit
      .expected(miter.inputs())
      .map((spec, i) => ({ name: ports.outputs[i].name, spec, impl: spec, assume, scenario: NO_RUN })),
    hazards: [
      ...faults.map((hazard) => ({ hazard, condition: image(hazard.condition), assume })),
      ...(unit.circuit === undefined ? [] : resetPulses(unit.circuit)),
    ],
    explainedInputs: ports.inputs.filter((port, i) => port === miter.clock || named.includes(miter.inputs()[i])),
    conclude: (prover, budget, onOutcome) => conclude(unit, open, prover, budget, onOutcome),
  };
}

/** `open` is what is not known about the caller. */
async function conclude(
  unit: Unit,
  open: string | undefined,
  prover: Prover,
  budget: Budget,
  onOutcome: (outcome: Outcome) => void,
): Promise<Conclusion> {
  const { miter, handshake } = unit;
  const decision = await decideOperations(unit, prover, budget);
  if (decision.verdict === 'never starts') throw neverStarts(handshake);
  if (decision.verdict === 'different') {
    const { outcomes, fault } = outcomesOfRun(decision.run, new Solver(miter.graph, budget.share(1)));
    onOutcome(outcomes[0]);
    return { outcomes, proved: [], notes: await adviceOn(unit, fault, decision.run.isPlain === true, prover, budget) };
  }

  if (decision.verdict === 'equivalent') requireEveryRequest(unit, decision.starts, new Solver(miter.graph, budget));
  const claims = (decision.verdict === 'equivalent' ? decision : decision.attempt)?.outcomes;
  const names = miter.ports.outputs.map(({ name }) => name);
  // An output is proved only together with the handshake.
  const outcomes = names.map((name) =>
    combine(
      name,
      (claims ?? []).filter((claim) => claim.name === name || !names.includes(claim.name)),
    ),
  );
  if (decision.verdict === 'equivalent' && open === undefined)
    return { outcomes, proved: describeProof(decision.monitor), warnings: await strayDone(decision.monitor, budget) };
  const isRefuted = claims?.some(({ verdict }) => verdict === 'different');
  const undecided = outcomes.filter(({ verdict }) => verdict === 'unknown');
  if (!isRefuted && (undecided.length > 0 || (claims === undefined && budget.isOutOfTime())))
    return { outcomes: undecided, proved: [] };
  const message = open === undefined ? NO_PROOF.message : `It could not be shown ${open}.`;
  return { outcomes: [], proved: [], gap: { ...NO_PROOF, message } };
}

/** With `--overlap` it is a difference. */
async function strayDone(monitor: Monitor, budget: Budget): Promise<Diagnostic[]> {
  const { miter, behaviour, events, unit } = monitor;
  const { graph } = miter;
  const { protocol, done: condition } = unit.handshake;
  if (protocol.overlap) return [];
  const done = isTrue(graph, behaviour.done);
  const wasDone = ghostOf(graph, 'the last done', graph.ones(1), () => done);
  const isStray = allOf(graph, [done, graph.not(wasDone.state.value), graph.not(events.finishes)]);
  const cells = [...monitor.cells, { ...wasDone, opening: wasDone.start }];
  const system = { ...monitor, cells, goals: [never(graph, 'a stray done', isStray)] };
  const isSeen =
    (await unlessOutOfTime(() => hasFailingRun(system, lengthOfRun(unit), budget.share(0.5)))) ||
    (await findShortestRun(system, lengthOfRun(unit), budget.share(0.5, WARNING_SECONDS))) !== undefined;
  const message = `--done '${protocol.done}' can rise while no operation is pending; the outputs are not compared then`;
  const { location } = [...condition.outputs.keys()].at(0) ?? miter.designs.impl;
  return isSeen ? [{ code: 'stray-done', message, ...location }] : [];
}
