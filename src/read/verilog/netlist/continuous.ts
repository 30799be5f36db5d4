// Continuous assignments. Port connections and gates are such assignments too.
import { assignment, type Expr, type Target, type Usage } from '../code/code.js';
import { Rank, type Claim, type Driver, type Region, type Variable } from '../code/variable.js';
import { evaluateIn } from '../execute/execute.js';
import { fail, type At } from '../source-error.js';
import { addCombinational, warnOfHiddenRead } from './combinational.js';
import type { Netlist } from './netlist.js';
import type { Process } from './process.js';

const NO_PORTS: readonly Variable[] = [];

/** `usage` is what the target and the value use, and `ports` are the outputs that the assignment connects. */
export function addContinuous(
  netlist: Netlist,
  usage: Usage,
  target: Target,
  value: Expr,
  at: At,
  ports = NO_PORTS,
): void {
  if (usage.writes.length > target.places.length)
    fail('bad-target', 'a continuous assignment can write nothing but its target', at);
  warnOfHiddenRead(netlist.context, usage);
  if (target.places.some((place) => place.steps.length > 0))
    return addOutOfRange(netlist, target, value, { usage, at, ports });
  const driver = new ContinuousDriver(netlist, at, value, usage.reads.slice(), ports);
  driver.claims = target.places.map((place) => netlist.claim(place.base, place.extent, driver));
}

/** A target that reaches outside its range is written as a process would write it. */
function addOutOfRange(netlist: Netlist, target: Target, value: Expr, process: Omit<Process, 'statement'>): void {
  const variable = target.places.flatMap((place) => place.steps).find((step) => step.index.kind !== 'constant');
  if (variable !== undefined)
    fail(
      'not-constant',
      'the target of a continuous assignment needs constant indices; use an always block',
      variable.at,
    );
  addCombinational(netlist, { ...process, statement: assignment(target, value, process.at) });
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
    readonly ports: readonly Variable[],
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
