// `explain --smt`: the claim of a check, as a script for any solver.
import { InputError } from '../../base/diagnostic.js';
import { SIDES } from '../../base/result/spec-impl.js';
import { combinationalPlan } from '../../claim/miter/combinational.js';
import type { Miter } from '../../claim/miter/miter.js';
import { claimsOf } from '../../claim/miter/obligation.js';
import { cone } from '../../graph/cone.js';
import type { Node } from '../../graph/graph.js';
import { bitVectorQuery } from '../../prove/smt/bit-vectors.js';
import { isBuiltIn } from '../../read/smtlib/operators.js';
import { MARK } from '../../report/generated-file.js';
import { printable } from '../../report/text.js';
import { miterOf } from '../check.js';
import type { TaskContext } from '../context.js';
import { readPair } from '../input/read-pair.js';
import { checkRequest, type CheckOptions } from '../options/commands.js';

export interface ClaimScript {
  text: string;
  /** The files that were read. */
  sources: string[];
}

export async function claimScriptTask(options: CheckOptions, { fileSystem }: TaskContext<never>): Promise<ClaimScript> {
  const { sources, claim } = checkRequest(options);
  const designs = await readPair(sources, fileSystem);
  const [opaque] = SIDES.flatMap((side) => [...designs[side].registers, ...(designs[side].parts?.blackBoxes ?? [])]);
  if (opaque !== undefined || claim.latency || sources.pairing.isOperation) {
    const cause =
      opaque === undefined ? 'this one takes several cycles' : `'${opaque.name}' is a register or a black box`;
    const message = `--smt writes combinational claims only, and ${cause}`;
    throw new InputError({ code: 'clocked-design', message, ...opaque?.location });
  }
  return {
    text: writeScript(miterOf(designs, claim)),
    sources: SIDES.flatMap((side) => [...designs[side].sources.keys()]),
  };
}

function writeScript(miter: Miter): string {
  const { graph, designs, ports } = miter;
  const failure = failureOf(miter);
  const used = new Set(cone(graph, [failure]));
  const inputs = ports.inputs.map((port, i) => ({ ...port, node: miter.inputs()[i] }));
  const names = inputs
    .filter(({ name, node }) => used.has(node) && canNameInput(name))
    .map(({ name, width, node }) => `(define-fun |${name}| () (_ BitVec ${width}) n${node})`);
  return [
    `; ${MARK}`,
    `; unsat: ${printable(designs.spec.top)} and ${printable(designs.impl.top)} agree on every input that is assumed.`,
    '; sat: the model is an input on which they differ, or on which one has a fault such as a latch.',
    '(set-logic QF_BV)',
    bitVectorQuery(graph, failure).script,
    ...names,
    '(check-sat)\n',
  ].join('\n');
}

/** One bit: the assumptions hold, and an output differs or a hazard occurs. */
function failureOf(miter: Miter): Node {
  const { graph } = miter;
  const { outputs, hazards } = combinationalPlan(miter);
  const assumed = miter.assumed();
  const claims = outputs.flatMap((output) => claimsOf(graph, output));
  const failures = [
    ...claims.map(({ left, right, assume }) => ({ condition: graph.not(graph.eq(left, right)), assume })),
    ...hazards,
  ].map(({ condition, assume }) => (assume === assumed ? condition : graph.and(assume, condition)));
  return graph.and(
    assumed,
    failures.reduce((a, b) => graph.or(a, b)),
  );
}

function canNameInput(name: string): boolean {
  return !isBuiltIn(name) && !/^(?:n\d+$|bv|[.@])|[|\\\p{Cc}]/u.test(name);
}
