// Each rule of the normaliser, with no case split and no other stage to cover for it.
import { describe } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { proveByCases } from '../../../src/prove/algebra/case-split.js';
import { Normaliser } from '../../../src/prove/algebra/normaliser.js';
import { assuming, remainder } from '../../../src/prove/algebra/remainder.js';
import { testRules } from '../../fuzz/rules.js';
import type { Subject } from '../../fuzz/subject.js';

const normaliserOf = ({ graph, roots, claim }: Subject): Normaliser =>
  assuming(Normaliser.of(graph, roots, new Budget(Infinity, 1e6)), claim.assume);
const vanishes = (subject: Subject): boolean =>
  remainder(normaliserOf(subject), subject.claim.left, subject.claim.right).size === 0;

/** The inputs a, b and c of w bits, extended to n. */
const extended = (w: number, n: number, how = 'zext'): string[] =>
  [...'abc'].map((name) => `(${how} ${n} ${name}${w})`);

describe('polynomials', () =>
  testRules(
    {
      distribution: (w) => [
        `(mul a${w} (add b${w} c${w}))`,
        `(add (mul a${w} b${w}) (mul a${w} c${w}))`,
        `(add (mul a${w} b${w}) c${w})`,
      ],
      'a vanishing polynomial': (w) => [
        `0:${w}`,
        `(mul a${w} (add a${w} 1) ${2 ** (w - 1)})`,
        `(mul a${w} (add a${w} 1) ${(2 ** w) >> 2})`,
      ],
      inversion: (w) => [`(not a${w})`, `(sub -1:${w} a${w})`, `(sub 0:${w} a${w})`],
      'a signed number': (w) => [
        `(sext ${w + 2} a${w})`,
        ...[w - 1, w].map((k) => `(sub (zext ${w + 2} (xor a${w} ${2 ** (w - 1)})) ${2 ** k})`),
      ],
      'a mux': (w) => [
        `(mux s1 a${w} b${w})`,
        ...['sub', 'add'].map((op) => `(add b${w} (mul (zext ${w} s1) (${op} a${w} b${w})))`),
      ],
      'conditional negation': (w) => [
        `(mux s1 (sub 0:${w} a${w}) a${w})`,
        ...['sub', 'add'].map((op) => `(${op} (xor a${w} (rep ${w} s1)) (rep ${w} s1))`),
      ],
    },
    vanishes,
  ));

describe('floors', () =>
  testRules(
    {
      'a wire that fits': (w, [a, b] = extended(w, w + 3)) => [
        `(add ${a} ${b})`,
        `(zext ${w + 3} (add (zext ${w + 1} a${w}) (zext ${w + 1} b${w})))`,
        `(zext ${w + 3} (add a${w} b${w}))`,
      ],
      'a wire that fits only after its terms cancel': (
        w,
        [a, b] = extended(w, 2 * w + 1),
        [x, y] = extended(w, 2 * w + 3),
      ) => [
        `(mul ${x} ${y})`,
        ...[b, a].map((square) => `(zext ${2 * w + 3} (sub (mul (add ${a} ${b}) ${b}) (mul ${square} ${square})))`),
      ],
      'fields put together again': (w, p = `(mul a${w + 1} b${w + 1})`) => [
        p,
        ...[2, 1].map(
          (weight) => `(add (zext ${w + 1} (slice 0 1 ${p})) (mul (zext ${w + 1} (slice 1 ${w} ${p})) ${weight}))`,
        ),
      ],
      'multiples of the divisor come out': (w, [a, b] = extended(w, w + 4)) => [
        `(add ${a} (div ${b} 3))`,
        ...[3, 2].map((k) => `(div (add (mul ${a} ${k}) ${b}) 3)`),
      ],
      'nested floors': (w, [a] = extended(w, w + 4)) => [
        `(div ${a} 6)`,
        `(div (div ${a} 3) 2)`,
        `(div (add (div ${a} 3) 1) 2)`,
      ],
      'the top of a nested floor': (
        w,
        [a] = extended(w, w + 4),
        most = 2 ** w - 1,
        inner = `(div (add (mul ${a} 7) 1) 4)`,
      ) => ['1:1', ...[1, 0].map((k) => `(lt (div ${inner} 3) ${Math.floor((7 * most + 1) / 12) + k})`)],
      'a floor that is subtracted': (w, [a, b] = extended(w, w + 5)) => [
        `(div (sub (add ${a} ${2 ** w}) (div ${b} 3)) 5)`,
        ...[2, 1].map((k) => `(div (sub (add (mul ${a} 3) ${3 * 2 ** w + k}) ${b}) 15)`),
      ],
      'a common factor': (w, [a] = extended(w, w + 4)) => [
        `(div ${a} 5)`,
        ...[2, 3].map((k) => `(div (add (mul ${a} 3) ${k}) 15)`),
      ],
      'a reciprocal': (w, [a] = extended(w, 2 * w + 3)) => [
        `(div ${a} 3)`,
        ...[Math.ceil, Math.floor].map((round) => `(shr (mul ${a} ${round(2 ** (w + 2) / 3)}) ${w + 2})`),
      ],
      rounding: (w, [a] = extended(w, w + 3)) => [
        `(shr (add ${a} 2) 2)`,
        ...[1, 0].map((k) => `(add (shr ${a} 2) (zext ${w + 3} (slice ${k} 1 ${a})))`),
      ],
      'a floor of a negated argument': (w, [a, b] = extended(w, w + 3)) => [
        `(sar (sub ${a} ${b}) 2)`,
        ...[3, 2].map((k) => `(sub 0:${w + 3} (sar (add (sub ${b} ${a}) ${k}) 2))`),
      ],
      'a modulus does not survive a floor': (w, p = `(mul a${w + 1} (add a${w + 1} 1) ${2 ** (w - 1)})`) => [
        `0:${w}`,
        `(slice 0 ${w} ${p})`,
        `(slice 1 ${w} ${p})`,
      ],
      'a remainder': (w) => [
        `(rem a${w} b${w})`,
        `(sub a${w} (mul b${w} (div a${w} b${w})))`,
        `(sub a${w} (mul b${w} (div b${w} a${w})))`,
      ],
    },
    vanishes,
  ));

