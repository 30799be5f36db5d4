// From two designs to their miter.
import type { Budget } from '../base/budget.js';
import { InputError } from '../base/diagnostic.js';
import { bothSides, SIDES, type Sides } from '../base/result/spec-impl.js';
import { Miter } from '../claim/miter/miter.js';
import { Prover } from '../claim/miter/prover.js';
import { protocolOf } from '../claim/operation/protocol.js';
import { compileAssumption } from '../claim/ports/assumptions.js';
import { requireMappedNames } from '../claim/ports/name-map.js';
import { pairPorts } from '../claim/ports/ports.js';
import type { Design } from '../graph/design.js';
import type { ClaimRequest } from './options/claim.js';

/** Pairs the ports and compiles the assumptions. Throws for a design with a latch or a black box, which need `prepareMiter`. */
export function miterOf(designs: Sides<Design>, claim: ClaimRequest): Miter {
  return assuming(withoutParts(paired(designs, claim)), claim);
}

/** The same for a check, with the parts that both designs have cut out. */
export async function prepareMiter(given: Sides<Design>, claim: ClaimRequest, budget: Budget): Promise<Miter> {
  if (protocolOf(claim) !== undefined) return operationMiter(given, claim);
  try {
    return await sharedMiter(given, claim);
  } catch (error) {
    const isUnit = given.spec.registers.length === 0 && given.impl.registers.length > 0;
    if (!(error instanceof InputError) || error.diagnostic.code !== 'missing-port' || !isUnit) throw error;
    const advice = await adviceOnPorts(given, claim, budget);
    const { diagnostic } = error;
    throw advice === undefined ? error : new InputError({ ...diagnostic, message: `${diagnostic.message}. ${advice}` });
  }
}

/** Outputs that only impl has may be those of a handshake. */
async function adviceOnPorts(given: Sides<Design>, claim: ClaimRequest, budget: Budget): Promise<string | undefined> {
  const { suggestOperation } = await import('../claim/operation/guess.js');
  try {
    return await suggestOperation(new Prover(await operationMiter(given, claim), { skip: [], threads: 1 }), budget);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function sharedMiter(given: Sides<Design>, claim: ClaimRequest): Promise<Miter> {
  const holdsState = ({ registers, parts, hazards }: Design): boolean =>
    registers.length > 0 || parts !== undefined || hazards.some(({ kept }) => kept !== undefined);
  if (!SIDES.some((side) => holdsState(given[side]))) return miterOf(given, claim);
  const [{ withImpliedClock }, { withMoreLatches }, { withSharedParts }] = await Promise.all([
    import('../claim/parts/implied-clock.js'),
    import('../claim/parts/latches.js'),
    import('../claim/parts/shared.js'),
  ]);
  const plain = assuming(
    paired(
      bothSides((side) => withImpliedClock(given, side, claim)),
      claim,
    ),
    claim,
  );
  let miter = plain;
  for (let more; (more = withMoreLatches(miter)) !== undefined;) miter = assuming(paired(more, claim), claim);
  const cut = withSharedParts(miter, claim.map, claim.output.length > 0);
  if (cut === miter) return withoutParts(miter);
  if (claim.reset !== undefined) cut.parts.reset = compileAssumption(cut, claim.reset, '--reset');
  return withoutParts(assuming(cut, claim));
}

/** Outputs that only impl has are not compared. */
async function operationMiter(given: Sides<Design>, claim: ClaimRequest): Promise<Miter> {
  const { withImpliedClock } = await import('../claim/parts/implied-clock.js');
  const output = claim.output.length > 0 ? claim.output : given.spec.outputs.map(({ name }) => name);
  return miterOf({ ...given, impl: withImpliedClock(given, 'impl', claim) }, { ...claim, output });
}

function paired(designs: Sides<Design>, claim: ClaimRequest): Miter {
  requireMappedNames(designs, claim.map);
  return new Miter(designs, pairPorts(designs, claim));
}

function assuming(miter: Miter, { assume }: ClaimRequest): Miter {
  for (const text of assume) miter.addAssumption(compileAssumption(miter, text));
  return miter;
}

function withoutParts(miter: Miter): Miter {
  const hazard = SIDES.flatMap((side) => miter.designs[side].hazards).find(({ part }) => part !== undefined);
  if (hazard !== undefined) throw new InputError(hazard.diagnostic);
  return miter;
}
