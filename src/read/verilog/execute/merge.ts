// Joins the states that branches and jumps leave, with multiplexers.
import { wordWidth } from '../code/types.js';
import type { Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import type { At } from '../source-error.js';
import type { Value } from '../values/logic.js';
import { differences, runsOf, valueOf, withPiece, type Pieces, type Span } from '../values/pieces.js';
import { currentOf, lastOf, type State, type World } from './state.js';

export interface Outcome {
  condition: Value;
  state: State;
}

/** Up to this many outcomes are merged one at a time. Each then undoes all that the later ones write, at a quadratic cost. */
export const FEW_OUTCOMES = 16;
const STEPS_TO_MERGE = 2;

/** Makes `fallback` the state of the first outcome whose condition holds, if any does. */
export function mergeInto(fallback: State, outcomes: readonly Outcome[], context: Context, world: World, at: At): void {
  const merger = new Merger(context, world, at);
  if (outcomes.length > FEW_OUTCOMES) merger.merge(outcomes, fallback);
  else for (const outcome of outcomes.toReversed()) merger.merge([outcome], fallback);
}

class Merger {
  constructor(
    private readonly context: Context,
    private readonly world: World,
    private readonly at: At,
  ) {}

  merge(outcomes: readonly Outcome[], into: State): void {
    const scheduled = new Set<Variable>();
    /** For each variable, the outcomes in which it is not as in `into`, the last first. */
    const writers = new Map<Variable, number[]>();
    for (let i = outcomes.length - 1; i >= 0; i--) {
      const { state } = outcomes[i];
      const rescheduled = state.scheduled.changedFrom(into.scheduled);
      for (const variable of rescheduled) scheduled.add(variable);
      for (const variable of new Set([...rescheduled, ...state.values.changedFrom(into.values)])) {
        // A local that only one side has is out of scope.
        if (variable.isLocal && !(currentOf(state, variable) && currentOf(into, variable))) continue;
        if (!writers.get(variable)?.push(i)) writers.set(variable, [i]);
      }
    }
    const anyOf = this.disjunctions(outcomes);
    for (const [variable, indices] of writers) {
      const merged = (piecesIn: typeof currentOf): Pieces => {
        const arms = indices.map((index) => ({ index, pieces: piecesIn(outcomes[index].state, variable) }));
        return this.mergeVariable(variable, arms, piecesIn(into, variable), anyOf);
      };
      if (scheduled.has(variable) || into.scheduled.get(variable) !== undefined)
        into.scheduled.set(variable, merged(lastOf));
      into.values.set(variable, merged(currentOf));
    }
  }

  /**
   * `arms` are the outcomes that may differ from `usual`, the last first. A run of others costs one multiplexer, since
   * `a ? usual : b ? usual : rest` is `a | b ? usual : rest`, also where a or b is x.
   */
  private mergeVariable(
    variable: Variable,
    arms: { index: number; pieces: Pieces }[],
    usual: Pieces,
    anyOf: Disjunctions,
  ): Pieces {
    const { context, world } = this;
    const size = variable.type.width;
    const valueIn = (pieces: Pieces, span: Span): Value =>
      valueOf(context.logic, pieces, span, size, (gap) => world.held(variable, gap));
    let merged = usual;
    /** For each bit, the index of the earliest outcome that `merged` has taken in. */
    let earliest: Pieces;

    const choose = (condition: Value, chosen: Pieces, { low, width }: Span): void => {
      context.spend(STEPS_TO_MERGE, this.at);
      const value = context.logic.mux(
        condition,
        valueIn(chosen, { low, width }),
        valueIn(merged, { low, width }),
        width,
      );
      merged = withPiece(merged, { low, width, value }, size);
    };
    const takeOthersFrom = (first: number, span: Span): void => {
      for (const run of runsOf(earliest, span, size)) {
        const end = Number(run.piece?.value ?? 0n);
        if (first < end) choose(anyOf(first, end), usual, run);
      }
    };

    for (const { index, pieces } of arms) {
      for (const span of differences(pieces, usual, size, wordWidth(variable.type))) {
        takeOthersFrom(index + 1, span);
        choose(anyOf(index, index + 1), pieces, span);
        earliest = withPiece(earliest, { low: span.low, width: span.width, value: BigInt(index) }, size);
      }
    }
    takeOthersFrom(0, { low: 0, width: size });
    return merged;
  }

  /** Runs are cut at the same halves, so that they share their gates. */
  private disjunctions(outcomes: readonly Outcome[]): Disjunctions {
    const known = new Map<number, Value>();
    const anyOf = (from: number, to: number, low = 0, high = outcomes.length): Value => {
      if (to - from === 1) return outcomes[from].condition;
      const middle = (low + high) >> 1;
      if (to <= middle) return anyOf(from, to, low, middle);
      if (from >= middle) return anyOf(from, to, middle, high);
      const key = from * outcomes.length + to;
      if (!known.has(key))
        known.set(key, this.context.logic.or(anyOf(from, middle, low, middle), anyOf(middle, to, middle, high), 1));
      return known.get(key)!;
    };
    return anyOf;
  }
}

/** Whether the condition of some outcome from `from` up to, but not including, `to` holds. */
type Disjunctions = (from: number, to: number) => Value;
