import { InputError } from '../../base/diagnostic.js';
import { combinationalPlan } from '../miter/combinational.js';
import type { Miter } from '../miter/miter.js';
import type { ProofPlan } from '../miter/proof-plan.js';
import type { NameMap } from '../ports/name-map.js';
import { pipelinePlan } from './pipeline.js';
import { Circuit, machinesOf } from './registers/circuit.js';
import { sequentialPlan } from './sequential.js';

const MOST_LATENCY = 4096;

/** The argument for designs that have registers, or are said to. Only registers that a compared output can see count. */
export function clockedPlan(miter: Miter, map: NameMap, latency: number | undefined): ProofPlan {
  if (latency !== undefined && latency > MOST_LATENCY)
    throw new InputError({ code: 'limit-exceeded', message: `--latency can be at most ${MOST_LATENCY}` });
  const machines = machinesOf(miter);
  const { spec, impl } = machines;
  if (impl.registers.length > 0) {
    const circuit = new Circuit(miter, machines);
    return spec.registers.length === 0 ? pipelinePlan(circuit, latency) : sequentialPlan(circuit, map, latency ?? 0);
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
