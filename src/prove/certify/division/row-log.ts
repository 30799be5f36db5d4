// Proves the rows of a recurrence as the tactic does, with each lemma written down.
import type { Budget } from '../../../base/budget.js';
import type { Node } from '../../../graph/graph.js';
import { Replacements } from '../../division/proof/conclusion.js';
import type { DecidedLemma } from '../../division/proof/row-lemma.js';
import type { RowsProof } from '../../division/proof/rows-proof.js';
import type { Window } from '../../division/proof/window.js';
import { recognise, type Progress, type Recognition, type RowsQuestion } from '../../division/recognition.js';
import type { Resumable } from '../../division/resumable.js';
import { FALSE, TRUE, type Literal } from '../../netlist/netlist.js';
import { withCircuit, type LoggedCircuit } from '../circuit.js';
import { truthOf } from '../deduction.js';
import type { Equalities } from '../equalities.js';
import type { Writer } from '../writer.js';

export interface LoggedRows extends Recognition {
  /** The design's last words, each with the textbook's bits to which it is proved equal. */
  replacements: [Node, Node][];
}

/** Afterwards the claims are proved that each row is exact and follows its digit, and that it is bounded. */
export function proveRowsWithLog(writer: Writer, question: RowsQuestion, progress: Progress): LoggedRows {
  let rows: LoggedRows = { hasRows: true, replacements: [] };
  withCircuit(writer, progress.budget, [], (circuit) => {
    const { blaster, equalities } = circuit;
    circuit.suppose(question.assume);
    const work = recognise(question, progress, { blaster, onDecided: (lemma) => writeLemma(equalities, lemma) });
    const { hasRows, proof } = finish(work, progress.budget);
    rows = { hasRows, proof, replacements: proof === undefined ? [] : conclude(circuit, proof, question) };
  });
  return rows;
}

/** Throws if the time ends first. */
export function finish<Result>(work: Resumable<Result>, budget: Budget): Result {
  for (let next = work.next(); ; next = work.next()) {
    if (next.done) return next.value;
    budget.checkClock();
  }
}

function conclude(circuit: LoggedCircuit, proof: RowsProof, { graph, side, assume }: RowsQuestion): [Node, Node][] {
  for (const { row } of proof.plan.steps)
    for (const fact of [row.isExact, row.followsDigit, row.isBounded]) circuit.conclude(truthOf(graph, fact, assume));
  const replacements = new Replacements(graph);
  replacements.addProof(proof);
  return replacements.pairsUnder(side).filter(([left, right]) => circuit.conclude({ left, right, assume }));
}

function writeLemma(equalities: Equalities, { window, given, claims, answer, holding }: DecidedLemma): void {
  if (holding.length === 0) return;
  const copyOf = copyWindow(equalities, window);
  const gatesOf = (gates: Iterable<number>): number[] => [...gates].map((gate) => copyOf(2 * gate) >> 1);
  const goals = claims.filter((_, i) => !answer.failures.has(i)).map((claim) => copyOf(claim) ^ 1);
  const known = given.map(copyOf).filter((fact) => equalities.show(fact, TRUE));
  if (!equalities.step('diagram', goals, gatesOf(answer.inputs).reverse(), known, gatesOf(answer.selects))) return;
  for (const goal of goals) equalities.passDown(goal);
  for (const [a, b] of holding) equalities.show(a, b);
}

/** Builds the window again on aliases of its free gates, and shows each gate of the whole equal to its copy. */
function copyWindow(equalities: Equalities, window: Window): (literal: Literal) => Literal {
  const { netlist } = equalities;
  const { first, second, size } = window.netlist;
  const copies = [FALSE];
  const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  for (let gate = 1; gate < size; gate++) {
    const source = window.sources.get(gate);
    if (source !== undefined) copies.push(equalities.aliasOf(2 * source));
    else copies.push(netlist[window.netlist.isXor(gate) ? 'xor' : 'and'](copyOf(first[gate]), copyOf(second[gate])));
  }
  for (const [gate, image] of window.images) equalities.show(2 * gate, copyOf(image));
  return copyOf;
}
