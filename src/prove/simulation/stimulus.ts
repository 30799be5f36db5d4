import { mask, pow2 } from '../../base/math/bits.js';
import { Random } from '../../base/math/random.js';
import { cone } from '../../graph/cone.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { inputCuts } from '../algebra/input-fields.js';

/** Larger designs are netlists, whose slices and constants say nothing about words. */
const LARGEST_STUDIED = 20_000;
/** 0, 1, all ones, and the least and the greatest signed value. */
const CORNERS = 5;

/** Bits of an input that take one value together. */
interface Operand {
  input: Node;
  low: number;
  width: number;
}

/** A seeded stream of inputs that tend to break arithmetic. */
export class Stimulus {
  private readonly random: Random;
  /** Two readings of the inputs: as whole words, and as the lanes that the designs cut them into. */
  private readonly layouts: Operand[][];
  private readonly constants: bigint[];
  private count = 0;

  constructor(graph: Graph, roots: readonly Node[], seed = 1) {
    this.random = new Random(seed);
    const nodes = cone(graph, roots);
    const inputs = nodes.filter((node) => graph.op(node) === Op.Input);
    const cuts = nodes.length <= LARGEST_STUDIED ? inputCuts(graph, roots) : undefined;
    const whole = inputs.map((input) => ({ input, low: 0, width: graph.width(input) }));
    this.layouts = [whole, whole.flatMap((operand) => lanesOf(operand, cuts?.get(operand.input)))];
    this.constants = [0n, ...nodes.flatMap((node) => (graph.op(node) === Op.Const ? [graph.value(node)!] : []))];
  }

  next(): Assignment {
    const { random } = this;
    const index = this.count++;
    const operands = this.layouts[index % 2];
    let values: bigint[];
    if (index < 2 * CORNERS) values = operands.map(({ width }) => corner(index >> 1, width));
    else if (random.below(4) === 0) values = operands.map(({ width }) => corner(random.below(CORNERS), width));
    else if (random.below(5) === 0) values = operands.map(({ width }) => random.bits(width));
    else values = operands.map(({ width }) => this.value(width));
    if (index >= 2 * CORNERS && operands.length > 1 && random.below(2) === 0) this.relate(operands, values);
    const inputs = new Map<Node, bigint>();
    operands.forEach(({ input, low, width }, i) =>
      inputs.set(input, (inputs.get(input) ?? 0n) | ((values[i] & mask(width)) << BigInt(low))),
    );
    return inputs;
  }

  private value(width: number): bigint {
    const { random } = this;
    const position = (): number => random.below(width + 1);
    switch (random.below(9)) {
      case 0:
        return corner(random.below(CORNERS), width) + BigInt(random.below(7) - 3);
      case 1:
        return random.bits(position());
      case 2:
        return ~random.bits(position());
      case 3:
        return random.bits(width) & random.bits(width) & random.bits(width);
      case 4:
        return random.bits(width) | random.bits(width) | random.bits(width);
      case 5:
        return mask(position()) ^ mask(position()) ^ -BigInt(random.below(2));
      case 6:
        return pow2(position()) + BigInt(random.below(3) - 1);
      case 7:
        return random.pick(this.constants) + BigInt(random.below(3) - 1);
      default:
        return random.bits(width);
    }
  }

  /** Makes one operand depend on another, so that their sum or product has a long run of equal bits: a carry then travels far. */
  private relate(operands: readonly Operand[], values: bigint[]): void {
    const { random } = this;
    const from = random.below(operands.length);
    const to = (from + 1 + random.below(operands.length - 1)) % operands.length;
    const { width } = operands[to];
    const a = values[from] & mask(operands[from].width);
    const nudge = BigInt(random.below(3) - 1);
    switch (random.below(5)) {
      case 0:
        values[to] = (random.below(2) === 0 ? a : -a) + nudge;
        break;
      case 1:
        values[to] = ~a ^ pow2(random.below(width)) ^ pow2(random.below(width));
        break;
      case 2: {
        values[from] = a | 1n;
        values[to] =
          inverse(a | 1n, width) *
          (random.below(2) === 0 ? random.bits(random.below(width)) : ~random.bits(random.below(width)));
        break;
      }
      default: {
        const product = a * random.bits(width);
        const dropped = BigInt(
          Math.max(0, product.toString(2).length - 1 - random.below(1 + (width >> random.below(5)))),
        );
        if (a !== 0n) values[to] = ((product >> dropped) << dropped) / a + BigInt(random.below(2));
      }
    }
  }
}

function corner(index: number, width: number): bigint {
  return [0n, mask(width), pow2(width - 1), mask(width - 1), 1n][index];
}

/** Of an odd number mod 2^width, by Newton's iteration. */
function inverse(odd: bigint, width: number): bigint {
  let result = odd;
  for (let correct = 3; correct < width; correct *= 2) result = (result * (2n - odd * result)) & mask(width);
  return result;
}

/** A sign bit stays with the field below it. An input that is cut into bits may be two operands, and is halved. */
function lanesOf({ input, width }: Operand, cuts: readonly number[] | undefined): Operand[] {
  const isBitwise = cuts === undefined || cuts.length > width;
  const positions = isBitwise
    ? [...new Set([0, width >> 1, width])]
    : cuts.filter((position, i) => cuts[i + 1] !== position + 1 || i === 0);
  return positions.slice(1).map((end, i) => ({ input, low: positions[i], width: end - positions[i] }));
}
