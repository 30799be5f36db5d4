import { LimitReached, withinLimits, type Budget } from '../../../base/budget.js';
import { groupBy } from '../../../base/collections.js';
import { pow2 } from '../../../base/math/bits.js';
import type { PolynomialText } from '../../../base/result/explanation.js';
import type { Sides } from '../../../base/result/spec-impl.js';
import { cone, support } from '../../../graph/cone.js';
import { isOneBitGate } from '../../../graph/derived.js';
import type { Signal } from '../../../graph/design.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { rebuild } from '../../../graph/rebuild.js';
import { Normaliser } from '../../../prove/algebra/normaliser.js';
import { reduceDegrees } from '../../../prove/algebra/polynomial/falling-factorial.js';
import { subtract } from '../../../prove/algebra/polynomial/polynomial.js';
import type { SourceMap } from '../source-map.js';
import { Notation } from './notation.js';
import { opaqueSignals } from './opaque-signals.js';
import type { NamedInput } from './regrouping.js';

/** A netlist has no polynomial that is worth reading. */
const MOST_NODES = 3000;
const EXPANSION_WORK = 300_000;
/** With more one-bit gates than this, the polynomial is found at once or not at all. */
const MANY_GATES = 400;
const NETLIST_WORK = 20_000;
const LONGEST_DIFFERENCE = 80;
const MOST_NAMES = 3;
const MOST_QUOTES = 8;
const LONGEST_QUOTE = 100;

/** The polynomial of a node, or of its excess over another, mod 2^width. Undefined if it is too large to find. */
export function polynomialText(
  graph: Graph,
  [node, less]: readonly Node[],
  signedInputs: ReadonlySet<Node>,
  budget: Budget,
): PolynomialText | undefined {
  const roots = less === undefined ? [node] : [node, less];
  const nodes = cone(graph, roots);
  if (nodes.length > MOST_NODES) return undefined;
  const gates = nodes.filter((each) => isOneBitGate(graph, each));
  const work = gates.length > MANY_GATES ? NETLIST_WORK : EXPANSION_WORK;
  const inputs = new Map<Node, NamedInput>(
    support(graph, roots).map((input) => [
      input,
      { name: graph.name(input), width: graph.width(input), signed: signedInputs.has(input) },
    ]),
  );
  const modulus = pow2(graph.width(node));
  for (const factored of [false, true]) {
    const text = withinLimits(() => {
      const normaliser = Normaliser.of(graph, roots, budget.withWork(work), factored);
      const { atoms, ring } = normaliser.facts;
      const polynomial = roots.map((root) => normaliser.lift(root).polynomial).reduce((a, b) => subtract(a, b));
      const notation = new Notation(atoms, inputs);
      return {
        text: notation.write(reduceDegrees(ring, polynomial, modulus), modulus),
        definitions: notation.definitions,
      };
    });
    if (!(text instanceof LimitReached)) return text;
  }
  return undefined;
}

/** The polynomial of a node of a design over its inputs and its opaque signals, each of which is defined by its source line. */
export function polynomialOverSignals(sources: SourceMap, root: Node, budget: Budget): PolynomialText | undefined {
  const { graph } = sources.design;
  const cuts = [...opaqueSignals(sources, root)].map(([cut, signal]) => ({
    cut,
    signal,
    input: graph.input(signal.name, graph.width(signal.node)),
  }));
  if (cuts.length === 0) return undefined;
  const opaque = new Map(cuts.map(({ input, signal }) => [input, signal]));
  const node = rebuild(
    graph,
    [root],
    graph,
    new Map(cuts.map(({ cut, input }) => [cut, graph.resize(input, graph.width(cut))])),
  )(root);
  const inputs = support(graph, [node]);
  const signedInputs = new Set(inputs.filter((input) => (opaque.get(input) ?? sources.signalOf(input))?.signed));
  const polynomial = polynomialText(graph, [node], signedInputs, budget);
  const used = inputs.flatMap((input) => opaque.get(input) ?? []);
  const lines = groupBy(used, ({ location }) => `${location.file} ${location.line}`).map((signals) => {
    const names =
      signals.length > MOST_NAMES ? [signals[0].name, '…', signals.at(-1)!.name] : signals.map(({ name }) => name);
    return `${names.join(', ')}: line ${signals[0].location.line}, ${sources.line(signals[0].location)?.trim().slice(0, LONGEST_QUOTE)}`;
  });
  return (
    polynomial && { text: polynomial.text, definitions: [...polynomial.definitions, ...lines.slice(-MOST_QUOTES)] }
  );
}

/** Such as `impl − spec = 2^16·a[15]·b (mod 2^32)`, if it is that short. */
export function shortDifference(
  graph: Graph,
  { spec, impl }: Sides<Signal>,
  signedInputs: ReadonlySet<Node>,
  budget: Budget,
): string | undefined {
  if (graph.width(spec.value) === 1 || !graph.isZero(spec.unknown) || !graph.isZero(impl.unknown)) return undefined;
  const difference = polynomialText(graph, [impl.value, spec.value], signedInputs, budget);
  if (difference === undefined || difference.definitions.length > 0 || difference.text.length > LONGEST_DIFFERENCE)
    return undefined;
  return `impl − spec = ${difference.text} (mod 2^${graph.width(spec.value)})`;
}
