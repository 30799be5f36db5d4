// For each limit, the files of a job that is just past it.
import { times, top } from './jobs.js';

const doubling = times(8, (i) => `\`define M${i + 1}(p) \`M${i}(p p p p p p p p)`);
const nestedMacros = (n) => `\`define M0 a\n${times(n, (i) => `\`define M${i + 1} \`M${i}`)}\n`;
const nestedModules = (n) => times(n, (i) => `module m${i}; ${i + 1 < n ? `m${i + 1} u();` : ''} endmodule\n`);

const withCell = (groups, formula) => ({
  'top.f': 'cells.lib top.sv',
  ...top('C u (.A(a[0]), .Y(y[0]));'),
  'cells.lib': `library (l) { cell (C) { ${groups} pin (A) { direction : input; } pin (Y) { direction : output; function : "${formula}"; } } }`,
});

/** `most` is the limit. Those that count work are passed by a job that would never end. */
export const PAST_LIMITS = {
  fileSize: (most) => ({ 'top.sv': Buffer.alloc(most + 1, ' ') }),
  includeDepth: (most) => ({
    ...top('`include "0.svh"'),
    ...Object.fromEntries(
      Array.from({ length: most + 1 }, (_, i) => [`${i}.svh`, i < most ? `\`include "${i + 1}.svh"` : '']),
    ),
  }),
  macroDepth: (most) => top(`assign y = \`M${most};`, nestedMacros(most)),
  macroText: () => top('`M8(a)', `\`define M0(p) p\n${doubling}\n`),
  statementTokens: (most) => top(`assign y = a${' ^ a'.repeat(most / 2)};`),
  nesting: (most) => top(`assign y = ${'('.repeat(most + 1)}a${')'.repeat(most + 1)};`),
  width: (most) => top(`wire [${most}:0] t;`),
  arrayBits: (most) => top(`wire t [${most + 1}];`),
  instanceDepth: (most) => top('m0 u();', nestedModules(most + 1)),
  callDepth: (most) =>
    top(`function automatic int f(int n); return n == 0 ? 0 : f(n - 1); endfunction assign y = f(${most});`),
  objects: () => top('for (genvar i = 0; i >= 0; i++) begin wire t = a[0]; end'),
  steps: () => top('always_comb begin y = 0; forever for (int i = 0; i < 1000; i++) y += i; end'),
  nodes: () => top('always_comb begin y = a; forever y = y * b + a; end'),
  loopIterations: (most) => top(`always_comb begin y = 0; repeat (${most + 1}) begin end end`),
  openForPasses: (most) =>
    top(`always_comb begin y = 0; for (int i = 0; i < (b > ${most} ? ${most + 1} : b); i++) y += a; end`),
  openWhilePasses: (most) => top(`always_comb begin y = 0; while (y < (b > ${most} ? ${most + 1} : b)) y++; end`),
  aigerVariables: (most) => ({ 'top.aag': `aag ${most + 1} 1 0 1 0\n2\n2\n` }),
  aigerPorts: (most) => ({ 'top.aig': `aig ${most} ${most} 0 1 0\n2\n` }),
  cellPins: (most) =>
    withCell(`type (t) { bit_from : ${most}; bit_to : 0; } bus (B) { bus_type : t; direction : input; }`, 'A'),
  functionLength: (most) => withCell('', `A${' & A'.repeat(most / 4)}`),
  functionNesting: (most) => withCell('', `${'('.repeat(most + 1)}A${')'.repeat(most + 1)}`),
  tableInputs: (most) => withCell(`statetable ("${'A '.repeat(most + 1)}", "S") { table : "-"; }`, 'S'),
  claimLength: (most) => ({ 'top.eq': `x = x${' + 0'.repeat(most / 4 - 1)}` }),
  claimNesting: (most) => ({ 'top.eq': `x = ${'('.repeat(most + 1)}x${')'.repeat(most + 1)}` }),
  smtCommand: (most) => ({ 'top.smt2': `(assert ${' '.repeat(most)}` }),
  smtExpansion: () => ({
    'top.smt2': `(declare-const a (_ BitVec 8)) (define-fun f0 ((x (_ BitVec 8))) (_ BitVec 8) (bvadd x a))
      ${times(40, (i) => `(define-fun f${i + 1} ((x (_ BitVec 8))) (_ BitVec 8) (f${i} (f${i} x)))`)} (assert (= a (f40 a)))`,
  }),
  smtLevels: (most) => ({ 'top.smt2': `(push ${most + 1})` }),
  braces: (most) => ({ 'polyeq.json': JSON.stringify({ proofs: `{0..${most}}.eq` }) }),
  checks: (most) => ({
    'polyeq.json': JSON.stringify({ checks: Array.from({ length: most + 1 }, () => ({ spec: 'pair.sv' })) }, null, 2),
  }),
};
