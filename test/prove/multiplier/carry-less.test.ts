import { expect, test } from 'vitest';
import { compareModules } from '../../support/compare.js';

test.each([
  ['low ^ high', 'equivalent'],
  ['low ^ high ^ (&{a[13:0], ~b[13:0]})', 'different'],
])('carry-less Karatsuba with %s is %s by gates alone', async (correction, verdict) => {
  const times = (n) => `function automatic [${2 * n - 2}:0] times(input [${n - 1}:0] p, q);
    times = 0;
    for (int i = 0; i < ${n}; i++) times ^= ${2 * n - 1}'(p & {${n}{q[i]}}) << i;
  endfunction`;
  const ports = '(input [31:0] a, b, output [62:0] y);';
  const result = await compareModules(
    `${ports} ${times(32)} assign y = times(a, b);`,
    `${ports} ${times(16)}
    wire [30:0] low = times(a[15:0], b[15:0]), high = times(a[31:16], b[31:16]);
    wire [30:0] middle = times(a[15:0] ^ a[31:16], b[15:0] ^ b[31:16]) ^ ${correction};
    assign y = {high, 1'b0, low} ^ (63'(middle) << 16);`,
    { skip: ['simulation', 'algebra', 'z3'], timeout: 300 },
  );
  expect(result.verdict).toBe(verdict);
});