describe('comparisons', () =>
  testRules(
    {
      'a borrow': (w, [a, b] = extended(w, w + 1)) => [
        `(lt a${w} b${w})`,
        `(slice ${w} 1 (sub ${a} ${b}))`,
        `(slice ${w} 1 (add ${a} (not ${b})))`,
      ],
      'a signed borrow': (w) => [
        `(slt a${w} b${w})`,
        ...['sext', 'zext'].map(
          (how) =>
            `(slice ${w} 1 (sub ${extended(w, w + 1, how)
              .slice(0, 2)
              .join(' ')}))`,
        ),
      ],
      'the reverse order': (w, [a, b] = extended(w, w + 1)) => [
        `(lt ${a} ${b})`,
        `(not (lt ${b} (add ${a} 1)))`,
        `(not (lt ${b} ${a}))`,
      ],
      'a common factor': (w, [a, b] = extended(w, w + 3)) => [
        `(lt ${a} ${b})`,
        ...[2, 3].map((k) => `(lt (add (mul ${a} 3) ${k}) (mul ${b} 3))`),
      ],
      'a factor that is not negative': (w, [a, b, c] = extended(w, 2 * w)) => [
        `(lt (mul ${a} ${c}) (mul ${b} ${c}))`,
        `(and (lt 0:${w} c${w}) (lt a${w} b${w}))`,
        `(lt a${w} b${w})`,
      ],
      'a floor under a comparison': (w, [a, b] = extended(w, w + 3)) => [
        `(lt (div ${a} 3) ${b})`,
        ...[0, 1].map((k) => `(lt ${a} (add (mul ${b} 3) ${k}))`),
      ],
      'equality at the end of a range': (w, [a, b] = extended(w, w + 2)) => [
        `(eq (add ${a} ${b}) 0)`,
        ...[1, 2].map((k) => `(lt (add ${a} ${b}) ${k})`),
      ],
      'equality of a difference': (w) => [
        `(eq a${w} b${w})`,
        `(eq (add a${w} c${w}) (add b${w} c${w}))`,
        `(eq (add a${w} a${w}) (add b${w} b${w}))`,
      ],
      'an equation with no integer solution': (w, [a, b] = extended(w, w + 3)) => [
        '0:1',
        ...[1, 3].map((k) => `(eq (mul ${a} 3) (add (mul ${b} 3) ${k}))`),
      ],
    },
    vanishes,
  ));

describe('word logic', () =>
  testRules(
    {
      'xor and and': (w, ab = `a${w} b${w}`) => [
        `(add ${ab})`,
        ...['and', 'or'].map((op) => `(add (xor ${ab}) (mul (${op} ${ab}) 2))`),
      ],
      'a carry-save row': (w, [a, b, c] = extended(w, w + 2)) => [
        `(add ${a} ${b} ${c})`,
        ...['or', 'and'].map(
          (op) => `(add (xor ${a} ${b} ${c}) (mul (or (and ${a} ${b}) (and ${c} (${op} ${a} ${b}))) 2))`,
        ),
      ],
      'an and is no larger than its operands': (w, [a, b] = extended(w, w + 1)) => [
        '0:1',
        `(lt 1:${w + 1} (and (zext ${w + 1} s1) ${b}))`,
        `(lt 1:${w + 1} (and ${a} ${b}))`,
      ],
      'a mask in stretches': (w) => [
        `(cat (mux s1 a${w} 0:${w}) b${w})`,
        ...[-1, -2].map((k) => `(and (cat a${w} b${w}) (cat (rep ${w} s1) ${k}:${w}))`),
      ],
    },
    vanishes,
  ));

