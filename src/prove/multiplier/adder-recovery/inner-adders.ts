// Fast adders inside a circuit, such as one before a multiplier, have sum bits but no plain carries.
// From one such sum bit, the next is found by its signature: some xor of two operands, xor the carry that this one would have.
import type { Word } from '../../netlist/arithmetic.js';
import { isXor2, isXor3 } from '../../netlist/local/cuts.js';
import { FALSE, TRUE, type Gate, type Literal } from '../../netlist/netlist.js';
import { hashSignature, isLively, SignatureIndex, type Signature } from '../../netlist/signatures.js';
import type { Simulated } from '../region.js';
import type { CandidateAdder } from './candidate-adder.js';
import type { Cover } from './cover.js';

/** Each column scans every xor, which would be quadratic in a large netlist. */
const MOST_PROBES = 6e7;
/** Shorter chains arise by accident, and are no obstacle to rewriting. */
const SHORTEST = 6;

/** A column of an adder: its operands, up to inversion, and a gate that looks like its sum. */
interface Column {
  x: Literal;
  y: Literal;
  sum: Gate;
}

interface Hashed {
  gate: Gate;
  hash: number;
}

interface Reading {
  bits: Word;
  next?: Column;
  /** A gate that looks like the carry out of the last column. */
  carryOut?: Gate;
}

/** The chains of cells that seem to be fast adders. */
export function findInnerAdders(simulated: Simulated, cover: Cover): CandidateAdder[] {
  const { netlist, cells } = cover;
  const outputs = cells.toSorted((a, b) => a - b);
  const finder = new ColumnFinder(
    simulated,
    outputs,
    cover.inner.filter((gate) => netlist.isXor(gate)),
  );
  const visited = new Set<Gate>();
  return seedsOf(cover).flatMap(({ carryIn, ...first }) => {
    const found = visited.has(first.sum) ? undefined : finder.follow(first, carryIn, visited);
    return found !== undefined && isAdder(found.columns) ? [found] : [];
  });
}

/** Where plain adders end: a sum bit with no carry beside it, or an adder whose carry goes to something other than an adder. */
function seedsOf(cover: Cover): (Column & { carryIn: Literal })[] {
  const { netlist, cells } = cover;
  const [ADDED, OTHER] = [1, 2];
  const uses = new Uint8Array(netlist.size);
  for (const gate of cells) {
    const use = isSum(cover.table(gate)) || cover.sumOf(gate) !== 0 ? ADDED : OTHER;
    for (const operand of cover.operands(gate)) uses[operand] |= use;
  }
  return cells
    .flatMap((sum) => {
      const operands = cover.operands(sum);
      if (!isSum(cover.table(sum)) || !operands.some((operand) => netlist.isGate(operand))) return [];
      const [x, y, z = FALSE] = operands.map((operand) => 2 * operand);
      if (cover.carryOf(sum) !== 0) return uses[cover.carryOf(sum)] === OTHER ? [{ x, y, carryIn: z, sum }] : [];
      return [
        [x, y],
        [y, x],
      ].flatMap(([half, carryIn]) =>
        netlist.isXor(half >> 1) ? [{ x: netlist.first[half >> 1], y: netlist.second[half >> 1], carryIn, sum }] : [],
      );
    })
    .sort((a, b) => a.sum - b.sum);
}

function isSum(table: number): boolean {
  return isXor2(table) || isXor3(table);
}

function isAdder(columns: readonly Word[]): boolean {
  return new Set(columns.filter(([, y]) => y > TRUE).map(([x, y]) => `${x >> 1},${y >> 1}`)).size >= SHORTEST;
}

class ColumnFinder {
  private readonly index: SignatureIndex;
  private readonly xors: Hashed[];
  private probes = 0;

  constructor(
    private readonly simulated: Simulated,
    outputs: Gate[],
    xors: readonly Gate[],
  ) {
    this.index = new SignatureIndex(simulated.signatures, outputs);
    this.xors = this.hashed(xors);
  }

