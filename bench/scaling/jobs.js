// Each kind of job, at any size n. `make` gives its files; the first is the design, which is checked against
// itself or against `bug.sv`.
import { netlist, STYLES } from './netlist.js';

export const times = (n, make, separator = '\n') => Array.from({ length: n }, (_, i) => make(i)).join(separator);

const module = (name, body, header = '') =>
  `module ${name} ${header}(input [31:0] a, b, output logic [31:0] y);\n${body}\nendmodule\n`;
export const top = (body, before = '') => ({ 'top.sv': before + module('top', body) });
const process = (body) => top(`always_comb begin\n${body}\nend`);
const word = (i) => `32'd${Math.imul(i + 1, 2654435761) >>> 0}`;
const bit = (i) => `b[${i % 32}]`;

/** n links from `a` to `y`, each with its own net. */
const chain = (n, link) =>
  `wire [31:0] t0 = a;\n${times(n, (i) => `wire [31:0] t${i + 1};\n${link(i, `t${i}`, `t${i + 1}`)}`)}\nassign y = t${n};`;
const assignments = (n, value) => chain(n, (i, from, to) => `assign ${to} = ${value(i, from)};`);

/** Gate i reads the gate before it and an earlier signal. */
function aiger(n, isBinary) {
  const gates = Array.from({ length: n }, (_, i) => [
    2 * (i + 65),
    2 * (i + 64) + (i % 2),
    2 * (i + 63 - ((i * 7919) % 61)) + 1,
  ]);
  const header = `${n + 64} 64 0 1 ${n}\n`;
  const output = `${2 * (n + 64)}\n`;
  if (!isBinary)
    return `aag ${header}${times(64, (i) => 2 * i + 2)}\n${output}${times(n, (i) => gates[i].join(' '))}\n`;
  // Every difference is below 128, so it is one byte.
  const differences = gates.flatMap(([gate, first, second]) => [gate - first, first - second]);
  return Buffer.concat([Buffer.from(`aig ${header}${output}`), Buffer.from(differences)]);
}

function ports(n) {
  const [inputs, outputs] = ['a', 'y'].map((name) => times(n, (i) => `${name}${i}`, ', '));
  const body = times(n, (i) => `assign y${i} = a${i} + a${(i + 1) % n};`);
  return { 'top.sv': `module top(input [7:0] ${inputs}, output [7:0] ${outputs});\n${body}\nendmodule\n` };
}

function clocked(body) {
  return { 'top.sv': `module top(input clk, input [31:0] a, b, output [31:0] y);\n${body}\nendmodule\n` };
}

function pipeline(n, control = '') {
  return clocked(`logic [31:0] r [${n + 1}]; assign r[0] = a, y = r[${n}];
    for (genvar i = 0; i < ${n}; i++) always_ff @(posedge clk) ${control} r[i + 1] <= r[i] + i;`);
}

function project(n) {
  const design = (name, value) =>
    `module ${name} #(K = 0) (input [7:0] a, b, output [7:0] y); assign y = ${value}; endmodule\n`;
  const checks = Array.from({ length: n }, (_, i) => ({ name: `check ${i}`, spec: 'pair.sv', params: { K: i } }));
  return {
    'polyeq.json': JSON.stringify({ checks }, null, 2),
    'pair.sv': design('spec', 'a * (b + K)') + design('impl', 'a * b + a * K'),
  };
}

/** The design against a copy with one slip, with a hint, a testbench and a page. */
function withBug(design, right, wrong) {
  const make = (n) => {
    const text = design(n)['top.sv'];
    return { 'top.sv': text, 'bug.sv': text.replace(right, wrong) };
  };
  return { make, options: ['--testbench', 'bench.sv', '--report', 'page.html'] };
}

