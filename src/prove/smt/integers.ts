// A remainder in linear integer arithmetic. Floors and comparisons are linear. A product of words is only a bounded unknown,
// unless a quotient by a variable is among the atoms: what that is can be said only with true products.
import { pow2 } from '../../base/math/bits.js';
import type { Facts } from '../algebra/facts.js';
import type { Interval } from '../algebra/polynomial/interval.js';
import { subtract, type Monomial, type Polynomial, type Variable } from '../algebra/polynomial/polynomial.js';
import { inputsAt } from '../algebra/remainder.js';
import type { Query } from './bit-vectors.js';

/** Z3 is of no help with products of more factors. */
const HIGHEST_DEGREE = 3;

/** Satisfiable if the remainder can be non-zero mod 2^width, and perhaps also if it cannot. */
export function integerQuery(facts: Facts, remainder: Polynomial, width: number): Query {
  const { atoms, ring } = facts;
  const declarations: string[] = [];
  const assertions: string[] = [];
  const products = new Set<Monomial>();
  const within = (text: string, { lo, hi }: Interval): void =>
    void assertions.push(`(<= ${integer(lo)} ${text} ${integer(hi)})`);
  const declare = (name: string, range: Interval): void => {
    declarations.push(`(declare-const ${name} Int)`);
    within(name, range);
  };
  const assumed = facts.assumed();
  const variables = atoms.closure([remainder, ...assumed.map(({ primitive }) => primitive)]);
  const hasQuotient = variables.some((variable) => atoms.get(variable).kind === 'quotient');
  const declareProduct = (words: Monomial): void => {
    declare(`m${words.id}`, facts.monomialRange(words));
    if (!hasQuotient || words.degree > HIGHEST_DEGREE) return;
    const factors = words.variables.flatMap((variable, i) =>
      new Array<string>(words.exponents[i]).fill(`v${variable}`),
    );
    assertions.push(`(= m${words.id} (* ${factors.join(' ')}))`);
  };
  const monomialText = ({ variables, exponents }: Monomial): string => {
    const isWord = (_: number, i: number): boolean => !ring.isBit(variables[i]);
    const words = ring.monomial(variables.filter(isWord), exponents.filter(isWord));
    if (words.degree > 1 && products.size < products.add(words).size) declareProduct(words);
    const value = words.degree > 1 ? `m${words.id}` : words.degree === 1 ? `v${words.variables[0]}` : '1';
    return variables
      .filter((variable) => ring.isBit(variable))
      .reduce((inner, bit) => `(ite (= v${bit} 1) ${inner} 0)`, value);
  };
  const text = (p: Polynomial): string =>
    `(+ 0 0 ${[...p].map(([monomial, coefficient]) => `(* ${integer(coefficient)} ${monomialText(monomial)})`).join(' ')})`;
  const define = (variable: Variable): void => {
    const atom = atoms.get(variable);
    const name = `v${variable}`;
    declare(name, facts.rangeOf(variable));
    if (atom.kind === 'floor')
      within(`(- ${text(atom.argument)} (* ${atom.divisor} ${name}))`, { lo: 0n, hi: atom.divisor - 1n });
    else if (atom.kind === 'negative') assertions.push(`(= (= ${name} 1) (< ${text(atom.argument)} 0))`);
    else if (atom.kind === 'zero') assertions.push(`(= (= ${name} 1) (= ${text(atom.argument)} 0))`);
    else if (atom.kind === 'alias') assertions.push(`(= ${name} ${text(atom.argument)})`);
    else if (atom.kind === 'quotient') {
      const [a, b] = atom.operands;
      const rest = text(subtract(a, ring.multiply(b, ring.of(variable))));
      assertions.push(`(ite (= ${text(b)} 0) (= ${name} 0) (and (<= 0 ${rest}) (< ${rest} ${text(b)})))`);
    }
  };

  variables.forEach(define);
  for (const { primitive, range } of assumed) within(text(primitive), range);
  declarations.push('(declare-const turns Int)');
  within(`(- ${text(remainder)} (* ${pow2(width)} turns))`, { lo: 1n, hi: pow2(width) - 1n });
  return {
    script: [...declarations, ...assertions.map((assertion) => `(assert ${assertion})`)].join('\n'),
    inputs: (model) => inputsAt(facts, (variable) => model.get(`v${variable}`) ?? facts.rangeOf(variable).lo),
  };
}

function integer(value: bigint): string {
  return value < 0n ? `(- ${-value})` : String(value);
}
