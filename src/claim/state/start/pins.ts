// The levels of inputs that may be resets.
import type { Budget } from '../../../base/budget.js';
import { SIDES } from '../../../base/result/spec-impl.js';
import type { Register } from '../../../graph/design.js';
import { clearsPart } from '../../parts/resets.js';
import { variablesOf } from '../../system/formula.js';
import { range, type Circuit } from '../registers/circuit.js';
import { isNamedAsReset, isResetPort } from '../registers/reset-names.js';
import { constantBranch, forcedByGates } from './branches.js';
import { effectsOf, type Effect } from './effects.js';
import { implies, settingsOf, withSetting, type Setting } from './levels.js';

/** A reset shows in the first few registers of a side, and each costs a pass over its logic. */
const MOST_BRANCHING_REGISTERS = 64;

export interface Pin extends Effect {
  setting: Setting;
  isNamed: boolean;
}

export function pinsOf(circuit: Circuit, isRuledOut: (setting: Setting) => boolean, budget: Budget): Pin[] {
  const { miter } = circuit;
  const withEffects = (settings: Setting[], isNamed: (setting: Setting) => boolean): Pin[] =>
    settings.length === 0
      ? []
      : effectsOf(circuit, settings, budget).map((effect, i) => ({
          ...effect,
          setting: settings[i],
          isNamed: isNamed(settings[i]),
        }));
  const inputs = [...miter.ports.inputs.entries()].filter(
    ([, port]) =>
      port !== miter.clock && !miter.parts.ports.has(port) && (port.width === 1 || isNamedAsReset(port.name)),
  );
  const whole = withEffects(
    inputs.flatMap(([index, { width }]) =>
      [true, false].map((high) => range(0, width - 1).map((bit) => ({ index, bit, high }))),
    ),
    ([{ index }]) => isNamedAsReset(miter.ports.inputs[index].name),
  );
  const isWide = ({ words }: Pin): boolean => [...words].some(({ width }) => width > 1);
  const clearsWord = ({ words }: Pin): boolean => [...words].some(({ isLoop, width }) => isLoop || width > 1);
  const single = whole.filter((pin, i) => {
    const opposite = whole[i ^ 1];
    if (!pin.isNamed) return clearsWord(pin);
    // Unless a named pin clears a word at its other level, the level that the assumptions rule out is the reset.
    const [isOff, isOn] = [pin, opposite].map(({ setting }) => isRuledOut(setting));
    if (isOff !== isOn && !isWide(isOff ? opposite : pin)) return isOff;
    const lead = pin.words.size - opposite.words.size || pin.bits - opposite.bits;
    return lead > 0 || (lead === 0 && isOff);
  });
  const done = new Set(single.flatMap(({ words }) => [...words].flatMap(({ registers }) => registers)));
  const known = (setting: Setting): boolean => single.some((pin) => implies(pin.setting, setting));
  const several = withEffects(
    branchSettings(circuit, done).filter((setting) => !known(setting)),
    () => false,
  );
  const addsSomething = (pin: Pin): boolean => {
    const within = single.filter(({ setting, bits }) => bits > 0 && implies(pin.setting, setting));
    return pin.bits > 0 && (within.length === 0 || clearsFurtherLoop(pin, within));
  };
  return [...single, ...several.filter(addsSomething)];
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

/** Each level of each bit of the inputs that are named like resets. */
export function namedSettings({ miter }: Circuit): Setting[] {
  return miter.ports.inputs.flatMap((port, index) =>
    isResetPort(port) && !miter.parts.ports.has(port)
      ? range(0, port.width - 1).flatMap((bit) => [true, false].map((high) => [{ index, bit, high }]))
      : [],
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
export function clearsFurtherLoop({ words }: Pin, others: readonly Pin[]): boolean {
  const done = new Set(others.flatMap((other) => [...other.words].map(({ registers }) => registers[0])));
  return [...words].some(({ isLoop, width, registers }) => isLoop && width > 1 && !done.has(registers[0]));
}
