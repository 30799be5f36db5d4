// Small random pipelines and accumulators, each as Verilog and as a model that knows nothing of polyeq.
import type { Random } from '../../../src/base/math/random.js';

/** Every value has two bits. */
export const VALUES = [0, 1, 2, 3];

export interface Pins {
  rst: number;
  en: number;
  a: number;
}

interface Operation {
  text(x: string): string;
  apply(x: number): number;
}

/** How a register holds its value. */
interface Code {
  width: number;
  encode: Operation;
  decode: Operation;
}

export interface Stage {
  name: string;
  /** What happens to the value on its way into the register. */
  before: Operation[];
  accumulates: boolean;
  /** An enable is a branch, gates, or a clock gate, which also stops a synchronous reset unless that opens it. */
  enable?: 'branch' | 'gates' | 'clock gate' | 'clock gate that the reset opens';
  reset?: number;
  asynchronous: boolean;
  initial?: number;
  code: keyof typeof CODES;
  /** Each bit has a process of its own. */
  isSplit: boolean;
  /** The index of the stage of spec that it was made from. */
  origin?: number;
  /** What that stage does to its value and this one leaves to the next. */
  moved?: Operation[];
}

/** A chain of registers from `a` to `y`. */
export interface Chain {
  stages: Stage[];
  after: Operation[];
}

const SAME: Operation = { text: (x) => x, apply: (x) => x };
const INVERSE: Operation = { text: (x) => `2'(~${x})`, apply: (x) => x ^ 3 };

const OPERATIONS: Operation[] = [
  { text: (x) => `2'(${x} + 2'd1)`, apply: (x) => (x + 1) & 3 },
  { text: (x) => `2'(${x} * 2'd3)`, apply: (x) => (x * 3) & 3 },
  { text: (x) => `2'(${x} * 2'd2)`, apply: (x) => (x * 2) & 3 },
  { text: (x) => `2'(${x} >> 1)`, apply: (x) => x >> 1 },
  INVERSE,
];

const bit = (x: number, index: number): number => (x >> index) & 1;

export const CODES = {
  plain: { width: 2, encode: SAME, decode: SAME },
  inverted: { width: 2, encode: INVERSE, decode: INVERSE },
  duplicated: {
    width: 3,
    encode: { text: (x) => `{1'(${x}), ${x}}`, apply: (x) => x | (bit(x, 0) << 2) },
    decode: {
      text: (x) => `{${x}[1] ^ ${x}[2] ^ ${x}[0], ${x}[0]}`,
      apply: (x) => (x & 3) ^ ((bit(x, 2) ^ bit(x, 0)) << 1),
    },
  },
  'one-hot': {
    width: 4,
    encode: { text: (x) => `4'(4'd1 << ${x})`, apply: (x) => 1 << x },
    decode: {
      text: (x) => `{${x}[3] | ${x}[2], ${x}[3] | ${x}[1]}`,
      apply: (x) => 2 * (bit(x, 3) | bit(x, 2)) + (bit(x, 3) | bit(x, 1)),
    },
  },
  'upper bit constant': {
    width: 1,
    encode: { text: (x) => `1'(${x})`, apply: (x) => x & 1 },
    decode: { text: (x) => `{1'b0, ${x}}`, apply: (x) => x },
  },
} satisfies Record<string, Code>;

const ENABLES = ['branch', 'gates', 'clock gate', 'clock gate that the reset opens'] as const;

/** impl is spec retimed and recoded, perhaps with one more stage, and half of the time with one thing changed. */
export function randomPair(random: Random): { spec: Chain; impl: Chain; latency: number } {
  const chance = (percent: number): boolean => random.below(100) < percent;
  const style = { enabled: chance(45), reset: chance(60), initial: chance(35), asynchronous: chance(20) };
  const loop = chance(55) ? random.below(3) : -1;
  const stageOf = (name: string, accumulates: boolean): Stage => ({
    name,
    before: chance(60) ? [random.pick(OPERATIONS)] : [],
    accumulates,
    enable: style.enabled !== chance(10) ? 'branch' : undefined,
    reset: style.reset !== chance(15) ? Number(chance(20)) : undefined,
    asynchronous: style.asynchronous,
    initial: style.initial !== chance(10) ? Number(chance(20)) : undefined,
    code: 'plain',
    isSplit: false,
  });
  const stages = Array.from({ length: Math.max(loop + 1, 1 + random.below(3)) }, (_, i) =>
    stageOf(i === loop ? 'acc' : `s${i}`, i === loop),
  );
  const spec = { stages, after: chance(25) ? [random.pick(OPERATIONS)] : [] };
  const impl: Chain = {
    stages: stages.map((stage, origin) => ({ ...stage, before: [...stage.before], origin })),
    after: [...spec.after],
  };
  const recoded = chance(45) ? random.below(stages.length) : -1;
  for (const [i, stage] of impl.stages.entries()) {
    if (chance(35)) stage.name = `t${i}`;
    if (i === recoded) stage.code = random.pick(Object.keys(CODES)) as Stage['code'];
    stage.isSplit = chance(30);
    if (stage.enable && chance(50)) stage.enable = random.pick(ENABLES);
    if (!stage.accumulates && chance(40)) stage.moved = stage.before.splice(-1);
    (impl.stages[i + 1]?.before ?? impl.after).unshift(...(stage.moved ?? []));
  }
  const latency = chance(12) ? 1 : 0;
  if (latency > 0)
    impl.stages.splice(chance(50) ? 0 : impl.stages.length, 0, { ...stageOf('extra', false), before: [] });
  if (chance(40)) {
    const stage = random.pick(impl.stages);
    random.pick([
      () => (stage.enable = stage.enable ? undefined : 'branch'),
      () => (stage.reset = random.pick([undefined, 0, 1])),
      () => (stage.initial = random.pick([undefined, 0, 1])),
      () => (stage.asynchronous = !stage.asynchronous),
      () => stage.before.push(random.pick(OPERATIONS)),
    ])();
  }
  return { spec, impl, latency };
}

