// The state of procedural code while it runs on symbolic values. Branches run one after the other and are merged.
import type { Label, Statement } from '../bound/code.js';
import { wordWidth } from '../bound/types.js';
import type { Variable } from '../bound/variable.js';
import type { Context } from '../context.js';
import { unsupported, type At } from '../problem.js';
import type { Logic, Value } from '../values/logic.js';
import { differences, valueOf, withPiece, type Piece, type Pieces, type Span } from '../values/pieces.js';

/** What the code sees of variables that are not local. */
export interface World {
  /** Reads bits that the code has not written on this path. */
  read(variable: Variable, span: Span, at: At): Value;
  /** What bits hold in the end if only some paths write them. */
  held(variable: Variable, span: Span): Value;
  /** At elaboration, every call starts with fresh variables (§13.4.3). */
  isConstant: boolean;
}

export interface State {
  values: Map<Variable, Pieces>;
  /** For targets of non-blocking assignments: what they will hold when the process has ended. */
  scheduled: Map<Variable, Pieces> | undefined;
}

export interface Branch {
  condition: Value;
  run(): void;
}

/** Code that jumps can leave, with the state that each jump had. Of two jumps the earlier wins. */
interface Frame {
  label: Label;
  guardDepth: number;
  exits: { condition: Value; state: State }[];
  taken: Value;
}

export class Machine {
  readonly logic: Logic;
  /** Undefined when every path has jumped away. */
  state: State | undefined = { values: new Map(), scheduled: undefined };
  callDepth = 0;
  /** The conditions of the enclosing branches. */
  private readonly guards: Value[] = [];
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
    if (!nonblocking && state.scheduled?.has(variable))
      unsupported(`a blocking assignment to '${variable.name}' after a non-blocking one`, at);
    const store = nonblocking ? (state.scheduled ??= new Map()) : state.values;
    const old = store.get(variable) ?? state.values.get(variable);
    const written =
      guard === 1n ? piece : { ...piece, value: this.logic.mux(guard, piece.value, this.final(variable, old, piece), piece.width) };
    store.set(variable, withPiece(old, written, variable.type.width));
  }

  /** What the code has written, once it has ended. */
  written(variable: Variable): Pieces {
    return this.state?.scheduled?.get(variable) ?? this.state?.values.get(variable);
  }

  /** Runs the first branch whose condition holds. The conditions are asked for in turn, until one is surely true. */
  choose(branches: Iterable<Branch>, at: At): void {
    const { guards } = this;
    const depth = guards.length;
    const outcomes: Frame['exits'] = [];
    for (const { condition, run } of branches) {
      if (condition === 0n) continue;
      if (condition === 1n) {
        run();
        break;
      }
      const before = this.state!;
      this.state = this.copy(before, at);
      guards.push(condition);
      run();
      guards.pop();
      // If the branch always jumps, the order of the jumps already says that later ones need its condition false.
      if (this.state !== undefined) {
        outcomes.push({ condition, state: this.state });
        guards.push(this.logic.not(condition, 1));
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
    let condition: Value = 1n;
    for (const guard of this.guards.slice(firstGuard)) condition = this.logic.and(condition, guard, 1);
    for (const { taken } of this.frames.slice(firstFrame)) condition = this.logic.and(condition, this.logic.not(taken, 1), 1);
    return condition;
  }

  private copy({ values, scheduled }: State, at: At): State {
    this.context.spend(16 + values.size + (scheduled?.size ?? 0), at);
    return { values: new Map(values), scheduled: scheduled && new Map(scheduled) };
  }

  /** Makes the state that of the first outcome whose condition holds, if any does. */
  private join(outcomes: Frame['exits'], at: At): void {
    if (outcomes.length === 0) return;
    for (const { condition, state } of outcomes.toReversed()) {
      if (this.state === undefined || condition === 1n) this.state = state;
      else this.merge(condition, state, this.state);
    }
    this.context.noteOrigin(at);
  }

  /** Changes `into`. */
  private merge(condition: Value, chosen: State, into: State): void {
    if (chosen.scheduled !== undefined || into.scheduled !== undefined) {
      const scheduled = (into.scheduled ??= new Map());
      for (const variable of new Set([...(chosen.scheduled?.keys() ?? []), ...scheduled.keys()])) {
        const [a, b] = [chosen, into].map((state) => state.scheduled?.get(variable) ?? state.values.get(variable));
        scheduled.set(variable, this.mergePieces(condition, variable, a, b));
      }
    }
    for (const [variable, b] of into.values) {
      const a = chosen.values.get(variable);
      // A local that only one side has is out of scope.
      if (a !== b && (a !== undefined || !variable.isLocal)) into.values.set(variable, this.mergePieces(condition, variable, a, b));
    }
    for (const [variable, a] of chosen.values) {
      if (!variable.isLocal && !into.values.has(variable)) into.values.set(variable, this.mergePieces(condition, variable, a, undefined));
    }
  }

  private mergePieces(condition: Value, variable: Variable, a: Pieces, b: Pieces): Pieces {
    const { type } = variable;
    let merged = b;
    for (const span of differences(a, b, type.width, wordWidth(type))) {
      const value = this.logic.mux(condition, this.final(variable, a, span), this.final(variable, b, span), span.width);
      merged = withPiece(merged, { low: span.low, width: span.width, value }, type.width);
    }
    return merged;
  }

  private final(variable: Variable, pieces: Pieces, span: Span): Value {
    return valueOf(this.logic, pieces, span, variable.type.width, (gap) => this.world.held(variable, gap));
  }
}
