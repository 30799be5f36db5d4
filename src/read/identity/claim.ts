// From the syntax of a claim to its meaning.
import type { Node as Syntax } from 'ohm-js';
import { Budget, LimitReached, withinLimits } from '../../base/budget.js';
import type { InputError, Location } from '../../base/diagnostic.js';
import { checkSize, namesIn, valueAt, type Expression, type Identity } from './expression.js';

/** A letter with its subscript and primes. */
const LETTER = /\p{L}(_(\d+|\p{L}))?'*/gu;
const CLOSING: Record<string, string> = { '(': ')', '[': ']', '{': '}', '\\{': '\\}' };

/** A line as the grammar sees it, and a way to complain about a place in it. */
export interface Line {
  text: string;
  locate(offset: number): Location;
  error(offset: number, code: string, message: string): InputError;
}

export function descendants(syntax: Syntax, rule: string): Syntax[] {
  return syntax.ctorName === rule ? [syntax] : syntax.children.flatMap((child) => descendants(child, rule));
}

export function claimsOf(claim: Syntax, line: Line, bits: ReadonlySet<string>): Identity[] {
  const [first, , others, optionalModulus] = claim.children;
  const read = expressionReader(line, new Set(descendants(claim, 'name').map((name) => name.sourceString)));
  const sides = [first, ...others.children].map(read.expression);
  const written = descendants(optionalModulus, 'Sum').at(0);
  const modulus = written && read.constant(written, 'modulus', 1n);
  return sides
    .slice(1)
    .map((right, i) => ({
      left: sides[i],
      right,
      modulus,
      variables: new Map([sides[i], right].flatMap(namesIn).map((name) => [name, { isBit: bits.has(name) }])),
      location: line.locate(first.source.startIdx),
    }));
}

function expressionReader(line: Line, names: ReadonlySet<string>) {
  const productOf = (factors: Expression[]): Expression =>
    factors.length === 1 ? factors[0] : { kind: 'product', factors };
  const isMinus = (sign: Syntax): boolean => sign.sourceString !== '+';
  const signed = (negative: boolean, operand: Expression): Expression =>
    negative ? { kind: 'negation', operand } : operand;

  function expression(syntax: Syntax): Expression {
    const [first, second, third] = syntax.children;
    switch (syntax.ctorName) {
      case 'Sum': {
        const terms = [
          expression(first),
          ...third.children.map((term, i) => signed(isMinus(second.child(i)), expression(term))),
        ];
        return terms.length === 1 ? terms[0] : { kind: 'sum', terms };
      }
      case 'Product':
        return productOf(
          [first, ...second.children]
            .map(expression)
            .flatMap((factor) => (factor.kind === 'product' ? factor.factors : [factor])),
        );
      case 'NextFactor_written':
        return expression(second);
      case 'Signed':
        return signed(first.children.filter(isMinus).length % 2 === 1, expression(second));
      case 'Power':
        return third.numChildren === 0 ? expression(first) : power(first, constant(third.child(0), 'exponent', 0n));
      case 'Factorial':
        return second.numChildren === 0 ? expression(first) : { kind: 'number', value: factorial(first) };
      case 'Primary_bracketed':
        if (CLOSING[first.sourceString] !== third.sourceString) {
          throw line.error(third.source.startIdx, 'syntax-error', `expected "${CLOSING[first.sourceString]}"`);
        }
        return expression(second);
      case 'number':
        return { kind: 'number', value: BigInt(syntax.sourceString) };
      case 'name':
        return productOf(lettersOf(syntax.sourceString).map((name) => ({ kind: 'variable', name })));
      default:
        return expression(first);
    }
  }

  /** A run of letters is a product if each of them also stands alone in the claim. */
  function lettersOf(name: string): string[] {
    const letters = name.match(LETTER) ?? [];
    return letters.join('') === name && letters.every((letter) => names.has(letter)) ? letters : [name];
  }

  /** In ab² the power belongs to the last letter alone. */
  function power(written: Syntax, exponent: bigint): Expression {
    const base = expression(written);
    if (base.kind !== 'product' || !names.has(written.sourceString.trim())) return { kind: 'power', base, exponent };
    return productOf([...base.factors.slice(0, -1), { kind: 'power', base: base.factors.at(-1)!, exponent }]);
  }

  function factorial(written: Syntax): bigint {
    const last = constant(written, 'argument of "!"', 0n);
    return computed(written, () => {
      let product = 1n;
      for (let k = 2n; k <= last; k++) product = checkSize(product * k);
      return product;
    });
  }

  function constant(written: Syntax, what: string, least: bigint): bigint {
    const parsed = expression(written);
    const [name] = namesIn(parsed);
    const code = what === 'modulus' ? 'bad-modulus' : 'not-polynomial';
    if (name !== undefined) {
      const message = `the ${what} must be a number, but it depends on "${name}"; put a value in its place`;
      throw line.error(written.source.startIdx, code, message);
    }
    const value = computed(written, () => valueAt(parsed, new Map(), undefined, new Budget()));
    if (value < least) throw line.error(written.source.startIdx, code, `the ${what} must be at least ${least}`);
    return value;
  }

  function computed(written: Syntax, compute: () => bigint): bigint {
    const value = withinLimits(compute);
    if (value instanceof LimitReached) throw line.error(written.source.startIdx, 'limit-exceeded', value.message);
    return value;
  }

  return { expression, constant };
}
