// Results as text for a terminal. Each function returns whole lines, without the last line end.
import picocolors from 'picocolors';
import type { Comparison, Counterexample, Evaluation, OutputResult, Proof, Unknown } from '../result/check.js';
import type { ClaimResult } from '../identity/result.js';
import type { Diagnostic } from '../input/diagnostic.js';
import { headline } from './headline.js';
import { columns, duration, place, plural, printable } from './text.js';
import { showDifferences, showValues, type ShownValue } from './values.js';

const MOST_ROWS = 24;
const MOST_DIFFERENCES = 6;
const WIDEST_SOURCE = 160;

const VERDICTS = {
  equivalent: { word: 'Equivalent', claim: 'proved', tint: 'green' },
  different: { word: 'Different', claim: 'false', tint: 'red' },
  unknown: { word: 'Unknown', claim: 'unknown', tint: 'yellow' },
} as const;
const SEVERITY_TINTS = { error: 'red', warning: 'yellow', hint: 'cyan' } as const;

function emphasised(text: string, tint: 'green' | 'red' | 'yellow' | 'cyan', color: boolean): string {
  const colors = picocolors.createColors(color);
  return colors.bold(colors[tint](text));
}

/** An error, a warning or a hint, with its source line and a caret. */
export function formatDiagnostic(diagnostic: Diagnostic, severity: keyof typeof SEVERITY_TINTS, color = false): string {
  const { message, code, line, column, sourceLine } = diagnostic;
  const tint = SEVERITY_TINTS[severity];
  const where = diagnostic.file === undefined ? '' : `${printable(place(diagnostic))}: `;
  const text = message.split('\n').map(printable).join('\n  ');
  const lines = [`${where}${emphasised(`${severity}:`, tint, color)} ${text}${severity === 'hint' ? '' : ` [${code}]`}`];
  if (sourceLine === undefined) return lines[0];
  const at = (column ?? 1) - 1;
  const start = at < WIDEST_SOURCE ? 0 : at - WIDEST_SOURCE / 2;
  const before = (start > 0 ? '…' : '') + printable(sourceLine.slice(start, at));
  const after = printable(sourceLine.slice(at, start + WIDEST_SOURCE)) + (sourceLine.length > start + WIDEST_SOURCE ? '…' : '');
  const gutter = String(line ?? '').padStart(5);
  lines.push(`${gutter} | ${before}${after}`.trimEnd());
  if (column !== undefined) lines.push(`${' '.repeat(gutter.length)} | ${' '.repeat([...before].length)}${emphasised('^', tint, color)}`);
  return lines.join('\n');
}

/** The result of `check`, without its warnings. */
export function formatComparison(result: Comparison, color = false): string {
  const { word, tint } = VERDICTS[result.verdict];
  const paragraphs = [
    [`${emphasised(word, tint, color)}: ${printable(headline(result))} (${duration(result.seconds)})`, ...outputLines(result.outputs)],
    (result.proved ?? []).map((sentence) => `  ${printable(sentence)}`),
    ...(result.counterexample ? counterexampleParagraphs(result, result.counterexample) : []),
    ...(result.hints ?? []).map((hint) => [formatDiagnostic(hint.side === 'spec' ? { ...hint, message: `in spec, ${hint.message}` } : hint, 'hint', color)]),
    ...(result.unknown ? unknownParagraphs(result.unknown, result.outputs) : []),
  ];
  return paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join('\n')).join('\n\n');
}

/** Where there are many outputs, those that need attention come first. */
function outputLines(outputs: readonly OutputResult[]): string[] {
  const rank = ({ verdict }: OutputResult): number => ['different', 'unknown', 'equivalent'].indexOf(verdict);
  const ordered = outputs.length > MOST_ROWS ? outputs.toSorted((a, b) => rank(a) - rank(b)) : outputs;
  const rows = ordered.map(({ name, verdict, method }) => {
    if (verdict === 'unknown') return [name, 'not decided'];
    return [name, verdict === 'equivalent' ? 'proved' : 'differs', method ? `by ${method}` : ''];
  });
  return table(rows);
}

