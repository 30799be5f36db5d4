// Who drives which bits. A driver runs when its bits are first read, so logic that reaches no output is never built.
import { lastAtOrBelow } from '../../../base/collections.js';
import { mask } from '../../../base/math/bits.js';
import type { Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { hasTwoStateMember } from '../code/types.js';
import {
  isPlain,
  isSupply,
  nameOf,
  Rank,
  type Claim,
  type Driver,
  type Region,
  type Variable,
} from '../code/variable.js';
import type { Context } from '../context.js';
import { defaultValue } from '../execute/default-value.js';
import type { World } from '../execute/state.js';
import type { At } from '../source-error.js';
import { driven, type Value } from '../values/logic.js';
import { cut, overlap, runsOf, valueOf, withPiece, type Piece, type Pieces, type Span } from '../values/pieces.js';
import { joinDrivers } from './tristate.js';
import type { Box, CellOutput, Flop, LatchCell } from './flop.js';

/** Drivers that start others by recursion go no deeper than this. */
const DEEPEST_RECURSION = 64;
const FEW_CLAIMS = 8;
const RESTING_VALUES: Record<string, boolean | undefined> = { tri0: false, supply0: false, tri1: true, supply1: true };
const WIRED_OPERATORS: Record<string, 'and' | 'or' | undefined> = {
  wand: 'and',
  triand: 'and',
  wor: 'or',
  trior: 'or',
};

export class Netlist implements World {
  readonly isConstant = false;
  /** Inputs of the graph that stand for bits which were read before they were known. loops.ts replaces them. */
  readonly placeholders = new Map<Node, { region: Region; at: At; define(): Node }>();
  readonly driven: Variable[] = [];
  /** Registers, by both inputs of their state. */
  readonly flops = new Map<Node, Flop>();
  /** Latches, by their outputs. */
  readonly latches = new Map<Node, LatchCell>();
  readonly boxes: Box[] = [];
  /** The variables that are the states of primitives. */
  readonly sealed = new Set<Variable>();
  /** The variables that may be latches, by their hierarchical names. In any other, a kept value is a fault. */
  mayKeep: ReadonlySet<string> = new Set();
  /** Those that have been seen to keep a value. */
  readonly keeping = new Set<string>();
  /** Some driver in the design that is weaker or stronger than usual. */
  strengthAt?: At;
  /** Some input port is a `tri0` or a `tri1`, which would also pull the net outside. */
  hasPulledInput = false;
  /** The outputs of cells so far, and in a reading with probes those that have been built. */
  cellCount = 0;
  cellOutputs?: CellOutput[];
  /** The logic that is being bound stands for many instances. */
  isInPrototype = false;
  /** For variables with many claims, sorted by their start: the furthest end of the claims up to each. */
  private readonly reaches = new Map<Variable, number[]>();
  private readonly wholeValues = new Map<Variable, Value>();
  private depth = 0;

  constructor(readonly context: Context) {}

  claim(variable: Variable, { low, width }: Span, driver: Driver): Claim {
    const claim: Claim = { low, width, driver, pieces: undefined };
    if (variable.claims !== undefined) {
      variable.claims.push(claim);
    } else {
      variable.claims = [claim];
      this.driven.push(variable);
    }
    return claim;
  }

  read(variable: Variable, span: Span, at: At): Value {
    if (variable.fault !== undefined) return this.context.logic.fault(variable.fault, span.width);
    if (
      this.strengthAt !== undefined &&
      RESTING_VALUES[variable.netType ?? ''] !== undefined &&
      this.claimsOn(variable, span).length > 0
    )
      return this.decidedByStrength({ variable, ...span }, this.strengthAt);
    if (isSupply(variable)) return this.undriven(variable, span);
    const isWideRead = span.width === variable.type.width && (variable.claims?.length ?? 0) > FEW_CLAIMS;
    if (isWideRead && this.wholeValues.has(variable)) return this.wholeValues.get(variable)!;
    const claims = this.claimsOn(variable, span);
    let isReady = true;
    for (const { driver } of claims) if (driver.rank === Rank.Logic && !this.finish(driver)) isReady = false;
    if (!isReady) return this.defer({ variable, ...span }, at, () => this.read(variable, span, at));
    const joined = this.combine(variable, claims, span, Rank.Logic, (gap) =>
      this.initial(variable, gap, Rank.InitialBlock, (rest) => this.undriven(variable, rest)),
    );
    const value = typeof joined === 'object' && !isPlain(variable) ? driven(joined) : joined;
    if (isWideRead) this.wholeValues.set(variable, value);
    return value;
  }

  held(variable: Variable, span: Span): Value {
    return this.read(variable, span, variable.at);
  }

  /** What the drivers of a rank, or else those of the ranks after it, give bits at the start. */
  initial(variable: Variable, span: Span, rank: Rank, otherwise: (gap: Span) => Value): Value {
    if (rank > Rank.Initialiser) return otherwise(span);
    const claims = this.claimsOn(variable, span).filter(({ driver }) => driver.rank === rank);
    const waiting = claims.find(({ driver }) => !this.finish(driver));
    if (waiting !== undefined) {
      const message = `the initial value of '${nameOf({ variable, ...span })}' depends on the order in which initial blocks run`;
      return this.context.logic.fault({ code: 'unsupported', message, at: waiting.driver.at }, span.width);
    }
    return this.combine(variable, claims, span, rank, (gap) => this.initial(variable, gap, rank + 1, otherwise));
  }

  /** A stand-in for a value that can be worked out only when all running drivers have ended. */
  defer(region: Region, at: At, compute: () => Value): Signal {
    const { graph, logic } = this.context;
    let signal: Signal | undefined;
    const rail = (which: keyof Signal): Node => {
      const node = graph.input(region.variable.name, region.width);
      this.placeholders.set(node, {
        region,
        at,
        define: () => (signal ??= logic.signal(compute(), region.width))[which],
      });
      return node;
    };
    return { value: rail('value'), unknown: rail('unknown') };
  }

  /** Runs a driver, after those that it needs. False if it cannot end now. */
  private finish(root: Driver): boolean {
    if (root.status !== 'waiting') return root.status === 'done';
    if (this.depth === DEEPEST_RECURSION) return false;
    this.depth++;
    const stack = [{ driver: root, isOpen: false }];
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      const { driver } = top;
      if (!top.isOpen && driver.status === 'waiting') {
        top.isOpen = true;
        driver.status = 'running';
        for (let i = driver.needs.length - 1; i >= 0; i--) this.pushDrivers(driver.needs[i], stack);
        continue;
      }
      stack.pop();
      if (!top.isOpen) continue;
      driver.run();
      driver.status = 'done';
    }
    this.depth--;
    return true;
  }

  private pushDrivers(region: Region, stack: { driver: Driver; isOpen: boolean }[]): void {
    if (this.wholeValues.has(region.variable)) return;
    const claims = this.claimsOn(region.variable, region);
    for (let i = claims.length - 1; i >= 0; i--) {
      const { driver } = claims[i];
      if (driver.status === 'waiting' && driver.rank === Rank.Logic) stack.push({ driver, isOpen: false });
    }
  }

  claimsOn(variable: Variable, span: Span): Claim[] {
    const { claims = [] } = variable;
    const end = span.low + span.width;
    const overlaps = (claim: Claim): boolean => claim.low < end && claim.low + claim.width > span.low;
    if (claims.length <= FEW_CLAIMS) return claims.every(overlaps) ? claims : claims.filter(overlaps);
    let reaches = this.reaches.get(variable);
    if (reaches?.length !== claims.length) {
      let furthest = 0;
      reaches = claims
        .sort((a, b) => a.low - b.low)
        .map((claim) => (furthest = Math.max(furthest, claim.low + claim.width)));
      this.reaches.set(variable, reaches);
    }
    const first = lastAtOrBelow(claims.length, (i) => reaches[i], span.low) + 1;
    const last = lastAtOrBelow(claims.length, (i) => claims[i].low, end - 1);
    this.context.spend(last - first + 1, variable.at);
    return claims.slice(first, last + 1).filter(overlaps);
  }

  /** Joins what the drivers of one rank wrote. */
  private combine(
    variable: Variable,
    claims: readonly Claim[],
    span: Span,
    rank: Rank,
    unwritten: (gap: Span) => Value,
  ): Value {
    const { logic } = this.context;
    const size = variable.type.width;
    const [only] = claims;
    if (
      claims.length === 1 &&
      only.driver.rank === rank &&
      only.low <= span.low &&
      only.low + only.width >= span.low + span.width
    ) {
      return valueOf(logic, only.pieces, span, size, unwritten);
    }
    let all: Pieces;
    const drivers = new Map<Piece, Driver>();
    const put = (part: Span, value: Value, driver: Driver): void => {
      const piece = { low: part.low, width: part.width, value };
      drivers.set(piece, driver);
      all = withPiece(all, piece, size);
    };
    for (const claim of claims.filter(({ driver }) => driver.rank === rank)) {
      for (const { piece, ...run } of runsOf(claim.pieces, overlap(claim, span)!, size)) {
        if (piece === undefined) continue;
        for (const { piece: other, ...part } of runsOf(all, run, size)) {
          const value = cut(logic, piece, part);
          put(
            part,
            other
              ? this.resolve(
                  { variable, ...part },
                  [cut(logic, other, part), value],
                  [drivers.get(other)!.at, claim.driver.at],
                )
              : value,
            claim.driver,
          );
        }
      }
    }
    return valueOf(logic, all, span, size, unwritten);
  }

  /** Two drivers on the same bits. */
  private resolve(region: Region, [a, b]: Value[], places: At[]): Value {
    const { logic, tokens } = this.context;
    const operator = WIRED_OPERATORS[region.variable.netType ?? ''];
    if (operator !== undefined)
      return this.strengthAt === undefined
        ? logic[operator](a, b, region.width)
        : this.decidedByStrength(region, this.strengthAt);
    const message = `'${nameOf(region)}' has two drivers; the other is on line ${tokens.locate(Math.min(...places)).line}`;
    const conflict = logic.fault({ code: 'multiple-drivers', message, at: Math.max(...places) }, region.width);
    return region.variable.netType === 'uwire' ? conflict : joinDrivers(logic, a, b, conflict);
  }

  private decidedByStrength(region: Region, strengthAt: At): Value {
    const { logic, tokens } = this.context;
    const { file, line } = tokens.locate(strengthAt);
    const { netType, at } = region.variable;
    const message = `the ${netType} '${nameOf(region)}' may depend on drive strengths (${file}:${line}), which are not supported`;
    return logic.fault({ code: 'unsupported', message, at }, region.width);
  }

  private undriven(variable: Variable, span: Span): Value {
    const resting = RESTING_VALUES[variable.netType ?? ''];
    if (resting !== undefined) return resting ? mask(span.width) : 0n;
    if (variable.type.twoState && variable.claims?.every(({ driver }) => driver.rank !== Rank.Logic)) return 0n;
    const { logic } = this.context;
    const fault = (part: Span): Signal => {
      const message = `'${nameOf({ variable, ...part })}' is never driven, and it can reach an output`;
      return logic.fault({ code: 'undriven-net', message, at: variable.at }, part.width);
    };
    const isUnwritten =
      hasTwoStateMember(variable.type) &&
      this.claimsOn(variable, span).every(({ driver }) => driver.rank !== Rank.Logic);
    return isUnwritten ? defaultValue(logic, variable.type, span, fault) : fault(span);
  }
}
