// Random pairs of small machines: each "equivalent" against every reachable state, each trace against two simulators.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Random } from '../../../src/base/math/random.js';
import type { Counterexample } from '../../../src/base/result/check.js';
import { compareModules } from '../../support/compare.js';
import { Folder, hasProgram } from '../../support/folder.js';
import { randomPair, step, VALUES, verilogOf, type Chain, type Held, type Pins } from './random-machine.js';

const PAIRS = Number(process.env.POLYEQ_MACHINES ?? 100);
const SIMULATED_PAIRS = 40;
const SIDES = ['spec', 'impl'] as const;
const ALL_PINS: Pins[] = [0, 1].flatMap((rst) => [0, 1].flatMap((en) => VALUES.map((a) => ({ rst, en, a }))));
const ASSUMPTIONS: Record<string, (pins: Pins) => boolean> = {
  '1': () => true,
  '!rst': ({ rst }) => !rst,
  '!rst && en': ({ rst, en }) => !rst && !!en,
  'en && a != 3': ({ en, a }) => !!en && a !== 3,
};

type Pair = ReturnType<typeof randomPair> & { assume: string };

interface Joint {
  spec: Held[];
  impl: Held[];
  /** spec's outputs that impl has yet to give. */
  owed: Held[];
}

function pairOf(seed: number): Pair {
  const random = new Random(seed);
  return { ...randomPair(random), assume: random.pick(Object.keys(ASSUMPTIONS)) };
}

function decide({ spec, impl, latency, assume }: Pair): ReturnType<typeof compareModules> {
  return compareModules(verilogOf(spec), verilogOf(impl), { latency, assume });
}

/** Every way to power up. Registers of one name that lack an initial value start alike. */
function powerUps({ spec, impl, latency }: Pair): Joint[] {
  const open = [
    ...new Set([...spec.stages, ...impl.stages].filter(({ initial }) => initial === undefined).map(({ name }) => name)),
  ];
  return Array.from({ length: 4 ** open.length }, (_, code) => {
    const stateOf = ({ stages }: Chain): Held[] =>
      stages.map(({ name, initial, accumulates }) => ({
        value: initial ?? (code >> (2 * open.indexOf(name))) & 3,
        filled: accumulates,
      }));
    return {
      spec: stateOf(spec),
      impl: stateOf(impl),
      owed: Array.from({ length: latency }, () => ({ value: 0, filled: false })),
    };
  });
}

/** The starts that the result claims: a reset, if it names one, and otherwise or besides the power-up. */
function startsOf(pair: Pair, statement: string): Joint[] {
  const resets = ALL_PINS.filter((pins) => pins.rst && ASSUMPTIONS[pair.assume]({ ...pins, rst: 0 }));
  // A reset that starts the designs does not fill their pipelines.
  const reset = (chain: Chain, state: Held[], pins: Pins): Held[] =>
    step(chain, state, pins).next.map(({ value }, i) => ({ value, filled: chain.stages[i].accumulates }));
  const afterReset = (joint: Joint): Joint[] =>
    resets.map((pins) => ({
      ...joint,
      spec: reset(pair.spec, joint.spec, pins),
      impl: reset(pair.impl, joint.impl, pins),
    }));
  return powerUps(pair).flatMap((joint) => [
    ...(statement.includes('a reset') ? afterReset(joint) : []),
    ...(statement.startsWith('From a reset') ? [] : [joint]),
  ]);
}

function canDiffer(pair: Pair, starts: Joint[]): boolean {
  const keyOf = ({ spec, impl, owed }: Joint): number =>
    [...spec, ...impl, ...owed].reduce((key, { value, filled }) => 8 * key + 2 * value + Number(filled), 0);
  const reached = new Map(starts.map((joint) => [keyOf(joint), joint]));
  for (const joint of reached.values()) {
    for (const pins of ALL_PINS.filter(ASSUMPTIONS[pair.assume])) {
      const [spec, impl] = SIDES.map((side) => step(pair[side], joint[side], pins));
      const [due, ...owed] = [...joint.owed, spec.y];
      if (due.filled && impl.y.filled && due.value !== impl.y.value) return true;
      const next = { spec: spec.next, impl: impl.next, owed };
      if (!reached.has(keyOf(next))) reached.set(keyOf(next), next);
    }
  }
  return false;
}

