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

export interface Stage {
  name: string;
  /** What happens to the value on its way into the register. */
  before: Operation[];
  accumulates: boolean;
  enabled: boolean;
  reset?: number;
  asynchronous: boolean;
  initial?: number;
}

/** A chain of registers from `a` to `y`. */
export interface Chain {
  stages: Stage[];
  after: Operation[];
}

const OPERATIONS: Operation[] = [
  { text: (x) => `(${x} + 2'd1)`, apply: (x) => (x + 1) & 3 },
  { text: (x) => `(${x} * 2'd3)`, apply: (x) => (x * 3) & 3 },
  { text: (x) => `(${x} * 2'd2)`, apply: (x) => (x * 2) & 3 },
  { text: (x) => `(${x} >> 1)`, apply: (x) => x >> 1 },
  { text: (x) => `(~${x})`, apply: (x) => x ^ 3 },
];

/** impl is spec retimed, perhaps with one more stage, and half of the time with one thing changed. */
export function randomPair(random: Random): { spec: Chain; impl: Chain; latency: number } {
  const chance = (percent: number): boolean => random.below(100) < percent;
  const style = { enabled: chance(40), reset: chance(60), initial: chance(40), asynchronous: chance(20) };
  const loop = chance(55) ? random.below(3) : -1;
  const stageOf = (name: string, accumulates: boolean): Stage => ({
    name,
    before: chance(60) ? [random.pick(OPERATIONS)] : [],
    accumulates,
    enabled: style.enabled !== chance(10),
    reset: style.reset !== chance(15) ? 0 : undefined,
    asynchronous: style.asynchronous,
    initial: style.initial !== chance(10) ? 0 : undefined,
  });
  const stages = Array.from({ length: Math.max(loop + 1, 1 + random.below(3)) }, (_, i) =>
    stageOf(i === loop ? 'acc' : `s${i}`, i === loop),
  );
  const spec = { stages, after: [] };
  const impl: Chain = { stages: stages.map((stage) => ({ ...stage, before: [...stage.before] })), after: [] };
  for (const [i, stage] of impl.stages.entries()) {
    if (stage.accumulates) continue;
    if (chance(40)) stage.name = `t${i}`;
    if (chance(50)) (impl.stages[i + 1]?.before ?? impl.after).unshift(...stage.before.splice(-1));
  }
  const latency = chance(15) ? 1 : 0;
  if (latency > 0)
    impl.stages.splice(chance(50) ? 0 : impl.stages.length, 0, { ...stageOf('extra', false), before: [] });
  if (chance(50)) {
    const stage = random.pick(impl.stages);
    random.pick([
      () => (stage.enabled = !stage.enabled),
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
  const blocks = stages.map(({ name, before, accumulates, enabled, reset, asynchronous, initial }, i) => {
    const load = `${enabled ? 'if (en) ' : ''}${name} <= ${accumulates ? `${name} + ` : ''}${through(before, stages[i - 1]?.name ?? 'a')};`;
    return `reg [1:0] ${name}${initial === undefined ? '' : ` = ${initial}`};
      always @(posedge clk${asynchronous && reset !== undefined ? ' or posedge rst' : ''}) ${reset === undefined ? '' : `if (rst) ${name} <= ${reset}; else `}${load}`;
  });
  return `(input clk, rst, en, input [1:0] a, output [1:0] y);\n${blocks.join('\n')}\nassign y = ${through(after, stages.at(-1)!.name)};`;
}

/** `filled` says that the value has come from the input, a reset or the accumulator, and not from the start. */
export interface Held {
  value: number;
  filled: boolean;
}

/** One cycle: the output before the edge, and the state after it. */
export function step(
  { stages, after }: Chain,
  state: readonly Held[],
  { rst, en, a }: Pins,
): { y: Held; next: Held[] } {
  const through = (operations: Operation[], { value, filled }: Held): Held => ({
    value: operations.reduce((x, { apply }) => apply(x), value),
    filled,
  });
  const read = stages.map(({ reset, asynchronous }, i) =>
    asynchronous && rst && reset !== undefined ? { value: reset, filled: true } : state[i],
  );
  const next = stages.map(({ before, accumulates, enabled, reset }, i) => {
    if (rst && reset !== undefined) return { value: reset, filled: true };
    if (enabled && !en) return read[i];
    const input = through(before, read[i - 1] ?? { value: a, filled: true });
    return accumulates ? { value: (read[i].value + input.value) & 3, filled: true } : input;
  });
  return { y: through(after, read.at(-1)!), next };
}
