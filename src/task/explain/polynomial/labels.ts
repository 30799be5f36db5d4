// P and N in the designer's words.
import { Budget, withinLimits } from '../../../base/budget.js';
import type { Diagnostic } from '../../../base/diagnostic.js';
import { pow2 } from '../../../base/math/bits.js';
import type { Labels } from '../../../base/result/explanation.js';
import type { Side } from '../../../base/result/spec-impl.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { discover, type Discovery } from '../../../prove/algebra/cut/labels.js';
import { Normaliser } from '../../../prove/algebra/normaliser.js';
import { reduce, subtract } from '../../../prove/algebra/polynomial/polynomial.js';
import type { SourceMap } from '../source-map.js';
import { fieldName } from './notation.js';
import type { OutputFunction } from './output-functions.js';

const FITTING_WORK = 100_000;
const MOST_FITTINGS = 64;

const USES: Partial<Record<Op, string>> = {
  [Op.Shl]: 'the amount of a shift',
  [Op.Shr]: 'a right shift',
  [Op.Div]: 'a division',
  [Op.Rem]: 'a remainder',
  [Op.Eq]: 'a comparison',
  [Op.Less]: 'a comparison',
  [Op.And]: 'a bitwise and of words',
  [Op.Or]: 'a bitwise or of words',
  [Op.Xor]: 'a bitwise xor of words',
  [Op.Slice]: 'a value whose upper bits are taken',
};

/** The labels of one output in all its designs together. Whatever the assumptions or an `x` depend on is N. */
export function discoverLabels(graph: Graph, { forms }: OutputFunction, assumed: Node): Discovery {
  const conditions = [assumed, ...forms.map(({ unknown }) => unknown)].filter((node) => graph.op(node) !== Op.Const);
  return discoverWithAlgebra(
    graph,
    forms.map(({ value }) => value),
    conditions,
  );
}

/** Where ranges alone cannot show that a narrow wire fits, its polynomial often can. All wires share one small budget. */
export function discoverWithAlgebra(graph: Graph, roots: readonly Node[], conditions: readonly Node[] = []): Discovery {
  const budget = new Budget(Infinity, FITTING_WORK);
  return discover(
    graph,
    roots,
    conditions,
    ({ extended, widened }) =>
      true ===
      withinLimits(() => {
        budget.spend(FITTING_WORK / MOST_FITTINGS);
        const normaliser = Normaliser.of(graph, [extended, widened], budget);
        const difference = subtract(normaliser.lift(extended).polynomial, normaliser.lift(widened).polynomial);
        return reduce(difference, pow2(graph.width(extended))).size === 0;
      }),
  );
}

export function describeLabels(
  graph: Graph,
  subject: OutputFunction,
  assumed: Node,
  sourcesOf: (side: Side) => SourceMap,
): Labels {
  const discovery = discoverLabels(graph, subject, assumed);

  function reasonFor(blocker: Node): Diagnostic {
    if (blocker === assumed) return { code: 'assumed', message: 'an assumption reads it' };
    if (subject.forms.some(({ unknown }) => unknown === blocker)) {
      return { code: 'undefined-value', message: 'it decides whether the output is x' };
    }
    const [place] = subject.forms.flatMap(({ side, original }) => {
      const node = original(blocker);
      return node === undefined ? [] : [{ sources: sourcesOf(side), node }];
    });
    const name = place?.sources.signalOf(place.node)?.name;
    const isNarrow = isNarrowWire(graph, discovery, blocker);
    const narrow = `${name === undefined ? 'a value' : `'${name}'`}, which is not shown to fit in its ${graph.width(blocker)} bits`;
    const message = `it reaches ${isNarrow ? narrow : (USES[graph.op(blocker)] ?? 'a value that is read bit by bit')}`;
    const code = isNarrow ? 'narrow-wire' : 'not-polynomial';
    const location = place?.sources.locate(place.node);
    return location === undefined ? { code, message } : place.sources.diagnostic(code, message, location);
  }

  const inputs = discovery.fields.map(({ input, low, width, kept, blocker }) => {
    const name = fieldName({ name: graph.name(input), width: graph.width(input) }, low, width);
    return blocker === undefined
      ? { name, label: 'P' as const, width, kept }
      : { name, label: 'N' as const, width, kept, reason: reasonFor(blocker) };
  });
  return { sf: discovery.sf, lambda: discovery.lambda, inputs };
}

export function isNarrowWire(graph: Graph, { open }: Discovery, node: Node): boolean {
  return open.some(({ extended }) =>
    [false, true].some((signed) => graph.resize(node, graph.width(extended), signed) === extended),
  );
}
