// Flip-flops, latches and state tables, as processes.
import { limitMessage, LIMITS } from '../../base/limits.js';
import { identifier, type SourceText } from '../translation.js';
import { fromTable, not, toVerilog, type Formula } from './function.js';
import type { Attribute } from './syntax.js';

/** One bit of an `ff` or a `latch`. */
export interface Storage {
  /** The names of its state and of the inverse, in the module. */
  state: string;
  inverse: string;
  formula(attribute: string): Formula | undefined;
  required(attribute: string): Formula;
  /** What the state, and its inverse, show while clear and preset are both active: L, H, N for no change, T or X. */
  whenBoth: string[];
}

const UNKNOWN = "1'bx";
const LEVELS: Record<string, string | undefined> = { L: "1'b0", H: "1'b1" };

export function flipFlop(storage: Storage): string {
  const { declarations, controls, holds } = controlsOf(storage);
  const state = identifier(storage.state);
  const clock = storage.required('clocked_on');
  const isFalling = typeof clock !== 'string' && clock.operator === '~';
  const net = identifier(`${storage.state}.clock`);
  const events = [
    `${isFalling ? 'negedge' : 'posedge'} ${net}`,
    ...controls.map(({ net: active }) => `posedge ${active}`),
  ];
  const arms = controls.map(({ net: active, value }) => `if (${active}) ${state} <= ${value}; else`);
  return `${declarations} wire ${net} = ${toVerilog(isFalling ? clock.operands[0] : clock)};
    always @(${events.join(' or ')}) ${arms.join(' ')} ${holds && `if (!${holds})`}
      ${state} <= ${toVerilog(storage.required('next_state'))};`;
}

/** A latch with only a set and a clear has no enable. */
export function latch(storage: Storage): string {
  const { declarations, controls, holds } = controlsOf(storage);
  const state = identifier(storage.state);
  const arms = controls.map(({ net, value }) => `if (${net}) ${state} = ${value};`);
  if (arms.length === 0 || storage.formula('enable') || storage.formula('data_in')) {
    const [enable, data] = [storage.required('enable'), storage.required('data_in')].map(toVerilog);
    arms.push(`if (${enable} ${holds && `&& !${holds}`}) ${state} = ${data};`);
  }
  return `${declarations} always_latch ${arms.join(' else ')}`;
}

interface Controls {
  declarations: string;
  /** The first that is active wins. */
  controls: { net: string; value: string }[];
  /** The net that says that the two cancel each other, or nothing. */
  holds: string;
}

/** There is one state, and the inverse is logic. It is no true inverse while both controls are active. */
function controlsOf(storage: Storage): Controls {
  const [state, inverse] = [storage.state, storage.inverse].map(identifier);
  const [clear, preset, both] = ['clear', 'preset', 'both'].map((role) => identifier(`${storage.state}.${role}`));
  const [clears, presets] = [storage.formula('clear'), storage.formula('preset')].map(
    (each) => each && toVerilog(each),
  );
  const [first, second] = storage.whenBoth;
  const hasBoth = clears !== undefined && presets !== undefined;
  const holds = hasBoth && first === 'N' ? both : '';
  const unlessHeld = holds && `& ~${holds}`;
  const isPlainInverse = !hasBoth || ['LH', 'HL', 'NN'].includes(first + second);
  const declarations = [
    `reg ${state};`,
    hasBoth && `wire ${both} = ${clears} & ${presets};`,
    clears && `wire ${clear} = ${clears} ${unlessHeld};`,
    presets && `wire ${preset} = ${presets} ${unlessHeld};`,
    `wire ${inverse} = ${isPlainInverse ? '' : `${both} ? ${LEVELS[second] ?? UNKNOWN} :`} ~${state};`,
  ];
  const isUndefined = hasBoth && !holds && LEVELS[first] === undefined;
  const controls = [
    ...(clears ? [{ net: clear, value: isUndefined ? `${both} ? ${UNKNOWN} : 1'b0` : "1'b0" }] : []),
    ...(presets ? [{ net: preset, value: "1'b1" }] : []),
  ];
  return {
    declarations: declarations.filter(Boolean).join(' '),
    controls: first === 'H' ? controls.reverse() : controls,
    holds,
  };
}

/** A table of levels with one state, as clock gates have. The first row that fits counts, and where none does the state is x. */
export function stateTable(source: SourceText, table: Attribute, inputs: Formula[], name: string): string {
  if (inputs.length > LIMITS.tableInputs.most) source.fail('limit-exceeded', limitMessage('tableInputs'), table.at);
  const rows = rowsOf(source, table, inputs.length);
  const nextOf = (values: number): string =>
    rows
      .find((row) => row.slice(0, -1).every((level, i) => level === '-' || level === 'LH'[(values >> i) & 1]))
      ?.at(-1) ?? 'X';
  const size = 2 ** inputs.length;
  // For each value of the inputs, what becomes of a low state and of a high one.
  const effects = Array.from(
    { length: size },
    (_, values) => nextOf(values).replace('N', 'L') + nextOf(size + values).replace('N', 'H'),
  );
  const where = (test: (effect: string) => boolean | undefined): string =>
    toVerilog(fromTable(inputs, effects.map(test)));
  const isSet = (effect: string): boolean => effect === 'LL' || effect === 'HH';
  const data = where((effect) => (isSet(effect) ? effect === 'HH' : undefined));
  const isDefined = effects.every((effect) => isSet(effect) || effect === 'LH');
  const state = identifier(name);
  return `reg ${state}; always_latch if (${where((effect) => effect !== 'LH')})
    ${state} = ${isDefined ? data : `${where(isSet)} ? ${data} : ${UNKNOWN}`};`;
}

/** Each row is the levels of the inputs, the state and the next state. `L/H` makes two rows of one. */
function rowsOf(source: SourceText, { value, at }: Attribute, inputs: number): string[][] {
  const texts = value.split(',').filter((text) => text.trim() !== '');
  return texts.flatMap((text) => {
    const fields = text.split(':').map((field) => field.trim().split(/\s+/));
    const levels = fields.flat();
    if (levels.some((level) => /^~?[RF]$/.test(level)))
      source.fail('unsupported', 'a statetable with edges is not supported', at);
    const isLevel = (level: string, i: number): boolean =>
      /^(?:[LH-]|L\/H|H\/L)$/.test(level) || (i > inputs && /^[NX]$/.test(level));
    if (fields.map(({ length }) => length).join() !== `${inputs},1,1` || !levels.every(isLevel)) {
      source.fail('syntax', `'${text.trim()}' is no row of this table`, at);
    }
    return [0, 1].map((half) => levels.map((level) => level.split('/').at(-half)!));
  });
}

/** For a clock gate that says only what kind it is. */
export function gateLatch(clock: Formula, enables: Formula[], name: string): string {
  const state = identifier(name);
  return `reg ${state}; always_latch if (${toVerilog(not(clock))}) ${state} = ${enables.map(toVerilog).join(' | ')};`;
}
