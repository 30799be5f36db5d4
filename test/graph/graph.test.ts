import { expect, test } from 'vitest';
import { conjuncts } from '../../src/graph/conjuncts.js';
import { evaluate } from '../../src/graph/evaluate.js';
import { subjectOf, testRules } from '../fuzz/rules.js';

testRules(
  {
    'constants fold': (w) => [`(mul (add 3:${w} 2) 3)`, `15:${w}`, `14:${w}`],
    'operands commute': (w) => [
      `(add (mul a${w} b${w}) c${w})`,
      `(add c${w} (mul b${w} a${w}))`,
      `(sub c${w} (mul b${w} a${w}))`,
    ],
    'a difference does not commute': (w) => [`(sub (sub a${w} b${w}) 0)`, `(sub a${w} b${w})`, `(sub b${w} a${w})`],
    'double negation': (w) => [`a${w}`, `(not (not a${w}))`, `(not a${w})`],
    'a − a': (w) => [`0:${w}`, `(sub a${w} a${w})`, `(add a${w} a${w})`],
    'logic of a word with itself': (w) => [`a${w}`, `(and a${w} (or a${w} a${w}))`, `(xor a${w} a${w})`],
    'logic of a word with its complement': (w) => [`-1:${w}`, `(xor a${w} (not a${w}))`, `(and a${w} (not a${w}))`],
    'logic of copies': (w) => [
      `(rep ${w} (not (and s1 t1)))`,
      `(not (and (rep ${w} s1) (rep ${w} t1)))`,
      `(not (or (rep ${w} s1) (rep ${w} t1)))`,
    ],
    'a mask is a slice': (w) => [`(cat 0:1 (slice 1 ${w} a${w + 1}))`, `(and a${w + 1} -2)`, `(and a${w + 1} -3)`],
    'a product with a power of two': (w) => [`(shl a${w} 1:4)`, `(mul a${w} 2)`, `(mul a${w} 6)`],
    'a quotient by a power of two': (w) => [`(shr a${w} 1:4)`, `(div a${w} 2)`, `(div a${w} 3)`],
    'a remainder by a power of two': (w) => [`(and a${w} 1)`, `(rem a${w} 2)`, `(rem a${w} 3)`],
    'division by 0': (w) => [`a${w}`, `(add (div a${w} 0) (rem a${w} 0))`, `(div a${w} 0)`],
    'a shift by the width': (w) => [`0:${w}`, `(shr a${w} ${w}:5)`, `(shr a${w} ${w - 1}:5)`],
    'nothing is below 0 or above all ones': (w) => ['0:1', `(or (lt a${w} 0) (lt -1:${w} a${w}))`, `(lt 0:${w} a${w})`],
    'equal top bits drop out of a comparison': (w) => [
      `(lt a${w} b${w})`,
      `(lt (cat a${w} 1:2) (cat b${w} 1:2))`,
      `(lt (cat a${w} 1:2) (cat b${w} 2:2))`,
    ],
    'unequal top bits decide a comparison': (w) => [
      '1:1',
      `(lt (cat a${w} 1:2) (cat b${w} 2:2))`,
      `(lt (cat a${w} 1:2) (cat b${w} 1:2))`,
    ],
    'an inverted select': (w) => [`(mux s1 a${w} b${w})`, `(mux (not s1) b${w} a${w})`, `(mux (not s1) a${w} b${w})`],
    'a select is known in its arms': (w) => [
      `(mux s1 a${w} b${w})`,
      `(mux s1 (mux s1 a${w} c${w}) (mux s1 c${w} b${w}))`,
      `(mux s1 (mux s1 c${w} a${w}) b${w})`,
    ],
    'a mux of ones and zeros': (w) => [`(rep ${w} s1)`, `(mux s1 -1:${w} 0:${w})`, `(mux s1 1:${w} 0:${w})`],
    'neighbouring slices join': (w) => [
      `a${w + 1}`,
      `(cat (slice 0 1 a${w + 1}) (slice 1 ${w} a${w + 1}))`,
      `(cat (slice 0 1 a${w + 1}) (slice 0 ${w} a${w + 1}))`,
    ],
    'slices with a gap do not join': (w, a = `a${w + 2}`) => [
      `(slice 0 ${w + 1} ${a})`,
      ...[1, 2].map((low) => `(cat (slice 0 1 ${a}) (slice ${low} ${w} ${a}))`),
    ],
    'a slice of a concatenation': (w) => [
      `b${w}`,
      `(slice ${w} ${w} (cat a${w} b${w} c${w}))`,
      `(slice ${w + 1} ${w} (cat a${w} b${w} c${w}))`,
    ],
    'a sign extension has one form': (w) => [
      `(sext ${w + 3} a${w})`,
      `(sext ${w + 3} (sext ${w + 1} a${w}))`,
      `(sext ${w + 3} (zext ${w + 1} a${w}))`,
    ],
  },
  ({ claim }) => claim.left === claim.right,
);

const BINARY = 'and or xor add sub mul div rem sdiv srem shl shr sar eq lt slt'.split(' ');

test.each(BINARY)('%s evaluates rightly, whichever operand is a constant', (op) => {
  for (const w of [1, 2, 3]) {
    const operands = (name: string): string[] => [
      `${name}${w}`,
      ...Array.from({ length: 2 ** w }, (_, value) => `${value}:${w}`),
    ];
    for (const text of operands('a').flatMap((a) => operands('b').map((b) => `(${op} ${a} ${b})`))) {
      const subject = subjectOf(text, text);
      const {
        graph,
        claim: { left },
        truth,
        pair,
      } = subject;
      expect(
        truth.rows.map((row) => Number(evaluate(graph, [left], subject.assignment(row))(left))),
        text,
      ).toEqual([...truth.column(pair.left)]);
    }
  }
});

test('a condition splits at ands that are true and at ors that are false, and nowhere else', () => {
  const parts = (text: string): string[] => {
    const { graph, claim } = subjectOf(text, text);
    return conjuncts(graph, claim.left).map(
      ({ node, value }) => `${graph.operands(node).length === 0 ? graph.name(node) : 'gate'} ${value}`,
    );
  };
  expect(parts('(and a1 (not (or b1 (not c1))))')).toEqual(['a1 true', 'b1 false', 'c1 true']);
  expect(parts('(and (or a1 b1) (not (and b1 c1)))')).toEqual(['gate true', 'gate false']);
});
