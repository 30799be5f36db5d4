// An adder tree keeps the weighted sum of its bits. So a carry is never set if the bits below it are together too light.
import { Heap } from '../../../base/heap.js';
import type { Gate, Literal } from '../../netlist/netlist.js';
import type { Signatures } from '../../netlist/signatures.js';
import type { Cover } from '../adder-recovery/cover.js';
import type { Simulated } from '../region.js';
import type { SmallSum } from './small-sum.js';
import { PROOF_LOGS, type WeighedAdder } from '../../netlist/proof-log.js';

/** Weights are halved at each carry, and stay exact for this many columns. */
const UNIT = 1n << 2100n;

/** With these leaves inverted: the tables of their sum bit and of their carry. */
function adderTables(size: number, inverted: number): [sum: number, carry: number] {
  let [sum, carry] = [0, 0];
  for (let row = 0; row < 8; row++) {
    const count = [0, 1, 2].filter((place) => place < size && ((row ^ inverted) >> place) & 1).length;
    sum |= (count & 1) << row;
    carry |= (count >> 1) << row;
  }
  return [sum, carry];
}

const ADDERS = [2, 3].map((size) => Array.from({ length: 1 << size }, (_, inverted) => adderTables(size, inverted)));

/** For a sum over two gates: whether the weights rule out each pair of their values for which it is not 0. */
export function isZeroByWeight(simulated: Simulated, cover: Cover, sum: SmallSum): boolean {
  const pair = [...new Set(sum.flatMap(({ gates }) => gates))];
  if (pair.length !== 2 || !pair.some((gate) => cover.partnerOf(gate) !== 0)) return false;
  return [0, 1, 2, 3].every((row) => {
    const isSet = (gate: Gate): boolean => ((row >> pair.indexOf(gate)) & 1) === 1;
    const value = sum.reduce((total, { gates, factor }) => total + (gates.every(isSet) ? factor : 0), 0);
    const [a, b] = pair.map((gate) => 2 * gate + Number(!isSet(gate)));
    return value === 0 || areExclusiveByWeight(simulated, cover, a, b);
  });
}

/** Whether a + b ≤ 1 follows from the linear equations of the adders under the two literals. */
export function areExclusiveByWeight(
  { netlist, signatures, budget }: Simulated,
  cover: Cover,
  a: Literal,
  b: Literal,
): boolean {
  // a + b ≤ (bound + Σ weight·gate) / UNIT
  let bound = 0n;
  const weights = new Map<Gate, bigint>();
  const queue = new Heap();
  const add = (literal: Literal, weight: bigint): void => {
    if (literal & 1) bound += weight;
    weights.set(literal >> 1, (weights.get(literal >> 1) ?? 0n) + (literal & 1 ? -weight : weight));
  };
  const weightOf = (literal?: Literal): bigint =>
    literal === undefined ? 0n : (weights.get(literal >> 1) ?? 0n) * (literal & 1 ? -1n : 1n);
  const follow = (literal: Literal, weight: bigint): void => {
    add(literal, weight);
    const variable = cover.variables[cover.sumOf(literal >> 1) || literal >> 1];
    if (variable <= cover.lastLeaf) return;
    queue.score(variable, variable);
    queue.push(variable);
  };
  const adders: WeighedAdder[] = [{ factor: UNIT, inputs: [a, b] }];
  follow(a, UNIT);
  follow(b, UNIT);
  while (queue.size > 0) {
    budget.spend(8);
    // 0 ≤ λ·(Σ inputs − sum − 2·carry) for λ ≥ 0: it is 0, and an output that does not exist only adds to it.
    for (const { inputs, sum, carry } of asAdders(cover, cover.gates[queue.pop()], signatures)) {
      const lambda = weightOf(carry) > 2n * weightOf(sum) ? weightOf(carry) / 2n : weightOf(sum);
      if (lambda <= 0n || weightOf(carry) < 0n) continue;
      if (sum !== undefined) add(sum, -lambda);
      if (carry !== undefined) add(carry, -2n * lambda);
      for (const input of inputs) follow(input, lambda);
      adders.push({ factor: lambda, inputs, sum, carry });
      break;
    }
  }
  for (const weight of weights.values()) if (weight > 0n) bound += weight;
  const areExclusive = bound < 2n * UNIT;
  if (areExclusive) PROOF_LOGS.get(netlist)?.weighed(adders);
  return areExclusive;
}

/** The ways to read a gate and its partner as an adder, or as one whose carry was dropped. The signatures only guide the choice. */
function asAdders(
  cover: Cover,
  gate: Gate,
  signatures: Signatures,
): { inputs: Literal[]; sum?: Literal; carry?: Literal }[] {
  const operands = cover.operands(gate);
  const outputs = [gate, cover.partnerOf(gate)].filter((output) => output !== 0);
  const outputFor = (table: number): Literal | undefined => {
    const output = outputs.find((own) => cover.table(own) === table || cover.table(own) === (table ^ 0xff));
    return output === undefined ? undefined : 2 * output + Number(cover.table(output) !== table);
  };
  const readings = ADDERS[operands.length - 2].map(([sum, carry], inverted) => ({
    inputs: operands.map((operand, place) => 2 * operand + ((inverted >> place) & 1)),
    sum: outputFor(sum),
    carry: outputFor(carry),
  }));
  const complete = readings.filter(
    ({ sum, carry }) => carry !== undefined && (sum !== undefined || operands.length === 3),
  );
  if (complete.length > 0) return complete;
  return readings.filter(({ sum, inputs }) => {
    if (sum === undefined) return false;
    const [x, y, z] = [0, 1, 2].map((i) => signatures.of(inputs[i] ?? 0));
    return x.every((word, k) => ((word & y[k]) | ((word ^ y[k]) & z[k])) === 0);
  });
}
