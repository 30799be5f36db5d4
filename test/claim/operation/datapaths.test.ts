// Multipliers that take several cycles, each with a twin that is wrong for few operands.
import { expect, test } from 'vitest';
import { compareModules } from '../../support/compare.js';

const OPTIONS = { reset: 'rst', start: 'go && !busy', done: 'fin', within: 18, threads: 1 };
const SPEC = `(input is_signed, input [15:0] a, b, output [31:0] y);
  assign y = {{16{is_signed & a[15]}}, a} * b;`;

/** `load` runs as it starts, and `step` in each cycle until `last` holds. */
function unit(declare: string, load: string, step: string, last: string): string {
  return `(input clk, rst, go, is_signed, input [15:0] a, b, output reg busy, output fin, output [31:0] y);
    reg [4:0] n; reg [31:0] weight; reg [15:0] rest; ${declare}
    assign fin = busy && (${last});
    always @(posedge clk) begin
      busy <= !rst && (busy ? !fin : go);
      if (busy) begin n <= n + 1; weight <= weight << 1; rest <= rest >> 1; ${step} end
      else begin n <= 0; weight <= {{16{is_signed & a[15]}}, a}; rest <= b; ${load} end
    end`;
}

test.each<[string, (text: string) => string, string, string]>([
  [
    'shift and add that stops early',
    (last) => unit('reg [31:0] sum; assign y = sum;', 'sum <= 0;', 'if (rest[0]) sum <= sum + weight;', last),
    'rest == 0',
    "rest == 0 || rest == 16'h8000",
  ],
  [
    'carry-save in groups of four bits',
    (top) =>
      unit(
        `reg [31:0] sum; reg [8:0] carry; wire [31:0] row = rest[0] ? weight : 0;
         assign y = sum + {carry[${top}], 3'd0, carry[6], 3'd0, carry[5], 3'd0, carry[4], 4'd0, 12'd0};`,
        'sum <= 0; carry <= 0;',
        'for (int i = 0; i < 8; i++) {carry[i+1], sum[4*i+:4]} <= sum[4*i+:4] + row[4*i+:4] + carry[i];',
        'n == 16',
      ),
    '7',
    '0',
  ],
])('%s', async (_, unitWith, right, wrong) => {
  expect((await compareModules(SPEC, unitWith(right), { ...OPTIONS, timeout: 300 })).verdict).toBe('equivalent');
  expect((await compareModules(SPEC, unitWith(wrong), OPTIONS)).verdict).toBe('different');
});
