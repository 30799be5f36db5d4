// Multipliers as netlists, from partial products, a tree and a final adder, with the Verilog spec of each.
import { ADDERS } from './adders.js';
import { AndGraph } from './and-graph.js';

/** Bit i of a word that is extended by its sign or by zeros. */
const bitOf = (word, signed, i) => (i < 0 ? 0 : (word[i] ?? (signed ? word.at(-1) : 0)));

const inverted = (word) => word.map((bit) => bit ^ 1);

/** Each gives [column, literal, isNegative] for every partial product. */
const PARTIAL_PRODUCTS = {
  plain: (graph, a, b, { signedA, signedB }) =>
    b.flatMap((y, j) =>
      a.map((x, i) => [i + j, graph.and(x, y), (signedA && i === a.length - 1) !== (signedB && j === b.length - 1)]),
    ),
  booth4: (graph, a, b, options) => booth(graph, a, b, options, 2),
  booth8: (graph, a, b, options) => booth(graph, a, b, options, 3),
  booth16: (graph, a, b, options) => booth(graph, a, b, options, 4),
};

function booth(graph, a, b, { signedA, signedB, adder, byPriority }, step) {
  const width = a.length + step;
  const shifted = (by) => Array.from({ length: width }, (_, i) => bitOf(a, signedA, i - by));
  const multiples = [[], shifted(0)];
  for (let k = 2; k <= 2 ** (step - 1); k++) {
    // 7·a = 8·a − a = ¬(¬(8·a) + a)
    if (k === 7) multiples.push(inverted(ADDERS[adder](graph, inverted(shifted(3)), shifted(0))));
    else
      multiples.push(
        k % 2 === 0 ? [0, ...multiples[k / 2]] : ADDERS[adder](graph, shifted(0), multiples[k - 1].slice(0, width)),
      );
  }
  const products = [];
  for (let low = 0; low < b.length + (signedB ? 0 : 1); low += step) {
    const [negative, ...window] = Array.from({ length: step + 1 }, (_, i) => bitOf(b, signedB, low + step - 1 - i));
    const folded = window.map((bit) => graph.xor(bit, negative));
    const selects = multiples.map(() => 0);
    for (let code = 1; code < 2 ** step; code++) {
      const matches = folded.reduce((all, bit, i) => graph.and(all, bit ^ 1 ^ ((code >> (step - 1 - i)) & 1)), 1);
      selects[(code + 1) >> 1] = graph.or(selects[(code + 1) >> 1], matches);
    }
    for (let i = 0; i < width; i++) {
      const choose = (rest, select, k) =>
        byPriority
          ? graph.mux(select, multiples[k][i] ?? 0, rest)
          : graph.or(rest, graph.and(select, multiples[k][i] ?? 0));
      const magnitude = selects.reduce(choose, 0);
      products.push([low + i, graph.xor(magnitude, negative), i === width - 1]);
    }
    products.push([low, negative, false]);
  }
  return products;
}

/** Each makes the columns lower by one round. */
const TREES = {
  array: (graph, columns) => compress(columns, (bits) => (bits.length > 2 ? [graph.add(...bits.splice(0, 3))] : [])),
  wallace: (graph, columns) =>
    compress(columns, (bits) => {
      const adders = [];
      while (bits.length >= 2) adders.push(graph.add(...bits.splice(0, 3)));
      return adders;
    }),
  compressor: (graph, columns) => {
    const next = [...columns.map(() => []), []];
    let sideways = [];
    columns.forEach((column, i) => {
      const [bits, incoming] = [[...column], sideways];
      sideways = [];
      while (bits.length > 2) {
        const [w, x, y, z = 0] = bits.splice(0, 4);
        const [odd, carryIn] = [graph.xor(graph.xor(w, x), graph.xor(y, z)), incoming.pop() ?? 0];
        sideways.push(graph.mux(graph.xor(w, x), y, w));
        next[i].push(graph.xor(odd, carryIn));
        next[i + 1].push(graph.mux(odd, carryIn, z));
      }
      next[i].push(...bits, ...incoming);
    });
    return next.slice(0, -1).map((column) => column.filter((bit) => bit !== 0));
  },
};

function compress(columns, addersFor) {
  const rests = columns.map((column) => [...column]);
  const adders = rests.map(addersFor);
  return rests.map((rest, i) => [
    ...adders[i].map(([sum]) => sum),
    ...(adders[i - 1] ?? []).map(([, carry]) => carry),
    ...rest,
  ]);
}

/** The product of two words, mod 2^width. */
export function multiply(graph, a, b, width, options) {
  let columns = Array.from({ length: width }, () => []);
  let constant = 0n;
  for (const [column, literal, isNegative] of PARTIAL_PRODUCTS[options.products](graph, a, b, options)) {
    // −p = ¬p − 1
    if (isNegative) constant -= 1n << BigInt(column);
    if (literal ^ Number(isNegative)) columns[column]?.push(literal ^ Number(isNegative));
  }
  columns.forEach((column, i) => (constant >> BigInt(i)) & 1n && column.push(1));
  while (columns.some((column) => column.length > 2)) columns = TREES[options.tree](graph, columns);
  return ADDERS[options.adder](graph, ...[0, 1].map((row) => columns.map((column) => column[row] ?? 0)));
}

/** The netlist gives bits `low` to `width − 1` of the product. Its inputs are a, then b. */
export function multiplier(settings) {
  const { n, m = n, width = n + m, low = 0, signedA = false, signedB = signedA } = settings;
  const graph = new AndGraph(n + m);
  const options = { products: 'plain', tree: 'wallace', adder: 'kogge-stone', ...settings, signedA, signedB };
  const outputs = multiply(graph, graph.word(0, n), graph.word(n, m), width, options).slice(low);
  const operand = (name, signed) => (signed ? `$signed(${name})` : `$signed({1'b0, ${name}})`);
  const spec = `module spec(input [${n - 1}:0] a, input [${m - 1}:0] b, output [${width - low - 1}:0] y);
  wire [${width - 1}:0] p = ${operand('a', signedA)} * ${operand('b', signedB)};
  assign y = p[${width - 1}:${low}];
endmodule
`;
  return { graph, outputs, spec };
}

/** Changes one live gate in place: inverts an operand, or ties it to 1. Returns a function that undoes it. */
export function mutate({ graph, outputs }, below) {
  const live = graph.live(outputs);
  const gate = graph.ands[live[below(live.length)]];
  const side = below(2);
  const original = gate[side];
  gate[side] = below(2) === 0 ? original ^ 1 : 1;
  return () => (gate[side] = original);
}
