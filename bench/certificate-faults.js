// Plants each fault in the provers, looks for false pairs that they then call equivalent, and has them certify those.
// A checker without the fault must verify none.
//   node bench/certificate-faults.js [PATTERN]     only in the files that match
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { deserialize, serialize } from 'node:v8';
import { loadBundle } from './bundle.js';
import { FAULTS } from './planted-faults.js';

const ENTRY = 'test/verify/faulty-provers.ts';
const ON_GATES = ['matching', 'rewriting', 'both sides', 'gates'];
const SEARCH = ['diagrams', 'sat', 'every input', 'hard query', 'splits', 'cutpoints', 'merging'];
/** For the files of a folder, the families of the fuzzer and the checks that reach them. The first that matches counts. */
const ATTACKS = [
  [/algebra\/cut/, { 'narrow-wires': ['cut and z3'], cut: ['cut and z3'] }],
  [/algebra/, { words: ['algebra'], quotients: ['algebra'], products: ['algebra'], residues: ['algebra and gates'] }],
  [/reciprocal/, { reciprocals: ['reciprocal'] }],
  [/division/, { recurrences: ['rows'], quotients: ['facts'] }],
  [/multiplier/, { multipliers: ON_GATES, netlists: ON_GATES, mapped: ON_GATES, 'carry-less': ON_GATES }],
  [/netlist|sat|bdd/, { words: [...SEARCH, 'matching'], multipliers: ON_GATES, mapped: ON_GATES, aligned: SEARCH }],
  [/smt/, { words: ['z3', 'algebra and z3'], quotients: ['z3'], cut: ['cut and z3'] }],
  [/products/, { products: ['products'] }],
  [/./, { words: [...SEARCH, 'algebra and gates'], aligned: SEARCH, products: ['merging'], flags: ['equalities'] }],
];
/** The seeds from which a family's false pairs are taken. Dear families get fewer. */
const SEEDS = { words: 30_000, quotients: 1500, residues: 60, cut: 150, recurrences: 150, netlists: 150, other: 500 };
/** Of processor time, for the search for pairs under one fault. */
const SEARCH_SECONDS = 5;
const SECONDS_A_PAIR = 1;
/** A fault may make a prover loop. */
const MOST_SECONDS = 60;

/** The writer checks each step before it writes it. Without that, all that the faulty prover believes gets to `verify`. */
const GULLIBLE = ['verify/step.ts', 'if (!condition) throw new Rejected(complaint);', ''];

const cpuSeconds = (since) => process.cpuUsage(since).user / 1e6;

/** In a process of its own. Prints the first pair that fools the provers, with its certificate. */
async function attempt() {
  const { fault, attacks } = deserialize(readFileSync(0));
  const plant = (name, source) =>
    [fault, GULLIBLE].reduce(
      (text, [file, old, replacement]) => (name === file ? text.replace(old, () => replacement) : text),
      source,
    );
  const { fooling, misbelief, certificateFor } = await loadBundle(ENTRY, plant);
  const searches = attacks.map(({ pairs, checks }) => ({
    count: pairs.length,
    find: (index) => fooling(pairs[index], checks, SECONDS_A_PAIR),
  }));
  for (const family of /algebra/.test(fault[0]) ? ['words', 'quotients'] : [])
    searches.push({ count: Infinity, find: (seed) => misbelief(family, seed, SECONDS_A_PAIR).catch(() => undefined) });

  const started = process.cpuUsage();
  const queues = searches.map((search) => ({ ...search, next: 0, seconds: 0 }));
  while (cpuSeconds(started) < SEARCH_SECONDS) {
    const [queue] = queues.filter(({ next, count }) => next < count).sort((a, b) => a.seconds - b.seconds);
    if (queue === undefined) return;
    const before = process.cpuUsage();
    const pair = await queue.find(queue.next++);
    queue.seconds += cpuSeconds(before);
    if (pair === undefined) continue;
    const lines = await certificateFor(pair, SECONDS_A_PAIR);
    return console.log(serialize({ pair, lines }).toString('base64'));
  }
}

async function plantAll(chosen) {
  const { falsePairs, verdictFor } = await loadBundle(ENTRY);
  const pools = {};
  const poolOf = (family) => (pools[family] ??= falsePairs(family, SEEDS[family] ?? SEEDS.other));
  const results = FAULTS.filter(([file]) => file.startsWith('prove/') && chosen.test(file)).map((fault) => {
    const [, families] = ATTACKS.find(([folder]) => folder.test(fault[0]));
    const attacks = Object.entries(families).map(([family, checks]) => ({ family, checks, pairs: poolOf(family) }));
    const options = { input: serialize({ fault, attacks }), timeout: 1000 * MOST_SECONDS, maxBuffer: 2 ** 30 };
    const { stdout } = spawnSync(process.execPath, [fileURLToPath(import.meta.url), '--attempt'], options);
    const found = stdout.length === 0 ? undefined : deserialize(Buffer.from(String(stdout), 'base64'));
    const verdict = found && verdictFor(found.pair, found.lines);
    console.log(`${FAULTS.indexOf(fault)} ${fault[0]}: ${verdict ?? 'no false verdict'}`);
    return verdict;
  });
  const verdicts = results.filter((verdict) => verdict !== undefined);
  const count = (verdict) => `${verdicts.filter((each) => each === verdict).length} ${verdict}`;
  const counts = ['rejected', 'incomplete', 'verified'].map(count).join(', ');
  console.log(`${verdicts.length} of ${results.length} faults gave a false verdict. Their certificates: ${counts}.`);
  process.exitCode = verdicts.includes('verified') ? 1 : 0;
}

await (process.argv[2] === '--attempt' ? attempt() : plantAll(new RegExp(process.argv[2] ?? '')));
process.stdout.write('', () => process.exit());