function startValue({ state }: Counterexample, side: string, name: string): number {
  return Number(state![name] ?? state![`${side}.${name}`]);
}

/** `y` in each cycle of a trace. */
function outputsOn(pair: Pair, side: 'spec' | 'impl', counterexample: Counterexample): number[] {
  let state = pair[side].stages.map(({ name }) => ({ value: startValue(counterexample, side, name), filled: true }));
  return counterexample.trace!.map(({ rst, en, a }) => {
    const { y, next } = step(pair[side], state, { rst: Number(rst), en: Number(en), a: Number(a) });
    state = next;
    return y.value;
  });
}

test(
  'verdicts on random machines agree with a search of all their states',
  async () => {
    const counts: Record<string, number> = { equivalent: 0, different: 0, unknown: 0, error: 0 };
    for (let seed = 1; seed <= PAIRS; seed++) {
      const pair = pairOf(seed);
      const { verdict, proved, counterexample } = await decide(pair);
      const about = `seed ${seed}, latency ${pair.latency}, ${pair.assume}\n${verilogOf(pair.spec)}\n${verilogOf(pair.impl)}`;
      counts[verdict]++;
      if (verdict === 'equivalent')
        expect(canDiffer(pair, startsOf(pair, proved![0])), `${proved![0]} ${about}`).toBe(false);
      if (counterexample?.compared !== 'outputs') continue;
      expect(outputsOn(pair, 'spec', counterexample).at(-1 - pair.latency), about).toBe(Number(counterexample.spec.y));
      expect(outputsOn(pair, 'impl', counterexample).at(-1), about).toBe(Number(counterexample.impl.y));
      const isPipeline = pair.spec.stages.every(({ accumulates }) => !accumulates);
      if (isPipeline) expect(canDiffer(pair, powerUps(pair)), about).toBe(true);
    }
    if (process.env.POLYEQ_MACHINES) console.log(counts);
    expect(counts.error).toBe(0);
    expect(Math.min(counts.equivalent, counts.different)).toBeGreaterThan(PAIRS / 4);
    expect(counts.unknown).toBeLessThan(PAIRS / 6);
  },
  1000 * PAIRS,
);

test.skipIf(!hasProgram('iverilog'))('Icarus gives the same outputs on their traces', async () => {
  const benches: string[] = [];
  const expected: string[] = [];
  for (let seed = 1; seed <= SIMULATED_PAIRS; seed++) {
    const pair = pairOf(seed);
    const { counterexample } = await decide(pair);
    if (counterexample?.compared !== 'outputs') continue;
    for (const side of SIDES) {
      const cycles = counterexample.trace!.slice(0, side === 'spec' && pair.latency > 0 ? -pair.latency : undefined);
      benches.push(`module ${side}${seed} ${verilogOf(pair[side])} endmodule
        module bench_${side}${seed};
          reg clk = 0, rst = 0, en; reg [1:0] a; wire [1:0] y;
          ${side}${seed} dut (.*);
          initial begin
            #1 ${pair[side].stages.map(({ name }) => `dut.${name} = ${startValue(counterexample, side, name)};`).join(' ')}
            ${cycles.map(({ rst, en, a }) => `#1 clk = 0; rst = ${Number(rst)}; en = ${Number(en)}; a = ${Number(a)};`).join(' #1 clk = 1;\n')}
            #1 $display("${side}${seed} %0d", y);
          end
        endmodule`);
      expected.push(`${side}${seed} ${Number(counterexample[side].y)}`);
    }
  }
  const folder = new Folder({ 'benches.sv': benches.join('\n') });
  execFileSync('iverilog', ['-g2012', '-o', 'benches', 'benches.sv'], { cwd: folder.path });
  expect(expected.length).toBeGreaterThan(10);
  expect(execFileSync('vvp', ['benches'], { cwd: folder.path, encoding: 'utf8' }).trim().split('\n').sort()).toEqual(
    expected.sort(),
  );
});
