import { constant, replacer, resize, rootsOf, subterms, TRUE, type Pair } from './term.js';

const sizeOf = (pair: Pair): number =>
  subterms(rootsOf(pair)).reduce((size, { op }) => size + (op === 'const' ? 1 : 2), 0);

function* simplerPairs(pair: Pair): Generator<Pair> {
  yield { ...pair, assume: TRUE };
  for (const term of subterms(rootsOf(pair)).reverse()) {
    const below = subterms(term.args)
      .reverse()
      .map((inner) => resize(inner, term.width));
    for (const replacement of [constant(0, term.width), constant(1, term.width), ...below.slice(0, 12)]) {
      const [left, right, assume] = rootsOf(pair).map(replacer(term, replacement));
      yield { left, right, assume };
    }
  }
}

/** Replaces terms by constants or by their parts for as long as the pair still fails. */
export async function shrink(pair: Pair, fails: (pair: Pair) => Promise<boolean>): Promise<Pair> {
  for (const simpler of simplerPairs(pair)) {
    if (sizeOf(simpler) < sizeOf(pair) && (await fails(simpler))) return shrink(simpler, fails);
  }
  return pair;
}
