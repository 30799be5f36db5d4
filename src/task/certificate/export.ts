// Parts of a checked certificate in the forms that other tools read.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { bitVectorQuery } from '../../prove/smt/bit-vectors.js';
import { MARK, requireWritable, writeGenerated } from '../../report/generated-file.js';
import { printable } from '../../report/text.js';
import type { Checker } from '../../verify/checker.js';
import { Step } from '../../verify/step.js';
import { LineFile } from './file.js';

type Lines = () => Iterable<string>;

/** Returns the paths of the files. */
export function exportSteps({ graph, unchecked }: Checker, lines: Lines, folder: string): string[] {
  const queries = unchecked.flatMap(({ reason, claim }, i) => {
    if (claim === undefined) return [];
    const fails = graph.and(claim.assume, graph.not(graph.eq(claim.left, claim.right)));
    const script = ['(set-logic QF_BV)', bitVectorQuery(graph, fails).script, '(check-sat)\n'];
    const path = join(folder, `unchecked-${i + 1}.smt2`);
    writeGenerated(path, [`; ${MARK}`, `; ${printable(reason)}`, '; unsat: the step is right.', ...script].join('\n'));
    return [path];
  });
  return [...queries, ...exportSat(lines, join(folder, 'sat.cnf'), join(folder, 'sat.lrat'))];
}

/** A clause in DIMACS. One without hints is a premise. */
interface Entry {
  literals: number[];
  hints?: Entry[];
  id?: number;
}

/**
 * One formula for all SAT steps: the given clauses, and that some concluded clause is false. A variable for each
 * conclusion says that it is that one.
 */
function* entriesOf(lines: Lines): Generator<Entry> {
  let [variables, clauses, numbers] = [0, [] as Entry[], new Map<number, number>()];
  const dimacs = (literal: number): number => {
    if (!numbers.has(literal >> 1)) numbers.set(literal >> 1, ++variables);
    return numbers.get(literal >> 1)! * (literal & 1 ? -1 : 1);
  };
  const refuted: Entry[] = [];
  for (const line of lines()) {
    if (line === 'circuit') [clauses, numbers] = [[], new Map<number, number>()];
    if (!/^(given|lemma|equal) /.test(line)) continue;
    const step = new Step(line);
    const literals = step.numbers(0).map(dimacs);
    const hints = (list: number): Entry[] => step.numbers(list).map((hint) => clauses[hint]);
    if (step.kind !== 'equal') {
      const entry = { literals, hints: step.kind === 'lemma' ? hints(1) : undefined };
      clauses.push(entry);
      yield entry;
      entry.hints = undefined;
      continue;
    }
    for (const sign of [1, -1]) {
      const selector = ++variables;
      const negation = [...new Set([sign * literals[0], -sign * literals[1]])].map((each) => ({
        literals: [-selector, each],
      }));
      yield* negation;
      refuted.push({ literals: [-selector], hints: [...negation, ...hints(sign === 1 ? 1 : 2)] });
      yield refuted.at(-1)!;
    }
  }
  if (refuted.length === 0) return;
  const someFails = { literals: refuted.map(({ literals }) => -literals[0]) };
  yield someFails;
  yield { literals: [], hints: [...refuted, someFails] };
}

function exportSat(lines: Lines, cnfPath: string, lratPath: string): string[] {
  let [variables, premises, isRefuted] = [0, 0, false];
  for (const { literals, hints } of entriesOf(lines)) {
    if (hints === undefined) premises++;
    variables = literals.reduce((most, literal) => Math.max(most, Math.abs(literal)), variables);
    isRefuted = literals.length === 0;
  }
  if (!isRefuted) return [];
  // LRAT has no comments to carry the mark, so the proof counts as ours if its formula is.
  requireWritable(cnfPath);
  if (!existsSync(cnfPath)) requireWritable(lratPath);
  const [cnf, lrat] = [new LineFile(cnfPath), new LineFile(lratPath)];
  try {
    cnf.write(`c ${MARK}\np cnf ${variables} ${premises}`);
    let [lastPremise, lastLemma] = [0, premises];
    for (const entry of entriesOf(lines)) {
      const { literals, hints } = entry;
      entry.id = hints === undefined ? ++lastPremise : ++lastLemma;
      if (hints === undefined) cnf.write([...literals, 0].join(' '));
      else lrat.write([entry.id, ...literals, 0, ...hints.map(({ id }) => id), 0].join(' '));
    }
  } finally {
    cnf.close();
    lrat.close();
  }
  return [cnfPath, lratPath];
}
