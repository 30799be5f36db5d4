// The run of a unit with a start and a done as a table, for the terminal and the page alike.
import type { Comparison, Counterexample, Values } from '../base/result/check.js';
import { showValues, type ShownValue } from './values.js';

export interface CycleTable {
  /** The inputs that never change. */
  steady: ShownValue[];
  /** The first row names the columns. Cycles that are alike share a row. */
  rows: string[][];
}

/** A compared output is shown only where an operation ends. */
export function cycleTable(
  { ports }: Comparison,
  { trace = [], events = [], responses = [], spec }: Counterexample,
): CycleTable {
  const isSteady = (name: string): boolean =>
    trace.length > 1 && trace.every((values) => values[name] === trace[0][name]);
  const inputs = Object.keys(trace[0]).filter((name) => !isSteady(name));
  const outputs = [...new Set(responses.flatMap((values) => Object.keys(values)))];
  const cells = trace.map((values, cycle) => {
    const isShown = (name: string): boolean => !Object.hasOwn(spec, name) || events[cycle].includes('done');
    return [
      events[cycle].join(', '),
      ...inputs.map((name) => cellOf(values, name)),
      ...outputs.map((name) => (isShown(name) ? cellOf(responses[cycle], name) : '')),
    ];
  });
  const isEvent = (cycle: number): boolean => events[cycle].some((event) => event !== 'reset');
  const firsts = [...cells.keys()].filter(
    (cycle) => cycle === 0 || isEvent(cycle) || cells[cycle].join() !== cells[cycle - 1].join(),
  );
  const rows = firsts.map((first, i) => {
    const last = (firsts[i + 1] ?? cells.length) - 1;
    return [first === last ? `${first}` : `${first}-${last}`, ...cells[first]];
  });
  const steady = showValues(trace[0], ports?.inputs).filter(({ name }) => isSteady(name));
  return { steady, rows: [['cycle', '', ...inputs, ...outputs], ...rows] };
}

function cellOf(values: Values, name: string): string {
  if (!Object.hasOwn(values, name)) return 'x';
  return BigInt(values[name]) < 10n ? values[name].slice(2) : values[name];
}
