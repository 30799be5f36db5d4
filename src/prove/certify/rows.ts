// The rows of a divider. The checker's circuit for a division is a restoring array. Row by row, the design's gates are
// shown equal to its remainders and trial differences, by diagrams in which the remainder of two rows before is free.
// A non-restoring array holds just those differences.
import { append } from '../../base/collections.js';
import { LimitReached, withinLimits } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import { Op } from '../../graph/operator.js';
import type { Effort } from '../multiplier/effort.js';
import { decideGoals } from '../multiplier/final-adder/window-proof.js';
import { subtractWords, type Word } from '../netlist/arithmetic.js';
import { Diagrams, type Edge } from '../netlist/diagrams.js';
import { miterOutputs } from '../netlist/miter-outputs.js';
import { FALSE, type Gate, type Literal, type Netlist } from '../netlist/netlist.js';
import { hashSignature, Signatures } from '../netlist/signatures.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import type { SweepResult } from '../sat/sweep.js';
import type { CertifyingBlaster } from './blaster.js';
import type { Equalities } from './equalities.js';

/** SAT decides a narrower division. */
const NARROWEST = 8;
/** Of 32 patterns each. A row has few ones unless the divisor is about as short as its remainder. */
const WORDS = 32;
/** Two rows of adders need a few nodes for each pair of places. */
const NODES_PER_PAIR = 400;

/** For what rests on all rows, such as the remainder for a divisor of 0. Propagation alone nearly decides that. */
const CONFLICTS = 2000;

/** The diagrams of two rows, and the goals that are 0 in them. */
interface Window {
  leaves: Gate[];
  diagrams?: Diagrams;
  edges: Map<Gate, Edge>;
  goals: Literal[];
}

export class RowSweeper {
  private readonly netlist: Netlist;
  private readonly signatures: Signatures;
  /** For each gate of a row, the last window that can be built without going below it. */
  private readonly rowOf = new Map<Gate, number>();
  private readonly twins = new Map<number, { literal: Literal; row: number }[]>();
  private readonly windows: Window[] = [];
  /** An equal literal for each gate of the claims. */
  private readonly images = new Map<Gate, Literal>([[0, FALSE]]);

  constructor(
    private readonly blaster: CertifyingBlaster,
    private readonly equalities: Equalities,
    claims: readonly Claim[],
  ) {
    const { graph, netlist } = blaster;
    this.netlist = netlist;
    this.signatures = new Signatures(netlist, WORDS);
    const nodes = cone(graph, claims.flatMap(rootsOf));
    const division = nodes.find((node) => {
      const isDivision = graph.op(node) === Op.Div || graph.op(node) === Op.Rem;
      return isDivision && graph.width(node) >= NARROWEST && graph.op(graph.operand(node, 1)) !== Op.Const;
    });
    if (division === undefined || nodes.some((node) => graph.op(node) === Op.Mul)) return;
    const goals = claims.flatMap((claim) => miterOutputs(blaster, claim));
    const [a, b] = graph.operands(division).map((operand) => blaster.word(operand));
    this.simulate();
    const textbook = new Set(netlist.cone(this.layRows(a, b)));
    this.sweep(netlist.cone(goals), textbook);
  }

  /** Undefined unless it is proved. The rows' results are first left free. */
  decide(claim: Claim, effort: Effort): SweepResult | undefined {
    const { blaster, netlist, signatures } = this;
    if (this.windows.every(({ goals }) => goals.length === 0)) return undefined;
    const goals = miterOutputs(blaster, claim).map((goal) => this.imageOf(goal));
    const result = decideGoals({ netlist, signatures, budget: blaster.budget }, goals, effort, (gate) =>
      this.rowOf.has(gate),
    );
    if (result.outcome === 'proved') return result;
    const solver = new NetlistSolver(netlist, blaster.budget);
    return goals.every((goal) => solver.solve([goal], CONFLICTS) === 'unsat') ? { outcome: 'proved' } : undefined;
  }

  /** Half of the values of each input are short, as a positive or a negative number. */
  private simulate(): void {
    const random = new Random();
    for (let k = 0; k < WORDS; k++) {
      const pattern = [...this.blaster.inputs.values()].flatMap((word) => {
        const lengths = Array.from({ length: 32 }, () =>
          random.below(2) === 0 ? word.length : 1 + random.below(word.length),
        );
        const signs = random.word() & random.word();
        return word.map((bit, place): [Gate, number] => {
          const isInside = lengths.reduce((lanes, length, lane) => lanes | (Number(place < length) << lane), 0);
          return [bit >> 1, (random.word() & isInside) | (signs & ~isInside)];
        });
      });
      this.signatures.setWord(k, pattern);
    }
  }

