import { Budget } from '../base/budget.js';
import type { FileSystem } from '../base/files/file-system.js';
import type { Comparison } from '../base/result/check.js';
import type { Miter } from '../claim/miter/miter.js';
import { witnessOf } from '../claim/miter/obligation.js';
import type { HandshakeRun } from '../claim/miter/witness.js';
import type { Design } from '../graph/design.js';
import { Op } from '../graph/operator.js';
import type { TaskContext, Untimed } from './context.js';
import { FailingObligation } from './explain/failing-obligation.js';
import { findHints, type Reread } from './explain/hint/hints.js';
import { shortDifference } from './explain/polynomial/polynomial-text.js';
import { shrink } from './explain/shrink.js';
import { Overlay } from './input/overlay.js';
import { readDesign, type DesignRequest } from './input/read-design.js';
import { netlistHints } from './netlist-hints/hints.js';
import type { PartialResult } from './partial-result.js';

/** Work counts nodes evaluated. It ends the shrinking on any but the slowest machines, so that a run can be repeated. */
const SHRINK_WORK = 6_000_000;
const USUAL_SECONDS = 3;
const LARGEST_SHARE = 1 / 20;
/** After the time limit, there is still this long before the worker is ended. */
const LEAST_SECONDS = 0.25;
/** A larger miter is a netlist, whose source lines say nothing. */
const MOST_HINTED_NODES = 300_000;

/** Makes a difference easy to read: a simpler counterexample, its polynomial, and hints. Whatever happens here, the verdict stands. */
export async function diagnose(
  miter: Miter,
  partial: PartialResult,
  impl: DesignRequest,
  context: TaskContext<Untimed<Comparison>>,
): Promise<void> {
  const { witness, refutation } = partial;
  if (witness === undefined || refutation === undefined) return;
  const { secondsLeft } = context.budget;
  const budget = Budget.seconds(
    Math.max(LEAST_SECONDS, Math.min(secondsLeft, Math.max(USUAL_SECONDS, secondsLeft * LARGEST_SHARE))),
  );
  const { obligation } = refutation;
  context.sofar(partial.result());
  try {
    const failure = new FailingObligation(miter, obligation);
    const inputs = shrink(failure, refutation.inputs, budget.share(1 / 2).withWork(SHRINK_WORK));
    const { trace, start } = witnessOf(miter, obligation.scenario, inputs);
    partial.show({ ...witness, trace, start });
    if (witness.handshake !== undefined && !isOfDatapath(witness.handshake)) return context.sofar(partial.result());
    const near = netlistHints(failure, inputs, budget.share(2 / 3));
    if (near.length > 0) partial.hints = near;
    if (failure.size > MOST_HINTED_NODES) return context.sofar(partial.result());

    const signedInputs = new Set(
      trace.flatMap((_, cycle) => miter.inputs(cycle).filter((_, i) => miter.ports.inputs[i].signed)),
    );
    partial.difference = shortDifference(miter.graph, obligation, signedInputs, budget.share(1 / 3));
    context.sofar(partial.result());

    const isExplained = near.some(({ code }) => code === 'reversed-bits' || !hasArithmetic(miter.designs.impl));
    const hints = isExplained ? near : await findHints(failure, inputs, rereader(impl, context.fileSystem), budget);
    if (hints.length > 0) partial.hints = hints;
    context.sofar(partial.result());
  } catch (error) {
    partial.warn({
      code: 'no-hint',
      message: `the difference is real, but a fault in polyeq cut its explanation short: ${String(error)}`,
    });
  }
}

/** Hints keep to the run's own handshake. If it takes two operations to show a fault, they would fit that run alone. */
function isOfDatapath({ fault, cycles }: HandshakeRun): boolean {
  return fault === 'result' && cycles.filter(({ starts }) => starts).length === 1;
}

/** Then it is RTL, whose lines say more than its instances. */
function hasArithmetic({ graph }: Design): boolean {
  for (let node = 0; node < graph.size; node++)
    if (graph.width(node) > 1 && [Op.Add, Op.Sub, Op.Mul].includes(graph.op(node))) return true;
  return false;
}

function rereader(request: DesignRequest, below: FileSystem): Reread {
  const { source } = request;
  return (name, text, budget) => {
    const fileSystem = new Overlay(below);
    fileSystem.add({ name, text }, name);
    const isReplaced = typeof source !== 'string' && (source.name ?? request.name) === name;
    return readDesign({ ...request, budget, source: isReplaced ? name : source }, fileSystem);
  };
}
