// Ways to give the registers of spec that have no start value one.
import type { Budget } from '../../../base/budget.js';
import { anyBit } from '../../../graph/derived.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf } from '../../miter/miter.js';
import { allOf, allUnknown, anyOf, known, substitute } from '../../system/formula.js';
import { Solver } from '../../system/solver.js';
import { holding, transitionOf, type Cell } from '../../system/system.js';
import type { Invariant } from '../invariant/invariant.js';
import type { Circuit } from '../registers/circuit.js';
import { hintedSignal, isFullyHinted, type Hints } from '../start/hints.js';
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
export function startingAlike(circuit: Circuit, product: Product, hints: Hints, isChosen: Choice): Product {
  const { held, assume } = transitionOf(withHints(circuit, product, hints, isChosen)).first;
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
  const common = startingAlike(circuit, anywhere, hints, () => true);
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

/**
 * The x of a stage would spread to a loop that it feeds, and to a register that it enables, and these would lose their own
 * start values. A stage without a match may stay x only if they start like their matches anyway.
 */
export function stagesThatMayNotBeX(question: Question, product: Product, budget: Budget): Set<Register> {
  const { spec } = question.circuit.machines;
  const inputsOf = (register: Register): Node[] =>
    spec.loops.has(register)
      ? nodesOf([register.next])
      : spec
          .hold(register)
          .stretches()
          .map(({ when }) => when);
  const lasting = spec.registers.filter((register) => spec.loops.has(register) || spec.hold(register).keeps);
  const feeding = spec.feeding(lasting.flatMap(inputsOf));
  const isUnmatched = (register: Register): boolean =>
    !spec.loops.has(register) && !isFullyHinted(question.hints, register);
  const unmatched = [...feeding].filter(isUnmatched);
  if (unmatched.length === 0 || startsUnlike(question, product, new Set(lasting), budget)) return feeding;
  for (const register of unmatched) feeding.delete(register);
  return feeding;
}

/** Whether one of these registers may start with a value of its own that no match has. */
function startsUnlike(
  { circuit, hints }: Question,
  product: Product,
  registers: ReadonlySet<Register>,
  budget: Budget,
): boolean {
  const { graph } = circuit.miter;
  const { computed, assume } = transitionOf(product).first;
  const cells = product.cells.filter(({ register }) => registers.has(register!));
  if (cells.some((cell) => !isLoop(cell) && cell.register!.initial && !isFullyHinted(hints, cell.register!)))
    return true;
  const differences = cells.map(({ register, state, width }) => {
    const match = hintedSignal(circuit, hints, register!, allUnknown(graph, width));
    const compared = graph.not(graph.or(state.unknown, match.unknown));
    return anyBit(graph, graph.and(graph.xor(state.value, match.value), compared));
  });
  const differs = anyOf(graph, differences);
  const atFirst = substitute(graph, [differs], holding(graph, product.cells, computed));
  return new Solver(graph, budget).canHold([assume, atFirst(differs)]) !== false;
}
