// Of several modules that could be a top, the only one whose ports pair with the other side's.
import { InputError, orInputError } from '../../base/diagnostic.js';
import { bothSides, otherSide, SIDES, type Side, type Sides } from '../../base/result/spec-impl.js';
import { pairPorts, type PairingOptions } from '../../claim/ports/ports.js';
import type { Design } from '../../graph/design.js';
import { AmbiguousTop } from '../../read/verilog/index.js';

export interface TopPairing extends PairingOptions {
  /** impl may have outputs that spec lacks. */
  isOperation: boolean;
}

type Read = (side: Side, top: string) => Promise<Design>;

/** A module that cannot be read may be the one that was meant, so it stays a candidate. */
interface Candidate {
  name: string;
  design: Design | InputError;
}

/** Each candidate is read from the start. */
const MOST_TRIED = 12;

export async function chooseTops(
  found: Sides<Design | AmbiguousTop>,
  read: Read,
  pairing: TopPairing,
  isOneModule: (spec: Design, impl: Design) => boolean,
): Promise<Sides<Design>> {
  const open = SIDES.filter((side) => found[side] instanceof AmbiguousTop);
  const refuse = (cause = ''): never => {
    const { diagnostic } = found[open[0]] as AmbiguousTop;
    const flags = open.length === 2 ? '--top, or --spec-top and --impl-top' : `--${open[0]}-top`;
    throw new InputError({
      ...diagnostic,
      message: diagnostic.message.replace(/; choose .*/, `${cause}; choose one with ${flags}`),
    });
  };
  const candidatesOf = async (side: Side): Promise<Candidate[]> => {
    const [own, other] = [found[side], found[otherSide(side)]];
    if (!(own instanceof AmbiguousTop)) return [{ name: own.top, design: own }];
    const needed = other instanceof AmbiguousTop ? [] : namesNeeded(side, other, pairing);
    const names = own.candidates.filter(({ mentions }) => needed.every(mentions)).map(({ name }) => name);
    if (names.length > MOST_TRIED) refuse();
    const candidates: Candidate[] = [];
    for (const name of names) candidates.push({ name, design: await read(side, name).catch(asInputError) });
    return candidates;
  };
  const [specs, impls] = [await candidatesOf('spec'), await candidatesOf('impl')];
  const fitting = specs
    .flatMap((spec) => impls.map((impl) => ({ spec, impl })))
    .filter((pair) => mayPair(pair, pairing));
  if (fitting.length === 0) refuse(", and none has the other side's ports");
  if (fitting.length > 1) refuse(", and more than one may have the other side's ports");
  const chosen = bothSides((side) => {
    const { name, design } = fitting[0][side];
    if (design instanceof InputError) throw design;
    if (!open.includes(side)) return design;
    const message = `'${name}' is taken as the top of ${side}: of several modules, only its ports pair with ${otherSide(side)}'s`;
    return { ...design, warnings: [{ code: 'top-chosen', message, ...design.location }, ...design.warnings] };
  });
  // A module always pairs with itself, and would hide a real top whose ports are wrong.
  if (isOneModule(chosen.spec, chosen.impl)) refuse(', and the only one that pairs is in a file of both sides');
  return chosen;
}

function asInputError(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

/** The outputs that a top of `side` must have, without their selects. */
function namesNeeded(side: Side, other: Design, { map, byPosition, output, isOperation }: TopPairing): string[] {
  if (byPosition || other.barePorts || output.length > 0 || (isOperation && side === 'spec')) return [];
  const mapped = new Set([...map].flat());
  return other.outputs.filter(({ name }) => !mapped.has(name)).map(({ name }) => name.replace(/[[.].*/, ''));
}

/** impl needs each input of spec, and may have more, such as a clock. */
function mayPair({ spec, impl }: Sides<Candidate>, pairing: TopPairing): boolean {
  if (spec.design instanceof InputError || impl.design instanceof InputError) return true;
  const output =
    pairing.isOperation && pairing.output.length === 0 ? spec.design.outputs.map(({ name }) => name) : pairing.output;
  const ports = orInputError(() =>
    pairPorts({ spec: spec.design as Design, impl: impl.design as Design }, { ...pairing, output }),
  );
  return !(ports instanceof InputError) && ports.inputs.every((port) => port.spec.length === 0 || port.impl.length > 0);
}
