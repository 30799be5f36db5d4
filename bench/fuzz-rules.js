// How often the fuzzer reaches each rule, by V8's own counts.
//   node bench/fuzz-rules.js words=5000 multipliers=100
// It prints the calls of each function of the provers, then every statement that never ran.
import { Session } from 'node:inspector/promises';
import { loadBundle } from './bundle.js';

const PROVERS = /^src\/(ir|algebra|logic|gates|smt|waterfall)\//;

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
const { fuzz, text, url } = await loadBundle('test/fuzz/campaign.ts');
for (const [family, count] of process.argv.slice(2).map((request) => request.split('='))) await fuzz(family, 0, Number(count), 5);
const { functions } = (await session.post('Profiler.takePreciseCoverage')).result.find((script) => script.url === url);

const headers = [...text.matchAll(/^\/\/ ((?:src|test)\/.*\.ts)$/gm)];
const fileAt = (offset) => headers.findLast(({ index }) => index < offset)?.[1] ?? '';
const files = new Map();
for (const { functionName, ranges } of functions) {
  const file = fileAt(ranges[0].startOffset);
  if (!PROVERS.test(file)) continue;
  if (!files.has(file)) files.set(file, { calls: [], missed: [] });
  const { calls, missed } = files.get(file);
  if (/^\w+$/.test(functionName)) calls.push(`${functionName} ${ranges[0].count}`);
  const blocks = ranges.filter(({ count }) => count === 0).map(({ startOffset, endOffset }) => text.slice(startOffset, endOffset).replace(/\s+/g, ' ').trim());
  missed.push(...blocks.filter((block) => /[;}]$/.test(block) && /\w/.test(block)));
}
for (const [file, { calls }] of files) console.log(`${file}: ${calls.join(', ')}`);
for (const [file, { missed }] of files) for (const block of missed) console.log(`never ran, ${file}: ${block.slice(0, 110)}`);
process.exit();