function counterexampleParagraphs(result: Comparison, counterexample: Counterexample): string[][] {
  const { inputs, state, trace, notes = [], compared, difference } = counterexample;
  const shown = (values: Counterexample['inputs']): ShownValue[] => showValues(values, result.ports?.inputs);
  const cycles = (trace ?? []).flatMap((values, cycle) => valueRows(shown(values)).map((row, i) => [i === 0 ? `cycle ${cycle}` : '', ...row]));
  const start = showValues(state ?? {});
  const differences = showDifferences(result, counterexample);
  const compareRows = differences.slice(0, MOST_DIFFERENCES).flatMap(({ name, spec, impl, marks, bits }) => [
    [name, 'spec', spec.hex, spec.decimal],
    ['', 'impl', impl.hex, impl.decimal],
    ['', '', marks.map((marked) => (marked ? '^' : ' ')).join(''), bits],
  ]);
  if (differences.length > MOST_DIFFERENCES) compareRows.push([`and ${differences.length - MOST_DIFFERENCES} more`]);
  return [
    start.length > 1 && start.every(({ decimal }) => decimal === '0') ? ['All registers start at 0.'] : titled('Registers at the start', table(valueRows(start))),
    titled('Inputs', trace ? table(cycles, Infinity) : table(valueRows(shown(inputs)), Infinity)),
    titled(compared === 'registers' ? 'Registers that differ' : 'Outputs that differ', table(compareRows)),
    difference === undefined ? [] : [`  ${printable(difference)}`],
    notes.map((note) => `note: ${printable(note)}`),
  ];
}

/** Among many values, those that are 0 share a row. */
function valueRows(values: readonly ShownValue[]): string[][] {
  const listed = values.length > MOST_ROWS ? values.filter(({ decimal }) => decimal !== '0') : values;
  const rows = listed.map(({ name, hex, decimal }) => [name, hex, decimal]);
  return listed.length < values.length ? [...rows, [`${plural(values.length - listed.length, 'other')} are 0`]] : rows;
}

function unknownParagraphs({ message, remaining, suggestions }: Unknown, outputs: readonly OutputResult[]): string[][] {
  const listed = (items: string[]): string[] => table(items.map((item) => ['-', item]));
  const open = outputs.find(({ verdict }) => verdict === 'unknown');
  const tried = table((open?.steps ?? []).map(({ stage, seconds, detail }) => [stage, duration(seconds), detail]));
  return [[printable(message)], titled(`Tried on ${printable(open?.name ?? '')}`, tried), titled('Left to prove', listed(remaining)), titled('What to try', listed(suggestions))];
}

/** The result of `prove`: a line a claim, and under a false one its witness. */
export function formatClaims(claims: readonly ClaimResult[], seconds: number, color = false): string {
  const lines = claims.flatMap(({ claim, verdict, counterexample, reason, file, line }) => {
    const first = `${emphasised(VERDICTS[verdict].claim.padEnd(7), VERDICTS[verdict].tint, color)}  ${claim}`;
    const detail = counterexample ? describeWitness(counterexample) : reason;
    return detail === undefined ? [first] : [first, `         ${printable(place({ file, line }))}: ${detail}`];
  });
  const counts = Object.entries(VERDICTS)
    .map(([verdict, { claim }]) => ({ claim, count: claims.filter((result) => result.verdict === verdict).length }))
    .filter(({ count }) => count > 0);
  return [...lines, '', `${plural(claims.length, 'claim')}: ${counts.map(({ claim, count }) => `${count} ${claim}`).join(', ')} (${duration(seconds)})`].join('\n');
}

export function formatProof({ claims, seconds, unknown }: Proof, color = false): string {
  return claims.length === 0 && unknown !== undefined ? unknown.message : formatClaims(claims, seconds, color);
}

export function describeWitness({ inputs, left, right }: NonNullable<ClaimResult['counterexample']>): string {
  const decimal = (hex: string): bigint => (hex.startsWith('-') ? -BigInt(hex.slice(1)) : BigInt(hex));
  const point = Object.entries(inputs).map(([name, value]) => `${name} = ${decimal(value)}`).join(', ');
  const sides = left === undefined || right === undefined ? 'the sides differ' : `the left side is ${decimal(left)} and the right side is ${decimal(right)}`;
  return point === '' ? sides : `at ${point} ${sides}`;
}

/** The result of `eval`. */
export function formatEvaluation({ outputs, ports, undefined: unknown }: Evaluation): string {
  return columns(showValues(outputs, ports.outputs, unknown).map(({ name, hex, decimal }) => [printable(name), `= ${hex}`, decimal]), '').join('\n');
}

function table(rows: readonly string[][], most = MOST_ROWS): string[] {
  const shown = rows.length > most ? [...rows.slice(0, most), [`and ${rows.length - most} more`]] : rows;
  return columns(shown.map((row) => row.map(printable)));
}

function titled(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines];
}