  /** Returns the signals of all rows. */
  private layRows(a: Word, b: Word): Literal[] {
    const { netlist } = this;
    const rows = this.blaster.circuits.divisionRows(a, b);
    const padded = (word: Word): Word => Array.from({ length: b.length + 1 }, (_, i) => word[i] ?? FALSE);
    const operands = new Set([...a, ...b].map((bit) => bit >> 1));
    return rows.flatMap(({ shifted, fits, remainder }, row) => {
      const free = [a[a.length - 1 - row], a[a.length - row] ?? FALSE, ...(rows[row - 2]?.remainder ?? [])];
      const interleaved = padded(b).flatMap((bit, place) => [bit, free[place] ?? FALSE]);
      const leaves = [...new Set(interleaved.reverse().map((bit) => bit >> 1))].filter((gate) => gate !== 0);
      this.windows.push({ leaves, edges: new Map([[0, 0]]), goals: [] });
      const difference = subtractWords(netlist, padded(shifted), padded(b)).slice(0, -1);
      const signals = [fits, ...remainder, ...difference].filter((bit) => bit >> 1 !== 0 && !operands.has(bit >> 1));
      for (const literal of signals) {
        this.rowOf.set(literal >> 1, row + 1);
        append(this.twins, this.hashOf(literal), { literal, row });
      }
      return signals;
    });
  }

  /** The diagrams are of images alone, so they are written first. The gates' equality to their images then follows upwards. */
  private sweep(gates: readonly Gate[], textbook: ReadonlySet<Gate>): void {
    const { netlist, equalities, images, rowOf } = this;
    const copies = new Map<Gate, Literal>();
    /** For a copy: the last window in which it can be built. */
    const reach = new Map<Gate, number>();
    const reachOf = (literal: Literal): number => rowOf.get(literal >> 1) ?? reach.get(literal >> 1) ?? Infinity;
    for (const gate of gates) {
      images.set(gate, 2 * gate);
      if (!netlist.isGate(gate)) continue;
      const [x, y] = [netlist.first[gate], netlist.second[gate]].map((operand) => this.imageOf(operand));
      if (textbook.has(gate)) {
        reach.set(gate, Math.min(reachOf(x), reachOf(y)));
        continue;
      }
      const copy = netlist.isXor(gate) ? netlist.xor(x, y) : netlist.and(x, y);
      const isNew = netlist.isGate(copy >> 1) && !reach.has(copy >> 1);
      if (isNew) reach.set(copy >> 1, Math.min(reachOf(x), reachOf(y)));
      copies.set(gate, copy);
      images.set(
        gate,
        rowOf.has(copy >> 1) || !netlist.isGate(copy >> 1) ? copy : this.twinOf(gate, copy, reachOf(copy)),
      );
    }
    for (const { goals, leaves } of this.windows) {
      if (goals.length > 0 && equalities.step('diagram', goals, leaves))
        goals.forEach((goal) => equalities.passDown(goal));
    }
    for (const [gate, copy] of copies) equalities.show(2 * gate, copy);
  }

  /** 0 or a signal of a row, if one is equal to the copy; otherwise the copy. */
  private twinOf(gate: Gate, copy: Literal, reach: number): Literal {
    const { netlist, signatures, windows } = this;
    const last = reach === Infinity ? 1 : Math.min(reach, windows.length - 1);
    const hash = this.hashOf(2 * gate);
    const candidates = [
      ...(this.twins.get(hash) ?? []),
      ...(hash === this.hashOf(FALSE) ? [{ literal: FALSE, row: last }] : []),
    ];
    for (const { literal, row } of candidates.filter((each) => each.row <= last && each.row >= last - 1).reverse()) {
      const twin = literal ^ Number(signatures.value(literal, 0) !== signatures.value(2 * gate, 0));
      const [own, other] = [copy, twin].map((each) => this.edgeIn(windows[row], each));
      if (own === undefined || own !== other) continue;
      windows[row].goals.push(netlist.xor(copy, twin));
      return twin;
    }
    return copy;
  }

  /** Undefined if the literal reads more than the leaves, or once the window's diagrams have grown too large. */
  private edgeIn(window: Window, root: Literal): Edge | undefined {
    const { netlist } = this;
    const { leaves, edges } = window;
    if (window.diagrams === undefined) {
      const made = (window.diagrams = new Diagrams(NODES_PER_PAIR * leaves.length ** 2, this.blaster.budget));
      leaves.forEach((leaf, variable) => edges.set(leaf, made.node(variable, 0, 1)));
    }
    const { diagrams } = window;
    const edgeOf = (literal: Literal): Edge => {
      const gate = literal >> 1;
      if (!edges.has(gate)) {
        if (!netlist.isGate(gate)) throw new LimitReached('a gate reads more than its rows');
        edges.set(gate, diagrams.apply(netlist.isXor(gate), edgeOf(netlist.first[gate]), edgeOf(netlist.second[gate])));
      }
      return edges.get(gate)! ^ (literal & 1);
    };
    const edge = withinLimits(() => edgeOf(root));
    if (edge instanceof LimitReached && edge.limit === 'time') throw edge;
    return edge instanceof LimitReached ? undefined : edge;
  }

  private imageOf(literal: Literal): Literal {
    return this.images.get(literal >> 1)! ^ (literal & 1);
  }

  /** The same for a literal and its inverse. */
  private hashOf(literal: Literal): number {
    return hashSignature(this.signatures.of(literal), 0, WORDS);
  }
}
