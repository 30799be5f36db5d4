import type { Budget } from '../../base/budget.js';
import { leftOpen, proved, type Claim, type Outcome } from '../../graph/claim.js';
import { cone, coneSize } from '../../graph/cone.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { Blaster } from '../netlist/bit-blaster.js';
import { conclude, miterOutputs } from '../netlist/miter-outputs.js';
import { haveEqualParities, haveEqualRows } from './both-sides.js';
import type { Effort } from './effort.js';
import { decideAbove, decideGoals } from './final-adder/window-proof.js';
import { SimulatedNetlist } from './simulated-netlist.js';
import { SumMatcher } from './sum-matching.js';

/** Above this many gates, SAT is unlikely to be the quicker way. */
const SMALL_NETLIST = 8000;
/** In nodes. A smaller side is no netlist, and has nothing to unmap. */
const SMALLEST_MAPPED = 100;

/** One way to read the gates, with the sums that were matched in it. */
interface Reading {
  simulated: SimulatedNetlist;
  matcher: SumMatcher;
}

interface Choice {
  reading: Reading;
  /** A product is left that SAT is not worth trying on. */
  isHopeless: boolean;
}

/** The gates of several claims, which share the sums that were matched. What one call of `decide` finds, the next one has. */
export class BitLevelMiter {
  private readonly isLeftSearched: boolean;
  private readonly searched: Node[];
  private readonly wordLevel: Node[];
  private readonly assumptions: Node[];
  private readonly unmappings: Effort['readings'];
  private readonly blasters: Blaster[];
  private readonly readings: Reading[] = [];
  /** For the word-level side of each claim. */
  private readonly chosen = new Map<Node, Choice>();

  constructor(
    private readonly graph: Graph,
    claims: readonly Claim[],
    private readonly effort: Effort,
    budget: Budget,
    newBlaster = (): Blaster => new Blaster(graph, budget),
  ) {
    const [lefts, rights] = [claims.map(({ left }) => left), claims.map(({ right }) => right)];
    const sizes = [coneSize(graph, lefts), coneSize(graph, rights)];
    this.isLeftSearched = sizes[0] > sizes[1];
    [this.searched, this.wordLevel] = this.isLeftSearched ? [lefts, rights] : [rights, lefts];
    this.assumptions = claims.map(({ assume }) => assume);
    const mayBeMapped =
      !effort.plain && Math.max(...sizes) >= SMALLEST_MAPPED && hasTree(graph, cone(graph, this.wordLevel));
    this.unmappings = mayBeMapped ? effort.readings : [undefined];
    this.blasters = this.unmappings.map(newBlaster);
  }

  decide(claim: Claim, budget: Budget): Outcome {
    for (const blaster of this.blasters) blaster.budget = budget;
    const root = this.isLeftSearched ? claim.right : claim.left;
    if (!this.chosen.has(root)) this.chosen.set(root, this.bestReading(root));
    const { reading, isHopeless } = this.chosen.get(root)!;
    const { matched, obstacle } = reading.matcher;
    const sums = matched === 0 ? '' : `backward rewriting matched ${matched} sum${matched > 1 ? 's' : ''}; `;
    const outcome =
      (isHopeless ? undefined : this.decideRest(reading, claim)) ??
      leftOpen('size', obstacle ?? (isHopeless ? 'no adder tree was found' : 'SAT sweeping met its limit'));
    return { ...outcome, detail: sums + outcome.detail };
  }

  /** The first that leaves no adder tree under the root unmatched, or else the one that has matched the most. */
  private bestReading(root: Node): Choice {
    for (const index of this.unmappings.keys()) {
      const reading = this.reading(index);
      reading.simulated.unmap();
      if (!this.effort.plain) reading.matcher.match([root]);
      if (!hasTree(this.graph, reading.matcher.unmatchedUnder(root))) return { reading, isHopeless: false };
    }
    const reading = this.readings.reduce((best, other) =>
      other.matcher.matched > best.matcher.matched ? other : best,
    );
    const hasProduct = reading.matcher.unmatchedUnder(root).some((node) => this.graph.op(node) === Op.Mul);
    return { reading, isHopeless: hasProduct && reading.simulated.region.gates.length > this.effort.unmatchedGates };
  }

  private reading(index: number): Reading {
    if (index < this.readings.length) return this.readings[index];
    const others = [...this.wordLevel, ...this.assumptions];
    const simulated = new SimulatedNetlist(this.blasters[index], this.searched, others, this.unmappings[index]);
    return (this.readings[index] = { simulated, matcher: new SumMatcher(simulated, this.wordLevel, this.effort) });
  }

  /** With ripple adders standing for the sums that were matched. */
  private decideRest({ simulated, matcher }: Reading, claim: Claim): Outcome | undefined {
    const { effort } = this;
    const { blaster, netlist } = simulated;
    const goals = miterOutputs(blaster, claim);
    if (goals.length === 0) return proved('the gates are the same');
    const solve = (): Outcome | undefined =>
      conclude(blaster, decideGoals(simulated, goals, effort), 'by diagrams and SAT');
    const sides = [simulated, blaster.word(claim.left), blaster.word(claim.right), effort] as const;
    const mayRewrite = matcher.matched === 0 && !effort.plain;
    if (mayRewrite && haveEqualParities(...sides)) return proved('backward rewriting mod 2, bit by bit');
    const rewrite = (): Outcome | undefined =>
      mayRewrite && haveEqualRows(...sides) ? proved('backward rewriting through both adder trees') : undefined;

    effort.onProgress?.('SAT sweeping');
    return (
      conclude(
        blaster,
        decideAbove(simulated, matcher.columns, goals, effort),
        'by diagrams and SAT above the adder trees',
      ) ?? (netlist.size < SMALL_NETLIST ? (solve() ?? rewrite()) : (rewrite() ?? solve()))
    );
  }
}

/** A product, or a sum of four words. */
function hasTree(graph: Graph, nodes: readonly Node[]): boolean {
  const ops = nodes.map((node) => graph.op(node));
  return ops.includes(Op.Mul) || ops.filter((op) => op === Op.Add || op === Op.Sub).length > 2;
}
