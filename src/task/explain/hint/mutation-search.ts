// Which mutations to try where, and in what order.
import { groupBy } from '../../../base/collections.js';
import type { Diagnostic, Location } from '../../../base/diagnostic.js';
import { evaluateNode } from '../../../graph/evaluate.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { SourceMap } from '../source-map.js';
import type { Experiment, Repair } from './experiment.js';
import { mutationsOf, type Mutation } from './mutation.js';

/** A value that spec computes too is probably right. */
const TWINNED = 0.8;
/** An operator without a twin whose operands all have one is where the designs part. */
const FRONTIER = 1.1;
const CONDITION_WEIGHT = 0.3;
/** A name, and the base and digits of the literal that it is set to. */
const SETTING = /(\w+)\s*=\s*(?:\d*'s?([hbod]))?([\da-f_]+)\s*(?:[,;)]|$)/gi;

/** The nodes that one operator of the source makes, in a loop or in several instances, are changed together, and later one by one. */
export function* slipRepairs(experiment: Experiment, twinned: ReadonlySet<Node>): Iterable<Repair> {
  const simulator = experiment.benches.impl;
  const { graph, sources } = simulator;
  const { spec, impl } = experiment.samples[0].observed;
  const error = BigInt.asIntN(graph.width(simulator.observed[0].value), impl.value - spec.value);
  const isRight = (node: Node): boolean => twinned.has(node) || graph.op(node) <= Op.Input;
  const suspected = (nodes: Node[]): { nodes: Node[]; suspicion: number } => {
    const isFrontier = nodes.some((node) => !isRight(node) && graph.operands(node).every(isRight));
    return { nodes, suspicion: nodes.every(isRight) ? TWINNED : isFrontier ? FRONTIER : 1 };
  };
  const located = simulator.relevant.filter((node) => graph.op(node) > Op.Input && sources.locate(node) !== undefined);
  const operators = groupBy(located, (node) => `${graph.op(node)} ${Object.values(sources.locate(node)!).join()}`);
  const singles = operators.filter((nodes) => nodes.length > 1).flatMap((nodes) => nodes.map((node) => [node]));
  const suspects = [operators, singles].flatMap((groups) =>
    groups.map(suspected).sort((a, b) => b.suspicion - a.suspicion),
  );
  for (const { nodes, suspicion } of suspects) {
    const mutations = nodes.flatMap((node) =>
      groupBy(mutationsOf(simulator, node, error), ({ change }) => change).flatMap((alike) =>
        alike.map((mutation, variant) => ({ ...mutation, node, variant })),
      ),
    );
    for (const together of groupBy(mutations, ({ change, variant }) => `${change} ${variant}`)) {
      if (nodes.length > 1 && together.length === 1) continue;
      yield {
        side: 'impl',
        weight: together[0].weight * suspicion,
        patch: new Map(together.map(({ node, compute }) => [node, compute])),
        explain: (outcome) => describe(sources, together[0], sources.locate(nodes[0])!, outcome),
      };
    }
  }
}

/** A wrong constant is mended where it is declared, if it has a name. */
function describe(
  sources: SourceMap,
  { change, constant }: Mutation,
  location: Location,
  outcome: string,
): Diagnostic[] {
  const hint = (place: Location, text: string): Diagnostic => sources.diagnostic('small-change', text, place);
  const declaration = constant === undefined ? undefined : declarationOf(sources, constant, location);
  const message = `with ${change}, ${outcome}.`;
  return declaration === undefined
    ? [hint(location, message)]
    : [hint(declaration, message), hint(location, 'the constant is used here.')];
}

/** The last parameter before a line that the line names, and that is set to a literal of this value. */
function declarationOf(sources: SourceMap, value: bigint, use: Location): Location | undefined {
  const names: string[] = sources.line(use)?.match(/\w+/g) ?? [];
  for (let line = use.line - 1; line > 0; line--) {
    const text = sources.line({ ...use, line }) ?? '';
    for (const { 1: name, 2: base, 3: digits, index } of /param/.test(text) ? text.matchAll(SETTING) : []) {
      const written = value.toString({ h: 16, b: 2, o: 8 }[base?.toLowerCase()] ?? 10);
      const plain = digits
        .toLowerCase()
        .replaceAll('_', '')
        .replace(/^0+(?=.)/, '');
      if (names.includes(name) && plain === written) return { ...use, line, column: index + 1 };
    }
  }
  return undefined;
}

/**
 * The selects of muxes, from the output back: a failure that the other arm would mend lies in the condition, or in the arm
 * that was taken.
 */
export function* conditionRepairs({ benches }: Experiment): Iterable<Repair> {
  const { graph, sources, relevant } = benches.impl;
  for (const node of new Set(
    relevant
      .filter((mux) => graph.op(mux) === Op.Mux)
      .map((mux) => graph.operand(mux, 0))
      .reverse(),
  )) {
    const signal = sources.signalOf(node);
    const location = signal?.location ?? sources.locate(node);
    if (location === undefined || graph.op(node) === Op.Input) continue;
    const subject = signal === undefined ? 'this condition' : `'${signal.name}'`;
    yield {
      side: 'impl',
      weight: CONDITION_WEIGHT,
      onlyWhereFailing: true,
      patch: new Map([[node, (at) => evaluateNode(graph, node, (operand) => at.value(operand)) ^ 1n]]),
      explain: (outcome) => [
        sources.diagnostic(
          'wrong-condition',
          `${subject} may be wrong here: with its other value, ${outcome}.`,
          location,
        ),
      ],
    };
  }
}
