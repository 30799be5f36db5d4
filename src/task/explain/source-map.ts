import { isSameLine, type Diagnostic, type Location } from '../../base/diagnostic.js';
import type { Design, NamedSignal, Port } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { isAiger } from '../../read/formats.js';

/** From the nodes of a design back to its names and its source lines. */
export class SourceMap {
  /** Ports and registers too. */
  readonly signals: NamedSignal[];
  private readonly byNode = new Map<Node, NamedSignal>();
  private readonly byWidth = new Map<number, NamedSignal[]>();
  private readonly texts = new Map<string, string[]>();

  constructor(readonly design: Design) {
    const own = design.signals();
    const declarations = new Map(own.map(({ name, declaration }) => [name, declaration]));
    const declared = ({ name, signed, location }: Port, node: Node): NamedSignal => ({
      name,
      node,
      signed,
      location,
      declaration: declarations.get(name) ?? location,
    });
    const leaves = [
      ...design.inputs.map((port) => declared(port, port.node)),
      ...design.registers.map((register) => declared(register, register.state.value)),
    ];
    const outputs = design.outputs
      .filter(({ name }) => !declarations.has(name))
      .map((port) => declared(port, port.value));
    const leafNodes = new Map(leaves.map(({ name, node }) => [name, node]));
    this.signals = [...leaves, ...own.filter(({ name, node }) => leafNodes.get(name) !== node), ...outputs];
    for (const signal of leaves) this.byNode.set(signal.node, signal);
    // Of several names for one node, the one whose own assignment computes it.
    const computed = this.signals.filter(({ node, location }) => isSameLine(location, design.origin(node)));
    for (const signal of [...computed, ...this.signals])
      if (!this.byNode.has(signal.node)) this.byNode.set(signal.node, signal);
  }

  signalOf(node: Node): NamedSignal | undefined {
    return this.byNode.get(node);
  }

  /** One for each node, in the graph's order. */
  signalsOfWidth(width: number): NamedSignal[] {
    if (!this.byWidth.has(width)) {
      this.byWidth.set(
        width,
        [...this.byNode.values()]
          .filter(({ node }) => this.design.graph.width(node) === width)
          .sort((a, b) => a.node - b.node),
      );
    }
    return this.byWidth.get(width)!;
  }

  /** The extension or truncation that makes a signal belongs to its assignment, and not to an expression. */
  locate(node: Node): Location | undefined {
    const [origin, assignment] = [this.design.origin(node), this.signalOf(node)?.location];
    const isWiring = this.design.graph.op(node) >= Op.Slice;
    return isWiring && assignment !== undefined && !isSameLine(assignment, origin)
      ? assignment
      : (origin ?? assignment);
  }

  line({ file, line }: Location): string | undefined {
    if (isAiger(file)) return undefined;
    if (!this.texts.has(file)) this.texts.set(file, this.design.sources.get(file)?.split('\n') ?? []);
    return this.texts.get(file)![line - 1];
  }

  diagnostic(code: string, message: string, location: Location): Diagnostic {
    const { file, line, column } = location;
    return { code, message, file, line, column, sourceLine: this.line(location) };
  }
}
