// Which recurrences a claim holds, what they compute, and where that matters.
import type { Budget } from '../../base/budget.js';
import { bitLength } from '../../base/math/bits.js';
import type { Claim } from '../../graph/claim.js';
import { cone, support } from '../../graph/cone.js';
import { anyBit } from '../../graph/derived.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { Blaster } from '../netlist/bit-blaster.js';
import { NetlistSolver } from '../sat/netlist-solver.js';
import { beforeProducts, hasRecurrence } from './depth.js';
import { divisionsIn, observability, type Division } from './divisions.js';
import { guessOperation } from './guess/operands.js';
import type { Operation } from './proof/recurrence.js';
import type { RowsProof } from './proof/rows-proof.js';
import { recognise, type Progress, type Recognition, type RowsQuestion } from './recognition.js';
import { withPauses, type Resumable } from './resumable.js';

/** Where `condition` holds beside the assumption, these recurrences compute the operation. */
export interface RecurrenceCase {
  operation: Operation;
  /** The proofs are about both operands shifted left by this. */
  shift?: Node;
  /** The claim's own operators for the operation. */
  nodes: readonly Node[];
  condition: Node;
  proofs: RowsProof[];
}

export interface RecurrenceCases {
  /** No two of their conditions hold together. */
  all: RecurrenceCase[];
  /** Another division is used at the same time, as in a second lane. */
  hasOthers: boolean;
}

/** In conflicts. The conditions of the cases are shallow. */
const SOLVING = 2000;

export class RecurrenceFinder {
  private readonly assume: Node;
  private readonly sides: Node[][];

  /** The claims have one assumption. */
  constructor(
    private readonly graph: Graph,
    claims: readonly Claim[],
    private readonly progress: Progress,
    private readonly proveRows = (question: RowsQuestion): Resumable<Recognition> => recognise(question, progress),
  ) {
    this.assume = claims[0].assume;
    this.sides = [claims.map(({ left }) => left), claims.map(({ right }) => right)];
  }

  *cases(): Resumable<RecurrenceCases> {
    const { graph, sides } = this;
    const cones = sides.map((roots) => new Set(cone(graph, roots)));
    const divisions = divisionsIn(graph, cone(graph, sides.flat()));
    if (divisions.length === 0) return { all: yield* this.withoutDivision(), hasOthers: false };

    const found: RecurrenceCases = { all: [], hasOthers: false };
    for (const division of divisions) {
      const lacking = sides.filter((_, i) => !division.nodes.some((node) => cones[i].has(node)));
      const side = lacking.find((roots) => hasRecurrence(graph, roots, true));
      if (side === undefined) continue;
      const earlier = found.all.reduce((any, { condition }) => graph.or(any, condition), graph.zero(1));
      for (const condition of conditionsFor(graph, sides.flat(), division)) {
        const overlaps = yield* this.isPossible(graph.and(condition, earlier));
        const isUsed = !overlaps && (yield* this.isPossible(condition));
        const own = isUsed ? yield* this.casesBeside(division, beforeProducts(graph, side), condition) : [];
        found.all.push(...own);
        if (own.length > 0) break;
        found.hasOthers ||= overlaps === true;
      }
    }
    return found;
  }

  /**
   * A signed divider may work on its operands as they are. For each pair of signs, that is a recurrence on the magnitudes,
   * in which a negative dividend a counts as ~a = |a| − 1.
   */
  private *casesBeside(division: Division, side: Node[], condition: Node): Resumable<RecurrenceCase[]> {
    const { graph } = this;
    const whole = yield* this.caseBeside(division, side, condition);
    if (whole !== undefined) return [whole];
    const { dividend, divisor } = division;
    if (graph.op(dividend) !== Op.Mux || graph.op(divisor) !== Op.Mux) return [];
    const [isNegative, , signed] = graph.operands(dividend);
    const inverted = { dividend: graph.not(signed), divisor, nodes: [] };
    const cases: RecurrenceCase[] = [];
    for (const dividendSign of [graph.not(isNegative), isNegative]) {
      for (const divisorSign of [graph.not(graph.operand(divisor, 0)), graph.operand(divisor, 0)]) {
        const where = graph.and(condition, graph.and(dividendSign, divisorSign));
        const found = yield* this.caseBeside(dividendSign === isNegative ? inverted : division, side, where);
        if (found === undefined) return [];
        cases.push(found);
      }
    }
    return cases;
  }

