// Adders from the literature. Each takes an AndGraph and two words of equal width, and gives their sum at that width.

const BLOCK = 4;

/** The generate signals of all prefixes, by a network that `pairs` lists as [upper, lower] positions, level by level. */
function prefixes(graph, generate, propagate, levels) {
  let [g, p] = [generate, propagate];
  for (const pairs of levels) {
    const [nextG, nextP] = [[...g], [...p]];
    for (const [upper, lower] of pairs) {
      nextG[upper] = graph.or(g[upper], graph.and(p[upper], g[lower]));
      nextP[upper] = graph.and(p[upper], p[lower]);
    }
    [g, p] = [nextG, nextP];
  }
  return g;
}

const positions = (width) => Array.from({ length: width }, (_, i) => i);
const spans = (width) => positions(Math.ceil(Math.log2(width))).map((level) => 2 ** level);

const NETWORKS = {
  'kogge-stone': (width) =>
    spans(width).map((span) =>
      positions(width)
        .slice(span)
        .map((i) => [i, i - span]),
    ),
  sklansky: (width) =>
    spans(width).map((span) =>
      positions(width)
        .filter((i) => i & span)
        .map((i) => [i, (i & -span) - 1]),
    ),
  'brent-kung': (width) => [
    ...spans(width).map((span) =>
      positions(width)
        .filter((i) => (i + 1) % (2 * span) === 0)
        .map((i) => [i, i - span]),
    ),
    ...spans(width)
      .reverse()
      .map((span) =>
        positions(width)
          .filter((i) => i > span && (i + 1) % (2 * span) === span)
          .map((i) => [i, i - span]),
      ),
  ],
};

const prefixAdder = (network) => (graph, x, y) => {
  const p = x.map((bit, i) => graph.xor(bit, y[i]));
  const carries = prefixes(
    graph,
    x.map((bit, i) => graph.and(bit, y[i])),
    p,
    network(x.length),
  );
  return p.map((bit, i) => graph.xor(bit, carries[i - 1] ?? 0));
};

/** The sum bits, then the carry out. */
function ripple(graph, x, y, carryIn) {
  let carry = carryIn;
  const sums = x.map((bit, i) => {
    const [sum, next] = graph.add(bit, y[i], carry);
    carry = next;
    return sum;
  });
  return [...sums, carry];
}

/** An adder of blocks, each of which gives its sum bits and then its carry out. */
const blockAdder = (block) => (graph, x, y) => {
  const sums = [];
  for (let low = 0, carry = 0; low < x.length; low += BLOCK) {
    sums.push(...block(graph, x.slice(low, low + BLOCK), y.slice(low, low + BLOCK), carry));
    carry = sums.pop();
  }
  return sums;
};

/** The sums for a carry in of 0 and of 1. */
function conditionalSums(graph, x, y) {
  if (x.length === 1) return [0, 1].map((carry) => ripple(graph, x, y, carry));
  const half = x.length >> 1;
  const [if0, if1] = conditionalSums(graph, x.slice(half), y.slice(half));
  return conditionalSums(graph, x.slice(0, half), y.slice(0, half)).map((low) => [
    ...low.slice(0, -1),
    ...if0.map((bit, i) => graph.mux(low.at(-1), if1[i], bit)),
  ]);
}

export const ADDERS = {
  ripple: (graph, x, y) => ripple(graph, x, y, 0).slice(0, -1),
  ...Object.fromEntries(Object.entries(NETWORKS).map(([name, network]) => [name, prefixAdder(network)])),
  'look-ahead': blockAdder((graph, x, y, carryIn) => {
    const p = x.map((bit, i) => graph.xor(bit, y[i]));
    const sources = [carryIn, ...x.map((bit, i) => graph.and(bit, y[i]))];
    const carry = (to) =>
      sources.slice(0, to + 1).reduce(
        (any, source, from) =>
          graph.or(
            any,
            p.slice(from, to).reduce((all, bit) => graph.and(all, bit), source),
          ),
        0,
      );
    return [...p.map((bit, i) => graph.xor(bit, carry(i))), carry(x.length)];
  }),
  'carry-select': blockAdder((graph, x, y, carry) => {
    const [if0, if1] = [0, 1].map((guess) => ripple(graph, x, y, guess));
    return if0.map((bit, i) => graph.mux(carry, if1[i], bit));
  }),
  'carry-skip': blockAdder((graph, x, y, carry) => {
    const bits = ripple(graph, x, y, carry);
    return bits.with(
      -1,
      graph.mux(
        x.reduce((all, bit, i) => graph.and(all, graph.xor(bit, y[i])), 1),
        carry,
        bits.at(-1),
      ),
    );
  }),
  'conditional-sum': (graph, x, y) => conditionalSums(graph, x, y)[0].slice(0, -1),
  // Ling's pseudo-carry h[i] = g[i] | carry[i] is one gate sooner than the carry, which is t[i] & h[i].
  ling: (graph, x, y) => {
    const t = x.map((bit, i) => graph.or(bit, y[i]));
    const h = prefixes(
      graph,
      x.map((bit, i) => graph.and(bit, y[i])),
      [0, ...t.slice(0, -1)],
      NETWORKS.sklansky(x.length),
    );
    return x
      .map((bit, i) => graph.xor(bit, y[i]))
      .map((p, i) => (i === 0 ? p : graph.mux(h[i - 1], graph.xor(p, t[i - 1]), p)));
  },
};
