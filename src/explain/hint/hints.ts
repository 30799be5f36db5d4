// The pointer to the fault. Each guess is a small repair, which is tried on failing and on passing inputs.
import type { Diagnostic } from '../../input/diagnostic.js';
import { withinLimits, type Budget } from '../../ir/budget.js';
import type { Assignment } from '../../ir/evaluate.js';
import type { Node } from '../../ir/graph.js';
import { Op } from '../../ir/operator.js';
import type { Failure } from '../failure.js';
import { groupBy } from '../group-by.js';
import { isAiger, isSameLine } from '../source-map.js';
import { Experiment, type Repair } from './experiment.js';
import { extensionRepairs } from './extension.js';
import { mutationsOf } from './mutation.js';
import { lowestWrongBit, undefinedSource } from './trace-back.js';
import { firstWithoutTwin, twinnedNodes, twinRepairs } from './twins.js';

interface Finding {
  hints: Diagnostic[];
  quality: number;
  /** Quality and weight together. */
  rank: number;
}

const MOST_LINES = 2;
/** Below this quality a repair is more likely luck than the fault. */
const LEAST_QUALITY = 0.5;
/** A second finding is shown if its rank is this near the first. */
const CLOSE_RANK = 0.9;
/** A value that spec computes too is probably right, and a fault more often lies in impl than in spec. */
const DOUBT = 0.8;
/** For an operator without a twin whose operands all have one. */
const FRONTIER_BONUS = 1.1;

/** The source lines where the fault may be, the likeliest first. The search ends with the budget, and keeps what it has found. */
export function findHints(failure: Failure, counterexample: Assignment, budget: Budget): Diagnostic[] {
  if (isAiger(failure.miter.designs.impl.location.file)) return [];
  const experiment = new Experiment(failure, counterexample);
  const undefinedHints = undefinedSource(experiment);
  if (undefinedHints.length > 0) return undefinedHints;

  const findings: Finding[] = [];
  let twinned = new Set<Node>();
  const attempt = (repair: Repair): Finding | undefined => {
    const score = experiment.score(repair, budget);
    const hints = score !== undefined && score.quality >= LEAST_QUALITY ? repair.explain(score.outcome) : [];
    if (score === undefined || hints.length === 0) return undefined;
    findings.push({ hints, quality: score.quality, rank: score.quality ** 4 * repair.weight * (repair.side === 'spec' ? DOUBT : 1) });
    return findings.at(-1);
  };
  withinLimits(() => {
    withinLimits(() => experiment.gatherSamples(budget.share(1 / 3)));
    twinned = twinnedNodes(experiment);
    for (const repair of twinRepairs(experiment)) if (attempt(repair)?.quality === 1) break;
    for (const repair of extensionRepairs(experiment, experiment.benches.impl)) attempt(repair);
    if (findings.some(({ rank }) => rank > CLOSE_RANK)) return;
    for (const repair of mutationRepairs(experiment, twinned)) attempt(repair);
    for (const repair of extensionRepairs(experiment, experiment.benches.spec)) attempt(repair);
  });
  if (findings.length > 0) return bestHints(findings);
  const untwinned = firstWithoutTwin(experiment, twinned);
  return untwinned.length > 0 ? untwinned : lowestWrongBit(experiment);
}

function bestHints(findings: Finding[]): Diagnostic[] {
  const ranked = findings.sort((a, b) => b.rank - a.rank).filter(({ rank }) => rank >= CLOSE_RANK * findings[0].rank);
  const hints = ranked.flatMap((finding) => finding.hints);
  return hints.filter((hint, i) => hints.findIndex((other) => isSameLine(hint, other)) === i).slice(0, MOST_LINES);
}

/** The nodes that one operator of the source makes, in a loop or in several instances, are changed together. */
function* mutationRepairs(experiment: Experiment, twinned: ReadonlySet<Node>): Iterable<Repair> {
  const bench = experiment.benches.impl;
  const { graph, sources } = bench;
  const { spec, impl } = experiment.samples[0].observed;
  const error = BigInt.asIntN(graph.width(bench.observed[0].value), impl.value - spec.value);
  const isRight = (node: Node): boolean => twinned.has(node) || graph.op(node) <= Op.Input;
  const suspicion = (nodes: Node[]): number => {
    if (nodes.every(isRight)) return DOUBT;
    return nodes.some((node) => !isRight(node) && graph.operands(node).every(isRight)) ? FRONTIER_BONUS : 1;
  };
  const located = bench.relevant.filter((node) => graph.op(node) > Op.Input && sources.locate(node) !== undefined);
  const operators = groupBy(located, (node) => `${graph.op(node)} ${Object.values(sources.locate(node)!).join()}`);
  const singles = operators.filter((nodes) => nodes.length > 1).flatMap((nodes) => nodes.map((node) => [node]));
  for (const nodes of [operators, singles].flatMap((groups) => groups.sort((a, b) => suspicion(b) - suspicion(a)))) {
    const location = sources.locate(nodes[0])!;
    const mutations = nodes.flatMap((node) => groupBy(mutationsOf(bench, node, error), ({ change }) => change)
      .flatMap((alike) => alike.map((mutation, variant) => ({ ...mutation, node, variant }))));
    for (const together of groupBy(mutations, ({ change, variant }) => `${change} ${variant}`)) {
      if (nodes.length > 1 && together.length === 1) continue;
      yield {
        side: 'impl',
        weight: together[0].weight * suspicion(nodes),
        patch: new Map(together.map(({ node, compute }) => [node, compute])),
        explain: (outcome) => [sources.diagnostic('small-change', `with ${together[0].change}, ${outcome}.`, location)],
      };
    }
  }
}
