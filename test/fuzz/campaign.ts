// Which pairs meet which checks. A family and a seed name one pair and all that is done to it.
import { Budget } from '../../src/base/budget.js';
import { hash } from '../../src/base/math/hash.js';
import { Random } from '../../src/base/math/random.js';
import { proveByAlgebra } from '../../src/prove/waterfall/tactics/algebra.js';
import { canCut } from '../../src/prove/waterfall/tactics/cut.js';
import { goalOf, type Goal } from '../../src/prove/tactic/goal.js';
import { lifts, residues, widening } from './algebra-checks.js';
import type { Check } from './check.js';
import { bothSides, matching, rewriting } from './gate-checks.js';
import { formatPair } from './notation.js';
import {
  carryLessPair,
  deepPair,
  gatePair,
  mappedPair,
  narrowWirePair,
  netlistPair,
  wordPair,
  type Sample,
} from './pairs.js';
import { againstZ3 } from './plain-z3.js';
import { quotientPair } from './quotients.js';
import { reciprocalPair, recurrencePair } from './recurrences.js';
import { shrink } from './shrink.js';
import { FACTS, RECIPROCAL, ROWS } from '../../src/prove/division/tactics.js';
import { CUTPOINTS } from '../../src/prove/waterfall/tactics/cutpoints.js';
import { DIAGRAMS } from '../../src/prove/waterfall/tactics/diagrams.js';
import { FEW_INPUTS } from '../../src/prove/waterfall/tactics/every-input.js';
import { MERGING } from '../../src/prove/waterfall/tactics/merging.js';
import { PRODUCTS } from '../../src/prove/waterfall/tactics/products.js';
import { SAT } from '../../src/prove/waterfall/tactics/sat.js';
import { EQUALITIES } from '../../src/prove/waterfall/tactics/structure.js';
import { alignedPair, flagPair, productPair } from './datapaths.js';
import { alone, everySplit, hardQuery } from './tactic-checks.js';
import { builders, stages } from './stage-checks.js';
import { Subject } from './subject.js';
import type { Pair } from './term.js';
import { throughVerilog } from './verilog.js';

export const CHECKS: Record<string, Check> = {
  structure: builders,
  algebra: stages('algebra'),
  gates: stages('gates'),
  'algebra and gates': stages('algebra', 'gates'),
  z3: stages('z3'),
  'algebra and z3': stages('algebra', 'z3'),
  'cut and z3': stages('cut', 'z3'),
  lifts,
  residues,
  widening,
  matching,
  rewriting,
  'both sides': bothSides,
  'against Z3': againstZ3,
  verilog: throughVerilog,
  equalities: alone(EQUALITIES),
  diagrams: alone(DIAGRAMS),
  sat: alone(SAT),
  'every input': alone(FEW_INPUTS),
  'hard query': hardQuery,
  splits: everySplit,
  products: alone(PRODUCTS),
  cutpoints: alone(CUTPOINTS),
  merging: alone(MERGING),
  rows: alone(ROWS),
  reciprocal: alone(RECIPROCAL),
  facts: alone(FACTS),
  'all stages': stages('structure', 'algebra', 'gates'),
};

interface Family {
  make(random: Random): Sample;
  checks: string[];
}

const smallWords = (random: Random): Sample => wordPair(random, 4 + random.below(6));

/** For stages that few pairs reach. */
const smallWordsWhere =
  (reaches: (goal: Goal) => boolean) =>
  (random: Random): Sample => {
    for (;;) {
      const pair = smallWords(random);
      const { graph, claim } = new Subject(pair);
      if (claim.left !== claim.right && reaches(goalOf(graph, claim))) return pair;
    }
  };

export const FAMILIES: Record<string, Family> = {
  words: { make: smallWords, checks: ['structure', 'algebra'] },
  layers: { make: smallWords, checks: ['structure', 'lifts', 'residues', 'widening'] },
  bits: { make: smallWords, checks: ['gates', 'algebra and gates', 'matching', 'both sides'] },
  multipliers: {
    make: (random) => gatePair(random, 2 + random.below(4)),
    checks: ['gates', 'matching', 'rewriting', 'both sides'],
  },
  verilog: { make: (random) => wordPair(random, 3 + random.below(4)), checks: ['verilog'] },
  solver: { make: smallWords, checks: ['z3', 'algebra and z3', 'cut and z3'] },
  middle: { make: (random) => wordPair(random, 16 + random.below(12)), checks: ['against Z3'] },
  netlists: { make: netlistPair, checks: ['matching', 'rewriting', 'both sides'] },
  'carry-less': { make: carryLessPair, checks: ['gates', 'both sides'] },
  deep: { make: deepPair, checks: ['algebra'] },
  residues: {
    make: smallWordsWhere((goal) => proveByAlgebra(goal, 100_000, new Budget()).outcome === 'open'),
    checks: ['algebra and z3', 'algebra and gates'],
  },
  cut: { make: smallWordsWhere(canCut), checks: ['cut and z3'] },
  'narrow-wires': { make: narrowWirePair, checks: ['cut and z3', 'algebra'] },
  mapped: { make: mappedPair, checks: ['gates', 'matching'] },
  tactics: {
    make: smallWords,
    checks: ['diagrams', 'sat', 'every input', 'hard query', 'splits', 'cutpoints', 'merging'],
  },
  aligned: { make: alignedPair, checks: ['diagrams', 'hard query', 'splits', 'cutpoints', 'all stages'] },
  products: { make: productPair, checks: ['products', 'cutpoints', 'merging'] },
  flags: { make: flagPair, checks: ['equalities'] },
  quotients: { make: quotientPair, checks: ['algebra', 'lifts', 'residues'] },
  'free-quotients': { make: quotientPair, checks: ['facts'] },
  recurrences: { make: recurrencePair, checks: ['rows'] },
  reciprocals: { make: reciprocalPair, checks: ['reciprocal'] },
};

export interface Report {
  /** How often each check had each outcome. */
  tally: Record<string, number>;
  failures: { seed: number; check: string; error: string; pair: string }[];
}

interface Options {
  /** Shrinking is slow, so only this many failures get it. */
  mostShrunk?: number;
  /** Hears what came of each check. */
  onOutcome?(seed: number, outcome: string): void;
}

/** `seconds` limits each run of the waterfall. */
export async function fuzz(
  family: string,
  firstSeed: number,
  count: number,
  seconds: number,
  { mostShrunk = 0, onOutcome }: Options = {},
): Promise<Report> {
  const { make, checks } = FAMILIES[family];
  const report: Report = { tally: {}, failures: [] };
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const pair = make(new Random(hash(seed, Object.keys(FAMILIES).indexOf(family), 0)));
    const subject = new Subject(pair);
    for (const check of checks) {
      const run = async (on: Subject): Promise<string> => CHECKS[check](on, new Random(seed), seconds);
      try {
        const outcome = await run(subject);
        onOutcome?.(seed, outcome);
        const key = `${check}: ${outcome}`;
        report.tally[key] = (report.tally[key] ?? 0) + 1;
      } catch (error) {
        const failsAlike = (other: Pair): Promise<boolean> =>
          run(new Subject(other)).then(
            () => false,
            ({ message }) => message === error.message,
          );
        const shrunk = report.failures.length < mostShrunk ? await shrink(pair, failsAlike) : pair;
        report.failures.push({ seed, check, error: error.message, pair: formatPair(shrunk) });
      }
    }
  }
  return report;
}
