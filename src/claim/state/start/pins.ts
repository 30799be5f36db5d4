// The levels of inputs that may be resets.
import type { Budget } from '../../../base/budget.js';
import { SIDES } from '../../../base/result/spec-impl.js';
import type { Register } from '../../../graph/design.js';
import { clearsPart } from '../../parts/resets.js';
import { variablesOf } from '../../system/formula.js';
import type { Circuit } from '../registers/circuit.js';
import { isNamedAsActiveLow } from '../registers/reset-names.js';
import { constantBranch, forcedByGates } from './branches.js';
import { asynchronousLevels, candidatesOf } from './declared.js';
import { effectsOf, type Effect } from './effects.js';
import { implies, settingsOf, withSetting, type Setting } from './levels.js';

/** A reset shows in the first few registers of a side, and each costs a pass over its logic. */
const MOST_BRANCHING_REGISTERS = 64;

export interface Pin extends Effect {
  setting: Setting;
  /** It is named like a reset, or is an asynchronous one. */
  isDeclared: boolean;
}

export function pinsOf(circuit: Circuit, isRuledOut: (setting: Setting) => boolean, budget: Budget): Pin[] {
  const { miter } = circuit;
  const withEffects = (settings: Setting[]): Pin[] =>
    settings.length === 0
      ? []
      : effectsOf(circuit, settings, budget).map((effect, i) => ({
          ...effect,
          setting: settings[i],
          isDeclared: false,
        }));
  const candidates = candidatesOf(miter);
  const levels = withEffects(
    candidates.flatMap(({ index, bits }) => [true, false].map((high) => bits.map((bit) => ({ index, bit, high })))),
  );
  const isAsynchronous = asynchronousLevels(circuit);
  const single = candidates.flatMap(({ resetName }, i) => {
    const both = levels.slice(2 * i, 2 * i + 2);
    const declared = both.filter(({ setting }) => isAsynchronous(setting));
    const named = resetName === undefined ? [] : levelOfNamed(resetName, both, isRuledOut);
    if (resetName === undefined && declared.length === 0) return both.filter(clearsWord);
    return (declared.length > 0 ? declared : named).map((pin) => ({ ...pin, isDeclared: true }));
  });
  const done = new Set(single.flatMap(({ words }) => [...words].flatMap(({ registers }) => registers)));
  const known = (setting: Setting): boolean => single.some((pin) => implies(pin.setting, setting));
  const several = withEffects(branchSettings(circuit, done).filter((setting) => !known(setting)));
  const addsSomething = (pin: Pin): boolean => {
    const within = single.filter(({ setting, bits }) => bits > 0 && implies(pin.setting, setting));
    return pin.bits > 0 && (within.length === 0 || clearsFurtherLoop(pin, within));
  };
  return [...single, ...several.filter(addsSomething)];
}

function clearsWord({ words }: Pin): boolean {
  return [...words].some(({ isLoop, width }) => isLoop || width > 1);
}

/** Which of the two levels of a pin with a reset's name is the reset, if that can be told. */
function levelOfNamed(name: string, [high, low]: Pin[], isRuledOut: (setting: Setting) => boolean): Pin[] {
  const isWide = ({ words }: Pin): boolean => [...words].some(({ width }) => width > 1);
  const ruledOut = [high, low].filter(({ setting }) => isRuledOut(setting));
  if (ruledOut.length === 1) {
    // The assumption may have the wrong polarity, but not if the name agrees with it or the other level clears no word.
    const [off, on] = ruledOut[0] === high ? [high, low] : [low, high];
    if (isNamedAsActiveLow(name) === (off === low) || !isWide(on)) return [off];
  }
  const lead = high.words.size - low.words.size || high.bits - low.bits;
  return lead === 0 ? ruledOut : [lead > 0 ? high : low];
}

/** The bits of inputs that reset the other registers which keep a value. */
function branchSettings({ miter, machines }: Circuit, done: ReadonlySet<Register>): Setting[] {
  const lasting = SIDES.flatMap((side) =>
    machines[side].registers
      .filter((register) => machines[side].loops.has(register) || machines[side].hold(register).keeps)
      .map((register) => ({ side, register })),
  );
  // What sets a flag is more often data than a reset.
  const hasOnlyFlags = done.size === 0 && lasting.every(({ register }) => register.width === 1);
  const isCandidate = ({ side, register }: (typeof lasting)[number]): boolean =>
    !done.has(register) && (register.width > 1 || (hasOnlyFlags && machines[side].loops.has(register)));
  const found = new Map<string, Setting>();
  for (const side of SIDES) {
    const machine = machines[side];
    const { graph } = machine.design;
    const words = new Set(
      miter.ports.inputs
        .filter((port) => !miter.parts.ports.has(port))
        .flatMap((port) => port[side].map(({ node }) => node)),
    );
    const conditions = lasting
      .filter((each) => each.side === side && isCandidate(each))
      .slice(0, MOST_BRANCHING_REGISTERS)
      .map(({ register }) =>
        graph.or(constantBranch(machine, register, words), forcedByGates(machine, register, words)),
      );
    const image = miter.copy(side, conditions);
    for (const condition of new Set(conditions))
      for (const setting of settingsOf(miter.graph, miter.inputs(), image(condition)))
        if (setting.length > 0) found.set(JSON.stringify(setting), setting);
  }
  return [...found.values()];
}

/** For a loop with neither a reset nor an initial value: the assumed pins at which it reads no loop. */
export function loadingSettings(circuit: Circuit, pins: readonly Pin[]): Setting[] {
  const { miter, machines } = circuit;
  const { graph } = miter;
  const done = new Set(pins.flatMap(({ words }) => [...words].flatMap(({ registers }) => registers)));
  const assumed = variablesOf(graph, [miter.assumed()]).filter((input) => graph.width(input) === 1);
  const settings = assumed.flatMap((input) =>
    [true, false].map((high) => [{ index: miter.inputs().indexOf(input), bit: 0, high }]),
  );
  return settings.filter((setting) =>
    SIDES.some((side) => {
      const loops = [...machines[side].loops];
      const nexts = loops
        .filter((loop) => !done.has(loop) && loop.initial === undefined && loop.width > 1)
        .map(({ next }) => next.value);
      const image = miter.copy(side, nexts, withSetting(graph, miter.inputs(), setting), circuit.stateOf(side));
      const states = new Set(loops.map((loop) => circuit.anyValue(side, loop).value));
      return nexts.some((next) => !variablesOf(graph, [image(next)]).some((node) => states.has(node)));
    }),
  );
}

/** The assumed pins that clear a shared part. */
export function settingsOfParts(circuit: Circuit): Setting[] {
  const { miter } = circuit;
  const { graph } = miter;
  const pins = variablesOf(graph, [miter.assumed()]).filter((input) => graph.width(input) === 1);
  return pins
    .flatMap((pin) => [true, false].map((high) => ({ index: miter.inputs().indexOf(pin), bit: 0, high })))
    .filter(({ index, high }) => clearsPart(miter, index, high, (side) => circuit.stateOf(side)))
    .map((level) => [level]);
}

/** Whether a pin gives a constant to a word in a loop that some others leave alone. */
function clearsFurtherLoop({ words }: Pin, others: readonly Pin[]): boolean {
  const done = new Set(others.flatMap((other) => [...other.words].map(({ registers }) => registers[0])));
  return [...words].some(({ isLoop, width, registers }) => isLoop && width > 1 && !done.has(registers[0]));
}
