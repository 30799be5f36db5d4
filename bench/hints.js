// How often a hint names the faulty line.
//   node bench/hints.js                 the known bugs: designs with lines that end in "// fault", and some examples
//   node bench/hints.js FILE_OR_FOLDER  equivalent pairs, with one seeded slip at a time planted in impl
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { check } from '../dist/index.js';

const MARKED_FOLDERS = ['test/cases/faults', 'test/read/verilog/semantics'];
/** The manual quotes the examples, so they carry no marks. This is a part of each faulty line. */
const FAULTY_EXAMPLES = {
  'examples/multipliers/hidden-trigger-bug.sv': 'mid = sa * sb',
  'examples/dsp/round-and-saturate-bug.sv': 'p = a * s;',
  'examples/worked-example-narrow-bug.sv': 't0 = c + 1;',
};
const SLIPS_A_DESIGN = 6;
const SLIPS = [
  [/ \+ /g, ' - '],
  [/ - /g, ' + '],
  [/ & /g, ' | '],
  [/ \| /g, ' & '],
  [/ \^ /g, ' | '],
  [/~/g, ''],
  [/ << /g, ' >> '],
  [/ >>> /g, ' >> '],
  [/ < /g, ' <= '],
  [/ >= /g, ' > '],
  [/ == /g, ' != '],
  [/\$signed/g, '$unsigned'],
  [/ signed /g, ' '],
  [/(?<=(wire|logic|reg)( signed)? +\[[^\]:]*):0\]/g, '-1:0]'],
  [/(?<=[^\w'])\d+(?![\w':])/g, (digits) => String(Number(digits) + 1)],
];

function designsIn(path) {
  if (statSync(path).isDirectory())
    return readdirSync(path)
      .sort()
      .filter((name) => name.endsWith('.sv'))
      .flatMap((name) => designsIn(join(path, name)));
  return [{ name: basename(path), lines: readFileSync(path, 'utf8').split('\n') }];
}

function knownBugs() {
  const withFault = (path, text) =>
    designsIn(fileURLToPath(new URL(`../${path}`, import.meta.url))).map(({ name, lines }) => ({
      name,
      lines,
      faulty: lines.flatMap((line, i) => (line.includes(text) ? [i + 1] : [])),
    }));
  return [
    ...MARKED_FOLDERS.flatMap((folder) => withFault(folder, '// fault')).filter(({ faulty }) => faulty.length > 0),
    ...Object.entries(FAULTY_EXAMPLES).flatMap(([path, text]) => withFault(path, text)),
  ];
}

let seed = Number(process.env.SEED ?? 1);
const below = (count) => (seed = (seed * 48271) % 2147483647) % count;

/** Slips in the body of any module but spec. */
function planted({ name, lines }) {
  const specStart = lines.findIndex((line) => /^module spec\b/.test(line));
  const specEnd = lines.findIndex((line, i) => i > specStart && line.startsWith('endmodule'));
  const slips = lines.flatMap((line, i) => {
    if ((i >= specStart && i <= specEnd) || /^\s*(module|input|output)\b/.test(line)) return [];
    return SLIPS.flatMap(([pattern, replacement]) =>
      [...line.split('//')[0].matchAll(pattern)].map(({ 0: text, index }) => {
        const changed =
          line.slice(0, index) +
          (typeof replacement === 'string' ? replacement : replacement(text)) +
          line.slice(index + text.length);
        return { name: `${name}:${i + 1}:${index + 1}`, lines: lines.with(i, changed), faulty: [i + 1] };
      }),
    );
  });
  return Array.from({ length: Math.min(SLIPS_A_DESIGN, slips.length) }, () => slips.splice(below(slips.length), 1)[0]);
}

const paths = process.argv.slice(2);
const cases =
  paths.length === 0
    ? knownBugs()
    : paths
        .flatMap(designsIn)
        .filter(({ lines }) => !lines.includes('// expect: different'))
        .flatMap(planted);

// A planted slip counts only if simulation shows it, so that no time goes into proving the harmless ones.
const skip = paths.length === 0 ? [] : ['algebra', 'gates', 'cut', 'z3'];
const counts = { first: 0, second: 0, miss: 0 };
for (const { name, lines, faulty } of cases) {
  const text = lines.join('\n');
  const latency = /^\/\/ latency: (\d+)/m.exec(text)?.[1];
  const assume = /^\/\/ assume: (.*)/m.exec(text)?.[1];
  const result = await check({ spec: { text, name }, latency: latency && Number(latency), assume, skip });
  if (result.verdict !== 'different') {
    if (paths.length === 0) console.log(result.verdict.padEnd(7), name);
    continue;
  }
  const hints = result.hints ?? [];
  const rank = ['first', 'second'][hints.findIndex(({ line }) => faulty.includes(line))] ?? 'miss';
  counts[rank]++;
  console.log(
    rank.padEnd(7),
    name,
    rank === 'first'
      ? ''
      : `${hints.map(({ line, code }) => `[line ${line}: ${code}]`).join(' ')}\n${lines[faulty[0] - 1]}`,
  );
  for (const { code, message } of result.warnings) if (code === 'no-hint') console.log(message);
}
console.log(
  `Of ${counts.first + counts.second + counts.miss} differences, the first hint names the line in ${counts.first}, and the second in ${counts.second} more.`,
);
