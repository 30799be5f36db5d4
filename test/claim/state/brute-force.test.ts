// Random pairs of small machines: each verdict against a search of all states, and each trace against two simulators.
import { expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import type { Counterexample } from '../../../src/base/result/check.js';
import { compareModules, type Compared } from '../../support/compare.js';
import { hasIcarus, runIcarus } from '../../support/icarus.js';
import { CODES, randomPair, step, VALUES, verilogOf, type Chain, type Pins, type Stage } from './random-machine.js';
import { ALL_PINS, canDiffer, startsOf, type Claim, type Reading } from './truth.js';

const FIRST = Number(process.env.POLYEQ_FIRST ?? 1);
const PAIRS = Number(process.env.POLYEQ_MACHINES ?? 24);
const SIMULATED_PAIRS = 20;
const SIDES = ['spec', 'impl'] as const;
const ASSUMPTIONS: Record<string, (pins: Pins) => boolean> = {
  '1': () => true,
  '!rst': ({ rst }) => !rst,
  '!rst && en': ({ rst, en }) => !rst && !!en,
  'en && a != 3': ({ en, a }) => !!en && a !== 3,
};

/** What differs in this reading is never equivalent, and what agrees in all of the others is never different. */
const LENIENT: Reading = {
  picks: 'after',
  picksStages: false,
  picksBits: false,
  resetsAgain: false,
  isRetimedLoosely: true,
  exempts: true,
  hasFlags: false,
};
const STRICT: Reading[] = (['before', 'after'] as const).map((picks) => ({
  picks,
  picksStages: true,
  picksBits: picks === 'before',
  resetsAgain: true,
  isRetimedLoosely: false,
  exempts: true,
  hasFlags: true,
}));
STRICT.push({ ...STRICT[1], picksEqual: true });

type Pair = Claim & { assume: string };

function pairOf(seed: number): Pair {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const assume = random.pick(Object.keys(ASSUMPTIONS));
  const [afterFill, resetCycles] = [random.below(7) === 0, random.below(8) === 0 ? 1 : undefined];
  return { ...randomPair(random), assume, assumed: ASSUMPTIONS[assume], afterFill, resetCycles };
}

function decide({ spec, impl, latency, assume, afterFill, resetCycles }: Pair): Promise<Compared> {
  const options = { latency, assume, afterFill, reset: resetCycles ? 'rst' : undefined, threads: 1 };
  return compareModules(verilogOf(spec), verilogOf(impl), options);
}

/** A register that is written bit by bit is reported so, without the bits that no output reads. */
function startValue({ state }: Counterexample, side: string, { name, isSplit, code }: Stage): number {
  const valueOf = (key: string): number => Number(state![`${side}.${key}`] ?? state![key] ?? 0);
  if (!isSplit || CODES[code].width === 1) return valueOf(name);
  return [0, 1, 2, 3].reduce((value, bit) => value | (valueOf(`${name}[${bit}]`) << bit), 0);
}

/** One that no output reads is not. */
function isReported({ state }: Counterexample, side: string, { name }: Stage): boolean {
  return Object.keys(state!).some((key) => [name, `${side}.${name}`].includes(key.replace(/\[\d\]$/, '')));
}

function pinsOf({ trace }: Counterexample): Pins[] {
  return trace!.map(({ rst, en, a }) => ({ rst: Number(rst), en: Number(en), a: Number(a) }));
}

const startsAtPowerUp = (claim: Claim): boolean => startsOf(claim).includes('power-up');

/** Throws unless the trace is a run from a start, with the outputs that are reported. */
function checkTrace(pair: Pair, counterexample: Counterexample): void {
  const pins = pinsOf(counterexample);
  const fromReset = counterexample.notes!.some((note) => note.includes('begins with a reset'));
  // An enable counts as a reset too where what it loads is a constant, as a value that was doubled twice is.
  const isOddReset = fromReset && !startsOf(pair).includes('reset');
  // A reset need not be found if no output sees it, or if a clock gate stops it.
  const isGated = ({ enable, asynchronous }: Stage): boolean => enable === 'clock gate' && !asynchronous;
  const seen = (side: 'spec' | 'impl'): Chain => ({
    ...pair[side],
    stages: pair[side].stages.filter((stage) => isReported(counterexample, side, stage) && !isGated(stage)),
  });
  expect(
    fromReset || pins[0].rst === 1 || [pair, { ...pair, spec: seen('spec'), impl: seen('impl') }].some(startsAtPowerUp),
  ).toBe(true);
  expect(isOddReset || !fromReset || pins[0].rst === 1).toBe(true);
  expect(pins.every((each) => isOddReset || pair.assumed({ ...each, rst: 0 }) || (each.rst && pair.resetCycles))).toBe(
    true,
  );
  for (const side of SIDES) {
    const { stages } = pair[side];
    let state = stages.map((stage) => ({ value: startValue(counterexample, side, stage), filled: true }));
    for (const [i, { initial, code, isSplit }] of stages.entries())
      if (!fromReset && initial !== undefined && !isSplit && isReported(counterexample, side, stages[i]))
        expect(state[i].value).toBe(CODES[code].encode.apply(initial));
    const outputs = pins.map((each) => {
      const { y, next } = step(pair[side], state, each);
      state = next;
      return y.value;
    });
    const defined = ~Number(counterexample.undefined?.[side].y ?? 0);
    expect(outputs.at(side === 'spec' ? -1 - pair.latency : -1)! & defined).toBe(Number(counterexample[side].y));
  }
}

function judge(pair: Pair, { verdict, proved, warnings, counterexample }: Compared): void {
  const warns = (code: string): boolean => warnings!.some((warning) => warning.code === code);
  if (verdict === 'equivalent') {
    const resetCycles = pair.resetCycles && Number(/of (\d) cycle/.exec(proved![0])![1]);
    const reading = { ...LENIENT, exempts: warns('differs-while-filling') };
    expect(VALUES.every((inverts) => canDiffer({ ...pair, resetCycles }, { ...reading, inverts }))).toBe(false);
  }
  if (verdict !== 'different') return;
  checkTrace(pair, counterexample!);
  const lengths = pair.resetCycles ? [1, 4] : [undefined];
  for (const resetCycles of lengths)
    expect(STRICT.some((reading) => canDiffer({ ...pair, resetCycles }, reading))).toBe(true);
}

test(
  'verdicts on random machines agree with a search of all their states',
  async () => {
    const counts: Record<string, number> = { equivalent: 0, different: 0, unknown: 0, error: 0 };
    for (let seed = FIRST; seed < FIRST + PAIRS; seed++) {
      const pair = pairOf(seed);
      const result = await decide(pair);
      const { spec, impl, ...options } = { ...pair, assumed: undefined };
      const about = `seed ${seed}, ${JSON.stringify(options)}\n${verilogOf(spec)}\n${verilogOf(impl)}`;
      counts[result.verdict]++;
      for (const { code } of result.warnings ?? [result.error!]) counts[code] = (counts[code] ?? 0) + 1;
      expect(() => judge(pair, result), `${result.verdict}, ${about}`).not.toThrow();
    }
    if (process.env.POLYEQ_MACHINES) console.log(counts);
    expect(Math.min(counts.equivalent, counts.different)).toBeGreaterThan(PAIRS / 5);
    expect(counts.unknown + counts.error).toBeLessThan(PAIRS / 12);
  },
  5000 * PAIRS,
);

test.skipIf(!hasIcarus)('Icarus gives the outputs of the model, clock gates and all', () => {
  const benches: string[] = [];
  const expected: string[] = [];
  for (let seed = 1; seed <= SIMULATED_PAIRS; seed++) {
    const chain = pairOf(seed).impl;
    const random = new Random(seed);
    let state = chain.stages.map(({ code }) => ({ value: random.below(2 ** CODES[code].width), filled: true }));
    const starts = chain.stages.map(({ name }, i) => `dut.${name} = ${state[i].value};`);
    const cycles = Array.from({ length: 12 }, (_, cycle) => {
      const pins = { ...random.pick(ALL_PINS), rst: Number(random.below(5) === 0) };
      const { y, next } = step(chain, state, pins);
      state = next;
      expected.push(`${seed} ${cycle} ${y.value}`);
      return `rst = ${pins.rst}; en = ${pins.en}; a = ${pins.a}; #1 $display("${seed} ${cycle} %0d", y); clk = 1; #1 clk = 0; #1`;
    });
    benches.push(`module chain${seed} ${verilogOf(chain)} endmodule
      module bench${seed};
        reg clk, rst = 0, en; reg [1:0] a; wire [1:0] y;
        chain${seed} dut (.*);
        initial begin #1 clk = 0; #1 ${starts.join(' ')} #1 ${cycles.join('\n')}; end
      endmodule`);
  }
  expect(runIcarus(benches).output.trim().split('\n').sort()).toEqual(expected.sort());
});
