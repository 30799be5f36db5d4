// Warnings for a proof whose assumptions keep a reset on, or keep it off and so leave out what stages show during it.
import type { Budget } from '../../base/budget.js';
import type { Diagnostic } from '../../base/diagnostic.js';
import { SIDES } from '../../base/result/spec-impl.js';
import { courtesy, unlessOutOfTime } from '../system/limits.js';
import { findRandomRun, QUICK } from '../system/random-runs.js';
import { replayTrace } from '../system/refutation.js';
import { Solver } from '../system/solver.js';
import { productOf } from './product/product.js';
import { startsOf, type Question } from './product/question.js';

const MOST_SECONDS = 2;
/** A run has this many cycles beyond twice the depth of the pipelines. */
const EXTRA_CYCLES = 48;

export async function warningsOnReset(question: Question, budget: Budget): Promise<Diagnostic[]> {
  return [...(await alwaysInReset(question, budget)), ...(await differsInReset(question, budget))];
}

async function alwaysInReset({ circuit, resets }: Question, budget: Budget): Promise<Diagnostic[]> {
  const { miter, machines } = circuit;
  const { graph } = miter;
  const atRest = [miter.assumed(), graph.not(resets.asserted)];
  if (resets.main === undefined || (await unlessOutOfTime(() => new Solver(graph, budget).canHold(atRest))) !== false)
    return [];
  const message = `the assumptions keep a reset (${resets.main.text}) on in every cycle, so no other cycle is compared`;
  return [{ code: 'always-in-reset', message, ...machines.impl.registers[0].location }];
}

async function differsInReset(question: Question, budget: Budget): Promise<Diagnostic[]> {
  const { circuit, resets, latency } = question;
  const { miter, machines } = circuit;
  const isAsynchronous = SIDES.some((side) => machines[side].registers.some(({ asyncReset }) => asyncReset));
  const mayKeep = machines.spec.registers.some(
    (each) => !machines.spec.loops.has(each) && machines.spec.hold(each).keeps,
  );
  if (!(isAsynchronous || mayKeep) || latency > 0 || resets.allowed === miter.assumed()) return [];

  const [start] = startsOf(question);
  const product = productOf({ ...question, isStrictInResets: true }, start);
  const cycles = 2 * circuit.depth(miter.ports.outputs) + EXTRA_CYCLES;
  const trace = await unlessOutOfTime(() => findRandomRun(product, cycles, QUICK, courtesy(budget, MOST_SECONDS)));
  if (trace === undefined) return [];
  const { goals, failing } = replayTrace(product, trace);
  const output = miter.ports.outputs.find(({ name }) => failing.some((i) => goals[i].name === name));
  if (output === undefined) return [];
  const message = `'${output.name}' differs during or after a reset that the assumptions keep off, as it does if only one side's is asynchronous or only one side keeps a value through it`;
  return [{ code: 'differs-in-reset', message, ...output.impl[0].location }];
}
