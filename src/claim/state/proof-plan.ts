import type { Budget } from '../../base/budget.js';
import { InputError, usageError } from '../../base/diagnostic.js';
import { combinationalPlan } from '../miter/combinational.js';
import type { Miter } from '../miter/miter.js';
import type { ProofPlan } from '../miter/proof-plan.js';
import { pipelinePlan } from './pipeline.js';
import { Circuit, machinesOf } from './registers/circuit.js';
import { sequentialPlan, type SequentialClaim } from './sequential.js';

const MOST_LATENCY = 4096;

/** The argument for designs that have registers, or are said to. Only registers that a compared output can see count. */
export function clockedPlan(miter: Miter, claim: SequentialClaim, budget: Budget): ProofPlan {
  const { latency } = claim;
  if (latency !== undefined && latency > MOST_LATENCY)
    throw new InputError({ code: 'limit-exceeded', message: `--latency can be at most ${MOST_LATENCY}` });
  if (latency && miter.parts.ports.size > 0)
    throw usageError(
      '--latency cannot be used with shared latches, black boxes or further clocks: they are compared cycle by cycle',
    );
  const machines = machinesOf(miter, budget);
  const { spec, impl } = machines;
  if (impl.registers.length > 0) {
    const circuit = new Circuit(miter, machines);
    const isPipeline = spec.registers.length === 0 && (claim.reset === undefined || latency === undefined);
    return isPipeline ? pipelinePlan(circuit, latency) : sequentialPlan(circuit, claim, budget);
  }
  if (spec.registers.length > 0) {
    const message =
      'spec is clocked and impl is not; swap the two, and say with --latency N how many cycles later the clocked one answers';
    throw new InputError({ code: 'clocked-spec', message, ...spec.registers[0].location });
  }
  if (!latency) return combinationalPlan(miter);
  const message = `--latency ${latency} says that impl is clocked, but no register reaches its outputs; leave it out, or pass --latency 0`;
  throw new InputError({ code: 'unclocked-impl', message, ...impl.design.location });
}
