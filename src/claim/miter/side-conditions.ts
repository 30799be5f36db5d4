// What must hold beside the equalities for "equivalent" to mean anything.
import type { Budget } from '../../base/budget.js';
import { InputError } from '../../base/diagnostic.js';
import type { Side } from '../../base/result/spec-impl.js';
import { allBits, anyBit } from '../../graph/derived.js';
import type { Hazard } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import type { Miter } from './miter.js';
import type { Obligation } from './obligation.js';
import type { Prover } from './prover.js';

/** A hazard with its condition in the miter. */
export interface PlacedHazard {
  hazard: Hazard;
  condition: Node;
  assume: Node;
}

export interface SideConditions {
  /** Some bit of spec may be `x`. */
  dontCares: boolean;
  /** Those that were neither shown nor refuted. */
  open: string[];
}

/** The hazards of one side that can reach a compared output. */
export function hazardsOf({ designs, ports }: Miter, side: Side): Hazard[] {
  const compared = new Set(ports.outputs.flatMap((output) => output[side].map(({ name }) => name)));
  return designs[side].hazards.filter(({ outputs }) => outputs.some((name) => compared.has(name)));
}

/** Throws if the assumptions contradict each other, a hazard can occur, or spec is always `x`. */
export async function checkSideConditions(
  prover: Prover,
  outputs: readonly Obligation[],
  hazards: readonly PlacedHazard[],
  budget: Budget,
): Promise<SideConditions> {
  const { miter } = prover;
  const { graph } = miter;
  const always = graph.ones(1);
  const anyOutput = (test: (unknown: Node) => Node): Node =>
    outputs.reduce((any, { spec, assume }) => graph.or(any, graph.and(assume, test(spec.unknown))), graph.zero(1));
  const questions = [
    { condition: miter.assumed(), assume: always },
    { condition: anyOutput((unknown) => graph.not(allBits(graph, unknown))), assume: always },
    ...hazards,
  ];
  const [satisfiable, defined, ...occurs] = await prover.canHold('the side conditions', questions, budget);

  if (satisfiable === false)
    throw new InputError({
      code: 'unsatisfiable-assumptions',
      message: 'no input satisfies the assumptions, so there is nothing to prove',
    });
  const fault = hazards.find((_, i) => occurs[i]);
  if (fault !== undefined) throw new InputError(fault.hazard.diagnostic);
  if (defined === false) {
    const { location } = miter.ports.outputs[0].spec[0];
    throw new InputError({
      code: 'spec-always-x',
      message: 'every compared output of spec is always x, so there is nothing to prove',
      ...location,
    });
  }
  const hasX = { condition: anyOutput((unknown) => anyBit(graph, unknown)), assume: always };
  const [dontCares] = await prover.canHold('the x bits of spec', [hasX], budget.share(0.1, 1));
  const open = hazards.filter((_, i) => occurs[i] === undefined).map(({ hazard }) => faultName(hazard));
  if (satisfiable === undefined) open.push('that some input satisfies the assumptions');
  else if (defined === undefined) open.push('that spec is not always x');
  return { dontCares: dontCares !== false, open };
}

/** The name of the claim that a fault does not happen. */
export function faultName({ diagnostic: { message, file, line } }: Hazard): string {
  return `that this cannot happen: ${message} (${file}:${line})`;
}
