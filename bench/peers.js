// npm run bench -- [--timeout S] [--tools a,b] [--plot FILE] [--signed] [FOLDER or FILE.aig]...
// Runs polyeq and the installed peers on the same cases with the same limit, and prints Markdown tables.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadBundle } from './bundle.js';
import { plot } from './peers/plot.js';
import { givenCases, ownCases } from './peers/suite.js';
import { Stopwatch, TOOLS } from './peers/tools.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    timeout: { type: 'string', default: '10' },
    tools: { type: 'string' },
    plot: { type: 'string' },
    signed: { type: 'boolean' },
  },
});
const limit = Number(options.timeout);
const tools = TOOLS.filter(({ name }) => options.tools?.split(',').includes(name) ?? true);
const { translate } = await loadBundle('bench/peers/translate.ts');
const folder = mkdtempSync(join(tmpdir(), 'polyeq-bench-'));
const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
const printHeader = (cells) => [cells, cells.map(() => '---')].forEach(print);

function cell(result, expected) {
  if (result === undefined) return 'n/a';
  if (result.verdict === undefined) return '–';
  return `${result.verdict === expected ? '' : 'WRONG '}${result.seconds.toFixed(2)} s${result.megabytes > 0 ? `, ${result.megabytes.toFixed(0)} MB` : ''}`;
}

const rows = [];
printHeader(['Case', ...tools.map(({ name }) => name)]);
for (const pair of positionals.length > 0 ? givenCases(positionals, options.signed, folder) : ownCases(folder)) {
  const narrower = rows.findLast(({ series }) => series !== undefined && series === pair.series);
  const results = {};
  let translation;
  for (const tool of tools.filter(({ accepts }) => accepts?.(pair) ?? true)) {
    const watch = new Stopwatch(folder, limit);
    const isHopeless = narrower !== undefined && narrower.results[tool.name].verdict === undefined;
    if (!isHopeless && !['polyeq', 'amulet'].includes(tool.name)) translation ??= await translate(pair);
    results[tool.name] = { verdict: isHopeless ? undefined : tool.decide(watch, { ...pair, translation }), ...watch };
  }
  rows.push({ ...pair, results });
  print([pair.name, ...tools.map(({ name }) => cell(results[name], pair.expected))]);
}
rmSync(folder, { recursive: true });

console.log();
printHeader([
  'Tool',
  'Decided',
  'Wrong',
  'Decided by it alone',
  "polyeq's time over its, where both decide (geometric mean)",
]);
for (const { name } of tools) {
  const isRight = (row, tool) => row.results[tool]?.verdict === row.expected;
  const decided = rows.filter((row) => isRight(row, name));
  const ratios = decided
    .filter((row) => isRight(row, 'polyeq'))
    .map(({ results }) => Math.log(results.polyeq.seconds / results[name].seconds));
  print([
    name,
    `${decided.length} of ${rows.filter(({ results }) => name in results).length}`,
    rows.filter((row) => row.results[name]?.verdict !== undefined && !isRight(row, name)).length,
    decided.filter((row) => tools.every((other) => other.name === name || !isRight(row, other.name))).length,
    ratios.length > 0 ? Math.exp(ratios.reduce((sum, ratio) => sum + ratio) / ratios.length).toFixed(2) : '–',
  ]);
}
if (options.plot) writeFileSync(options.plot, plot(rows, limit));
