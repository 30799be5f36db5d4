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
import { recognise, type Progress } from './recognition.js';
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

/** The claims have one assumption. */
export function* findRecurrences(
  graph: Graph,
  claims: readonly Claim[],
  progress: Progress,
): Resumable<RecurrenceCases> {
  const { assume } = claims[0];
  const sides = [claims.map(({ left }) => left), claims.map(({ right }) => right)];
  const cones = sides.map((roots) => new Set(cone(graph, roots)));
  const divisions = divisionsIn(graph, cone(graph, sides.flat()));
  if (divisions.length === 0) return { all: yield* withoutDivision(graph, sides, assume, progress), hasOthers: false };

  const found: RecurrenceCases = { all: [], hasOthers: false };
  const isPossible = (condition: Node): Resumable<boolean | undefined> =>
    withPauses(progress, (budget) => canHold(graph, graph.and(assume, condition), budget));
  for (const division of divisions) {
    const lacking = sides.filter((_, i) => !division.nodes.some((node) => cones[i].has(node)));
    const side = lacking.find((roots) => hasRecurrence(graph, roots, true));
    if (side === undefined) continue;
    const earlier = found.all.reduce((any, recurrenceCase) => graph.or(any, recurrenceCase.condition), graph.zero(1));
    for (const condition of conditionsFor(graph, sides.flat(), division)) {
      const overlaps = yield* isPossible(graph.and(condition, earlier));
      const isUsed = !overlaps && (yield* isPossible(condition));
      const own = isUsed
        ? yield* casesBeside(graph, division, beforeProducts(graph, side), assume, condition, progress)
        : [];
      found.all.push(...own);
      if (own.length > 0) break;
      found.hasOthers ||= overlaps === true;
    }
  }
  return found;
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

/**
 * A signed divider may work on its operands as they are. For each pair of signs, that is a recurrence on the magnitudes,
 * in which a negative dividend a counts as ~a = |a| − 1.
 */
function* casesBeside(
  graph: Graph,
  division: Division,
  side: Node[],
  assume: Node,
  condition: Node,
  progress: Progress,
): Resumable<RecurrenceCase[]> {
  const whole = yield* caseBeside(graph, division, side, assume, condition, progress);
  if (whole !== undefined) return [whole];
  const { dividend, divisor } = division;
  if (graph.op(dividend) !== Op.Mux || graph.op(divisor) !== Op.Mux) return [];
  const [isNegative, , signed] = graph.operands(dividend);
  const inverted = { dividend: graph.not(signed), divisor, nodes: [] };
  const cases: RecurrenceCase[] = [];
  for (const dividendSign of [graph.not(isNegative), isNegative]) {
    for (const divisorSign of [graph.not(graph.operand(divisor, 0)), graph.operand(divisor, 0)]) {
      const where = graph.and(condition, graph.and(dividendSign, divisorSign));
      const operation = dividendSign === isNegative ? inverted : division;
      const found = yield* caseBeside(graph, operation, side, assume, where, progress);
      if (found === undefined) return [];
      cases.push(found);
    }
  }
  return cases;
}

function* caseBeside(
  graph: Graph,
  division: Division,
  side: Node[],
  assume: Node,
  condition: Node,
  progress: Progress,
): Resumable<RecurrenceCase | undefined> {
  const where = graph.and(assume, condition);
  const isShort = graph.and(where, graph.not(graph.topBit(division.divisor)));
  const canBeShort = yield* withPauses(progress, (budget) => canHold(graph, isShort, budget));
  for (const shift of [undefined, ...(canBeShort ? [leadingZeros(graph, division.divisor)] : [])]) {
    const { proof, hasRows } = yield* recognise(graph, side, shifted(graph, division, shift), where, progress);
    if (proof !== undefined) return { operation: division, shift, nodes: division.nodes, condition, proofs: [proof] };
    if (hasRows) break;
  }
  return undefined;
}

/** A square root, or one recurrence against another. */
function* withoutDivision(
  graph: Graph,
  sides: Node[][],
  assume: Node,
  progress: Progress,
): Resumable<RecurrenceCase[]> {
  const recurrences = sides
    .filter((roots) => hasRecurrence(graph, roots, false))
    .map((roots) => beforeProducts(graph, roots));
  const operation = yield* withPauses(progress, (budget) =>
    recurrences.length === 0 ? undefined : guessOperation(graph, recurrences.at(-1)!, sides.flat(), assume, budget),
  );
  if (operation === undefined) return [];
  const condition = operation.divisor === undefined ? graph.ones(1) : anyBit(graph, operation.divisor);
  const proofs: RowsProof[] = [];
  for (const side of recurrences) {
    const { proof } = yield* recognise(graph, side, operation, graph.and(assume, condition), progress);
    if (proof !== undefined) proofs.push(proof);
  }
  return proofs.length === 0 ? [] : [{ operation, nodes: [], condition, proofs }];
}

function leadingZeros(graph: Graph, word: Node): Node {
  const top = graph.width(word) - 1;
  const width = Math.max(1, bitLength(BigInt(top)));
  let count = graph.constant(BigInt(top), width);
  for (let i = 1; i <= top; i++) count = graph.mux(graph.bit(word, i), graph.constant(BigInt(top - i), width), count);
  return count;
}
