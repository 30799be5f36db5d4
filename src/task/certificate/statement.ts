// What a certificate must prove, from the designs or the identities as they are now. No prover has a part in it.
import { createHash } from 'node:crypto';
import { normalize } from 'node:path';
import type { Budget } from '../../base/budget.js';
import { listOf } from '../../base/collections.js';
import { usageError } from '../../base/diagnostic.js';
import type { FileSystem, Source } from '../../base/files/file-system.js';
import { SIDES } from '../../base/result/spec-impl.js';
import type { RecordedClaim } from '../../base/result/verification.js';
import { combinationalPlan } from '../../claim/miter/combinational.js';
import type { Miter } from '../../claim/miter/miter.js';
import { claimsOf } from '../../claim/miter/obligation.js';
import { allBits } from '../../graph/derived.js';
import { Graph } from '../../graph/graph.js';
import type { Statement } from '../../verify/checker.js';
import { checkRequest, type ProveOptions } from '../options/commands.js';
import { keyOf } from './recorded-options.js';

interface Context {
  fileSystem: FileSystem;
  budget: Budget;
}

/** With the miter from which its goals come, if it has any. */
type MiterStatement = Statement & { miter?: Miter };

export async function statementOf(claim: RecordedClaim, context: Context): Promise<MiterStatement> {
  return claim.command === 'prove' ? ofIdentities(claim.options, context) : ofDesigns(claim, context);
}

function nothing(): Statement {
  return { graph: new Graph(), inputs: [], goals: [], identities: [], others: [] };
}

async function ofIdentities(options: ProveOptions, { fileSystem }: Context): Promise<Statement> {
  const [{ claimSources }, { parseIdentities }] = await Promise.all([
    import('../input/claim-sources.js'),
    import('../../read/identity/parse.js'),
  ]);
  const files = withoutStandIns(listOf(options.files), fileSystem);
  const identities = claimSources({ ...options, files }, fileSystem).flatMap(({ file, text }) =>
    parseIdentities(file, text),
  );
  if (identities.length === 0) throw usageError('there is no claim to prove');
  return { ...nothing(), identities };
}

async function ofDesigns(recorded: RecordedClaim, { fileSystem, budget }: Context): Promise<MiterStatement> {
  const [{ readPair }, { prepareMiter }] = await Promise.all([import('../input/read-pair.js'), import('../miter.js')]);
  const { sources, claim } = checkRequest(recorded.options);
  const given = SIDES.flatMap((side) => {
    const { source, moreSources = [], libs = [] } = sources.designs[side];
    return [source, ...moreSources, ...libs];
  });
  if (sources.against !== undefined && given.some((source) => typeof source !== 'string'))
    throw usageError('a certificate against a revision takes its sources as paths, not as texts');
  for (const side of SIDES) {
    const design = sources.designs[side];
    const [source, ...others] = withoutStandIns(
      [design.source, ...(design.moreSources ?? []), ...design.libs],
      fileSystem,
    );
    const moreSources = others.splice(0, design.moreSources?.length ?? 0);
    sources.designs[side] = { ...design, source, moreSources, libs: others };
  }
  const designs = await readPair(sources, fileSystem);
  const miter = await prepareMiter(designs, claim, budget);
  const isClocked = SIDES.some((side) => miter.designs[side].registers.length > 0);
  if (!isClocked && !claim.latency && !sources.pairing.isOperation) return combinationalStatement(miter);
  const texts = SIDES.map((side) => [...designs[side].sources.values()]);
  const nodes = SIDES.map((side) => designs[side].graph.size);
  const options = keyOf({ ...recorded, options: { ...recorded.options, ...WITHOUT_PATHS } });
  const digest = createHash('sha256')
    .update(JSON.stringify([options, texts, nodes]))
    .digest('hex');
  return { ...nothing(), others: [{ name: 'these clocked designs', digest }] };
}

/**
 * Sources that are read together. A text that a certificate records must not pass for a file that a source beside it
 * reads by its path. So each gets a name, and no file may have it.
 */
function withoutStandIns(sources: readonly Source[], fileSystem: FileSystem): Source[] {
  if (!sources.some((source) => typeof source === 'string')) return [...sources];
  return sources.map((source, i) => {
    if (typeof source === 'string') return source;
    const name = source?.name ?? `<text ${i + 1}>`;
    if (fileSystem.kind(normalize(name)) === undefined) return { ...source, name };
    throw usageError(`the text '${name}' has the name of a file, which a certificate does not allow; rename it`);
  });
}

const WITHOUT_PATHS = { spec: [], impl: [], lib: [], specLib: [], implLib: [], includes: [] };

/** Each output agrees, no hazard occurs, and some input is assumed and defines a bit of spec. */
export function combinationalStatement(miter: Miter): MiterStatement {
  const { graph } = miter;
  const { outputs, hazards } = combinationalPlan(miter);
  const goals = [
    ...outputs.flatMap((output) => claimsOf(graph, output).map((claim) => ({ name: outputName(output.name), claim }))),
    ...hazards.map(({ hazard, condition, assume }) => ({
      name: `that this cannot happen: ${hazard.diagnostic.message}`,
      claim: { left: graph.zero(1), right: condition, assume },
    })),
  ];
  const defined = outputs.map(({ spec, assume }) => graph.and(assume, graph.not(allBits(graph, spec.unknown))));
  const example = defined.reduce((any, each) => graph.or(any, each), graph.zero(1));
  return { graph, inputs: miter.inputs(), goals, example, identities: [], others: [], miter };
}

export function outputName(name: string): string {
  return `output ${name}`;
}
