// What each node of a symbolic run depends on.
import { withRoom } from '../../../base/collections.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';

/** An input of up to so many bits is taken to be control, such as an opcode. */
const WIDEST_CONTROL = 4;

const LASTING = 1;
const PASSING = 2;
const DATA = 4;
const WORD = 8;

/**
 * A lasting variable keeps its meaning from the start of an operation to its end, as an operand does. Any other is
 * passing: it stands for an input of the current cycle, or for whatever a register holds now.
 */
export class Origins {
  private flags = new Int32Array(0);
  private known = 0;

  constructor(
    private readonly graph: Graph,
    private readonly lasting: ReadonlySet<Node>,
    private readonly inputs: ReadonlySet<Node>,
  ) {}

  /** It reads a passing variable. */
  isPassing(node: Node): boolean {
    return (this.of(node) & PASSING) !== 0;
  }

  /** It reads variables of both kinds. */
  isMixed(node: Node): boolean {
    return (this.of(node) & (LASTING | PASSING)) === (LASTING | PASSING);
  }

  /** It reads nothing but narrow inputs. */
  isControl(node: Node): boolean {
    return (this.of(node) & DATA) === 0;
  }

  /** It is a constant once some one-bit nodes are. */
  isChoiceOfConstants(node: Node): boolean {
    return (this.of(node) & WORD) === 0;
  }

  private of(node: Node): number {
    if (node >= this.known) this.flags = withRoom(this.flags, node + 1);
    for (; this.known <= node; this.known++) this.flags[this.known] = this.compute(this.known);
    return this.flags[node];
  }

  private compute(node: Node): number {
    const { graph } = this;
    const width = graph.width(node);
    let flags = 0;
    for (const operand of graph.operands(node)) flags |= this.flags[operand];
    if (graph.op(node) === Op.Input) {
      const isData = width > WIDEST_CONTROL || !this.inputs.has(node);
      flags = (this.lasting.has(node) ? LASTING : PASSING) | (isData ? DATA : 0) | WORD;
    }
    return width === 1 ? flags & ~WORD : flags;
  }
}
