// What a first simulation shows of how the registers of the two sides go together.
import type { Budget } from '../../base/budget.js';
import type { Register } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { sliceOf } from '../system/formula.js';
import type { Definition } from './invariant/invariant.js';
import { relationsOf } from './invariant/relations.js';
import { sample, type Samples } from './invariant/samples.js';
import { productOf } from './product/product.js';
import type { Question, Start } from './product/question.js';
import { isLoop, withHints } from './product/starts.js';
import { flipped, type Hints } from './start/hints.js';

export interface FirstLook {
  samples: Samples;
  /** The hints that it has not refuted, with the matches and relations that it has found. */
  hints: Hints;
  /** By the variable of a cell that has no match. */
  relations: Map<Node, Definition>;
}

export function firstLook(question: Question, start: Start, lag: number, budget: Budget): FirstLook {
  const { circuit, resets } = question;
  const sampleWith = (hints: Hints): Samples =>
    sample(withHints(circuit, productOf({ ...question, hints }, start, lag), hints, isLoop), hints, budget);
  const straysOf = (samples: Samples): Register[] =>
    samples.gates.cells
      .filter((cell) => cell.side === 'spec' && isLoop(cell))
      .filter((cell) => !samples.gates.bitsOf(cell).every((bit) => samples.isMatched(bit)))
      .map(({ register }) => register!);

  // A loop shows its match only if it starts like that. A reset tells best what that is; or else it may be inverted.
  const hasBlankLoop = [...circuit.machines.spec.loops].length > 0 && !circuit.isInitialised('spec');
  const given =
    start === 'power-up' && resets.main && hasBlankLoop
      ? firstLook(question, 'reset', lag, budget).hints
      : question.hints;
  const mayStray = (samples: Samples): boolean =>
    straysOf(samples).length > 0 && samples.gates.first.computed.unknown.some((literal) => literal !== 0);
  const lookWith = (hints: Hints): FirstLook => {
    const plain = sampleWith(hints);
    const other = mayStray(plain) ? sampleWith(flipped(circuit, hints, straysOf(plain))) : plain;
    return lookOf(straysOf(other).length < straysOf(plain).length ? other : plain, hints);
  };
  const first = lookWith(given);
  const { loops, registers } = circuit.machines.spec;
  if (!mayStray(first.samples) || loops.size === registers.length) return first;

  // A loop also keeps what it took in from stages that did not start like their matches, which are known only now.
  const hintsOf = (register: Register) => (loops.has(register) ? given : first.hints).get(register)!;
  const second = lookWith(new Map(registers.map((register) => [register, hintsOf(register)])));
  return straysOf(second.samples).length < straysOf(first.samples).length ? second : first;
}

function lookOf(samples: Samples, given: Hints): FirstLook {
  const { graph } = samples.gates.blaster;
  const unmatched = samples.gates.cells.filter((cell) => cell.side !== undefined && !samples.hasCounterpart(cell));
  const relations = relationsOf(samples, unmatched);
  const hints = new Map(samples.improved(given));
  for (const [{ side, register, width }, { signal }] of relations) {
    // A namesake that differs stays the start of a loop, so that no relation hides what it shows from the first cycle.
    const isFree = side === 'spec' && register !== undefined && hints.get(register)!.includes(undefined);
    if (isFree)
      hints.set(
        register,
        Array.from({ length: width }, (_, bit) => sliceOf(graph, signal, bit, 1)),
      );
  }
  return {
    samples,
    hints,
    relations: new Map([...relations].map(([{ state }, definition]) => [state.value, definition])),
  };
}
