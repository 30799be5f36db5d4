// What certificates cost a check that asks for none. It fails if a file that only they need is run, or if the provers'
// look-ups for a proof log take more than a thousandth of the time.
//   node bench/certificate-hooks.js FILE...     pairs that need no options
import { readFileSync } from 'node:fs';
import { loadBundle } from './bundle.js';

const ONLY_FOR_CERTIFICATES = /^(verify|prove\/certify|task\/certificate)\//;
const LARGEST_SHARE = 0.001;
const TIMED_LOOK_UPS = 10_000_000;

const seen = (globalThis.seen = { files: [], lookUps: 0 });
const COUNTING_MAP = 'new (class extends WeakMap { get(key) { seen.lookUps++; return super.get(key); } })()';

function watched(file, source) {
  if (ONLY_FOR_CERTIFICATES.test(file)) return `${source}\nseen.files.push('${file}');`;
  return source.replace('new WeakMap<Netlist, ProofLog>()', COUNTING_MAP);
}

function secondsOf(since) {
  const { user, system } = process.cpuUsage(since);
  return (user + system) / 1e6;
}

function secondsForLookUp() {
  const [logs, netlists] = [new WeakMap(), Array.from({ length: 16 }, () => ({}))];
  const started = process.cpuUsage();
  for (let i = 0; i < TIMED_LOOK_UPS; i++) logs.get(netlists[i % netlists.length])?.equal();
  return secondsOf(started) / TIMED_LOOK_UPS;
}

const { checkText } = await loadBundle('test/support/in-process.ts', watched);
const files = process.argv.slice(2);
const started = process.cpuUsage();
for (const file of files) await checkText(readFileSync(file, 'utf8'), { threads: 1 });
const seconds = secondsOf(started);
const share = (seen.lookUps * secondsForLookUp()) / seconds;
console.log(
  `${files.length} checks took ${seconds.toFixed(1)} s, and ran ${seen.files.length} files of the certifier.`,
);
console.log(`They looked for a proof log ${seen.lookUps} times, in ${(100 * share).toFixed(4)}% of that time.`);
for (const file of seen.files) console.log(file);
process.exit(seen.files.length === 0 && seen.lookUps > 0 && share <= LARGEST_SHARE ? 0 : 1);
