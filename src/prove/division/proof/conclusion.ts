// What a complete proof of the rows is good for: the design's last signals are replaced by the result itself.
import { cone } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { copyNode } from '../../../graph/rebuild.js';
import { TRUE, type Gate } from '../../netlist/netlist.js';
import { resultWords, type Plan } from './plan.js';
import type { State } from './recurrence.js';
import type { RowsProof } from './rows-proof.js';

/** Bits of nodes that are proved equal to other bits, under the assumption of the proofs. */
export class Replacements {
  private readonly bits = new Map<Node, (Node | undefined)[]>();

  constructor(private readonly graph: Graph) {}

  setWord(node: Node, value: Node): void {
    const { graph } = this;
    const resized = graph.resize(value, graph.width(node));
    this.bits.set(
      node,
      Array.from({ length: graph.width(node) }, (_, i) => graph.bit(resized, i)),
    );
  }

  /** `truth` is the true result and remainder at the proof's last position. Without it, the textbook's last words stay. */
  addProof(proof: RowsProof, truth?: State): void {
    const { graph } = this;
    const { circuit, plan } = proof;
    const { recurrence, steps, stages } = plan;
    const restored = steps.at(-1)!.row;
    const ownWords = resultWords(recurrence, restored.unrestored!, restored.remainder);
    const trueWords = truth === undefined ? ownWords : wordsOf(plan, truth);
    const values = new Map<Gate, Node>();
    ownWords.forEach((word, i) =>
      circuit.name(word).forEach((literal, index) => {
        const bit = graph.bit(trueWords[i], index);
        if (literal > TRUE && !values.has(literal >> 1) && !proof.proved.isOperand(literal >> 1))
          values.set(literal >> 1, literal & 1 ? graph.not(bit) : bit);
      }),
    );
    const valueOf = (literal: number): Node | undefined => {
      const image = proof.proved.resolve(literal);
      const value = image > TRUE ? values.get(image >> 1) : stages[literal >> 1] > 0 ? graph.zero(1) : undefined;
      return value !== undefined && image & 1 ? graph.not(value) : value;
    };
    // A word that is made of the result keeps its form, even if a bit of it happens to be one of the result's.
    const isOfResult = new Set<Node>();
    const isBeforeRows = (node: Node): boolean => circuit.blaster.word(node).every((bit) => !(stages[bit >> 1] > 0));
    for (const node of circuit.nodes) {
      const word = circuit.blaster.word(node);
      const bits = word.map((bit) => (bit <= TRUE ? circuit.nodeOf(bit) : valueOf(bit)));
      const read = graph.operands(node).filter((operand) => !isBeforeRows(operand));
      const isDerived = read.length > 0 && read.every((operand) => isOfResult.has(operand));
      const isWhole = !bits.includes(undefined);
      if (isWhole || isDerived) isOfResult.add(node);
      if (word.some((bit, i) => bit > TRUE && bits[i] !== undefined) && (isWhole || !isDerived))
        this.bits.set(node, bits);
    }
  }

  /** The words that `applyTo` would replace, each with an equal one. */
  pairsUnder(roots: readonly Node[]): [Node, Node][] {
    const { graph, bits } = this;
    const replaced = cone(graph, roots, this.isWhole).filter((node) => bits.has(node));
    return replaced.map((node) => [node, graph.concat(bits.get(node)!.map((bit, i) => bit ?? graph.bit(node, i)))]);
  }

  applyTo(roots: readonly Node[]): Node[] {
    const { graph, bits, isWhole } = this;
    const images = new Map<Node, Node>();
    for (const node of cone(graph, roots, isWhole)) {
      const copy = isWhole(node) ? node : copyNode(graph, node, graph, (operand) => images.get(operand)!);
      const own = bits.get(node);
      images.set(node, own === undefined ? copy : graph.concat(own.map((bit, i) => bit ?? graph.bit(copy, i))));
    }
    return roots.map((root) => images.get(root)!);
  }

  private readonly isWhole = (node: Node): boolean => this.bits.get(node)?.every((bit) => bit !== undefined) === true;
}

/** The plan's last words, made of the true result and remainder. */
function wordsOf({ recurrence, steps }: Plan, truth: State): Node[] {
  const { graph } = recurrence;
  const last = steps.at(-1)!.row.unrestored!;
  const result = graph.resize(truth.result, graph.width(last.result));
  const remainder = graph.resize(truth.remainder, graph.width(last.remainder));
  // A table may leave either sign. After a row of non-restoring division the sign is the last bit, inverted.
  const isTable = steps.some(({ row, table }) => row === last && table !== undefined);
  const isNegative = isTable ? graph.input('sign', 1) : graph.not(graph.bit(result, 0));
  const low = graph.width(remainder) - 1;
  const step = graph.resize(recurrence.stepOf({ ...truth, result }), low);
  const unrestored = graph.sub(graph.slice(remainder, 0, low), graph.and(step, graph.repeat(isNegative, low)));
  const before = { position: truth.position, result, remainder: graph.concat([unrestored, isNegative]) };
  return resultWords(recurrence, before, remainder);
}
