// npm run bench -- [--timeout S] [--tools a,b] [--only REGEX] [--results FILE] [--plot FILE] [FOLDER]...
// Runs polyeq and the installed peers on the cases in each folder, and prints Markdown tables.
// With --results, the tools that are not run have the results that the file holds from earlier runs.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cactusPlot } from './peers/plot.js';
import { Question } from './peers/question.js';
import { casesOfSet } from './peers/sets.js';
import { Stopwatch } from './peers/stopwatch.js';
import { tables } from './peers/tables.js';
import { TOOLS } from './peers/tools.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    timeout: { type: 'string', default: '10' },
    tools: { type: 'string' },
    only: { type: 'string', default: '' },
    results: { type: 'string' },
    plot: { type: 'string' },
  },
});
const limit = Number(options.timeout);
const folders = positionals.length > 0 ? positionals : [fileURLToPath(new URL('../examples', import.meta.url))];
const tools = TOOLS.filter(({ name, program }) => program && (options.tools?.split(',').includes(name) ?? true));
const stored = options.results && existsSync(options.results) ? JSON.parse(readFileSync(options.results, 'utf8')) : {};
const scratch = mkdtempSync(join(tmpdir(), 'polyeq-bench-'));

const rows = [];
for (const each of folders.flatMap((folder) => casesOfSet(folder, scratch))) {
  const key = `${each.set}/${each.name}`;
  if (!new RegExp(options.only).test(key)) continue;
  const question = new Question(each, scratch);
  const results = (stored[key] ??= {});
  for (const tool of tools.filter(({ accepts }) => accepts(question))) {
    const watch = new Stopwatch(scratch, limit);
    const verdict = tool.decide(watch, question);
    results[tool.name] = { verdict, seconds: watch.seconds, megabytes: watch.megabytes };
    console.error(`${key}: ${tool.name} ${verdict ?? 'unknown'}, ${watch.seconds.toFixed(2)} s`);
  }
  rows.push({ ...each, results });
  if (options.results) writeFileSync(options.results, JSON.stringify(stored));
}
rmSync(scratch, { recursive: true });

const names = TOOLS.map(({ name }) => name).filter((name) => rows.some(({ results }) => name in results));
console.log(tables(rows, names));
if (options.plot) writeFileSync(options.plot, cactusPlot(rows, names, limit));
