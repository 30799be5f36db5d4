import type { At } from '../source-error.js';
import type { Expression } from './ast.js';

/** A binary operator with its right operand, or `inside` with its set. */
export type Infix = { at: At; operator: string; right: Expression } | { at: At; operator: 'inside'; set: Expression[] };

/** IEEE 1800 table 11-2, loosest first. All of these group to the left. */
const LEVELS = [
  '||',
  '&&',
  '|',
  '^ ~^ ^~',
  '&',
  '== != === !== ==? !=?',
  '< <= > >= inside',
  '<< >> <<< >>>',
  '+ -',
  '* / %',
  '**',
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level])),
);

/** Precedence climbing over a flat run of operators. */
export function groupOperators(first: Expression, infixes: readonly Infix[]): Expression {
  let next = 0;
  function climb(left: Expression, loosest: number): Expression {
    while (next < infixes.length) {
      const infix = infixes[next];
      const level = PRECEDENCE.get(infix.operator)!;
      if (level < loosest) break;
      next++;
      left =
        'set' in infix
          ? { kind: 'inside', at: infix.at, value: left, set: infix.set }
          : { kind: 'binary', at: infix.at, operator: infix.operator, left, right: climb(infix.right, level + 1) };
    }
    return left;
  }
  return climb(first, 0);
}
