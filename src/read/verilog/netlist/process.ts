// What all kinds of process share.
import type { Statement, Usage } from '../code/code.js';
import { innermostElement } from '../code/types.js';
import type { Context } from '../context.js';
import type { Claim, Driver, Rank, Region, Variable } from '../code/variable.js';
import type { At } from '../source-error.js';
import { union, type Pieces, type Span } from '../values/pieces.js';
import type { Netlist } from './netlist.js';

export interface Process {
  at: At;
  statement: Statement;
  usage: Usage;
  ports?: Driver['ports'];
}

export type Claims = ReadonlyMap<Variable, Claim[]>;
type Written = (variable: Variable) => Pieces;

/** Claims all that a process may write. `run` tells what it wrote. A spoilt process writes its fault everywhere. */
export function addProcess(
  netlist: Netlist,
  { usage, at, ports }: Process,
  rank: Rank,
  run: (claims: Claims) => Written,
): void {
  const { logic } = netlist.context;
  const spoilt = ({ type: { width } }: Variable): Pieces => ({
    low: 0,
    width,
    value: logic.fault(usage.fault!, width),
  });
  const driver: Driver = {
    at,
    rank,
    status: 'waiting',
    needs: [],
    ports,
    run() {
      const written = usage.fault === undefined ? run(claims) : spoilt;
      for (const [variable, own] of claims) {
        const pieces = written(variable);
        for (const claim of own) claim.pieces = pieces;
      }
    },
  };
  const claims: Claims = new Map(
    [...spansByVariable(usage.writes)].map(([variable, spans]) => [
      variable,
      spans.map((span) => netlist.claim(variable, span, driver)),
    ]),
  );
}

/** The bits that some regions cover, as ascending spans that do not touch. */
export function spansByVariable(regions: readonly Region[]): Map<Variable, Span[]> {
  const spans = new Map<Variable, Span[]>();
  for (const region of regions) if (!spans.get(region.variable)?.push(region)) spans.set(region.variable, [region]);
  for (const [variable, all] of spans) spans.set(variable, union(all));
  return spans;
}

/** Each element of an unpacked array holds its state on its own. */
export function byElement(context: Context, { variable, low, width }: Region): Region[] {
  const stride = innermostElement(variable.type).width;
  context.allocate(8 * Math.ceil(width / stride), variable.at);
  const regions: Region[] = [];
  for (let from = low, to; from < low + width; from = to) {
    to = Math.min(low + width, (Math.floor(from / stride) + 1) * stride);
    regions.push({ variable, low: from, width: to - from });
  }
  return regions;
}
