import { reduceDegrees } from '../algebra/falling-factorial.js';
import { Normaliser } from '../algebra/normaliser.js';
import { subtract } from '../algebra/polynomial.js';
import { pow2 } from '../ir/bits.js';
import { LimitReached, withinLimits, type Budget } from '../ir/budget.js';
import { cone, support } from '../ir/cone.js';
import type { Signal } from '../ir/design.js';
import type { Graph, Node } from '../ir/graph.js';
import type { Sides } from '../miter/sides.js';
import { Notation } from './notation.js';
import type { NamedInput } from './regrouping.js';
import type { PolynomialText } from './result.js';

/** A netlist has no polynomial that is worth reading. */
const MOST_NODES = 3000;
const EXPANSION_WORK = 300_000;
const LONGEST_DIFFERENCE = 80;

/** The polynomial of a node, or of its excess over another, mod 2^width. Undefined if it is too large to find. */
export function polynomialText(graph: Graph, [node, less]: readonly Node[], signedInputs: ReadonlySet<Node>, budget: Budget): PolynomialText | undefined {
  const roots = less === undefined ? [node] : [node, less];
  if (cone(graph, roots).length > MOST_NODES) return undefined;
  const inputs = new Map<Node, NamedInput>(support(graph, roots).map((input) => [input, { name: graph.name(input), width: graph.width(input), signed: signedInputs.has(input) }]));
  const modulus = pow2(graph.width(node));
  for (const factored of [false, true]) {
    const text = withinLimits(() => {
      const normaliser = Normaliser.of(graph, roots, budget.withWork(EXPANSION_WORK), factored);
      const { atoms, ring } = normaliser.facts;
      const polynomial = roots.map((root) => normaliser.lift(root).polynomial).reduce((a, b) => subtract(a, b));
      const notation = new Notation(atoms, inputs);
      return { text: notation.write(reduceDegrees(ring, polynomial, modulus), modulus), definitions: notation.definitions };
    });
    if (!(text instanceof LimitReached)) return text;
  }
  return undefined;
}

/** Such as `impl − spec = 2^16·a[15]·b (mod 2^32)`, if it is that short. */
export function shortDifference(graph: Graph, { spec, impl }: Sides<Signal>, signedInputs: ReadonlySet<Node>, budget: Budget): string | undefined {
  if (graph.width(spec.value) === 1 || !graph.isZero(spec.unknown) || !graph.isZero(impl.unknown)) return undefined;
  const difference = polynomialText(graph, [impl.value, spec.value], signedInputs, budget);
  if (difference === undefined || difference.definitions.length > 0 || difference.text.length > LONGEST_DIFFERENCE) return undefined;
  return `impl − spec = ${difference.text} (mod 2^${graph.width(spec.value)})`;
}