export function verilogOf({ stages, after }: Chain): string {
  const through = (operations: Operation[], x: string): string =>
    operations.reduce((text, operation) => operation.text(text), x);
  const read = (stage: Stage | undefined): string => (stage ? CODES[stage.code].decode.text(stage.name) : 'a');
  const blocks = stages.map((stage, i) => {
    const { name, before, accumulates, enable, reset, asynchronous, initial, isSplit } = stage;
    const { width, encode } = CODES[stage.code];
    const input = through(before, read(stages[i - 1]));
    const isGated = enable?.startsWith('clock gate');
    const loaded = encode.text(accumulates ? `2'(${read(stage)} + ${input})` : input);
    const next = enable === 'gates' ? `~(~(${loaded} & {${width}{en}}) & ~(${name} & {${width}{!en}}))` : loaded;
    const process = (select: string): string =>
      `always @(posedge ${isGated ? `${name}_clock` : 'clk'}${asynchronous && reset !== undefined ? ' or posedge rst' : ''})
        ${reset === undefined ? '' : `if (rst) ${name}${select} <= ${name}_reset${select}; else `}${enable === 'branch' ? 'if (en) ' : ''}${name}${select} <= ${name}_next${select};`;
    const gate = `reg ${name}_on; always @* if (!clk) ${name}_on = en${enable === 'clock gate' ? '' : ' | rst'}; wire ${name}_clock = clk & ${name}_on;`;
    return [
      `reg [${width - 1}:0] ${name}${initial === undefined ? '' : ` = ${encode.apply(initial)}`};`,
      `wire [${width - 1}:0] ${name}_next = ${next}; localparam [${width - 1}:0] ${name}_reset = ${encode.apply(reset ?? 0)};`,
      ...(isGated ? [gate] : []),
      ...(isSplit ? Array.from({ length: width }, (_, index) => process(`[${index}]`)) : [process('')]),
    ].join('\n');
  });
  return `(input clk, rst, en, input [1:0] a, output [1:0] y);\n${blocks.join('\n')}\nassign y = ${through(after, read(stages.at(-1)))};`;
}

/** What a register holds, in its own code. */
export const X = 16;

export interface Held {
  value: number;
  /** It has loaded from stages that had, or it accumulates. */
  filled: boolean;
}

export function decoded({ code }: Stage, value: number): number {
  return value === X ? X : CODES[code].decode.apply(value);
}

export function loadsAt({ enable, reset, asynchronous }: Stage, { rst, en }: Pins): boolean {
  const isReset = !!rst && reset !== undefined && (asynchronous || enable !== 'clock gate');
  return enable === undefined || !!en || isReset || (!!rst && enable === 'clock gate that the reset opens');
}

/** One cycle: the output before the edge, and the state after it. */
export function step({ stages, after }: Chain, state: readonly Held[], pins: Pins): { y: Held; next: Held[] } {
  const through = (operations: Operation[], x: number): number =>
    operations.reduce((value, { apply }) => (value === X ? X : apply(value)), x);
  const shown = stages.map(({ reset, asynchronous, code }, i) =>
    asynchronous && pins.rst && reset !== undefined ? CODES[code].encode.apply(reset) : state[i].value,
  );
  const read = (i: number): number => (i < 0 ? pins.a : decoded(stages[i], shown[i]));
  const next = stages.map((stage, i): Held => {
    const { before, accumulates, reset, code } = stage;
    if (!loadsAt(stage, pins)) return state[i];
    const input = through(before, read(i - 1));
    const sum = input === X || read(i) === X ? X : (read(i) + input) & 3;
    const value = pins.rst && reset !== undefined ? reset : accumulates ? sum : input;
    return { value: through([CODES[code].encode], value), filled: accumulates || (state[i - 1]?.filled ?? true) };
  });
  return { y: { value: through(after, read(stages.length - 1)), filled: state.at(-1)!.filled }, next };
}