export const JOBS = {
  'Flat netlist, bytes': { n: 1_000_000, make: (n) => ({ 'top.v': netlist(STYLES['cell instances'], n) }) },
  'Assignments in one module': { n: 5000, make: (n) => top(assignments(n, (i, t) => `(${t} + ${word(i)}) ^ b`)) },
  'Statements in one process': {
    n: 5000,
    make: (n) => process(`y = a;\n${times(n, (i) => `y = (y + ${word(i)}) ^ b;`)}`),
  },
  'Branches in one process, a variable each': {
    n: 2000,
    make: (n) =>
      process(`logic [31:0] ${times(n + 1, (i) => `t${i}`, ', ')};\nt0 = a;
      ${times(n, (i) => `if (${bit(i)}) t${i + 1} = t${i} + ${word(i)}; else t${i + 1} = ~t${i};`)}\ny = t${n};`),
  },
  'Signals in a sensitivity list': {
    n: 2000,
    make: (n) =>
      top(`${times(n, (i) => `wire [31:0] t${i} = a + ${word(i)};`)}
      always @(${times(n, (i) => `t${i}`, ', ')}) begin y = 0;\n${times(n, (i) => `y ^= t${i};`)} end`),
  },
  Modules: {
    n: 2000,
    make: (n) =>
      top(
        chain(n, (i, from, to) => `m${i} u${i}(${from}, b, ${to});`),
        times(n, (i) => module(`m${i}`, `assign y = (a + ${word(i)}) ^ b;`)),
      ),
  },
  'Modules, with a pragma and a macro each': {
    n: 2000,
    make: (n) =>
      top(
        chain(n, (i, from, to) => `m${i} u${i}(${from}, b, ${to});`),
        times(
          n,
          (i) =>
            `\`define K${i} ${word(i)}\nlocalparam K${i} = \`K${i};\n${module(`m${i}`, `// synopsys full_case\nassign y = (a + K${i}) ^ b;`)}`,
        ),
      ),
  },
  'Library files': {
    n: 500,
    options: ['--lib', 'lib'],
    make: (n) => ({
      ...top(chain(n, (i, from, to) => `m${i} u${i}(${from}, b, ${to});`)),
      ...Object.fromEntries(
        Array.from({ length: n }, (_, i) => [
          `lib/m${i}.sv`,
          `localparam K${i} = ${word(i)};\n${module(`m${i}`, `assign t = ${bit(i)}, y = a + t + K${i} + K0;`)}`,
        ]),
      ),
    }),
  },
  Instances: {
    n: 2000,
    make: (n) =>
      top(
        chain(n, (i, from, to) => `m #(${word(i)}) u${i}(${from}, b, ${to});`),
        module('m', 'assign y = (a + K) ^ b;', '#(K = 0)'),
      ),
  },
  'Depth of a hierarchy, 200 nets a level': {
    n: 25,
    make: (n) =>
      top(
        'm0 u(a, b, y);',
        times(n, (level) =>
          module(
            `m${level}`,
            `wire [31:0] c;\n${level + 1 < n ? `m${level + 1} u(a, b, c);` : 'assign c = b;'}
        ${assignments(200, (i, t) => `(${t} + ${word(i)}) ^ c`)}`,
          ),
        ),
      ),
  },
  'Passes of a generate loop': {
    n: 5000,
    make: (n) =>
      top(`wire [31:0] t [${n + 1}];\nassign t[0] = a, y = t[${n}];
      for (genvar i = 0; i < ${n}; i++) begin : g wire [31:0] s = t[i] + i; assign t[i + 1] = s ^ b; end`),
  },
  'Passes of a procedural loop': {
    n: 10_000,
    make: (n) => process(`y = a; for (int i = 0; i < ${n}; i++) if (b[i % 32]) y = (y + i) ^ a;`),
  },
  'Passes of a loop with a break': {
    n: 5000,
    make: (n) => process(`y = 0; for (int i = 0; i < ${n}; i++) if (a + i == b) begin y = i; break; end`),
  },
  'Passes of a loop with a break, a bit each': {
    n: 1000,
    make: (n) =>
      process(`automatic logic [${n - 1}:0] t = 0;
      for (int i = 0; i < ${n}; i++) if (a + i == b) begin t[i] = 1; break; end\ny = ^t;`),
  },
  'Arms of a case': {
    n: 5000,
    make: (n) => process(`case (a)\n${times(n, (i) => `${i}: y = b ^ ${word(i)};`)}\ndefault: y = 0;\nendcase`),
  },
  'Arms of a case, a variable each': {
    n: 2000,
    make: (n) =>
      process(`${times(n, (i) => `automatic logic [31:0] t${i} = ${word(i)};`)}
      case (a)\n${times(n, (i) => `${i}: t${i} = b;`)}\nendcase\ny = 0;\n${times(n, (i) => `y += t${i};`)}`),
  },
  'Arms of a case that return': {
    n: 2000,
    make: (n) =>
      top(`function automatic [31:0] f(input [31:0] s);\ncase (s)\n${times(n, (i) => `${i}: if (${bit(i)}) return ${word(i)};`)}\nendcase
      return 0; endfunction\nassign y = f(a);`),
  },
  'Arms of an if/else chain': {
    n: 300,
    make: (n) => process(`${times(n, (i) => `if (a == ${i}) y = b ^ ${word(i)}; else`)} y = 0;`),
  },
  'Arms of an if/else chain, a variable each': {
    n: 150,
    make: (n) =>
      process(`${times(n, (i) => `automatic logic [31:0] t${i} = ${word(i)};`)}
      ${times(n, (i) => `if (a == ${i}) t${i} = b; else`)} ;\ny = 0;\n${times(n, (i) => `y += t${i};`)}`),
  },
  'Arms of a ?: chain': { n: 500, make: (n) => top(`assign y = ${times(n, (i) => `a == ${i} ? ${word(i)} :`)} b;`) },
  'Terms of a sum': {
    n: 800,
    make: (n) =>
      top(`${times(n, (i) => `wire [31:0] t${i} = a ^ ${word(i)};`)}\nassign y = ${times(n, (i) => `t${i}`, ' + ')};`),
  },
  'Parts of a concatenation': {
    n: 10_000,
    make: (n) =>
      top(`wire [${n - 1}:0] t = {${times(n, (i) => `a[${(i * 7) % 31}] ^ ${bit(i)}`, ', ')}};\nassign y = ^t;`),
  },
  'Bits of a vector, used bit by bit': {
    n: 10_000,
    make: (n) => ({
      'top.sv': `module top(input [${n - 1}:0] a, b, output logic [${n - 1}:0] y);
      wire [${n - 1}:0] s = a + b; always_comb for (int i = 0; i < ${n}; i++) y[i] = s[${n - 1} - i] ^ a[i]; endmodule`,
    }),
  },
  'Bits of a carry chain in one vector': {
    n: 2000,
    make: (n) => ({
      'top.sv': `module top(input [${n - 1}:0] a, b, output [${n}:0] y);
      assign y = {a & b | (a ^ b) & y[${n - 1}:0], 1'b0}; endmodule`,
    }),
  },
  'Words of a $readmemh table': {
    n: 10_000,
    make: (n) => ({
      ...top(`logic [31:0] rom [${n}]; initial $readmemh("rom.hex", rom); assign y = rom[a];`),
      'rom.hex': times(n, (i) => (i * 40503).toString(16)),
    }),
  },
  'Words of a parameter table': {
    n: 5000,
    make: (n) => top(`localparam logic [31:0] ROM [${n}] = '{${times(n, word, ', ')}};\nassign y = ROM[a];`),
  },
  'Parameters, members and labels': {
    n: 2000,
    make: (n) =>
      top(
        `m #(${times(n, (i) => `.P${i}(${i})`, ', ')}) u(a, b, y);`,
        module(
          'm',
          `typedef enum { ${times(n, (i) => `L${i}`, ', ')} } label_t; struct packed { logic [7:0] ${times(n, (i) => `f${i}`, ', ')}; } s;
        assign s = '{${times(n, (i) => `f${i}: a + L${i} + P${i}`, ', ')}};\n${assignments(n, (i, t) => `${t} ^ s.f${i}`)}`,
          `#(${times(n, (i) => `P${i} = 0`, ', ')})`,
        ),
      ),
  },
  Macros: {
    n: 5000,
    make: (n) =>
      top(
        assignments(n, (i, t) => `\`M${i}(${t})`),
        `${times(n, (i) => `\`define M${i}(p) ((p + ${word(i)}) ^ b)`)}\n`,
      ),
  },
  Includes: {
    n: 1000,
    make: (n) => ({
      ...top(chain(n, (i) => `\`include "part${i}.svh"`)),
      ...Object.fromEntries(
        Array.from({ length: n }, (_, i) => [`part${i}.svh`, `assign t${i + 1} = (t${i} + ${word(i)}) ^ b;\n`]),
      ),
    }),
  },
  'Inputs and outputs': { n: 2000, make: ports },
  'Registers, side by side': {
    n: 400,
    make: (n) =>
      clocked(
        `${times(n, (i) => `logic [31:0] r${i}; always_ff @(posedge clk) r${i} <= a + ${word(i)};`)}\n${assignments(n, (i, t) => `${t} ^ r${i}`)}`,
      ),
  },
  'Registers with feedback, in one process': {
    n: 1000,
    make: (n) =>
      clocked(`${times(n, (i) => `logic [31:0] r${i} = 0;`)}
      always_ff @(posedge clk) begin\n${times(n, (i) => `if (${bit(i)}) r${i} <= r${i} + (a ^ ${word(i)});`)}\nend\n${assignments(n, (i, t) => `${t} ^ r${i}`)}`),
  },
  'Stages of a pipeline': { n: 100, make: pipeline },
  'Stages of a pipeline with an enable': { n: 100, make: (n) => pipeline(n, 'if (b[0])') },
  'Stages of a pipeline, with a bug': { n: 100, ...withBug(pipeline, '= a,', '= a ^ b,') },
  'Assignments, with a bug': {
    n: 3000,
    ...withBug((n) => top(assignments(n, (i, t) => `(${t} + ${word(i)}) ^ b`)), ') ^ b', ') | b'),
  },
  'Inputs and outputs, with a bug': { n: 1000, ...withBug(ports, ' + ', ' - ') },
  'Gates of an ASCII AIGER file': { n: 100_000, make: (n) => ({ 'top.aag': aiger(n, false) }) },
  'Gates of a binary AIGER file': { n: 100_000, make: (n) => ({ 'top.aig': aiger(n, true) }) },
  'Ports of an AIGER file': {
    n: 4000,
    make: (n) => ({
      'top.aag': `aag ${n} ${n} 0 ${n} 0\n${times(n, (i) => 2 * i + 2)}\n${times(n, (i) => 2 * i + 3)}\n`,
    }),
  },
  'Claims of an .eq file': {
    n: 1000,
    make: (n) => ({
      'top.eq': times(n, (i) => `bit s${i}\n(x + ${i})^2 s${i}^2 = (x^2 + ${2 * i}x + ${i * i}) s${i}`),
    }),
  },
  'Terms of a claim': {
    n: 500,
    make: (n) => ({ 'top.eq': `${times(n, (i) => `x${i} y`, ' + ')} = y (${times(n, (i) => `x${i}`, ' + ')})` }),
  },
  'Terms of a false claim': { n: 500, make: (n) => ({ 'bug.eq': `${times(n, (i) => `x${i} y`, ' + ')} = 0` }) },
  'Checks of polyeq.json': { n: 300, make: project },
};
