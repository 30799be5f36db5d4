// The state of procedural code while it runs on symbolic values. Branches run one after the other and are merged.
import type { Label, Statement } from '../code/code.js';
import type { Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import { unsupported, type At } from '../source-error.js';
import type { Logic, Value } from '../values/logic.js';
import { valueOf, withPiece, type Piece, type Pieces, type Span } from '../values/pieces.js';
import { mergeInto, type Outcome } from './merge.js';
import { lastOf, type Reference, type State, type World } from './state.js';
import { Store } from './store.js';

export interface Branch {
  condition: Value;
  run(): void;
}

/** The condition of an enclosing branch. */
interface Guard {
  condition: Value;
  /** By the index of an earlier guard: the conjunction of all from that one to this. */
  allFrom?: Map<number, Value>;
}

/** Code that jumps can leave, with the state that each jump had. Of two jumps the earlier wins. */
interface Frame {
  label: Label;
  guardDepth: number;
  exits: Outcome[];
  taken: Value;
}

const STEPS_TO_BRANCH = 16;

export class Machine {
  readonly logic: Logic;
  /** Undefined when every path has jumped away. */
  state: State | undefined = { values: new Store(), scheduled: new Store() };
  callDepth = 0;
  /** What the `ref` formals of the running routine stand for. */
  references?: ReadonlyMap<Variable, Reference>;
  private readonly guards: Guard[] = [];
  private readonly frames: Frame[] = [];

  constructor(
    readonly context: Context,
    readonly world: World,
    /** Statements hold expressions, and a call in an expression runs statements. This is the way back to them. */
    readonly execute: (machine: Machine, statement: Statement) => void,
  ) {
    this.logic = context.logic;
  }

  read(variable: Variable, span: Span, at: At): Value {
    const pieces = this.state!.values.get(variable);
    if (pieces === undefined) return this.world.read(variable, span, at);
    return valueOf(this.logic, pieces, span, variable.type.width, (gap) => this.world.read(variable, gap, at));
  }

  /** With a guard other than 1, the bits keep their value where it is 0. */
  write(variable: Variable, piece: Piece, guard: Value, nonblocking: boolean, at: At): void {
    const state = this.state!;
    if (!nonblocking && state.scheduled.get(variable) !== undefined)
      unsupported(`a blocking assignment to '${variable.name}' after a non-blocking one`, at);
    const store = nonblocking ? state.scheduled : state.values;
    const old = store.get(variable) ?? state.values.get(variable);
    const written =
      guard === 1n
        ? piece
        : { ...piece, value: this.logic.mux(guard, piece.value, this.final(variable, old, piece), piece.width) };
    store.set(variable, withPiece(old, written, variable.type.width));
  }

  /** What the code has written, once it has ended. */
  written(variable: Variable): Pieces {
    return this.state && lastOf(this.state, variable);
  }

  /** Runs the first branch whose condition holds. The conditions are asked for in turn, until one is surely true. */
  choose(branches: Iterable<Branch>, at: At): void {
    const { guards } = this;
    const depth = guards.length;
    const outcomes: Outcome[] = [];
    for (const { condition, run } of branches) {
      if (condition === 0n) continue;
      if (condition === 1n) {
        run();
        break;
      }
      const before = this.state!;
      this.state = this.copy(before, at);
      guards.push({ condition });
      run();
      guards.pop();
      // If the branch always jumps, the order of the jumps already says that later ones need its condition false.
      if (this.state !== undefined) {
        outcomes.push({ condition, state: this.state });
        guards.push({ condition: this.logic.not(condition, 1) });
      }
      this.state = before;
    }
    guards.length = depth;
    this.join(outcomes, at);
  }

  /** Runs code that a jump to `label` leaves. */
  labelled(label: Label, at: At, run: () => void): void {
    const frame: Frame = { label, guardDepth: this.guards.length, exits: [], taken: 0n };
    this.frames.push(frame);
    run();
    this.frames.pop();
    this.join(frame.exits, at);
  }

  /** Leaves the code of `label` where `condition` holds. */
  jump(label: Label, condition: Value, at: At): void {
    const index = this.frames.findLastIndex((frame) => frame.label === label);
    const frame = this.frames[index];
    const reached = this.logic.and(this.reached(frame.guardDepth, index + 1), condition, 1);
    frame.exits.push({ condition: reached, state: condition === 1n ? this.state! : this.copy(this.state!, at) });
    frame.taken = this.logic.or(frame.taken, reached, 1);
    if (condition === 1n) this.state = undefined;
  }

  /** The number of jumps that wait for their label. */
  get pendingJumps(): number {
    return this.frames.reduce((count, frame) => count + frame.exits.length, 0);
  }

  /** The condition under which the code gets here, from the start or from the given guard and frame. */
  reached(firstGuard = 0, firstFrame = 0): Value {
    const { guards, logic } = this;
    let next = guards.length;
    while (next > firstGuard && !guards[next - 1].allFrom?.has(firstGuard)) next--;
    let condition = next > firstGuard ? guards[next - 1].allFrom!.get(firstGuard)! : 1n;
    for (const guard of guards.slice(next)) {
      condition = logic.and(condition, guard.condition, 1);
      (guard.allFrom ??= new Map()).set(firstGuard, condition);
    }
    for (const { taken } of this.frames.slice(firstFrame)) condition = logic.and(condition, logic.not(taken, 1), 1);
    return condition;
  }

  private copy({ values, scheduled }: State, at: At): State {
    this.context.spend(STEPS_TO_BRANCH, at);
    return { values: values.copy(), scheduled: scheduled.copy() };
  }

  /** Makes the state that of the first outcome whose condition holds, if any does. */
  private join(outcomes: Outcome[], at: At): void {
    if (outcomes.length === 0) return;
    const sure = outcomes.findIndex(({ condition }) => condition === 1n);
    if (sure >= 0) outcomes.length = sure + 1;
    if (sure >= 0 || this.state === undefined) this.state = outcomes.pop()!.state;
    mergeInto(this.state, outcomes, this.context, this.world, at);
    this.context.noteOrigin(at);
  }

  private final(variable: Variable, pieces: Pieces, span: Span): Value {
    return valueOf(this.logic, pieces, span, variable.type.width, (gap) => this.world.held(variable, gap));
  }
}
