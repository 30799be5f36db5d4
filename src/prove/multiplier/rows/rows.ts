// Finds the inputs of a final adder without reading its structure, so that every kind of adder is the same case.
// If the carry into a column is known on all patterns, then so is the xor of that column's bits: sum ⊕ carry.
// That signature leads to the bits, and they give the next carry. A wrong choice finds nothing a column later.
import type { Word } from '../../netlist/arithmetic.js';
import { isXor } from '../../netlist/cuts.js';
import { FALSE, TRUE, type Gate, type Literal } from '../../netlist/netlist.js';
import { hashSignature, isLively, type Signature } from '../../netlist/signatures.js';
import type { Region } from '../region.js';

const BEAM = 12;
const IMPLAUSIBLE = 30;
/** The gates that searches for pairs may visit while some other path goes on without one. */
const IDLE_PROBES = 250_000;
/** In a netlist of more gates than this, one of a pair must be among the nearest below the sum bit. */
const LARGEST_SCAN = 100_000;
const NEAREST = 4096;

interface Path {
  previous?: Path;
  bits: Word;
  carry: Signature;
  /** No column so far has two bits, so the carry is certainly 0. */
  isPlain: boolean;
  level: number;
  /** The sum of the levels: lower for bits that are nearer the inputs. */
  cost: number;
}

/**
 * For each column, up to three literals whose weighted sum has the signatures `sums`. This is a guess, to be proved.
 * `lowBit` may make a bit of the sum that the netlist does not compute.
 */
export function findRows(
  region: Region,
  sums: readonly Signature[],
  lowBit?: (column: number) => Literal | undefined,
): Word[] | undefined {
  const { netlist, signatures } = region;
  let paths: Path[] = [{ bits: [], carry: signatures.of(FALSE), isPlain: true, level: 0, cost: 0 }];
  let probes = 0;
  for (const [column, sum] of sums.entries()) {
    region.budget.spend(64);
    const next = new Map<string, Path>();
    const own = region.index.find(sum).at(-1);
    // Where the adder's own carry is idle, a path with a live one has strayed into the tree.
    const isIdle = withoutIdleCarry(region, own) !== undefined;
    const extend = (previous: Path, bits: Word): void => {
      const [x, y, z] = [0, 1, 2].map((i) => signatures.of(bits[i] ?? FALSE));
      const carry = previous.carry.map((c, k) => (x[k] & y[k]) | ((x[k] ^ y[k]) & (c | z[k])));
      // A column without gates is often an accident of the patterns, so it does not count as the deepest.
      const levels = bits.filter((bit) => bit > TRUE).map((bit) => netlist.level[bit >> 1]);
      const level = levels.length > 0 ? Math.max(...levels) : previous.level + 2;
      const cost = previous.cost + level + (isIdle && !isZero(previous.carry) ? IMPLAUSIBLE : 0);
      const isPlain = previous.isPlain && bits.length < 2;
      const key = `${hashSignature(carry, 0, carry.length)},${carry[0] & 1},${isPlain}`;
      if (cost < (next.get(key)?.cost ?? Infinity)) next.set(key, { previous, bits, carry, isPlain, level, cost });
    };
    const wanted = paths.map(({ carry }) => sum.map((word, k) => word ^ carry[k]));
    const options = paths.map((path, i) => columnsFor(region, wanted[i], path));
    // The xor itself may not exist: synthesis dropped it, or moved the carry inside it.
    const isNear = (bits: Word): boolean =>
      bits.every((bit) => netlist.level[bit >> 1] <= paths[0].level + IMPLAUSIBLE / 2);
    const isStuck = paths.every(({ isPlain }, i) => isPlain || !options[i].some(isNear));
    for (
      let i = 0;
      i < Math.min(2, paths.length) && options[i].length === 0 && (isStuck || probes < IDLE_PROBES);
      i++
    ) {
      options[i] = pairsFor(region, wanted[i], own);
      probes += region.gates.length;
    }
    paths.forEach((path, i) => options[i].forEach((bits) => extend(path, bits)));
    const plain = paths.find(({ isPlain }) => isPlain);
    const made = plain !== undefined && options[paths.indexOf(plain)].length === 0 ? lowBit?.(column) : undefined;
    if (made !== undefined) extend(plain!, [made]);
    // The path on which no adder has begun is the dearest, and the only one that can begin one later.
    paths = [...next.values()].sort((a, b) => a.cost - b.cost).filter(({ isPlain }, rank) => rank < BEAM || isPlain);
    if (paths.length === 0) return undefined;
  }
  const columns: Word[] = [];
  for (let path = paths[0]; path.previous !== undefined; path = path.previous) columns.push(path.bits);
  return columns.reverse();
}

/** Sets of literals whose xor has the signature. Three fit only where no carry comes in. */
function columnsFor(region: Region, signature: Signature, { carry, isPlain }: Path): Word[] {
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

function isZero(signature: Signature): boolean {
  return signature.every((word) => word === 0);
}

/** Pairs of gates whose xor has the signature. `sum` is the column's sum bit, if the netlist has it. */
function pairsFor(region: Region, signature: Signature, sum: Literal | undefined): Word[] {
  const { index, signatures, budget } = region;
  const near = sum !== undefined && index.gates.length > LARGEST_SCAN ? nearestBelow(region, sum >> 1) : undefined;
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
    if (options.length >= 4 * BEAM) break;
  }
  return options;
}

function nearestBelow({ netlist }: Region, root: Gate): Set<Gate> {
  const found = new Set([root]);
  for (const gate of found) {
    if (found.size >= NEAREST) break;
    if (netlist.isGate(gate)) found.add(netlist.first[gate] >> 1).add(netlist.second[gate] >> 1);
  }
  return found;
}
