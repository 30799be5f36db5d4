// Where inputs are too wide to enumerate, the truth comes from Z3 on the terms as they stand.
import { STAGES } from '../../src/base/result/steps.js';
import { solve } from '../../src/prove/smt/solver.js';
import { decide } from '../../src/prove/waterfall/waterfall.js';
import { insist, type Check } from './check.js';
import { constant, folder, inputsOf, rootsOf, subterms, type Pair, type Term } from './term.js';
import { truthOf } from './truth.js';

const FUNCTIONS = { rem: 'bvurem', div: 'bvudiv', shr: 'bvlshr', sar: 'bvashr', lt: 'bvult' };

function expression({ op, width, n, name, args }: Term, operands: string[]): string {
  const [a, b, c] = operands;
  const own = FUNCTIONS[op] ?? `bv${op}`;
  const extended = (how: string, i: number, to: number): string =>
    `((_ ${how}_extend ${to - args[i].width}) ${operands[i]})`;
  switch (op) {
    case 'input':
      return name!;
    case 'const':
      return `(_ bv${n} ${width})`;
    case 'zext':
      return extended('zero', 0, width);
    case 'sext':
    case 'rep':
      return extended('sign', 0, width);
    case 'slice':
      return `((_ extract ${n + width - 1} ${n}) ${a})`;
    case 'cat':
      return operands.reduce((low, high) => `(concat ${high} ${low})`);
    case 'mux':
      return `(ite (= ${a} #b1) ${b} ${c})`;
    case 'eq':
      return `(ite (= ${a} ${b}) #b1 #b0)`;
    case 'lt':
    case 'slt':
      return `(ite (${own} ${a} ${b}) #b1 #b0)`;
    case 'div':
    case 'sdiv':
      return `(ite (= ${b} (_ bv0 ${width})) ${b} (${own} ${a} ${b}))`;
    case 'shl':
    case 'shr':
    case 'sar': {
      const common = Math.max(width, args[1].width);
      return `((_ extract ${width - 1} 0) (${own} ${extended(op === 'sar' ? 'sign' : 'zero', 0, common)} ${extended('zero', 1, common)}))`;
    }
    default:
      return `(${own} ${operands.join(' ')})`;
  }
}

/** Satisfiable exactly when the sides can differ. */
export function scriptOf(pair: Pair): string {
  const terms = subterms(rootsOf(pair));
  const nameOf = (term: Term): string => `t_${terms.indexOf(term)}`;
  return [
    ...inputsOf(terms).map(({ name, width }) => `(declare-const ${name} (_ BitVec ${width}))`),
    ...terms.map(
      (term) => `(define-fun ${nameOf(term)} () (_ BitVec ${term.width}) ${expression(term, term.args.map(nameOf))})`,
    ),
    `(assert (and (= ${nameOf(pair.assume)} #b1) (distinct ${nameOf(pair.left)} ${nameOf(pair.right)})))`,
  ].join('\n');
}

/** The algebra alone, and the gates alone, against Z3. */
export const againstZ3: Check = async ({ graph, claim, pair, nodeOf }, _, seconds) => {
  if (claim.left === claim.right) return 'the same graph';
  const verdicts = new Set<string>();
  for (const stage of ['algebra', 'gates']) {
    const [decision] = await decide(graph, [claim], { skip: STAGES.filter((other) => other !== stage), seconds });
    verdicts.add(decision.verdict);
    if (decision.verdict !== 'different') continue;
    const fixed = folder<Term>((term, args) =>
      term.op === 'input' ? constant(Number(decision.inputs.get(nodeOf(term)) ?? 0n), term.width) : { ...term, args },
    );
    const [left, right, assume] = rootsOf(pair).map(fixed);
    insist(truthOf({ left, right, assume }).differences.length > 0, 'a false counterexample');
  }
  if (!verdicts.has('equivalent')) return verdicts.has('different') ? 'different' : 'unknown';
  const { outcome } = await solve(scriptOf(pair), seconds);
  insist(outcome !== 'sat' && !verdicts.has('different'), 'a false "equivalent"');
  return outcome === 'unsat' ? 'equivalent' : 'equivalent, and too hard for Z3';
};
