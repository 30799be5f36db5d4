// The two intricate parts, each against a plainer path through the front end.
import { expect, test } from 'vitest';
import { Random } from '../../src/ir/random.js';
import { errorOf, outputsOf, read } from './read.js';

const ROUNDS = Number(process.env.POLYEQ_ROUNDS ?? 25);

/** Bits of `T`, the vector that is being defined, and of the input `a`. Selects are unrelated bits of `s`. */
function feedback(random: Random, width: number, depth: number): string {
  const operand = (bits = width): string => feedback(random, bits, depth - 1);
  const choice = depth === 0 ? 0 : random.below(7);
  if (choice === 0) return `${random.pick(['T', 'a', 'a'])}[${random.below(9 - width)} +: ${width}]`;
  if (choice === 1) return `~(${operand()})`;
  if (choice === 2) return `(${operand()} ${random.pick(['^', '^', '+'])} ${operand()})`;
  if (choice === 3 || width === 1) return `(s[${random.below(4096)}] ? ${operand()} : ${operand()})`;
  const low = 1 + random.below(width - 1);
  return `{${operand(width - low)}, ${operand(low)}}`;
}

test('a vector that feeds itself has the value that it settles on from x, or is a loop', () => {
  const random = new Random(3);
  const module = (body: string): string => `module top(input [7:0] a, input [4095:0] s, output [7:0] y); ${body} endmodule`;
  let settled = 0;
  for (let round = 0; round < 2 * ROUNDS; round++) {
    const next = feedback(random, 8, 4);
    const direct = module(`assign y = ${next.replaceAll('T', 'y')};`);
    const iterated = read(module(`logic [7:0] T; always_comb begin T = 'x; repeat (9) T = ${next}; end assign y = T;`));
    const error = errorOf(direct);
    const vectors = Array.from({ length: 6 }, () => ({ a: random.bits(8), s: random.bits(4096) }));
    if (error !== undefined) {
      // Were there no loop, the x mask would have folded to zero.
      expect([error.code, iterated.graph.isZero(iterated.outputs[0].unknown)], next).toEqual(['combinational-loop', false]);
      continue;
    }
    const design = read(direct);
    expect(
      vectors.map((inputs) => outputsOf(design, inputs)),
      next,
    ).toEqual(vectors.map((inputs) => outputsOf(iterated, inputs)));
    if (next.includes('T')) settled++;
  }
  expect(settled).toBeGreaterThan(ROUNDS / 10);
});

function jumping(random: Random, depth: number, loops: number): string {
  const inner = (more = 0): string => `begin ${[0, 1].map(() => jumping(random, depth - 1, loops + more)).join(' ')} end`;
  const holds = (): string => random.pick([`v[${random.below(4)}]`, `r[${random.below(3)}]`, 'v > r[3:0]']);
  switch (random.below(depth === 0 ? 4 : 9)) {
    case 0:
      return `r = r * 3 + ${random.below(9)};`;
    case 1:
      return `r[v[1:0] +: 2] = ${random.below(4)};`;
    case 2:
    case 3:
      return `if (${holds()}) ${random.pick(['return r + 1;', 'disable all;', ...(loops > 0 ? ['break;', 'continue;'] : [])])}`;
    case 4:
    case 5:
      return `if (${holds()}) ${inner()} else ${inner()}`;
    case 6:
      return `case (v[2:1]) 0: ${inner()} 1: return r; 2: ${inner()} endcase`;
    default:
      return `for (int i = 0; i < ${random.pick(['2', 'v[1:0]'])}; i++) ${inner(1)}`;
  }
}

test('a function with jumps gives on a signal what it gives on each constant', () => {
  const random = new Random(4);
  for (let round = 0; round < ROUNDS; round++) {
    const body = `${jumping(random, 3, 0)} ${jumping(random, 2, 0)}`;
    const design = read(`module top(input [3:0] a, output [7:0] y, output [15:0][7:0] each);
      function automatic [7:0] f(input [3:0] v); logic [7:0] r = v; begin : all ${body} r = ~r; end return r; endfunction
      assign y = f(a);
      for (genvar k = 0; k < 16; k++) assign each[k] = f(k);
    endmodule`);
    const onSignal = Array.from({ length: 16 }, (_, k) => outputsOf(design, { a: BigInt(15 - k) }).y).join('');
    expect(onSignal, body).toBe(outputsOf(design, {}).each);
  }
});
