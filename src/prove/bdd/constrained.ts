// Decision diagrams of a whole claim, simplified by its assumption. Once a split has fixed how the operands are aligned,
// they decide an adder with its normaliser and rounder far sooner than SAT does (Jacobi and others, DATE 2005).
import { LimitReached, type Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import { proved, rootsOf, type Claim, type Outcome } from '../../graph/claim.js';
import { conjuncts } from '../../graph/conjuncts.js';
import type { Graph, Node } from '../../graph/graph.js';
import type { Word } from '../netlist/arithmetic.js';
import { leavesInOrder } from '../netlist/bdd.js';
import { Blaster } from '../netlist/bit-blaster.js';
import { Diagrams, type Edge } from '../netlist/diagrams.js';
import { FALSE, TRUE, type Gate, type Literal, type Netlist } from '../netlist/netlist.js';
import { Simulator } from '../netlist/simulator.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import { orderByColumns } from './variable-order.js';

/** 320 MB. */
export const MOST_NODES = 2 ** 24 - 2;
/** The work ends early if the remaining gates would make this many nodes at the pace of the recent ones. */
const MOST_PROJECTED_NODES = 8 * MOST_NODES;
const RECENT_GATES = 64;
/** One sample may take the way of a special case, past the adders. */
const SAMPLES = 4;
/** For a sample that satisfies the assumption. */
const CONFLICTS = 1000;

/** It throws when its budget runs out, and goes on from there at the next call. */
export class ConstrainedDiagrams {
  readonly diagrams: Diagrams;
  private readonly blaster: Blaster;
  /** Those that are not yet part of `care`, the smallest last. Each is simplified by the ones before. */
  private readonly assumptions: Literal[];
  private readonly differences: Literal[];
  private readonly order: Gate[];
  private readonly edges: Int32Array;
  private care: Edge = 1;
  /** The mean of the nodes that the recent gates made. */
  private growth = 0;
  /** The gates that are still to be built, last first. */
  private pending?: Gate[];

  constructor(graph: Graph, claim: Claim, budget: Budget) {
    const blaster = (this.blaster = new TopDownBlaster(graph, budget));
    const { netlist } = blaster;
    const [a, b, [assumed]] = rootsOf(claim).map((root) => blaster.word(root));
    const literalOf = ({ node, value }: { node: Node; value: boolean }): Literal =>
      blaster.word(node)[0] ^ Number(!value);
    const sizes = new Map(
      conjuncts(graph, claim.assume)
        .map(literalOf)
        .map((literal) => [literal, netlist.cone([literal]).length]),
    );
    this.assumptions = [...sizes.keys()].sort((x, y) => sizes.get(y)! - sizes.get(x)!);
    this.differences = a.map((bit, i) => netlist.xor(bit, b[i]));

    const roots = [...this.differences, assumed];
    const samples = typicalInputs(netlist, assumed, budget);
    this.order =
      orderByColumns(blaster, claim, roots, samples, budget) ??
      leavesInOrder(netlist, roots, (gate) => !netlist.isGate(gate));
    this.diagrams = new Diagrams(MOST_NODES, budget);
    this.edges = new Int32Array(netlist.size);
  }

  advance(budget: Budget): Outcome {
    const { diagrams, differences } = this;
    diagrams.budget = budget;
    for (const { assumptions } = this; assumptions.length > 0 && this.care !== 0; assumptions.pop()) {
      this.care = diagrams.apply(false, this.care, this.build(assumptions.slice(-1), this.care)[0]);
    }
    const { care } = this;
    if (care === 0) return proved('no input meets the condition');
    const failing = this.build(differences, care)
      .map((edge) => diagrams.apply(false, edge, care))
      .find((edge) => edge !== 0);
    if (failing === undefined) return proved('by diagrams');
    const ones = new Set(diagrams.solution(failing).map((variable) => this.order[variable]));
    return { outcome: 'refuted', detail: 'by diagrams', inputs: this.blaster.assignment((input) => ones.has(input)) };
  }

  /** Each input becomes a function that equals it wherever `care` holds, so the same is true of every gate. */
  private build(roots: readonly Literal[], care: Edge): Edge[] {
    const {
      diagrams,
      edges,
      blaster: { netlist },
    } = this;
    const edgeOf = (literal: Literal): Edge => edges[literal >> 1] ^ (literal & 1);
    if (this.pending === undefined) {
      this.order.forEach((input, variable) => (edges[input] = diagrams.constrain(diagrams.node(variable, 0, 1), care)));
      this.pending = netlist
        .cone(roots)
        .filter((gate) => netlist.isGate(gate))
        .reverse();
    }
    for (const { pending } = this; pending.length > 0; pending.pop()) {
      const gate = pending[pending.length - 1];
      const before = diagrams.size;
      edges[gate] = diagrams.apply(netlist.isXor(gate), edgeOf(netlist.first[gate]), edgeOf(netlist.second[gate]));
      this.growth += (diagrams.size - before - this.growth) / RECENT_GATES;
      if (this.growth * pending.length > MOST_PROJECTED_NODES) throw new LimitReached('the diagrams grew too large');
    }
    this.pending = undefined;
    return roots.map(edgeOf);
  }
}

/** Compares from the top bit down, so that where the exponents decide, the diagrams never compare the significands. */
class TopDownBlaster extends Blaster {
  protected override less(a: Word, b: Word): Literal {
    const { netlist } = this;
    let [isLess, isEqual] = [FALSE, TRUE];
    for (let i = a.length - 1; i >= 0; i--) {
      isLess = netlist.or(isLess, netlist.and(isEqual, netlist.and(a[i] ^ 1, b[i])));
      isEqual = netlist.and(isEqual, netlist.xor(a[i], b[i]) ^ 1);
    }
    return isLess;
  }
}

/** Random inputs that make the literal true, or any if none is found soon. */
function typicalInputs(netlist: Netlist, literal: Literal, budget: Budget): ((input: Gate) => boolean)[] {
  const random = new Random();
  const simulator = new Simulator(netlist, [literal]);
  const solver = new NetlistSolver(netlist, budget);
  const inputs = netlist.cone(
    Array.from({ length: netlist.size }, (_, gate) => (netlist.isGate(gate) ? FALSE : 2 * gate)),
  );
  return Array.from({ length: SAMPLES }, () => {
    simulator.run(() => random.word(), budget);
    const pattern = simulator.patternFor(literal);
    if (pattern === undefined) {
      solver.solve([literal], 0);
      for (const input of simulator.inputs) solver.suggest(2 * input + random.below(2));
    }
    const isSolved = pattern === undefined && solver.solve([literal], CONFLICTS) === 'sat';
    const valueOf = (input: Gate): boolean | undefined => {
      if (pattern !== undefined && simulator.placeOf(input) > 0) return simulator.value(2 * input, pattern);
      return isSolved ? solver.value(input) : undefined;
    };
    const ones = new Set(inputs.filter((input) => valueOf(input) ?? random.below(2) === 1));
    return (input) => ones.has(input);
  });
}
