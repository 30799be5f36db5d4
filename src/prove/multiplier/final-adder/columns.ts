// Ways to write a signature as the xor of a column's bits.
import type { Word } from '../../netlist/arithmetic.js';
import { isXor } from '../../netlist/local/cuts.js';
import { TRUE, type Gate, type Literal } from '../../netlist/netlist.js';
import { hashSignature, isLively, type Signature } from '../../netlist/signatures.js';
import type { Region } from '../region.js';
import { ModularSpan } from '../span.js';

/** Four times as many as a search keeps paths. */
const MOST_PAIRS = 48;
/** In a netlist of more gates than this, one of a pair must be among the nearest below the sum bit. */
const LARGEST_SCAN = 100_000;
const NEAREST = 4096;

/** Sets of literals whose xor has the signature. Three fit only where no carry comes in. */
export function columnsFor(region: Region, signature: Signature, carry: Signature, isPlain: boolean): Word[] {
  const options: Word[] = [];
  if (isZero(signature)) return [[], [TRUE, TRUE]];
  if (signature.every((word) => word === -1)) return [[TRUE]];
  // Twins differ by signals that are rarely or never true. An adder reads the last of them, which takes those in.
  const twins = region.index.find(signature);
  const inner = isZero(carry) ? withoutIdleCarry(region, twins.at(-1)) : undefined;
  const lastXor = twins.findLast((twin) => region.cuts.matching(twin >> 1, isXor).length > 0);
  for (const literal of new Set(
    inner === undefined ? [twins.at(-1), lastXor] : [inner, isPlain ? twins.at(-1) : undefined],
  )) {
    if (literal === undefined) continue;
    options.push([literal], [literal ^ 1, TRUE]);
    for (const { leaves, table } of region.cuts.matching(literal >> 1, isXor)) {
      const [x, y, z] = leaves.map((leaf, i) => 2 * leaf + (i === 0 ? (literal ^ table) & 1 : 0));
      if (z === undefined) options.push([x, y], [x ^ 1, y ^ 1]);
      else if (isPlain) options.push([x, y, z], [x ^ 1, y ^ 1, z], [x ^ 1, y, z ^ 1], [x, y ^ 1, z ^ 1]);
    }
  }
  return options;
}

/** If the gate is an xor with a late carry that is never set, its other operand, with the gate's own polarity. */
function withoutIdleCarry({ netlist, signatures }: Region, literal: Literal | undefined): Literal | undefined {
  if (literal === undefined || !netlist.isXor(literal >> 1)) return undefined;
  const [early, late] = [netlist.first[literal >> 1], netlist.second[literal >> 1]].sort(
    (a, b) => netlist.level[a >> 1] - netlist.level[b >> 1],
  );
  const polarity = [0, 1].find((inverted) => isZero(signatures.of(late ^ inverted)));
  return polarity === undefined || netlist.level[early >> 1] === netlist.level[late >> 1]
    ? undefined
    : early ^ polarity ^ (literal & 1);
}

export function isZero(signature: Signature): boolean {
  return signature.every((word) => word === 0);
}

/** Pairs of gates whose xor has the signature. `sum` is the column's sum bit, if the netlist has it. */
export function pairsFor(region: Region, signature: Signature, sum: Literal | undefined): Word[] {
  const { index, signatures, budget } = region;
  const near =
    sum !== undefined && index.gates.length > LARGEST_SCAN ? nearestBelow(region, [sum >> 1], NEAREST) : undefined;
  const hash = hashSignature(signature, 0, signature.length);
  const options: Word[] = [];
  budget.spend(near?.size ?? index.gates.length >> 4);
  for (const gate of near ?? index.gates) {
    if (!index.mayHave(hash ^ index.hashOf(gate))) continue;
    const own = signatures.of(2 * gate);
    const rest = own.map((word, k) => word ^ signature[k]);
    const [other] = index.find(rest, 1);
    const isNew = other !== undefined && (other >> 1 > gate || near?.has(other >> 1) === false);
    if (isNew && isLively(own) && isLively(rest)) options.push([2 * gate, other], [2 * gate + 1, other ^ 1]);
    if (options.length >= MOST_PAIRS) break;
  }
  return options;
}

export function nearestBelow({ netlist }: Region, roots: readonly Gate[], most: number): Set<Gate> {
  const found = new Set(roots);
  for (const gate of found) {
    if (found.size >= most) break;
    if (netlist.isGate(gate)) found.add(netlist.first[gate] >> 1).add(netlist.second[gate] >> 1);
  }
  return found;
}

/** The earliest of the gates whose xor has the signature or its inverse, by Gaussian elimination. */
export function xorAmong(
  { signatures, budget }: Region,
  signature: Signature,
  gates: readonly Gate[],
): Gate[] | undefined {
  const span = new ModularSpan([signature]);
  const basis: Gate[] = [];
  for (const gate of [0, ...gates]) {
    budget.spend(1 + (basis.length >> 3));
    if (span.add(signatures.of(gate === 0 ? TRUE : 2 * gate))) basis.push(gate);
    const multiples = span.solve();
    if (multiples !== undefined) return basis.filter((member, i) => member !== 0 && multiples[i] !== 0);
  }
  return undefined;
}
