// The results of `check` and `eval` as text for a terminal. Each function returns whole lines, without the last line end.
import type { Comparison, Counterexample, Evaluation, OutputResult } from '../base/result/check.js';
import type { Unknown } from '../base/result/steps.js';
import { cycleTable } from './cycles.js';
import { formatDiagnostic } from './diagnostic.js';
import { headline } from './headline.js';
import { columns, duration, emphasised, joinParagraphs, plural, printable, VERDICTS } from './text.js';
import { showDifferences, showValues, type ShownValue } from './values.js';

const MOST_ROWS = 24;
const MOST_DIFFERENCES = 6;

/** The result of `check`, without its warnings. */
export function formatComparison(result: Comparison, color = false): string {
  const { word, tint } = VERDICTS[result.verdict];
  const hints = (result.hints ?? []).map((hint) =>
    hint.side === 'spec' ? { ...hint, message: `in spec, ${hint.message}` } : hint,
  );
  const heading = `${emphasised(word, tint, color)}: ${printable(headline(result))} (${duration(result.seconds)})`;
  const paragraphs = [
    [heading, ...outputLines(result.outputs)],
    (result.proved ?? []).map((sentence) => `  ${printable(sentence)}`),
    ...(result.counterexample ? counterexampleParagraphs(result, result.counterexample) : []),
    ...hints.map((hint) => [formatDiagnostic(hint, 'hint', color)]),
    ...(result.unknown ? unknownParagraphs(result.unknown, result.outputs) : []),
  ];
  return joinParagraphs(paragraphs);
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
  const { inputs, state, trace, notes = [], difference } = counterexample;
  const shown = (values: Counterexample['inputs']): ShownValue[] => showValues(values, result.ports?.inputs);
  const cycles = (trace ?? []).flatMap((values, cycle) =>
    valueRows(shown(values)).map((row, i) => [i === 0 ? `cycle ${cycle}` : '', ...row]),
  );
  const start = showValues(state ?? {});
  const startsAtZero = start.length > 1 && start.every(({ decimal }) => decimal === '0');
  const differences = showDifferences(result, counterexample);
  const compareRows = differences.slice(0, MOST_DIFFERENCES).flatMap(({ name, spec, impl, marks, bits }) => [
    [name, 'spec', spec.hex, spec.decimal],
    ['', 'impl', impl.hex, impl.decimal],
    ['', '', marks.map((marked) => (marked ? '^' : ' ')).join(''), bits],
  ]);
  if (differences.length > MOST_DIFFERENCES) compareRows.push([`and ${differences.length - MOST_DIFFERENCES} more`]);
  return [
    startsAtZero ? ['All registers start at 0.'] : titled('Registers at the start', table(valueRows(start))),
    ...(counterexample.events
      ? runParagraphs(result, counterexample)
      : [titled('Inputs', trace ? table(cycles, Infinity) : table(valueRows(shown(inputs)), Infinity))]),
    titled('Outputs that differ', table(compareRows)),
    difference === undefined ? [] : [`  ${printable(difference)}`],
    notes.map((note) => `note: ${printable(note)}`),
  ];
}

function runParagraphs(result: Comparison, counterexample: Counterexample): string[][] {
  const { steady, rows } = cycleTable(result, counterexample);
  return [titled('Inputs in every cycle', table(valueRows(steady), Infinity)), titled('Run', table(rows, Infinity))];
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
  return [
    [printable(message)],
    titled(`Tried on ${printable(open?.name ?? '')}`, tried),
    titled('Left to prove', listed(remaining)),
    titled('What to try', listed(suggestions)),
  ];
}

/** The result of `eval`. */
export function formatEvaluation({ outputs, ports, undefined: unknown }: Evaluation): string {
  const values = showValues(outputs, ports.outputs, unknown);
  const rows = values.map(({ name, hex, decimal }) => [printable(name), `= ${hex}`, decimal]);
  return columns(rows, '').join('\n');
}

function table(rows: readonly string[][], most = MOST_ROWS): string[] {
  const shown = rows.length > most ? [...rows.slice(0, most), [`and ${rows.length - most} more`]] : rows;
  return columns(shown.map((row) => row.map(printable)));
}

function titled(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines];
}
