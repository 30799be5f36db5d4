import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LIMITS, type Limit } from '../../../src/base/limits.js';
import { errorOf, inTop } from './read.js';

const doubling = Array.from({ length: 8 }, (_, i) => `\`define M${i + 1}(p) \`M${i}(p p p p p p p p)\n`).join('');

const PAST: [Limit, string][] = [
  ['includeDepth', '`include "top.sv"'],
  ['macroDepth', '`define M `M\n`M'],
  ['macroText', `\`define M0(p)\n${doubling}\`M8(${'a'.repeat(200)})`],
  ['statementTokens', `assign y = a${' ^ a'.repeat(25_000)};`],
  ['nesting', `assign y = ${'('.repeat(1001)}a${')'.repeat(1001)};`],
  ['width', 'wire [2 ** 20:0] t;'],
  ['width', 'assign y = {1000000000{a}};'],
  ['arrayBits', 'wire [7:0] t [2000000000];'],
  ['instanceDepth', 'top u(a, b, y);'],
  ['callDepth', 'function automatic int f(int n); return f(n + 1); endfunction assign y = f(0);'],
  ['loopIterations', 'always_comb begin y = 0; repeat (2 ** 21 + 1) begin end end'],
  ['steps', "localparam [1000000:0] P = 3, Q = P ** {1000{1'b1}};"],
  ['objects', 'module m; endmodule\n---\nm u [3000000] ();'],
  ['openForPasses', 'always_comb begin y = 0; for (int i = 0; i < b << 12; i++) begin end end'],
  ['openWhilePasses', 'always_comb begin y = a; while (y != b) y += 2; end'],
];

test.each(PAST)('the limit %s is named, with a place', (limit, body) => {
  expect(errorOf(inTop(body), { top: 'top' })).toMatchObject({
    message: expect.stringContaining(`'${limit}'`),
    file: 'top.sv',
    line: expect.any(Number),
  });
});

test('a file that is too large is not decoded', () => {
  const fileSystem = {
    kind: () => 'file' as const,
    read: () => new Uint8Array(LIMITS.fileSize.most + 1),
    list: () => [],
  };
  expect(errorOf('', { fileSystem })?.message).toContain("'fileSize'");
});

test('the manual lists every limit with its value', () => {
  const page = readFileSync(new URL('../../../docs/limits.md', import.meta.url), 'utf8');
  for (const [name, { most }] of Object.entries(LIMITS))
    expect(page).toContain(`| \`${name}\` | ${most.toLocaleString('en-US')} |`);
});
