// Gates, diagrams and sweeping against the fuzzer's own evaluator.
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/math/random.js';
import { decideByDiagrams } from '../../../src/prove/netlist/bdd.js';
import { Blaster } from '../../../src/prove/netlist/bit-blaster.js';
import { Netlist } from '../../../src/prove/netlist/netlist.js';
import { sweep } from '../../../src/prove/sat/sweep.js';
import { wordPair } from '../../fuzz/pairs.js';
import { subjectOf } from '../../fuzz/rules.js';
import { Subject } from '../../fuzz/subject.js';

const noLeaf = (): boolean => false;
const DECIDERS = {
  diagrams: (netlist, goal) => decideByDiagrams(netlist, [goal], noLeaf, [], 1e6, new Budget()),
  sweeping: (netlist, goal) => sweep(netlist, [goal], noLeaf, { inner: 100, work: 1e7 }, new Budget()),
};

test.each('and or xor add sub mul div rem shl shr eq lt'.split(' '))(
  'the gates of %s have its value on every input',
  (op) => {
    const operands = [
      ['a1', 'b1'],
      ['a3', 'b3'],
      ['a4', '(zext 4 b2)'],
      ['(sext 5 a2)', '(sext 5 b3)'],
      ['a5', '3:5'],
      ['5:3', 'b3'],
    ];
    for (const text of operands.map(([a, b]) => `(${op} ${a} ${b})`)) {
      const subject = subjectOf(text, text);
      const blaster = new Blaster(subject.graph, new Budget());
      const word = blaster.word(subject.claim.left);
      const values = subject.truth.rows.map((row) => {
        const high = [...blaster.inputs].flatMap(([input, bits]) =>
          bits.filter((_, i) => (subject.assignment(row).get(input)! >> BigInt(i)) & 1n),
        );
        return word.reduce(
          (value, bit, i) => value | (Number(blaster.netlist.evaluate(bit, (gate) => high.includes(2 * gate))) << i),
          0,
        );
      });
      expect(values, text).toEqual([...subject.truth.column(subject.pair.left)]);
    }
  },
);

test.each(Object.entries(DECIDERS))('%s: random pairs', (_, decide) => {
  const seen = { proved: 0, refuted: 0, unknown: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const subject = new Subject(wordPair(new Random(seed), 11));
    const {
      graph,
      claim: { left, right, assume },
    } = subject;
    const blaster = new Blaster(graph, new Budget());
    const [goal] = blaster.word(graph.and(assume, graph.not(graph.eq(left, right))));
    const result = decide(blaster.netlist, goal);
    if (result.outcome === 'proved') expect(subject.isEquivalent).toBe(true);
    if (result.outcome === 'refuted')
      expect(subject.truth.differences.includes(subject.rowOf(blaster.assignment(result.valueOf)))).toBe(true);
    seen[result.outcome]++;
  }
  expect(Math.min(seen.proved, seen.refuted)).toBeGreaterThan(25);
});

test.each(Object.entries(DECIDERS))('%s: a goal that one input in 2^20 meets', (_, decide) => {
  const netlist = new Netlist();
  const bits = Array.from({ length: 20 }, (_, i) => netlist.input() ^ (i & 1));
  const result = decide(
    netlist,
    bits.reduce((a, b) => netlist.and(a, b)),
  );
  expect(bits.map((bit) => Number(result.valueOf(bit >> 1)) ^ (bit & 1))).toEqual(bits.map(() => 1));
});

test('sweeping does not merge gates whose question stayed open', () => {
  const { graph, claim } = subjectOf('(eq (mul (zext 24 a12) (zext 24 b12)) 12327121)', '0:1');
  const blaster = new Blaster(graph, new Budget());
  expect(sweep(blaster.netlist, blaster.word(claim.left), noLeaf, { inner: 1, work: 1e8 }, new Budget()).outcome).toBe(
    'refuted',
  );
});
