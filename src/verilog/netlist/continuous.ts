// Continuous assignments. Port connections and gates are such assignments too.
import { assignment, type Expr, type Region, type Target } from '../bind/bound.js';
import type { Site } from '../bind/scope.js';
import type { Context } from '../context.js';
import { fail, type At } from '../problem.js';
import { evaluate } from '../run/evaluate.js';
import { Machine } from '../run/machine.js';
import { addCombinational, warnOfHiddenRead } from './combinational.js';
import { Rank, type Claim, type Driver } from './netlist.js';

/** `site` holds what the target and the value use. */
export function addContinuous(site: Site, target: Target, value: Expr, at: At): void {
  const {
    scope: { context },
    usage,
  } = site;
  if (usage.writes.length > target.places.length) fail('bad-target', 'a continuous assignment can write nothing but its target', at);
  warnOfHiddenRead(site);
  if (target.places.some((place) => place.steps.length > 0)) return addOutOfRange(site, target, value, at);
  const driver = new ContinuousDriver(context, at, value, usage.reads.slice());
  driver.claims = target.places.map((place) => context.netlist.claim(place.base, place.extent, driver));
}

/** A target that reaches outside its range is written as a process would write it. */
function addOutOfRange(site: Site, target: Target, value: Expr, at: At): void {
  const variable = target.places.flatMap((place) => place.steps).find((step) => step.index.kind !== 'constant');
  if (variable !== undefined)
    fail('not-constant', 'the target of a continuous assignment needs constant indices; use an always block', variable.at);
  addCombinational(site, assignment(target, value, at), at);
}

export class ContinuousDriver implements Driver {
  readonly rank = Rank.Logic;
  status: Driver['status'] = 'waiting';
  /** Least significant first. */
  claims: Claim[] = [];

  constructor(
    private readonly context: Context,
    readonly at: At,
    readonly value: Expr,
    readonly needs: readonly Region[],
  ) {}

  run(): void {
    const { logic, netlist } = this.context;
    const whole = evaluate(new Machine(this.context, netlist), this.value);
    let done = 0;
    for (const claim of this.claims) {
      claim.pieces = {
        low: claim.low,
        width: claim.width,
        value: this.claims.length === 1 ? whole : logic.slice(whole, done, claim.width),
      };
      done += claim.width;
    }
  }
}
