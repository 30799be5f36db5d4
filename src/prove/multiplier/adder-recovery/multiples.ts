// Booth radix 8 and 16 choose among odd multiples of an operand. Those are known words, whatever adder makes them.
import { sumColumns, type Word } from '../../netlist/arithmetic.js';
import { FALSE, TRUE, type Gate, type Literal, type Netlist } from '../../netlist/netlist.js';
import { isLively, SignatureIndex, type Signatures } from '../../netlist/signatures.js';
import type { CandidateAdder } from './candidate-adder.js';
import type { Cover } from './cover.js';

/** 3, 5, 7 and their negatives, and −1, as powers of two with signs. */
const MULTIPLES = [[2, 1], [4, 1], [8, -1], [-1], [1, -4], [-1, -4], [1, -8]];
/** Seven times a word has three more bits. */
const GROWTH_BITS = 3;

/** The small multiples of a word of which most bits seem to be outputs of the cover's cells. */
export function findMultiples(signatures: Signatures, cover: Cover, word: Word): CandidateAdder[] {
  const { netlist } = cover;
  const significant = word.findLastIndex((bit) => bit !== word.at(-1)) + 2;
  const bits = word.slice(0, significant + GROWTH_BITS);
  const outputs = gatesOver(netlist, cover, word).filter((gate) => cover.variables[gate] > cover.lastLeaf);
  if (outputs.length < bits.length) return [];
  const index = new SignatureIndex(signatures, outputs);
  const signs = index.find(signatures.of(bits.at(-1)!));
  return MULTIPLES.flatMap((powers) => {
    const columns = columnsOf(bits, powers);
    const twins: [Gate, Literal][] = [];
    for (const bit of sumColumns(netlist, columns)) {
      const found = isLively(signatures.of(bit)) ? index.find(signatures.of(bit)) : [];
      // Every multiple ends in bits that look like the sign. Each must stay with its own adder, or the carries would not cancel.
      const own = signs.includes(found[0])
        ? found.filter((twin) => sharesAdder(netlist, twin, twins.at(-1)?.[0], bits.length))
        : found.slice(-1);
      for (const twin of own) twins.push([twin >> 1, bit ^ (twin & 1)]);
    }
    return new Set(twins.map(([gate]) => gate)).size > bits.length / 2 ? [{ columns, twins }] : [];
  });
}

/** The gates that are functions of the word alone. */
function gatesOver(netlist: Netlist, { inner: gates }: Cover, word: Word): Gate[] {
  const isOver = new Uint8Array(netlist.size);
  for (const bit of word) isOver[bit >> 1] = 1;
  const found: Gate[] = [];
  for (const gate of gates) {
    if (
      isOver[gate] === 1 ||
      !netlist.isGate(gate) ||
      (isOver[netlist.first[gate] >> 1] & isOver[netlist.second[gate] >> 1]) === 0
    )
      continue;
    isOver[gate] = 1;
    found.push(gate);
  }
  return found;
}

function sharesAdder(netlist: Netlist, bit: Literal, lowerBit: Gate | undefined, width: number): boolean {
  if (lowerBit === undefined) return false;
  const below = new Set(netlist.cone([2 * lowerBit]));
  return netlist.cone([bit]).filter((gate) => netlist.isGate(gate) && below.has(gate)).length > width / 2;
}

/** −2^k·w = 2^k·(¬w + 1) */
function columnsOf(word: Word, powers: readonly number[]): Word[] {
  return word.map((_, column) =>
    powers
      .flatMap((power) => {
        const place = column - Math.log2(Math.abs(power));
        if (place < 0) return [];
        return power > 0 ? [word[place]] : [word[place] ^ 1, place === 0 ? TRUE : FALSE];
      })
      .filter((bit) => bit !== FALSE),
  );
}
