// What all kinds of process share: their claims, and running their statement.
import type { Statement, Variable } from '../bind/bound.js';
import type { Site } from '../bind/scope.js';
import type { At } from '../problem.js';
import { execute } from '../run/execute.js';
import { Machine, type World } from '../run/machine.js';
import { union, type Pieces, type Span } from '../values/pieces.js';
import type { Claim, Driver, Rank } from './netlist.js';

export type Claims = ReadonlyMap<Variable, Claim[]>;

/** Claims all that the code of `site` may write. `run` tells what it wrote. A spoilt process writes its fault everywhere. */
export function addProcess(site: Site, rank: Rank, at: At, run: (claims: Claims) => (variable: Variable) => Pieces): void {
  const {
    scope: {
      context: { netlist, logic },
    },
    usage,
  } = site;
  const spans = new Map<Variable, Span[]>();
  for (const region of usage.writes) {
    if (!spans.get(region.variable)?.push(region)) spans.set(region.variable, [region]);
  }
  const spoilt = ({ type: { width } }: Variable): Pieces => ({ low: 0, width, value: logic.fault(usage.fault!, width) });
  const driver: Driver = {
    at,
    rank,
    status: 'waiting',
    needs: [],
    run() {
      const written = usage.fault === undefined ? run(claims) : spoilt;
      for (const [variable, own] of claims) {
        const pieces = written(variable);
        for (const claim of own) claim.pieces = pieces;
      }
    },
  };
  const claims: Claims = new Map(
    [...spans].map(([variable, all]) => [variable, union(all).map((span) => netlist.claim(variable, span, driver))]),
  );
}

export function runStatement({ scope }: Site, statement: Statement, world: World): Machine {
  const machine = new Machine(scope.context, world);
  execute(machine, statement);
  return machine;
}
