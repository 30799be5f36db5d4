// Turns nodes into the gates that the checker expects, and keeps the checker's bits of each node in step with the provers'.
import { LimitReached } from '../../base/budget.js';
import { cone } from '../../graph/cone.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { Circuits } from '../../verify/gates/circuits.js';
import type { Word } from '../netlist/arithmetic.js';
import { Blaster } from '../netlist/bit-blaster.js';
import type { Equalities } from './equalities.js';
import type { Writer } from './writer.js';

/** Terms in one `blast` line. */
const LINE = 256;

/** Ends an attempt that the provers could go on with, but the certificate cannot. */
export class Uncertified extends Error {}

export class CertifyingBlaster extends Blaster {
  readonly circuits: Circuits;
  /** The bits that the checker has, or will have once the waiting terms are blasted. */
  readonly shown = new Map<Node, Word>();
  private waiting: number[] = [];

  /** The `free` nodes are read as if they were inputs. */
  constructor(
    private readonly writer: Writer,
    private readonly equalities: Equalities,
    private readonly free: ReadonlySet<Node>,
  ) {
    super(writer.graph, equalities.budget, equalities.netlist);
    this.circuits = new Circuits(this.netlist);
  }

  override blast(roots: readonly Node[]): void {
    const { graph, writer } = this;
    const nodes = cone(graph, roots, (leaf) => this.has(leaf) || this.free.has(leaf));
    writer.define(roots);
    this.netlist.reserve(nodes.length);
    for (const node of nodes.filter((each) => !this.has(each))) {
      const isFree = graph.op(node) === Op.Input || this.free.has(node);
      const word = isFree ? this.freeWord(node) : this.circuitOf(node);
      this.set(node, word);
      this.shown.set(node, word);
    }
    this.flush();
  }

  /** The provers' bits of a node, which the checker then has too. A prover may have replaced them by equal ones. */
  agreed(node: Node): Word {
    const { graph, shown, equalities } = this;
    const word = this.word(node);
    // A slice of a sum got its bits when the sum was matched.
    if (!shown.has(node))
      this.blastOver(node, graph.op(node) === Op.Slice ? [shown.get(graph.operand(node, 0))] : [undefined]);
    const before = shown.get(node)!;
    if (before === word || word.every((bit, i) => bit === before[i])) return word;
    this.flush();
    const areEqual = word.every((bit, i) => equalities.show(bit, before[i]));
    if (!areEqual || !equalities.step('bits', [this.writer.index(node)], word))
      throw new Uncertified('new bits of a word');
    shown.set(node, word);
    return word;
  }

  flush(): void {
    const { waiting } = this;
    this.waiting = [];
    if (waiting.length > 0 && !this.equalities.step('blast', waiting)) throw new Uncertified('a circuit');
  }

  private circuitOf(node: Node): Word {
    const { graph } = this;
    const isQuadratic = [Op.Mul, Op.Div, Op.Rem].includes(graph.op(node));
    if (isQuadratic && graph.width(node) > WIDEST_PRODUCT) throw new LimitReached('a product has too many gates');
    this.budget.spend(graph.width(node));
    const operands = graph.operands(node).map((operand) => this.agreed(operand));
    return this.blastOver(node, operands);
  }

  private blastOver(node: Node, operands: readonly (Word | undefined)[]): Word {
    if (!operands.every((word) => word !== undefined)) throw new Uncertified('a word without bits');
    const term = this.writer.term(node);
    const word = this.circuits.of(term, operands);
    this.shown.set(node, word);
    if (this.waiting.push(term.index) === LINE) this.flush();
    return word;
  }

  private freeWord(node: Node): Word {
    this.equalities.step('free', [this.writer.index(node)]);
    const word = Array.from({ length: this.graph.width(node) }, () => this.netlist.input());
    if (this.graph.op(node) === Op.Input) this.inputs.set(node, word);
    return word;
  }
}

/** A wider one has millions of gates. */
const WIDEST_PRODUCT = 1024;
