// Verilog does not declare a reset, so it is known by what it does, which is to give registers constants, or by its name.
import type { Budget } from '../../../base/budget.js';
import { InputError } from '../../../base/diagnostic.js';
import type { Register } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import type { Miter } from '../../miter/miter.js';
import { compileAssumption } from '../../ports/assumptions.js';
import { anyOf, variablesOf } from '../../system/formula.js';
import { Solver } from '../../system/solver.js';
import { range, type Circuit } from '../registers/circuit.js';
import { nameOfBit } from '../registers/clock.js';
import { holdsSetting, implies, opposes, withSetting, type Setting } from './levels.js';
import { clearsFurtherLoop, loadingSettings, namedSettings, pinsOf, settingsOfParts, type Pin } from './pins.js';

/** A reset of more cycles is not looked for. */
export const LONGEST_RESET = 8;
/** The assumptions are freed from at most so many bits, since every value of them is tried. */
const MOST_FREED_BITS = 8;

/** The nodes are one bit each, over the miter's inputs of cycle 0. */
export interface Reset {
  /** For a person. */
  text: string;
  /** What holds in a cycle of it: it is asserted, and as much of the assumptions as can be is kept. */
  opening: Node;
  /** No cycle that satisfies the assumptions is one of it. */
  isRuledOut: boolean;
}

export interface Resets {
  /** The one with which a run starts. */
  main?: Reset;
  /** The assumptions hold, or would but for a reset that they rule out. */
  allowed: Node;
  /** Some reset is asserted. */
  asserted: Node;
  /** The assumptions rule out a reset that is not all of the main one. */
  hasOthers: boolean;
  /** The registers that the main one is known to give a constant. */
  cleared: ReadonlySet<Register>;
}

/** `--reset`: in its cycles nothing is assumed. */
export function givenReset(miter: Miter, text: string, solver: Solver): Resets & { main: Reset } {
  const asserted = compileAssumption(miter, text, '--reset');
  const constant = [asserted, miter.graph.not(asserted)].findIndex((node) => solver.canHold([node]) === false);
  if (constant >= 0)
    throw new InputError({
      code: 'usage',
      message: `--reset '${text}' is ${constant === 0 ? 'never' : 'always'} true`,
    });
  const isRuledOut = solver.canHold([asserted, miter.assumed()]) === false;
  return {
    main: { text, opening: asserted, isRuledOut },
    allowed: miter.graph.or(miter.assumed(), asserted),
    asserted,
    hasOthers: false,
    cleared: new Set(),
  };
}

export function findResets(circuit: Circuit, budget: Budget): Resets {
  const { miter } = circuit;
  const { graph } = miter;
  const solver = new Solver(graph, budget);
  const holds = (setting: Setting): Node => holdsSetting(graph, miter.inputs(), setting);
  const isRuledOut = (setting: Setting): boolean => solver.canHold([miter.assumed(), holds(setting)]) === false;
  const pins = pinsOf(circuit, isRuledOut, budget);
  /** The levels that the assumptions forbid, one by one or else together. */
  const forbidden = (setting: Setting): Setting => {
    const alone = setting.filter((level) => isRuledOut([level]));
    return alone.length > 0 || !isRuledOut(setting) ? alone : setting;
  };

  // Named pins come first, and then those that clear the most. A further pin must clear a loop of spec that those leave:
  // what only impl needs on top of a reset, such as a flush or an open clock gate, would hide a register that has lost it.
  const rankOf = (pin: Pin): number => 4 * +pin.isNamed + 2 * +resetsSpec(pin) + +resetsLoop(pin);
  const ranked = pins.toSorted((a, b) => rankOf(b) - rankOf(a) || b.bits - a.bits);
  const main: Pin[] = [];
  const openingOf = (some: readonly Pin[]): Node => {
    const settings = some.map(({ setting }) => setting);
    return graph.and(holds(settings.flat()), assumedWithout(miter, settings.flatMap(forbidden)));
  };
  for (const pin of ranked) {
    const words = new Set([...pin.words].filter(({ side }) => side === 'spec'));
    const isNeeded = pin.bits > 0 && (pin.isNamed || main.length === 0 || clearsFurtherLoop({ ...pin, words }, main));
    const fits = (): boolean =>
      !main.some(({ setting }) => opposes(setting, pin.setting)) &&
      solver.canHold([openingOf([...main, pin])]) === true;
    if (isNeeded && fits()) main.push(pin);
  }

  const counting = pins
    .filter((pin) => main.includes(pin) || resetsLoop(pin) || pin.isNamed)
    .map(({ setting }) => setting);
  // A named pin that the assumptions keep on is no hidden reset at its other level.
  const isAtRest = (setting: Setting): boolean => main.some((pin) => opposes(pin.setting, setting));
  const named = namedSettings(circuit).filter((setting) => !isAtRest(setting));
  const hidden = [...counting, ...named, ...loadingSettings(circuit, pins), ...settingsOfParts(circuit)].filter(
    isRuledOut,
  );
  const released = graph.and(anyOf(graph, hidden.map(holds)), assumedWithout(miter, hidden.flatMap(forbidden)));
  const levels = main.flatMap(({ setting }) => setting).filter((level, i, all) => !implies(all.slice(0, i), [level]));
  const text = levels
    .map(({ index, bit, high }) => `${nameOfBit(miter.ports.inputs[index], bit)} = ${+high}`)
    .join(' with ');
  return {
    ...(main.length > 0 && { main: { text, opening: openingOf(main), isRuledOut: isRuledOut(levels) } }),
    allowed: graph.or(miter.assumed(), released),
    asserted: anyOf(graph, [...main.map(({ setting }) => setting), ...hidden].map(holds)),
    hasOthers: hidden.some((setting) => !implies(setting, levels)),
    cleared: new Set(main.flatMap(({ words }) => [...words].flatMap(({ registers }) => registers))),
  };
}

function resetsLoop({ words }: Pin): boolean {
  return [...words].some(({ isLoop }) => isLoop);
}

function resetsSpec({ words }: Pin): boolean {
  return [...words].some(({ side }) => side === 'spec');
}

/** The assumptions hold for some values of these bits. */
function assumedWithout(miter: Miter, freed: Setting): Node {
  const { graph } = miter;
  const read = new Set(variablesOf(graph, [miter.assumed()]));
  const distinct = freed.filter(
    ({ index, bit }, i) => freed.findIndex((other) => other.index === index && other.bit === bit) === i,
  );
  const bits = distinct.filter(({ index }) => read.has(miter.inputs()[index]));
  const atRest = bits.map((level) => ({ ...level, high: !level.high }));
  const settings = range(0, 2 ** Math.min(bits.length, MOST_FREED_BITS) - 1).map((flips) =>
    atRest.map((level, i) => (i < MOST_FREED_BITS && (flips >> i) & 1 ? bits[i] : level)),
  );
  return anyOf(
    graph,
    settings.map((setting) => miter.assumed(withSetting(graph, miter.inputs(), setting))),
  );
}
