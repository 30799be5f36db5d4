// Finds where a design computes a product that the other writes with `*`: in parts, by Booth's method, as a carry-save pair
// or in gates. Simulation suggests each place, and a lemma must then prove it.
import { bitLength, trailingZeros } from '../../base/math/bits.js';
import type { Claim } from '../../graph/claim.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { unextended } from '../algebra/input-fields.js';
import { exactProduct, trimmed, type Product } from './product.js';

/** Of the words that look like one factor, only this many of the latest are tried. */
const MOST_FACTORS = 6;

/** Where `lemma` holds, the nodes may be replaced. */
export interface Recognition {
  lemma: Claim;
  /** Its factors, which the lemma need not look into. */
  factors: Node[];
  replacements: Map<Node, Node>;
  /** What is known of any new input among the replacements. */
  fact: Node;
}

export type Samples = ReadonlyMap<Node, readonly bigint[]>;

/** `own` are the nodes of the side that does not have the product. */
export function recognise(
  graph: Graph,
  { x, y }: Product,
  own: readonly Node[],
  samples: Samples,
): Recognition | undefined {
  const words = own.filter((node) => graph.width(node) > 1 && graph.op(node) !== Op.Const);
  const byValues = new Map<string, Node>();
  for (const word of words.toReversed()) byValues.set(keyOf(samples.get(word)!), word);
  const alike = (factor: Node): Node[] => {
    const found = words.filter(
      (word) => word === unextended(graph, word) && areMostlyShifted(samples.get(word)!, samples.get(factor)!),
    );
    return [...new Set([...found.slice(-MOST_FACTORS).reverse(), factor])];
  };
  const pairs = alike(x).flatMap((a) => alike(y).map((b) => [a, b]));
  for (const find of [asWord, asPair, asBits]) {
    for (const [a, b] of pairs) {
      const values = samples.get(a)!.map((value, i) => value * samples.get(b)![i]);
      const product = exactProduct(graph, trimmed(graph, a), trimmed(graph, b));
      const found = find({ graph, own, words, byValues, samples, product, values });
      if (found !== undefined) return { fact: graph.ones(1), ...found, factors: [a, b] };
    }
  }
  return undefined;
}

/** Whether two words are one number times a power of two, on most of the samples that say anything. */
export function areMostlyShifted(a: readonly bigint[], b: readonly bigint[]): boolean {
  let balance = 0;
  a.forEach((value, i) => {
    const [odd, otherOdd] = [oddPart(value), oddPart(b[i])];
    if (odd > 1n || otherOdd > 1n) balance += odd === otherOdd ? 1 : -1;
  });
  return balance > 0;
}

interface Search {
  graph: Graph;
  own: readonly Node[];
  words: readonly Node[];
  /** The earliest word with each list of values. */
  byValues: ReadonlyMap<string, Node>;
  samples: Samples;
  product: Node;
  values: readonly bigint[];
}

type Found = Pick<Recognition, 'lemma' | 'replacements'> & { fact?: Node };

/** The earliest word whose low bits are the product, perhaps shifted. */
function asWord({ graph, words, samples, product, values }: Search): Found | undefined {
  const largest = values.indexOf(values.reduce((a, b) => (a > b ? a : b)));
  for (const word of words.filter((each) => graph.width(each) >= bitLength(values[largest]))) {
    const own = samples.get(word)!;
    if (own[largest] === 0n) continue;
    const shift = trailingZeros(own[largest]) - trailingZeros(values[largest]);
    if (shift < 0 || !own.every((value, i) => value === values[i] << BigInt(shift))) continue;
    if (graph.op(word) === Op.Mul) return { lemma: equality(graph, word, word), replacements: new Map() };
    const width = graph.width(word);
    const twin = graph.shl(graph.resize(product, width), graph.constant(BigInt(shift), width));
    return { lemma: equality(graph, twin, word), replacements: new Map([[word, twin]]) };
  }
  return undefined;
}

/** The latest two words of one width whose sum is the product. One becomes a free input, and the other the rest. */
function asPair({ graph, words, byValues, samples, product, values }: Search): Found | undefined {
  for (const sum of words.toReversed().filter((word) => graph.width(word) >= graph.width(product))) {
    const width = graph.width(sum);
    const rest = samples.get(sum)!.map((value, i) => values[i] - value);
    const carry = byValues.get(keyOf(rest.map((value) => BigInt.asUintN(width, value))));
    if (carry === undefined || carry === sum || graph.width(carry) > width) continue;
    // A sum that never wraps may be read at a greater width.
    const lemmaWidth = rest.every((value) => value >= 0n) ? width + 1 : width;
    const [p, s, c] = [product, sum, carry].map((word) => graph.resize(word, lemmaWidth));
    const free = graph.input('part of a product', width);
    const other = graph.sub(p, graph.resize(free, lemmaWidth));
    const fact = graph.eq(other, graph.resize(graph.resize(other, graph.width(carry)), lemmaWidth));
    const replacements = new Map([
      [sum, free],
      [carry, graph.resize(other, graph.width(carry))],
    ]);
    return { lemma: equality(graph, p, graph.add(s, c)), replacements, fact };
  }
  return undefined;
}

/** The latest one-bit node for each bit of the product, or for its inverse. */
function asBits({ graph, own, samples, product, values }: Search): Found | undefined {
  const bits = new Map(
    own
      .filter((node) => graph.width(node) === 1 && graph.op(node) !== Op.Not)
      .map((node) => [keyOf(samples.get(node)!), node]),
  );
  const replacements = new Map<Node, Node>();
  const found: Node[] = [];
  for (let column = 0; column < graph.width(product); column++) {
    const [plain, inverted] = [0n, 1n].map((flip) =>
      bits.get(keyOf(values.map((value) => ((value >> BigInt(column)) & 1n) ^ flip))),
    );
    const twin = plain ?? inverted;
    if (twin === undefined) return undefined;
    const signed = (bit: Node): Node => (twin === plain ? bit : graph.not(bit));
    replacements.set(twin, signed(graph.bit(product, column)));
    found.push(signed(twin));
  }
  return { lemma: equality(graph, product, graph.concat(found)), replacements };
}

function equality(graph: Graph, left: Node, right: Node): Claim {
  return { left, right, assume: graph.ones(1) };
}

function keyOf(values: readonly bigint[]): string {
  return values.map((value) => value.toString(32)).join();
}

function oddPart(value: bigint): bigint {
  return value === 0n ? 0n : value / (value & -value);
}