  /** Builds a ripple adder from this column up. `twins` pairs gates with its bits that look the same. */
  follow(first: Column, carryIn: Literal, visited: Set<Gate>): CandidateAdder {
    const { netlist, signatures } = this.simulated;
    const columns: Word[] = [[carryIn]];
    const twins: [Gate, Literal][] = [];
    const pair = (gate: Gate, literal: Literal): void =>
      void twins.push([gate, literal ^ Number(signatures.value(2 * gate, 0) !== signatures.value(literal, 0))]);
    const used = new Set<Gate>();
    let carry = carryIn;
    for (let column: Column | undefined = first; column !== undefined;) {
      used.add(column.sum).add(netlist.xor(column.x, column.y) >> 1);
      const { bits, next, carryOut }: Reading = this.read(column, carry, used);
      const adder = netlist.fullAdder(bits[0], bits[1], carry);
      columns.push(bits);
      pair(column.sum, adder.sum);
      if (carryOut !== undefined) pair(carryOut, adder.carry);
      carry = adder.carry;
      column = next;
    }
    if (isAdder(columns)) for (const sum of used) visited.add(sum);
    return { columns, twins };
  }

  /** The operands' polarity is the one whose carry leads on: to a next column, or to a carry out. */
  private read({ x, y }: Column, carryIn: Literal, used: ReadonlySet<Gate>): Reading {
    const { signatures } = this.simulated;
    const readings = [
      [x, y],
      [x ^ 1, y],
      [x, y ^ 1],
      [x ^ 1, y ^ 1],
    ]
      .map((bits) => ({ bits, carry: majority([...bits, carryIn].map((bit) => signatures.of(bit))) }))
      .filter(({ carry }) => isLively(carry));
    const continued = firstOf(readings, ({ bits, carry }) => {
      const next = this.nextColumn(carry, used);
      return next && { bits, next };
    });
    const ended = (): Reading | undefined =>
      firstOf(readings, ({ bits, carry }) => {
        const twin = this.index.find(carry).at(-1);
        return twin === undefined ? undefined : { bits, carryOut: twin >> 1 };
      });
    return continued ?? ended() ?? { bits: [x, y] };
  }

  private nextColumn(carry: Signature, used: ReadonlySet<Gate>): Column | undefined {
    const { netlist, signatures, budget } = this.simulated;
    const candidates = this.xors;
    if ((this.probes += candidates.length) > MOST_PROBES) return undefined;
    budget.spend(candidates.length >> 5);
    const carryHash = hashSignature(carry, 0, carry.length);
    for (const { gate, hash } of candidates) {
      if (!this.index.mayHave(hash ^ carryHash) || used.has(gate)) continue;
      const own = signatures.of(2 * gate);
      const sum = this.index.find(own.map((word, k) => word ^ carry[k])).at(-1);
      if (
        sum === undefined ||
        sum >> 1 <= gate ||
        used.has(sum >> 1) ||
        !isLively(own) ||
        !isLively(signatures.of(sum))
      )
        continue;
      const [x, y] = [netlist.first[gate], netlist.second[gate]];
      // An xor that reads the carry is the next sum bit itself.
      if (this.hashed([x >> 1, y >> 1]).every((operand) => operand.hash !== carryHash)) return { x, y, sum: sum >> 1 };
    }
    return undefined;
  }

  private hashed(gates: readonly Gate[]): Hashed[] {
    const { words } = this.simulated.signatures;
    const table = this.simulated.signatures.table();
    return gates.map((gate) => ({ gate, hash: hashSignature(table, gate * words, words) }));
  }
}

function majority([x, y, z]: readonly Signature[]): Signature {
  return x.map((word, k) => (word & y[k]) | ((word ^ y[k]) & z[k]));
}

function firstOf<T, R>(items: readonly T[], attempt: (item: T) => R | undefined): R | undefined {
  for (const item of items) {
    const result = attempt(item);
    if (result !== undefined) return result;
  }
  return undefined;
}
