// What a sequential table does while its inputs are 0 or 1: that of a latch, or of a flip-flop with set and reset.
import type { Row } from './rows.js';

/** A table's value; `-` is "keep the state". */
export type Entry = '0' | '1' | 'x' | '-';

/** A setting is a number whose bit i is the level of input i. */
export interface Behaviour {
  /** For each setting, what it makes of the state whatever came before. */
  forced: Entry[];
  /** The one change of an input that moves the state, and the result for each setting after it and each state. */
  clock?: { input: number; rises: boolean; next: Entry[][] };
  /** The inputs that spoil the state whenever they change, such as the notifier of a timing check. */
  steady: number[];
}

interface Change {
  input: number;
  /** The setting after it. */
  setting: number;
  state: number;
  result: Entry;
}

/** Undefined for a table that is neither. */
export function behaviourOf(rows: readonly Row[], inputs: number): Behaviour | undefined {
  const settings = Array.from({ length: 2 ** inputs }, (_, setting) => setting);
  const forced = settings.map((setting): Entry => {
    const [fromZero, fromOne] = [0, 1].map((state) => lookUp(rows, setting, state));
    return fromZero === fromOne && fromZero !== undefined ? fromZero : '-';
  });
  const all = changesOf(rows, inputs, forced);
  const spoiling = [...new Set(all.map(({ input }) => input))].filter((input) =>
    all.every((change) => change.input !== input || change.result === 'x'),
  );
  const changes = all.filter(({ input }) => !spoiling.includes(input));
  const moving = changes.filter(({ state, result }) => result === String(1 - state));
  const edgeOf = ({ input, setting }: Change): number => 2 * input + ((setting >> input) & 1);
  if (moving.some((change) => edgeOf(change) !== edgeOf(moving[0]))) return undefined;

  // A setting in which any other change gives x, as without power, is taken to give x always.
  const isClockEdge = (change: Change): boolean => moving.length > 0 && edgeOf(change) === edgeOf(moving[0]);
  for (const change of changes) if (change.result === 'x' && !isClockEdge(change)) forced[change.setting] = 'x';
  const isUsableAt = (input: number, level: number): boolean =>
    settings.some((setting) => ((setting >> input) & 1) === level && forced[setting] !== 'x');
  const steady = spoiling.filter((input) => isUsableAt(input, 0) && isUsableAt(input, 1));
  if (moving.length === 0) return { forced, steady };

  const { input, setting: after } = moving[0];
  if (settings.some((setting) => forced[setting] !== forced[setting ^ (1 << input)])) return undefined;
  const next = [0, 1].map((state) =>
    settings.map((setting) => resultOf(rows, (setting & ~(1 << input)) | (after & (1 << input)), state, input)),
  );
  return { forced, steady, clock: { input, rises: ((after >> input) & 1) === 1, next } };
}

/** Each change of one input into a setting that forces nothing, from each state that the setting before allows. */
function changesOf(rows: readonly Row[], inputs: number, forced: readonly Entry[]): Change[] {
  const changes: Change[] = [];
  forced.forEach((entry, setting) => {
    for (let input = 0; entry === '-' && input < inputs; input++) {
      const before = forced[setting ^ (1 << input)];
      for (const state of [0, 1].filter((each) => before === '-' || before === String(each)))
        changes.push({ input, setting, state, result: resultOf(rows, setting, state, input) });
    }
  });
  return changes;
}

/** Rows of levels win over rows with an edge, and where no row applies the result is x (§29.9). */
function resultOf(rows: readonly Row[], setting: number, state: number, changed: number): Entry {
  return lookUp(rows, setting, state) ?? lookUp(rows, setting, state, changed) ?? 'x';
}

function lookUp(rows: readonly Row[], setting: number, state: number, changed?: number): Entry | undefined {
  const levelOf = (input: number): number => (setting >> input) & 1;
  const row = rows.find(
    ({ levels, edge, state: states }) =>
      edge?.input === changed &&
      (edge === undefined || edge.from.includes(String(1 - levelOf(edge.input)))) &&
      states!.includes(String(state)) &&
      levels.every((allowed, input) => allowed.includes(String(levelOf(input)))),
  );
  return (row?.output === '-' ? String(state) : row?.output) as Entry | undefined;
}