  private *caseBeside(division: Division, side: Node[], condition: Node): Resumable<RecurrenceCase | undefined> {
    const { graph } = this;
    const assume = graph.and(this.assume, condition);
    const canBeShort = yield* this.isPossible(graph.and(condition, graph.not(graph.topBit(division.divisor))));
    for (const shift of [undefined, ...(canBeShort ? [leadingZeros(graph, division.divisor)] : [])]) {
      const operation = shifted(graph, division, shift);
      const { proof, hasRows } = yield* this.proveRows({ graph, side, operation, assume });
      if (proof !== undefined) return { operation: division, shift, nodes: division.nodes, condition, proofs: [proof] };
      if (hasRows) break;
    }
    return undefined;
  }

  /** A square root, or one recurrence against another. */
  private *withoutDivision(): Resumable<RecurrenceCase[]> {
    const { graph, sides, assume } = this;
    const recurrences = sides
      .filter((roots) => hasRecurrence(graph, roots, false))
      .map((roots) => beforeProducts(graph, roots));
    const operation = yield* withPauses(this.progress, (budget) =>
      recurrences.length === 0 ? undefined : guessOperation(graph, recurrences.at(-1)!, sides.flat(), assume, budget),
    );
    if (operation === undefined) return [];
    const condition = operation.divisor === undefined ? graph.ones(1) : anyBit(graph, operation.divisor);
    const proofs: RowsProof[] = [];
    for (const side of recurrences) {
      const { proof } = yield* this.proveRows({ graph, side, operation, assume: graph.and(assume, condition) });
      if (proof !== undefined) proofs.push(proof);
    }
    return proofs.length === 0 ? [] : [{ operation, nodes: [], condition, proofs }];
  }

  private isPossible(condition: Node): Resumable<boolean | undefined> {
    const { graph, assume } = this;
    return withPauses(this.progress, (budget) => canHold(graph, graph.and(assume, condition), budget));
  }
}

/** An SRT divider needs the divisor's top bit set. To shift both operands leaves the quotient, and shifts the remainder. */
export function shifted(graph: Graph, { dividend, divisor }: Operation, shift: Node | undefined): Operation {
  if (shift === undefined || divisor === undefined) return { dividend, divisor };
  const wide = graph.resize(dividend, graph.width(dividend) + graph.width(divisor) - 1);
  return { dividend: graph.shl(wide, shift), divisor: graph.shl(divisor, shift) };
}

/** False only if that is proved. */
export function canHold(graph: Graph, condition: Node, budget: Budget): boolean {
  const blaster = new Blaster(graph, budget);
  return new NetlistSolver(blaster.netlist, budget).solve(blaster.word(condition), SOLVING) !== 'unsat';
}

/**
 * A design divides whenever its opcode says so, also where the other side has a special case such as an overflow. If
 * not, it divides at least where the other side uses the result.
 */
function conditionsFor(graph: Graph, roots: readonly Node[], { dividend, divisor, nodes }: Division): Set<Node> {
  const data = support(graph, [dividend, divisor]).filter((input) => 2 * graph.width(input) > graph.width(divisor));
  return new Set(
    [data, []].map((ignored) => graph.and(observability(graph, roots, nodes, ignored), anyBit(graph, divisor))),
  );
}

function leadingZeros(graph: Graph, word: Node): Node {
  const top = graph.width(word) - 1;
  const width = Math.max(1, bitLength(BigInt(top)));
  let count = graph.constant(BigInt(top), width);
  for (let i = 1; i <= top; i++) count = graph.mux(graph.bit(word, i), graph.constant(BigInt(top - i), width), count);
  return count;
}
