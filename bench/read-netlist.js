// Times the Verilog front end on flat netlists, each in a process of its own: node bench/read-netlist.js [MEGABYTES]...
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compileGrammars } from '../scripts/grammars.js';

const CELLS = `
module AND2 (input A, B, output Y); and (Y, A, B); endmodule
module XOR2 (input A, B, output Y); xor (Y, A, B); endmodule
module NOR2 (input A, B, output Y); nor (Y, A, B); endmodule
`;

const assignment = (i, y, a, b) => `  assign ${y} = ${[`${a} & ~(${b})`, `${a} ^ ${b}`, `~(${a} | ${b})`][i % 3]};\n`;
const cell = (i, y, a, b) => `  ${['AND2', 'XOR2', 'NOR2'][i % 3]} g${i} (\n    .A(${a}),\n    .B(${b}),\n    .Y(${y})\n  );\n`;

const STYLES = {
  assignments: { gate: assignment },
  'assignments, last first': { gate: assignment, isReversed: true },
  'cell instances': { gate: cell },
};

const READER = `
import { disk } from './src/input/file-system.ts';
import { readVerilog } from './src/verilog/index.ts';

const [start, usage] = [performance.now(), process.cpuUsage()];
readVerilog({ file: process.argv[2], top: 'top', libs: [], includes: [], defines: new Map(), params: new Map(), fileSystem: disk });
const { user, system } = process.cpuUsage(usage);
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, cpu: (user + system) / 1e6, peak: process.resourceUsage().maxRSS / 1024 }));
`;

/** Every gate reads the one before it, so the netlist is as deep as it is long. */
function netlist({ gate, isReversed }, bytes) {
  const net = (i) => `_${String(i).padStart(6, '0')}_`;
  const wires = [];
  const gates = [];
  for (let i = 0, size = 0; size < bytes; i++) {
    const other = i < 64 || i % 4 === 0 ? `a[${i % 64}]` : net(i - 2 - ((i * 7919) % 61));
    wires.push(`  wire ${net(i)};\n`);
    gates.push(gate(i, net(i), i === 0 ? 'a[63]' : net(i - 1), other));
    size += wires[i].length + gates[i].length;
  }
  if (isReversed) gates.reverse();
  const header = 'module top(a, y);\n  input [63:0] a;\n  output y;\n';
  return `${CELLS}${header}${wires.join('')}${gates.join('')}  assign y = ${net(wires.length - 1)};\nendmodule\n`;
}

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 3, 10];
const folder = mkdtempSync(join(tmpdir(), 'polyeq-bench-'));
try {
  compileGrammars();
  const [reader, file] = [join(folder, 'reader.mjs'), join(folder, 'netlist.v')];
  const resolveDir = fileURLToPath(new URL('..', import.meta.url));
  await build({ stdin: { contents: READER, resolveDir }, bundle: true, format: 'esm', platform: 'node', outfile: reader });
  const rows = [];
  for (const [style, options] of Object.entries(STYLES)) {
    for (const megabytes of sizes) {
      writeFileSync(file, netlist(options, megabytes * 1e6));
      const { seconds, cpu, peak } = JSON.parse(execFileSync(process.execPath, [reader, file], { encoding: 'utf8' }));
      const rounded = (value) => Number(value.toFixed(2));
      rows.push({
        style,
        MB: megabytes,
        seconds: rounded(seconds),
        'CPU seconds': rounded(cpu),
        'MB/s': rounded(megabytes / seconds),
        'peak MB': Math.round(peak),
      });
    }
  }
  console.table(rows);
} finally {
  rmSync(folder, { recursive: true });
}
