// Whether two chains can differ, by a search of all their states, as the manual words the claim. None of polyeq is used.
import {
  CODES,
  decoded,
  loadsAt,
  step,
  VALUES,
  X,
  type Chain,
  type Held,
  type Pins,
  type Stage,
} from './random-machine.js';

export const ALL_PINS: Pins[] = [0, 1].flatMap((rst) => [0, 1].flatMap((en) => VALUES.map((a) => ({ rst, en, a }))));

export interface Claim {
  spec: Chain;
  impl: Chain;
  latency: number;
  assumed(pins: Pins): boolean;
  afterFill: boolean;
  /** With `--reset rst`, the cycles that the reset takes. */
  resetCycles?: number;
}

/** The words leave a few things open. */
export interface Reading {
  /** A register of spec that a reset leaves alone starts like its match before that reset, or after it. */
  picks: 'before' | 'after';
  /** A stage starts like its match, or like what is made of that, and is not x. */
  picksStages: boolean;
  /** The match of a register that impl has with more bits is the first two, and not what is made of all. */
  picksBits: boolean;
  /** A reset that the assumptions rule out may also come in a run, for as many cycles, and an asynchronous one shows in its own cycle. */
  resetsAgain: boolean;
  /** A stage whose bits the other side has, in another order or inverted, counts as retimed. */
  isRetimedLoosely: boolean;
  exempts: boolean;
  /** A stage that holds the same as impl's once loaded starts like it, though logic was moved across it. */
  picksEqual?: boolean;
  /** The bits in which a loop of spec starts as the inverse of its match. */
  inverts?: number;
  /** A flip-flop that only ever loads a constant or keeps its value is a loop, so that `--after-fill` does not wait for it. */
  hasFlags: boolean;
}

interface Joint {
  spec: Held[];
  impl: Held[];
  /** spec's outputs that impl has yet to give. */
  owed: Held[];
  /** The cycles since the start, up to a limit; that limit too where the start gives no exemption. */
  age: number;
}

const OLD = 5;
const UNFILLED: Held = { value: X, filled: false };

export function startsOf({ spec, impl, resetCycles }: Claim): ('power-up' | 'reset')[] {
  const stages = [...spec.stages, ...impl.stages];
  if (resetCycles !== undefined) return ['reset'];
  if (stages.every(({ reset }) => reset === undefined)) return ['power-up'];
  return stages.some(({ initial }) => initial !== undefined) ? ['power-up', 'reset'] : ['reset'];
}

export function canDiffer(claim: Claim, reading: Reading): boolean {
  const { spec, impl, latency, assumed, afterFill, resetCycles } = claim;
  const usual = ALL_PINS.filter(assumed);
  const isRuledOut = usual.every(({ rst }) => !rst);
  const resets = ALL_PINS.filter(
    (pins) => pins.rst && (resetCycles !== undefined || assumed({ ...pins, rst: isRuledOut ? 0 : 1 })),
  );
  const streams = [spec, impl].map((chain) => streamsOf(chain, usual));
  const exempt = reading.exempts && !afterFill ? exemptCycles(claim, streams, usual, reading.isRetimedLoosely) : 0;
  const isFlagged = reading.hasFlags && impl.stages.some(hasFlag);
  const restarted = (chain: Chain, state: Held[]): Held[] =>
    state.map(({ value }, i) => ({ value, filled: chain.stages[i].accumulates }));
  const begun = (joint: Pick<Joint, 'spec' | 'impl'>, age: number): Joint => ({
    spec: restarted(spec, joint.spec),
    impl: restarted(impl, joint.impl),
    owed: Array.from({ length: latency }, () => UNFILLED),
    age,
  });
  // A loop that lags behind another stage holds only a cycle later what spec's does.
  const lags = impl.stages[0].origin === undefined;
  const picked = (joint: Joint, onlyLoops = false): Joint => ({
    ...joint,
    spec: joint.spec.map((held, i) => {
      const isPicked = spec.stages[i].accumulates || (reading.picksStages && !onlyLoops);
      if (held.value !== X || !isPicked || (lags && !reading.picksStages)) return held;
      const partner = impl.stages.findIndex(({ origin }) => origin === i);
      const [stage, { value }] = [impl.stages[partner], joint.impl[partner]];
      const match = reading.picksBits && CODES[stage.code].width > 2 ? value & 3 : decoded(stage, value);
      const inverts = spec.stages[i].accumulates ? (reading.inverts ?? 0) : 0;
      const isSame = reading.picksEqual && streams[0][i].every((own, cycle) => own === streams[1][partner][cycle]);
      const moved = isSame ? [] : (stage.moved ?? []);
      return { ...held, value: moved.reduce((x, { apply }) => apply(x), match) ^ inverts };
    }),
  });
  const afterReset = (joint: Joint): Joint[] =>
    resets.map((pins) =>
      begun({ spec: step(spec, joint.spec, pins).next, impl: step(impl, joint.impl, pins).next }, isRuledOut ? 0 : OLD),
    );
  const afterWholeReset = (joints: Joint[], cycles = resetCycles ?? 1): Joint[] => {
    if (cycles === 0) return joints;
    const distinct = new Map(joints.flatMap(afterReset).map((joint) => [JSON.stringify(joint), joint]));
    return afterWholeReset([...distinct.values()], cycles - 1);
  };

  const reached = new Map<string, Joint>();
  const reach = (joint: Joint): void => {
    const key =
      [...joint.spec, ...joint.impl, ...joint.owed]
        .map(({ value, filled }) => 2 * value + Number(afterFill && filled))
        .join() + ` ${joint.age}`;
    if (!reached.has(key)) reached.set(key, joint);
  };
  for (const start of startsOf(claim)) {
    const given = (stage: Chain['stages'][number]): number | undefined =>
      start === 'power-up' && stage.initial !== undefined ? CODES[stage.code].encode.apply(stage.initial) : undefined;
    const ofImpl = impl.stages.reduce<Held[][]>(
      (states, stage) => {
        const values = given(stage) === undefined ? [...Array(2 ** CODES[stage.code].width).keys()] : [given(stage)!];
        return states.flatMap((state) => values.map((value) => [...state, { value, filled: false }]));
      },
      [[]],
    );
    const ofSpec = spec.stages.map((stage) => ({ value: given(stage) ?? X, filled: false }));
    let joints = ofImpl.map((state) => begun({ spec: ofSpec, impl: state }, 0));
    if (reading.picks === 'before') joints = joints.map((joint) => picked(joint));
    if (start === 'reset') joints = afterWholeReset(joints);
    joints.map((joint) => picked(joint)).forEach(reach);
  }

  for (const joint of reached.values()) {
    for (const pins of usual) {
      const [ofSpec, ofImpl] = [step(spec, joint.spec, pins), step(impl, joint.impl, pins)];
      const [due, ...owed] = [...joint.owed, ofSpec.y];
      const isFilled = due.filled && (ofImpl.y.filled || isFlagged);
      const isCompared = due.value !== X && joint.age >= exempt && (!afterFill || isFilled);
      if (isCompared && due.value !== ofImpl.y.value) return true;
      // A loop is never a don't-care, not even after it has taken in an x.
      reach(picked({ spec: ofSpec.next, impl: ofImpl.next, owed, age: Math.min(OLD, joint.age + 1) }, true));
    }
    if (!reading.resetsAgain || !isRuledOut) continue;
    afterWholeReset([joint]).forEach(reach);
    const shown = [step(spec, joint.spec, resets[0]).y.value, step(impl, joint.impl, resets[0]).y.value];
    if (latency === 0 && spec.stages.at(-1)!.accumulates && shown[0] !== X && shown[0] !== shown[1]) return true;
  }
  return false;
}

