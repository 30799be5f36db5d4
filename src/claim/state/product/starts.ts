// Ways to give the registers of spec that have no start value one.
import type { Budget } from '../../../base/budget.js';
import { anyBit } from '../../../graph/derived.js';
import type { Signal } from '../../../graph/design.js';
import { allOf, allUnknown, anyOf, known, substitute } from '../../system/formula.js';
import { Solver } from '../../system/solver.js';
import { holding, transitionOf, type Cell } from '../../system/system.js';
import type { Invariant } from '../invariant/invariant.js';
import type { Circuit } from '../registers/circuit.js';
import { hintedSignal, type Hints } from '../start/hints.js';
import { productOf, type Product } from './product.js';
import type { Question } from './question.js';

type Choice = (cell: Cell) => boolean;

export function isLoop({ depth }: Cell): boolean {
  return depth === undefined;
}

/** In place of x, the chosen registers of spec take what they are hinted to match, or else `otherwise`. */
function withFallbacks(
  circuit: Circuit,
  product: Product,
  hints: Hints,
  isChosen: Choice,
  otherwise: (cell: Cell) => Signal,
): Product {
  const cells = product.cells.map((cell) =>
    cell.side === 'spec' && cell.register !== undefined && isChosen(cell)
      ? { ...cell, fallback: hintedSignal(circuit, hints, cell.register, otherwise(cell)) }
      : cell,
  );
  return { ...product, cells };
}

/** For a proof: the chosen registers are never a don't-care. A bit without a hint may then hold anything. */
export function withoutDontCares(circuit: Circuit, product: Product, hints: Hints, isChosen: Choice): Product {
  const { graph } = circuit.miter;
  return withFallbacks(circuit, product, hints, isChosen, ({ name, width }) =>
    known(graph, graph.input(`any ${name}`, width)),
  );
}

/** For a simulation: a bit without a hint stays x. */
export function withHints(circuit: Circuit, product: Product, hints: Hints, isChosen: Choice): Product {
  return withFallbacks(circuit, product, hints, isChosen, ({ width }) => allUnknown(circuit.miter.graph, width));
}

/**
 * For a counterexample, which must be a run of the designs as they are: they start like their matches. Before a reset they
 * hold what one has left, so that registers which match only after a reset do not spoil the others.
 */
export function startingAlike(circuit: Circuit, product: Product, hints: Hints): Product {
  const { held, assume } = transitionOf(withHints(circuit, product, hints, () => true)).first;
  const cells = product.cells.map((cell, i) => (cell.register === undefined ? cell : { ...cell, start: held[i] }));
  return { ...product, cells, startConstraint: assume };
}

/** The same from any state of impl that an invariant does not rule out, with no reset first. */
export function fromCommonState(circuit: Circuit, product: Product, hints: Hints, invariant?: Invariant): Product {
  const { graph } = circuit.miter;
  const startOf = ({ side, register, width, start }: Cell): Signal => {
    if (register === undefined) return start;
    return side === 'spec' ? allUnknown(graph, width) : known(graph, circuit.anyValue('impl', register, 1).value);
  };
  const anywhere = {
    ...product,
    cells: product.cells.map((cell) => ({ ...cell, start: startOf(cell) })),
    opening: { ...product.opening, cycles: 0 },
  };
  const common = startingAlike(circuit, anywhere, hints);
  const equalities = [...(invariant?.definitions ?? [])].map(([{ state }, { signal }]) => {
    const differing = graph.and(graph.xor(state.value, signal.value), graph.not(state.unknown));
    return graph.eq(differing, graph.zero(graph.width(differing)));
  });
  const all = allOf(graph, [...equalities, ...(invariant?.facts ?? [])]);
  const image = substitute(
    graph,
    [all],
    holding(
      graph,
      common.cells,
      common.cells.map(({ start }) => start),
    ),
  );
  return { ...common, startConstraint: image(all) };
}

/**
 * Whether a reset that the assumptions rule out may leave x in a loop of spec, or act on a shared part. What it does there then shows only
 * in a later reset, which a proof must therefore cover.
 */
export function needsLaterResets(question: Question, budget: Budget): boolean {
  if (question.resets.main?.isRuledOut !== true) return false;
  const { graph, parts } = question.circuit.miter;
  if (parts.ports.size > 0) return true;
  const product = productOf(question, 'reset');
  const { computed, assume } = transitionOf(product).first;
  const masks = product.cells.flatMap((cell, i) => (cell.side === 'spec' && isLoop(cell) ? computed[i].unknown : []));
  const isOpen = anyOf(
    graph,
    masks.map((mask) => anyBit(graph, mask)),
  );
  return new Solver(graph, budget).canHold([assume, isOpen]) !== false;
}

/** Whether a loop of spec may start with a value of its own that its match does not have. */
export function startsUnlike(circuit: Circuit, product: Product, hints: Hints, budget: Budget): boolean {
  const { graph } = circuit.miter;
  const { computed, assume } = transitionOf(product).first;
  const loops = product.cells.filter((cell) => cell.side === 'spec' && isLoop(cell));
  const differences = loops.map(({ register, state, width }) => {
    const match = hintedSignal(circuit, hints, register!, allUnknown(graph, width));
    const compared = graph.not(graph.or(state.unknown, match.unknown));
    return anyBit(graph, graph.and(graph.xor(state.value, match.value), compared));
  });
  const differs = anyOf(graph, differences);
  const atFirst = substitute(graph, [differs], holding(graph, product.cells, computed));
  return new Solver(graph, budget).canHold([assume, atFirst(differs)]) !== false;
}
