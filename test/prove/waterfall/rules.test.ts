// The rules that change a goal, or make smaller ones from it.
import { describe } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import type { Claim } from '../../../src/graph/claim.js';
import type { Graph } from '../../../src/graph/graph.js';
import { Normaliser } from '../../../src/prove/algebra/normaliser.js';
import { shareProducts } from '../../../src/prove/algebra/product-abstraction.js';
import { BitLevelMiter } from '../../../src/prove/multiplier/equivalence.js';
import { proveByAlgebra } from '../../../src/prove/waterfall/tactics/algebra.js';
import { fixAssumedInputs } from '../../../src/prove/tactic/fixed-inputs.js';
import { goalOf } from '../../../src/prove/tactic/goal.js';
import { mergeInnerWords } from '../../../src/prove/waterfall/tactics/merging.js';
import { EFFORT } from '../../fuzz/gate-checks.js';
import { testRules } from '../../fuzz/rules.js';

const byGates = (graph: Graph, claim: Claim): boolean =>
  new BitLevelMiter(graph, [claim], { ...EFFORT, plain: true }, new Budget()).decide(claim, new Budget()).outcome ===
  'proved';

describe('inputs that an assumption fixes', () =>
  testRules(
    {
      'a pin': (w) => [`a${w}`, `(mux s1 b${w} a${w})`, `(mux s1 a${w} b${w})`, '(not s1)'],
      'an equation': (w) => [
        `(mul a${w} b${w})`,
        `(mul a${w} (add a${w} 1))`,
        `(mul a${w} a${w})`,
        `(eq b${w} (add a${w} 1))`,
      ],
      'an inequation fixes only a bit': (w) => [
        `a${w}`,
        `(mux s1 a${w} b${w})`,
        `b${w}`,
        `(and s1 (not (eq a${w} b${w})))`,
      ],
      'a strict bound': (w, a = `a${w + 2}`) => [
        a,
        ...[2, 1].map((k) => `(zext ${w + 2} (slice 0 ${k} ${a}))`),
        `(lt ${a} 3)`,
      ],
      'a bound that is reached': (w, a = `a${w + 2}`) => [
        a,
        ...[2, 1].map((k) => `(zext ${w + 2} (slice 0 ${k} ${a}))`),
        `(not (lt 2:${w + 2} ${a}))`,
      ],
    },
    ({ graph, claim }) => {
      const { left, right } = fixAssumedInputs(goalOf(graph, claim));
      return left === right;
    },
  ));

describe('merging inner words', () => {
  const square = (w: number): string => `(mul (add a${w} b${w}) (sub a${w} b${w}))`;
  const rare = (w: number): string => `(zext ${w} (eq (add (mul a${w} 3) b${w}) 2741))`;
  const twins = (w: number, wrap: (word: string) => string): string[] =>
    [`(sub (mul a${w} a${w}) (mul b${w} b${w}))`]
      .flatMap((word) => [word, `(add ${word} (and ${rare(w)} (zext ${w} (eq a${w} 1234))))`])
      .map(wrap);
  testRules(
    {
      'equal words': (w) => [
        `(xor (div ${square(w)} c${w}) a${w})`,
        ...twins(w, (word) => `(xor (div ${word} c${w}) a${w})`),
      ],
      'words that differ by a constant': (w) => [
        `(xor (div (add ${square(w)} 5) c${w}) a${w})`,
        ...twins(w, (word) => `(xor (div (sub ${word} -5) c${w}) a${w})`),
      ],
    },
    async ({ graph, claim }) => {
      const prove = async (inner) => proveByAlgebra(goalOf(graph, inner), 1e5, new Budget()).outcome === 'proved';
      const { left, right } = (await mergeInnerWords(goalOf(graph, claim), prove)).claim;
      return left === right;
    },
  );
});

describe('shared products', () => {
  const [a, b] = [...'ab'].map((name) => (w: number) => `(zext ${2 * w + 3} ${name}${w + 1})`);
  const saturated = (word: string): string => `(mux (lt ${word} 5) ${word} (or ${word} 5))`;
  testRules(
    {
      'up to linear terms': (w) => [
        saturated(`(mul ${a(w)} (add ${b(w)} 1))`),
        ...[a, b].map((rest) => saturated(`(add (mul ${a(w)} ${b(w)}) ${rest(w)})`)),
      ],
      'up to a sign': (w) => [
        saturated(`(sub ${a(w)} (mul ${a(w)} ${b(w)}))`),
        ...['sub', 'add'].map((op) => saturated(`(mul (${op} 1:${2 * w + 3} ${b(w)}) ${a(w)})`)),
      ],
      'a free product has its range': (w, most = (2 ** (w + 1) - 1) ** 2) => [
        `(lt (mul ${a(w)} ${b(w)}) ${most + 1})`,
        ...[most + 2, most].map((limit) => `(lt (mul ${a(w)} ${b(w)}) ${limit})`),
      ],
    },
    ({ graph, roots, claim }) => {
      const { left, right, constraint } = shareProducts(
        Normaliser.of(graph, roots, new Budget()),
        claim.left,
        claim.right,
      );
      return byGates(graph, { left, right, assume: constraint });
    },
  );
});