describe('powers of two', () =>
  testRules(
    {
      'a shift is a product': (w) => [
        `(shl (add a${w} b${w}) e4)`,
        ...['e4', '(not e4)'].map((e) => `(add (shl a${w} e4) (mul b${w} (shl 1:${w} ${e})))`),
      ],
      'amounts add if they do not wrap': (w) => [
        `(shl (shl a${w} e3) f3)`,
        `(shl a${w} (add (zext 4 e3) (zext 4 f3)))`,
        `(shl a${w} (add e3 f3))`,
      ],
      'a barrel shifter': (w) => [
        `(shl a${w} (cat s1 t1))`,
        ...[4, 8].map((k) => `(mul (mux s1 (mul a${w} 2) a${w}) (mux t1 ${k}:${w} 1:${w}))`),
      ],
    },
    vanishes,
  ));

describe('tables', () =>
  testRules(
    {
      // The square of an odd number is 1 mod 8, and the quotient of two words is otherwise an opaque atom.
      'a function of a few bits, however it is written': (w, odd = '(cat 1:1 s1 t1 u1 0:4)') => [
        `a${w}`,
        ...[8, 16].map(
          (k) =>
            `(mul a${w} (zext ${w} (eq (rem (mul ${odd} ${odd} ${odd} ${odd} ${odd} ${odd}) (div (mul ${odd} ${k}) ${odd})) 1)))`,
        ),
      ],
    },
    vanishes,
  ));

describe('facts', () =>
  testRules(
    {
      'a bound makes a wire fit': (w, [a] = extended(w, w + 2)) => [
        `(add ${a} 1)`,
        `(zext ${w + 2} (add a${w} 1))`,
        `(add (zext ${w + 2} (add a${w} 2)) -1)`,
        `(lt a${w} -1)`,
      ],
      'a bound on a difference': (w, [a, b] = extended(w, w + 2)) => [
        `(sub ${a} ${b})`,
        `(zext ${w + 2} (sub a${w} b${w}))`,
        `(add (zext ${w + 2} (sub (sub a${w} b${w}) 1)) 1)`,
        `(not (lt a${w} b${w}))`,
      ],
      'a bound on a sum bounds its terms': (w, [a, b] = extended(w, w + 3)) => [
        '1:1',
        `(lt ${a} 3)`,
        `(lt ${a} 2)`,
        `(lt (add (mul ${a} 2) ${b}) 5)`,
      ],
      'a bound on a floor bounds its argument': (w, [a] = extended(w, w + 3)) => [
        '1:1',
        `(lt ${a} 6)`,
        `(lt ${a} 5)`,
        `(lt (div ${a} 3) 2)`,
      ],
      'an equation is solved': (w, [a, b, c] = extended(w, w + 2)) => [
        `(mul ${a} ${c})`,
        `(add (mul ${b} ${c}) ${c})`,
        `(mul ${b} ${c})`,
        `(eq ${a} (add ${b} 1))`,
      ],
      'an equation cancels a product': (w, [a, b, c] = extended(w, 2 * w + 2)) => [
        `(add (mul ${a} ${b}) ${a})`,
        `(add (mul ${c} ${c}) ${a})`,
        `(add (mul ${c} ${c}) ${b})`,
        `(eq (mul ${a} ${b}) (mul ${c} ${c}))`,
      ],
      'a word that is not 0': (w, n = w + 8) => ['1:1', `(lt 0:${n} a${n})`, `(lt 1:${n} a${n})`, `(not (eq a${n} 0))`],
    },
    vanishes,
  ));

describe('case splits', () =>
  testRules(
    {
      'on a select under a floor': (w) => [
        `(div (mux s1 a${w} b${w}) c${w})`,
        `(mux s1 (div a${w} c${w}) (div b${w} c${w}))`,
        `(mux s1 (div a${w} c${w}) (div a${w} c${w}))`,
      ],
      'on a shift amount': (w) => [
        `(shr a${w} e2)`,
        ...[3, 2].map(
          (k) =>
            `(mux (lt e2 2) (mux (lt e2 1) a${w} (shr a${w} 1:2)) (mux (lt e2 3) (shr a${w} 2:2) (shr a${w} ${k}:2)))`,
        ),
      ],
      'on the amount of an arithmetic shift': (w) => [
        `(sar a${w} e1)`,
        ...['sar', 'shr'].map((op) => `(mux e1 (${op} a${w} 1:1) a${w})`),
      ],
      'on the error of an estimated quotient': (w, [a] = extended(w, 2 * w + 4)) => {
        const rest = `(sub ${a} (mul (div (mul ${a} ${Math.floor(2 ** w / 7)}) ${2 ** w}) 7))`;
        return [`(rem ${a} 7)`, ...[7, 8].map((limit) => `(mux (lt ${rest} ${limit}) ${rest} (sub ${rest} 7))`)];
      },
      'on an equality': (w) => [
        `(mul a${w} b${w})`,
        ...[9, 8].map((k) => `(mux (eq a${w} 9) (mul b${w} ${k}) (mul a${w} b${w}))`),
      ],
    },
    (subject) => proveByCases(normaliserOf(subject), subject.claim.left, subject.claim.right).proved,
  ));
