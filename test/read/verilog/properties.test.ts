// The intricate parts of the front end, each against a plainer way to the same result.
import { expect, test } from 'vitest';
import { bitField } from '../../../src/base/math/bits.js';
import { Random } from '../../../src/base/math/random.js';
import type { Variable } from '../../../src/read/verilog/code/variable.js';
import { Store } from '../../../src/read/verilog/execute/store.js';
import { ConstantSlicer } from '../../../src/read/verilog/values/constant-slicer.js';
import type { Pieces } from '../../../src/read/verilog/values/pieces.js';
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
  const module = (body: string): string =>
    `module top(input [7:0] a, input [4095:0] s, output [7:0] y); ${body} endmodule`;
  let settled = 0;
  for (let round = 0; round < 2 * ROUNDS; round++) {
    const next = feedback(random, 8, 4);
    const direct = module(`assign y = ${next.replaceAll('T', 'y')};`);
    const iterated = read(module(`logic [7:0] T; always_comb begin T = 'x; repeat (9) T = ${next}; end assign y = T;`));
    const error = errorOf(direct);
    const vectors = Array.from({ length: 6 }, () => ({ a: random.bits(8), s: random.bits(4096) }));
    if (error !== undefined) {
      // Were there no loop, the x mask would have folded to zero.
      expect([error.code, iterated.graph.isZero(iterated.outputs[0].unknown)], next).toEqual([
        'combinational-loop',
        false,
      ]);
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
  const inner = (more = 0): string =>
    `begin ${[0, 1].map(() => jumping(random, depth - 1, loops + more)).join(' ')} end`;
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

function decoderArm(random: Random, mayJump: boolean): string {
  const target = (): string => random.pick(['p', 'q', 'r[2:1]', 'r[1:0]', 'r[s[1:0]]']);
  const write = (): string => `${target()} = ${random.pick(['0', '5', 's', 'p', 'q + 1', "'x"])};`;
  const jump = mayJump ? 'disable all;' : '';
  return random.pick([
    write(),
    write(),
    write(),
    ';',
    `begin ${write()} if (s[0]) ${write()} end`,
    `begin ${write()} ${jump} end`,
  ]);
}

test('a long case, chain or run of jumps gives what nested ifs give, on x too', () => {
  const random = new Random(5);
  const design = (choice: string) =>
    read(`module top(input [4:0] a, m, output logic [3:0] p, q, r);
    wire [4:0] s = a ^ (m & 'x);
    always_comb begin : all {p, q, r} = 12'h050; ${choice} end endmodule`);
  for (let round = 0; round < ROUNDS / 5; round++) {
    const labels = Array.from(
      { length: 26 },
      () => `5'b${Array.from({ length: 5 }, () => random.pick([...'00011?1'])).join('')}`,
    );
    const [otherwise, ...arms] = ['', ...labels].map(() => decoderArm(random, round % 2 === 0));
    const each = (make: (label: string, arm: string) => string): string =>
      labels.map((label, i) => make(label, arms[i])).join(' ');
    const [nested, ...others] = [
      `${each((label, arm) => `if (s ==? ${label}) ${arm} else begin ;`)} ${otherwise} ${each(() => 'end')}`,
      `${each((label, arm) => `if (s ==? ${label}) ${arm} else`)} ${otherwise}`,
      `casez (s) ${each((label, arm) => `${label}: ${arm}`)} default: ${otherwise} endcase`,
      ...(round % 2 === 0
        ? []
        : [`${each((label, arm) => `if (s ==? ${label}) begin ${arm} disable all; end`)} ${otherwise}`]),
    ].map(design);
    const vectors = Array.from({ length: 64 }, (_, i) => ({
      a: BigInt(i % 32),
      m: i < 32 ? 0n : random.bits(5) & random.bits(5),
    }));
    const expected = vectors.map((inputs) => outputsOf(nested, inputs));
    for (const other of others)
      expect(
        vectors.map((inputs) => outputsOf(other, inputs)),
        arms.join(' '),
      ).toEqual(expected);
  }
});

test('a long case may mix blocking and non-blocking writes', () => {
  const arms = Array.from({ length: 18 }, (_, i) => `${i}: ${[`y = ${i};`, `y <= ${i};`, ';'][i % 3]}`).join(' ');
  const design = read(
    `module top(input [4:0] a, output logic [7:0] y); always @* begin y = 99; case (a) ${arms} endcase end endmodule`,
  );
  const all = Array.from({ length: 20 }, (_, i) => i);
  expect(all.map((i) => parseInt(outputsOf(design, { a: BigInt(i) }).y, 2))).toEqual(
    all.map((i) => (i < 18 && i % 3 < 2 ? i : 99)),
  );
});

test('a wide constant gives the same bits however often it is cut', () => {
  const random = new Random(6);
  const slicer = new ConstantSlicer(() => undefined);
  const values = Array.from({ length: 9 }, () => random.bits(9000));
  for (let round = 0; round < 600; round++) {
    const [value, low, width] = [values[random.below((round % 9) + 1)], random.below(9100), 1 + random.below(200)];
    expect(slicer.slice(value, low, width)).toBe(bitField(value, low, width));
  }
});

test('copies of a store keep apart, and know where they differ', () => {
  const random = new Random(7);
  const variables = Array.from({ length: 300 }, (_, i) => ({ name: `v${i}` }) as Variable);
  const pairs = [{ store: new Store(), plain: new Map<Variable, Pieces>() }];
  for (let round = 0; round < 1500; round++) {
    const { store, plain } = random.pick(pairs);
    if (round % 100 === 99) pairs.push({ store: store.copy(), plain: new Map(plain) });
    const [variable, pieces] = [random.pick(variables), round % 7 === 0 ? undefined : { low: 0, width: 1, value: 0n }];
    store.set(variable, pieces);
    plain.set(variable, pieces);
  }
  for (const { store, plain } of pairs) {
    const other = random.pick(pairs);
    expect(variables.filter((variable) => store.get(variable) !== plain.get(variable))).toEqual([]);
    const changed = variables.filter((variable) => plain.get(variable) !== other.plain.get(variable));
    expect(
      store
        .changedFrom(other.store)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(changed.map(({ name }) => name).sort());
  }
});
