// Times the Verilog front end on flat netlists, each in a process of its own: node bench/read-netlist.js [MEGABYTES]...
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compileGrammars } from '../scripts/grammars.js';
import { netlist, STYLES } from './scaling/netlist.js';

const READER = `
import { disk } from './src/input/file-system.ts';
import { readVerilog } from './src/verilog/index.ts';

const [start, usage] = [performance.now(), process.cpuUsage()];
readVerilog({ files: [process.argv[2]], top: 'top', libs: [], includes: [], defines: new Map(), params: new Map(), fileSystem: disk });
const { user, system } = process.cpuUsage(usage);
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, cpu: (user + system) / 1e6, peak: process.resourceUsage().maxRSS / 1024 }));
`;

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 3, 10];
const folder = mkdtempSync(join(tmpdir(), 'polyeq-bench-'));
try {
  compileGrammars();
  const [reader, file] = [join(folder, 'reader.mjs'), join(folder, 'netlist.v')];
  const resolveDir = fileURLToPath(new URL('..', import.meta.url));
  await build({
    stdin: { contents: READER, resolveDir },
    bundle: true,
    format: 'esm',
    platform: 'node',
    outfile: reader,
  });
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
