// Decision diagrams of a whole claim, simplified by its assumption. Once a split has fixed how the operands are aligned,
// they decide an adder with its normaliser and rounder far sooner than SAT does (Jacobi and others, DATE 2005).
import { LimitReached, type Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import { proved, rootsOf, type Claim, type Outcome } from '../../graph/claim.js';
import { conjuncts } from '../../graph/conjuncts.js';
import type { Graph } from '../../graph/graph.js';
import type { Word } from '../netlist/arithmetic.js';
import { leavesInOrder } from '../netlist/bdd.js';
import { Blaster } from '../netlist/bit-blaster.js';
import { Diagrams, type Edge } from '../netlist/diagrams.js';
import { FALSE, TRUE, type Gate, type Literal, type Netlist } from '../netlist/netlist.js';
import { Simulator } from '../netlist/simulator.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import { operandsByLevel, orderByColumns } from './variable-order.js';

/** 320 MB. */
export const MOST_NODES = 2 ** 24 - 2;
/** The work ends early if the remaining gates would make this many nodes at the pace of the recent ones. */
const MOST_PROJECTED_NODES = 8 * MOST_NODES;
const RECENT_GATES = 256;
const UNBUILT = -1;
/** One sample may take the way of a special case, past the adders. */
const SAMPLES = 4;
/** For a sample that satisfies the assumption. */
const CONFLICTS = 1000;

/** It throws when its budget runs out, and goes on from there at the next call. */
export class ConstrainedDiagrams {
  readonly diagrams: Diagrams;
  private readonly blaster: Blaster;
  /** Those that are not yet part of `care`, and last those that read only the top variables. Each is simplified by the ones before. */
  private readonly assumptions: Literal[];
  private readonly differences: Literal[];
  private readonly order: Gate[];
  private readonly edges: Int32Array;
  private care: Edge = 1;
  /** The mean of the nodes that the recent gates made. */
  private growth = 0;
  private gatesLeft = 0;
  /** The gates that are still to be built, last first. */
  private pending?: Gate[];

  constructor(graph: Graph, claim: Claim, budget: Budget) {
    const blaster = (this.blaster = new TopDownBlaster(graph, budget));
    const { netlist } = blaster;
    const [a, b, [assumed]] = rootsOf(claim).map((root) => blaster.word(root));

    this.differences = a.map((bit, i) => netlist.xor(bit, b[i]));

    const roots = [...this.differences, assumed];
    const samples = typicalInputs(netlist, assumed, budget);
    this.order =
      orderByColumns(blaster, claim, roots, samples, budget) ??
      leavesInOrder(netlist, roots, (gate) => !netlist.isGate(gate));
    const places = new Map(this.order.map((input, place) => [input, place]));
    const lowestPlace = (literal: Literal): number =>
      netlist.cone([literal]).reduce((lowest, gate) => Math.min(lowest, places.get(gate) ?? Infinity), Infinity);
    const literals = conjuncts(graph, claim.assume).map(({ node, value }) => blaster.word(node)[0] ^ Number(!value));
    const depths = new Map(literals.map((literal) => [literal, lowestPlace(literal)]));
    this.assumptions = literals.sort((x, y) => depths.get(x)! - depths.get(y)!);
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
    const { diagrams, edges } = this;
    if (this.pending === undefined) {
      edges.fill(UNBUILT, 1);
      this.order.forEach((input, variable) => (edges[input] = diagrams.constrain(diagrams.node(variable, 0, 1), care)));
      this.pending = roots.map((root) => root >> 1);
      this.gatesLeft = this.blaster.netlist.cone(roots).length;
    }
    while (this.pending.length > 0) this.buildNext(this.pending);
    this.pending = undefined;
    return roots.map((root) => edges[root >> 1] ^ (root & 1));
  }

  /** Logic behind a select that `care` has turned off is never built. Its diagrams need not suit the order. */
  private buildNext(pending: Gate[]): void {
    const {
      diagrams,
      edges,
      blaster: { netlist },
    } = this;
    const gate = pending[pending.length - 1];
    if (edges[gate] !== UNBUILT) return void pending.pop();
    const [early, late] = operandsByLevel(netlist, gate);
    if (edges[early >> 1] === UNBUILT) return void pending.push(early >> 1);
    const first = edges[early >> 1] ^ (early & 1);
    const isOff = first === 0 && netlist.isAnd(gate);
    if (!isOff && edges[late >> 1] === UNBUILT) return void pending.push(late >> 1);

    const before = diagrams.size;
    edges[gate] = isOff ? 0 : diagrams.apply(netlist.isXor(gate), first, edges[late >> 1] ^ (late & 1));
    this.growth += (diagrams.size - before - this.growth) / RECENT_GATES;
    if (this.growth * --this.gatesLeft > MOST_PROJECTED_NODES) throw new LimitReached('the diagrams grew too large');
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

/** Compares from the top bit down, so that where the exponents decide, the diagrams never compare the significands. */
class TopDownBlaster extends Blaster {
  protected override equal(a: Word, b: Word): Literal {
    return super.equal(a.toReversed(), b.toReversed());
  }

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
