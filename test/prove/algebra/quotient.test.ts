// Division by a variable. Half of the near misses are wrong only for a divisor of 0.
import { describe } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { proveByCases } from '../../../src/prove/algebra/case-split.js';
import { Normaliser } from '../../../src/prove/algebra/normaliser.js';
import { assuming } from '../../../src/prove/algebra/remainder.js';
import { testRules } from '../../fuzz/rules.js';
import type { Subject } from '../../fuzz/subject.js';

function proves({ graph, roots, claim }: Subject): boolean {
  const normaliser = assuming(Normaliser.of(graph, roots, new Budget(Infinity, 1e6)), claim.assume);
  return proveByCases(normaliser, claim.left, claim.right).proved;
}

/** The inputs a, b and c of w bits, extended to n. */
const extended = (w: number, n: number, how = 'zext'): string[] =>
  [...'abc'].map((name) => `(${how} ${n} ${name}${w})`);
const isNotZero = (word: string): string => `(not (eq ${word} 0))`;

describe('quotients', () =>
  testRules(
    {
      'a product by its factor': (w, [a, b] = extended(w, 2 * w)) => [
        `(div (mul ${a} ${b}) ${b})`,
        `(mux (eq ${b} 0) 0:${2 * w} ${a})`,
        a,
      ],
      'a signed product by its factor': (w, [a, b] = extended(w, 2 * w, 'sext')) => [
        `(sdiv (mul ${a} ${b}) ${b})`,
        a,
        `(zext ${2 * w} a${w})`,
        isNotZero(`b${w}`),
      ],
      'a product and a remainder': (w, [a, b, c] = extended(w, 2 * w + 1)) => [
        a,
        ...[0, 1].map((k) => `(div (add (mul ${a} ${b}) ${c} ${k}) ${b})`),
        `(lt c${w} b${w})`,
      ],
      'just below a multiple': (w, [a, b] = extended(w, 2 * w + 1)) => [
        a,
        ...[1, 2].map((k) => `(div (sub (mul (add ${a} 1) ${b}) ${k}) ${b})`),
        isNotZero(`b${w}`),
      ],
      'multiples of the divisor come out': (w, [a, b] = extended(w, w + 1)) => [
        `(div (add ${a} ${b}) ${b})`,
        `(add (div ${a} ${b}) (zext ${w + 1} ${isNotZero(b)}))`,
        `(add (div ${a} ${b}) 1)`,
      ],
      'rounding up': (w, [a, b] = extended(w, w + 1)) => [
        `(add (div ${a} ${b}) (zext ${w + 1} ${isNotZero(`(rem ${a} ${b})`)}))`,
        ...[1, 0].map((k) => `(div (sub (add ${a} ${b}) ${k}) ${b})`),
        isNotZero(`b${w}`),
      ],
      'a sum of two remainders': (w, [a, b, c] = extended(w, w + 2), sum = `(add ${a} ${b})`) => [
        `(rem ${sum} ${c})`,
        ...[0, 1].map((k) => `(mux (lt ${sum} (add ${c} ${k})) ${sum} (sub ${sum} ${c}))`),
        `(and (lt a${w} c${w}) (lt b${w} c${w}))`,
      ],
      'a sum of three': (w, [a, b, c] = extended(w, w + 2), sum = `(add ${a} ${b} ${b})`) => [
        `(zext ${w + 2} (not (lt ${sum} ${c})))`,
        `(zext ${w + 2} ${isNotZero(`(div ${sum} ${c})`)})`,
        `(div ${sum} ${c})`,
        `(and (lt a${w} c${w}) (lt b${w} c${w}))`,
      ],
      'a common factor': (w, [a, b] = extended(w, w + 3)) => [
        `(div ${a} ${b})`,
        ...[6, 3].map((k) => `(div (mul ${a} 6) (mul ${b} ${k}))`),
      ],
      'nested quotients': (w, [a, b, c] = extended(w, 2 * w + 1)) => [
        `(div ${a} (mul ${b} ${c}))`,
        `(div (div ${a} ${b}) ${c})`,
        `(div (mul (div ${a} ${b}) 2) ${c})`,
      ],
      'a remainder is below its divisor': (w) => [`(lt (rem a${w} b${w}) b${w})`, isNotZero(`b${w}`), '1:1'],
      'a remainder can be just below it': (w, [a, b] = extended(w, w + 1)) => [
        '1:1',
        ...[0, 1].map((k) => `(lt (add (rem ${a} ${b}) ${k}) ${b})`),
        isNotZero(`b${w}`),
      ],
      'a quotient below a bound': (w, [a, b, c] = extended(w, 2 * w + 1)) => [
        `(lt (div ${a} ${b}) ${c})`,
        `(mux (eq ${b} 0) ${isNotZero(c)} (lt ${a} (mul ${b} ${c})))`,
        `(lt ${a} (mul ${b} ${c}))`,
      ],
      'a quotient above a bound': (w, [a, b, c] = extended(w, 2 * w + 1)) => [
        `(lt ${c} (div ${a} ${b}))`,
        `(not (lt ${a} (mul ${b} (add ${c} 1))))`,
        `(lt (mul ${b} (add ${c} 1)) ${a})`,
        isNotZero(`b${w}`),
      ],
      'a quotient of 0': (w) => [`(eq (div a${w} b${w}) 0)`, `(or (eq b${w} 0) (lt a${w} b${w}))`, `(lt a${w} b${w})`],
    },
    proves,
  ));