function hasFlag({ enable, isSplit, before, code }: Stage): boolean {
  const { width, encode } = CODES[code];
  const loaded = VALUES.map((value) => encode.apply(before.reduce((x, { apply }) => apply(x), value)));
  const varying = loaded.reduce((bits, value) => bits | (value ^ loaded[0]), 0);
  return enable !== undefined && isSplit && varying !== 2 ** width - 1;
}

/** What each stage holds in a long run without a reset, in which all began alike. */
function streamsOf(chain: Chain, usual: readonly Pins[]): number[][] {
  const calm = usual.filter(({ rst }) => !rst);
  let state = chain.stages.map(({ code, reset, initial }) => ({
    value: CODES[code].encode.apply(initial ?? reset ?? 0),
    filled: true,
  }));
  const rows = Array.from({ length: 300 }, (_, cycle) => {
    state = step(chain, state, calm[(Math.imul(cycle * cycle + 7, 0x9e3779b1) >>> 9) % calm.length]).next;
    return state;
  });
  return chain.stages.map((stage, i) => rows.slice(40).map((row) => decoded(stage, row[i].value)));
}

function isRetimed(stream: readonly number[], others: readonly number[][], latency: number, loosely: boolean): boolean {
  const shifts = [...new Set([0, latency, -latency])];
  const agrees = (other: readonly number[], same: (own: number, theirs: number) => boolean): boolean =>
    shifts.some((shift) =>
      stream.every((value, cycle) => other[cycle + shift] === undefined || same(value, other[cycle + shift])),
    );
  if (loosely) return !others.some((other) => agrees(other, (own, theirs) => own === theirs));
  const hasBit = (index: number): boolean =>
    [stream.map(() => 0), ...others].some((other) =>
      [0, 1].some((place) =>
        [0, 1].some((flip) =>
          agrees(other, (own, theirs) => ((own >> index) & 1) === (((theirs >> place) & 1) ^ flip)),
        ),
      ),
    );
  return !hasBit(0) || !hasBit(1);
}

/** In cycles of impl. Unless the reading is loose, only spec's stages behind the accumulator are counted. */
function exemptCycles(
  { spec, impl, latency }: Claim,
  streams: number[][][],
  usual: readonly Pins[],
  loosely: boolean,
): number {
  const [ofSpec, ofImpl] = [spec, impl].map((chain, side) => {
    const first = loosely ? 0 : chain.stages.findIndex(({ accumulates }) => accumulates) + 1;
    const counts = (stage: Chain['stages'][number], i: number): boolean =>
      i >= first &&
      !stage.accumulates &&
      usual.every((pins) => loadsAt(stage, pins)) &&
      (isRetimed(streams[side][i], streams[1 - side], latency, loosely) ||
        (loosely && (stage.code === 'one-hot' || stage.origin === undefined) && side === 1));
    return chain.stages.filter(counts).length;
  });
  return Math.max(ofSpec > 0 ? latency + ofSpec : 0, loosely ? ofImpl : 0);
}
