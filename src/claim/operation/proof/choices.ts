// On which conditions a cycle is split. Any choice is sound; a good one makes the control constant and leaves the data whole.
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { Origins } from './origins.js';

export class Chooser {
  constructor(
    private readonly graph: Graph,
    private readonly origins: Origins,
  ) {}

  /** A condition that brings a word of control nearer to a constant, if one does. */
  forControl(word: Node): Node | undefined {
    const { graph, origins } = this;
    if (graph.op(word) === Op.Const) return undefined;
    if (graph.width(word) === 1) return this.unmixed(word);
    const operands = graph.operands(word).filter((operand) => graph.op(operand) !== Op.Const);
    if (origins.isChoiceOfConstants(word)) return this.forControl(operands[0]);
    const mayBeConstant = (arm: Node): boolean =>
      origins.isChoiceOfConstants(arm) ||
      (graph.op(arm) === Op.Mux && graph.operands(arm).slice(1).some(mayBeConstant));
    const isWorthIt = graph.op(word) === Op.Mux && origins.isPassing(word) && mayBeConstant(word);
    return isWorthIt ? this.unmixed(operands[0]) : undefined;
  }

  /**
   * The conditions that keep a word of data from being a plain function of the operands: the selects between what lasts
   * and what passes, and those of its last muxes that read only control.
   */
  forData(word: Node, found: Set<Node>, seen: Set<Node>): void {
    const { graph, origins } = this;
    for (const pending = [word]; pending.length > 0;) {
      const node = pending.pop()!;
      if (seen.has(node) || graph.op(node) === Op.Const) continue;
      seen.add(node);
      const operands = graph.operands(node);
      if (origins.isMixed(node)) {
        const bits = operands.filter((operand) => graph.width(operand) === 1 && !origins.isMixed(operand));
        for (const bit of bits) if (graph.op(bit) !== Op.Const) found.add(bit);
        pending.push(...operands);
      } else if (graph.op(node) === Op.Mux && (origins.isPassing(node) || origins.isControl(operands[0]))) {
        found.add(operands[0]);
        pending.push(operands[1], operands[2]);
      } else if (graph.width(node) === 1 && origins.isPassing(node) && graph.op(node) !== Op.Input) {
        found.add(node);
      }
    }
  }

  /** A path remembers only conditions that last, so one of both kinds is taken apart if it can be. */
  private unmixed(bit: Node): Node {
    const { graph, origins } = this;
    const seen = new Set<Node>();
    for (const pending = [bit]; pending.length > 0;) {
      const node = pending.pop()!;
      if (seen.has(node)) continue;
      seen.add(node);
      if (origins.isMixed(node)) pending.push(...graph.operands(node).toReversed());
      else if (graph.width(node) === 1 && graph.op(node) !== Op.Const) return node;
    }
    return bit;
  }
}
