// Where no `/` says what is divided by what, words of the design are tried until their quotient or root is in it.
import type { Budget } from '../../../base/budget.js';
import { bitLength } from '../../../base/math/bits.js';
import { cone } from '../../../graph/cone.js';
import { anyBit, negate } from '../../../graph/derived.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { hashSignature } from '../../netlist/signatures.js';
import { Circuit } from '../circuit.js';
import { afterProducts, steeringDepths } from '../depth.js';
import { trimmed } from '../divisions.js';
import { degreeOf, type Operation } from '../proof/recurrence.js';
import { isDistinctive, Samples } from './samples.js';
import { resultOf } from './true-values.js';

/** Of 32 samples each. The low bits of a result change often, so few are needed. */
const WORDS = 8;
/** Of each kind. All pairs are tried. */
const MOST_WORDS = 12;
const LEAST_WIDTH = 4;
/** Bits of the result that the design must have. One or two may be there for another reason. */
const LEAST_FOUND = 3;

/** The operation of which `side` has the most bits. `others` may name its operands. */
export function guessOperation(
  graph: Graph,
  side: readonly Node[],
  others: readonly Node[],
  assume: Node,
  budget: Budget,
): Operation | undefined {
  const { dividends, divisors } = candidatesIn(graph, [...side, ...others]);
  // What a recurrence makes of a divisor of 0 is no quotient.
  const inputs = divisors.filter((word) => graph.op(word) === Op.Input);
  const circuit = new Circuit(
    graph,
    side,
    {},
    inputs.reduce((all, input) => graph.and(all, anyBit(graph, input)), assume),
    budget,
  );
  const words = new Map([...dividends, ...divisors].map((node) => [node, circuit.name(node)]));
  const samples = Samples.of(circuit, WORDS, [], budget);
  if (samples === undefined) return undefined;
  const values = new Map([...words].map(([node, word]) => [node, samples.valuesOf(word)]));
  const hashOf = (signature: Int32Array): number => hashSignature(signature, 0, signature.length);
  const operandBits = new Set([...words.values()].flat().map((bit) => hashOf(samples.signatures.of(bit))));
  const fraction = Math.max(...side.map((root) => graph.width(root)));

  const bitsFound = ({ dividend, divisor }: Operation, shift: number): number => {
    budget.spend(samples.lanes);
    const scale = BigInt(shift + degreeOf({ dividend, divisor }) * fraction);
    const results = values.get(dividend)!.map((a, lane) => resultOf(a << scale, values.get(divisor ?? -1)?.[lane]));
    const bits = samples.bitsOf(results, bitLength(results.reduce((all, result) => all | result)));
    const found = bits.filter((bit) => isDistinctive(bit) && samples.find(bit).length > 0).map(hashOf);
    return new Set(found.filter((hash) => !operandBits.has(hash))).size;
  };
  const doubled = (word: Node): Node => graph.concat([graph.zero(1), word]);
  const scored = dividends.flatMap((dividend) => [
    { operation: { dividend }, found: bitsFound({ dividend }, 0) },
    { operation: { dividend: doubled(dividend) }, found: bitsFound({ dividend }, 1) },
    ...divisors
      .filter((divisor) => divisor !== dividend)
      .map((divisor) => ({ operation: { dividend, divisor }, found: bitsFound({ dividend, divisor }, 0) })),
  ]);
  const [best] = scored.sort((a, b) => b.found - a.found);
  return best?.found >= LEAST_FOUND ? best.operation : undefined;
}

/** A divisor is read by rows far below it. A dividend is no deeper than that, or is compared with a square. */
function candidatesIn(graph: Graph, roots: readonly Node[]): { dividends: Node[]; divisors: Node[] } {
  const nodes = cone(graph, roots);
  const depths = steeringDepths(graph, nodes);
  const deepest = depths.reduce((most, depth) => Math.max(most, depth), 0);
  const lastRead = new Int32Array(depths.length);
  for (const node of nodes.toReversed()) {
    const read = isWiring(graph, node) ? lastRead[node] : depths[node];
    for (const operand of graph.operands(node)) lastRead[operand] = Math.max(lastRead[operand], read);
  }
  const late = afterProducts(graph, nodes);
  const words = nodes.filter(
    (node) => graph.op(node) !== Op.Const && !late.has(node) && graph.significantWidth(node) >= LEAST_WIDTH,
  );
  const inputs = words.filter((node) => graph.op(node) === Op.Input).slice(0, MOST_WORDS / 2);
  const inner = words.filter(
    (node) => ![Op.Input, Op.Not, Op.Repeat].includes(graph.op(node)) && 2 * depths[node] < deepest,
  );
  const lasting = inner.filter((node) => 3 * (lastRead[node] - depths[node]) >= deepest);
  const first = Math.min(...lasting.map((node) => depths[node]), deepest / 4);
  const unwired = (list: Node[]): Node[] =>
    list.toSorted((a, b) => Number(isWiring(graph, a)) - Number(isWiring(graph, b)));
  const divisors = unwired(lasting).slice(0, MOST_WORDS);
  const early = unwired(inner.filter((node) => depths[node] <= first + 1)).slice(0, MOST_WORDS);
  const magnitudes = inputs.map((input) => graph.mux(graph.topBit(input), negate(graph, input), input));
  const distinct = (list: Node[]): Node[] => [...new Set(list.map((node) => trimmed(graph, node)))];
  return {
    dividends: distinct([...radicandsIn(graph, nodes), ...inputs, ...divisors, ...early, ...magnitudes]),
    divisors: distinct([...inputs, ...divisors, ...magnitudes]),
  };
}

function radicandsIn(graph: Graph, nodes: readonly Node[]): Node[] {
  const isSquare = (node: Node): boolean =>
    graph.op(node) === Op.Mul && graph.operand(node, 0) === graph.operand(node, 1);
  return nodes
    .filter((node) => graph.op(node) === Op.Less)
    .map((node) => graph.operands(node).map((operand) => trimmed(graph, operand)))
    .flatMap(([a, b]) => (isSquare(a) ? [b] : isSquare(b) ? [a] : []))
    .slice(0, MOST_WORDS);
}

function isWiring(graph: Graph, node: Node): boolean {
  return [Op.Slice, Op.Concat, Op.Not].includes(graph.op(node));
}
