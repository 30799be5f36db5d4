// The search for an invariant of a product: guesses, from the cheapest to the most general, each refined and then checked.
import type { Budget } from '../../../base/budget.js';
import { evaluate } from '../../../graph/evaluate.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf } from '../../miter/miter.js';
import type { Prover } from '../../miter/prover.js';
import { differingBits, readSignals } from '../../miter/witness.js';
import { signalIn, substitute } from '../../system/formula.js';
import { Gates } from '../../system/gates.js';
import { Solver } from '../../system/solver.js';
import { goalIn, holding, rootsOfGoal, transitionOf, type Cell, type System } from '../../system/system.js';
import { checkInvariant, type Checked } from './check.js';
import { Houdini } from './houdini.js';
import type { Definition, Invariant } from './invariant.js';
import type { Samples } from './samples.js';
import { withTables } from './tables.js';

/** The waterfall may refute what the solver could not. So often the guess is then weakened and tried again. */
const MOST_ROUNDS = 6;

/** Definitions that a guess starts from. The classes are then found among the variables that these leave. */
export interface Guess {
  ghosts: readonly Cell[];
  definitions: ReadonlyMap<Cell, Definition>;
  facts: readonly Node[];
  /** The stages of spec that stay don't-cares until they load, though they have a match. */
  keepsMask?: (cell: Cell) => boolean;
}

export interface Attempt extends Checked {
  invariant: Invariant;
}

/** The system with the ghosts of a guess, in which all logic reads the definitions in the place of their cells. */
export function underGuess<Kind extends System>(system: Kind, { ghosts, definitions }: Guess): Kind {
  const { graph } = system.miter;
  const cells = [...system.cells, ...ghosts];
  const byVariable = new Map([...definitions].map(([{ state }, definition]) => [state.value, definition]));
  const replacements = holding(
    graph,
    cells,
    cells.map(({ state }) => byVariable.get(state.value)?.signal ?? state),
  );
  const roots = [
    ...nodesOf(cells.flatMap(({ next, opening = next }) => [next, opening])),
    ...system.goals.flatMap(rootsOfGoal),
  ];
  const image = substitute(graph, definitions.size === 0 ? [] : roots, replacements);
  return {
    ...system,
    cells: cells.map((cell) => ({
      ...cell,
      next: signalIn(image, cell.next),
      opening: cell.opening && signalIn(image, cell.opening),
    })),
    goals: system.goals.map((goal) => goalIn(image, goal)),
  };
}

/** `samples` are of a system with the same cells as this one has under the guess. */
export async function attemptGuess(
  system: System,
  guess: Guess,
  samples: Samples,
  prover: Prover,
  budget: Budget,
): Promise<Attempt> {
  const { graph } = system.miter;
  const whole = { ...system, cells: [...system.cells, ...guess.ghosts] };
  const transition = transitionOf(whole);
  const gates = new Gates(transitionOf(underGuess(system, guess)), budget);
  const houdini = new Houdini(samples.classesIn(gates), guess.facts, budget);
  gates.owners.forEach((cell, bit) => (houdini.classes.keepsMask[bit] = Number(guess.keepsMask?.(cell) ?? false)));
  const given = new Map([...guess.definitions].map(([{ state }, definition]) => [state.value, definition]));
  for (let round = 1; ; round++) {
    houdini.run();
    const found = [...houdini.classes.definitions().values()];
    const roots = nodesOf([...given.values()].map(({ signal }) => signal));
    const image = substitute(
      graph,
      roots,
      holding(
        graph,
        whole.cells,
        found.map(({ signal }) => signal),
      ),
    );
    const definitionOf = (cell: Cell, i: number): Definition => {
      const own = given.get(cell.state.value);
      return own ? { ...own, signal: signalIn(image, own.signal) } : found[i];
    };
    const plain = {
      definitions: new Map(whole.cells.map((cell, i) => [cell, definitionOf(cell, i)])),
      facts: houdini.survivingFacts,
    };
    // A claim about a table says nothing of the class that is at fault, so a second round does without them.
    const invariant = round === 1 ? withTables(whole.cells, plain, new Solver(graph, budget)) : plain;
    const checked = await checkInvariant(transition, invariant, prover, budget);
    const { refuted, hasRefutedGoal } = checked;
    const isFinal =
      refuted.length === 0 ||
      hasRefutedGoal ||
      refuted.some(({ lemma }) => lemma.cell && given.has(lemma.cell.state.value));
    if (isFinal || round === MOST_ROUNDS) return { ...checked, invariant };
    for (const { lemma, outcome } of invariant === plain ? refuted : []) {
      const { obligation, inputs } = outcome.refutation!;
      if (lemma.cell === undefined) {
        const valueOf = evaluate(graph, lemma.parts, inputs);
        const failing = new Set(invariant.facts.filter((_, i) => valueOf(lemma.parts[i]) === 0n));
        houdini.dropFacts((fact) => failing.size === 0 || failing.has(fact));
        continue;
      }
      const valueOf = evaluate(graph, nodesOf([obligation.spec, obligation.impl]), inputs);
      const wrong = differingBits(
        readSignals({ graph }, [obligation.spec], valueOf),
        readSignals({ graph }, [obligation.impl], valueOf),
      );
      const offset = gates.offsets.get(gates.cells[whole.cells.indexOf(lemma.cell)])!;
      lemma.parts.forEach((bit, i) => (wrong >> BigInt(i)) & 1n && houdini.classes.leave(offset + bit));
    }
  }
}
