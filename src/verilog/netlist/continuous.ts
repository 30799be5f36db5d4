// Continuous assignments. Port connections and gates are such assignments too.
import { assignment, type Expr, type Target, type Usage } from '../bound/code.js';
import { Rank, type Claim, type Driver, type Region } from '../bound/variable.js';
import { fail, type At } from '../problem.js';
import { evaluateIn } from '../run/execute.js';
import { addCombinational, warnOfHiddenRead } from './combinational.js';
import type { Netlist } from './netlist.js';

/** `usage` is what the target and the value use. */
export function addContinuous(netlist: Netlist, usage: Usage, target: Target, value: Expr, at: At): void {
  if (usage.writes.length > target.places.length) fail('bad-target', 'a continuous assignment can write nothing but its target', at);
  warnOfHiddenRead(netlist.context, usage);
  if (target.places.some((place) => place.steps.length > 0)) return addOutOfRange(netlist, usage, target, value, at);
  const driver = new ContinuousDriver(netlist, at, value, usage.reads.slice());
  driver.claims = target.places.map((place) => netlist.claim(place.base, place.extent, driver));
}

/** A target that reaches outside its range is written as a process would write it. */
function addOutOfRange(netlist: Netlist, usage: Usage, target: Target, value: Expr, at: At): void {
  const variable = target.places.flatMap((place) => place.steps).find((step) => step.index.kind !== 'constant');
  if (variable !== undefined)
    fail('not-constant', 'the target of a continuous assignment needs constant indices; use an always block', variable.at);
  addCombinational(netlist, { statement: assignment(target, value, at), usage, at });
}

export class ContinuousDriver implements Driver {
  readonly rank = Rank.Logic;
  status: Driver['status'] = 'waiting';
  /** Least significant first. */
  claims: Claim[] = [];

  constructor(
    private readonly netlist: Netlist,
    readonly at: At,
    readonly value: Expr,
    readonly needs: readonly Region[],
  ) {}

  run(): void {
    const { context } = this.netlist;
    const whole = evaluateIn(context, this.netlist, this.value);
    let done = 0;
    for (const claim of this.claims) {
      claim.pieces = {
        low: claim.low,
        width: claim.width,
        value: this.claims.length === 1 ? whole : context.logic.slice(whole, done, claim.width),
      };
      done += claim.width;
    }
  }
}
