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
import { namedSettings } from './declared.js';
import type { Word } from './effects.js';
import { loadingSettings, pinsOf, settingsOfParts, type Pin } from './pins.js';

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
  /** A reset is asserted that the assumptions rule out and that spec reads. */
  ofSpec: Node;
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
    ofSpec: asserted,
    hasOthers: false,
    cleared: new Set(),
  };
}

export function givenResets(circuit: Circuit, text: string, budget: Budget): Resets {
  const { miter } = circuit;
  const resets = givenReset(miter, text, new Solver(miter.graph, budget));
  return readBySpec(circuit)(resets.asserted) ? resets : { ...resets, ofSpec: miter.graph.zero(1) };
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

  const openingOf = (some: readonly Pin[]): Node => {
    const settings = some.map(({ setting }) => setting);
    return graph.and(holds(settings.flat()), assumedWithout(miter, settings.flatMap(forbidden)));
  };
  const main = mainPins(pins, (some) => solver.canHold([openingOf(some)]) === true);
  // A declared pin that does all of that for spec by itself is a start too.
  const equals = pins.filter((pin) => pin.isDeclared && !main.includes(pin) && clearsAllOf(pin, main));
  const ways = main.length === 0 ? [] : [main, ...equals.map((pin) => [pin])];
  const levelsOf = (some: readonly Pin[]): Setting =>
    some.flatMap(({ setting }) => setting).filter((level, i, all) => !implies(all.slice(0, i), [level]));
  const textOf = (levels: Setting): string =>
    levels.map(({ index, bit, high }) => `${nameOfBit(miter.ports.inputs[index], bit)} = ${+high}`).join(' with ');

  const counts = (pin: Pin): boolean =>
    main.includes(pin) || pin.isDeclared || resetsLoop(pin) || furtherWords(pin, main).some(({ lasts }) => lasts);
  // A named pin that the assumptions keep on is no hidden reset at its other level.
  const isAtRest = (setting: Setting): boolean => main.some((pin) => opposes(pin.setting, setting));
  const hidden = [
    ...pins.filter(counts).map(({ setting }) => setting),
    ...namedSettings(circuit).filter((setting) => !isAtRest(setting)),
    ...loadingSettings(circuit, pins),
    ...settingsOfParts(circuit),
  ].filter(isRuledOut);
  // A pin that only impl has may start a run. After that it is tied off, since spec could not follow it.
  const later = hidden.filter((setting) =>
    forbidden(setting).some(({ index }) => miter.ports.inputs[index].spec.length > 0),
  );
  const released = graph.and(anyOf(graph, later.map(holds)), assumedWithout(miter, later.flatMap(forbidden)));
  const reset = {
    text: ways.map(levelsOf).map(textOf).join(', or '),
    opening: anyOf(graph, ways.map(openingOf)),
    isRuledOut: ways.map(levelsOf).every(isRuledOut),
  };
  const isRead = readBySpec(circuit);
  return {
    ...(main.length > 0 && { main: reset }),
    allowed: graph.or(miter.assumed(), released),
    asserted: anyOf(graph, [...ways.flat().map(({ setting }) => setting), ...hidden].map(holds)),
    ofSpec: anyOf(graph, hidden.map(holds).filter(isRead)),
    hasOthers: later.some((setting) => !implies(setting, levelsOf(main))),
    cleared: new Set(main.flatMap(({ words }) => [...words].flatMap(({ registers }) => registers))),
  };
}

/**
 * The pins that are asserted together at the start. Declared ones come first, and then those that clear the most. A further
 * pin must do something for spec: what only impl needs on top of a reset, such as a flush or an open clock gate, would
 * hide a register that has lost it. Only a declared one may be impl's alone.
 */
function mainPins(pins: readonly Pin[], isPossible: (some: readonly Pin[]) => boolean): Pin[] {
  const bitsOfSpec = (pin: Pin): number => furtherWords(pin, []).reduce((sum, { width }) => sum + width, 0);
  const rankOf = (pin: Pin): number => 4 * +pin.isDeclared + 2 * +(bitsOfSpec(pin) > 0) + +resetsLoop(pin);
  const ranked = pins.toSorted((a, b) => rankOf(b) - rankOf(a) || bitsOfSpec(b) - bitsOfSpec(a) || b.bits - a.bits);
  const main: Pin[] = [];
  for (const pin of ranked.filter(({ bits }) => bits > 0)) {
    const further = furtherWords(pin, main);
    const isNeeded = pin.isDeclared
      ? further.length > 0 || bitsOfSpec(pin) === 0
      : main.length === 0 || further.some(({ isLoop, width }) => isLoop && width > 1);
    const fits = (): boolean =>
      !main.some(({ setting }) => opposes(setting, pin.setting)) && isPossible([...main, pin]);
    if (isNeeded && fits()) main.push(pin);
  }
  return main;
}

/** The words of spec that a pin clears and some others leave. */
function furtherWords({ words }: Pin, others: readonly Pin[]): Word[] {
  const done = new Set(others.flatMap((other) => [...other.words].map(({ registers }) => registers[0])));
  return [...words].filter(({ side, registers }) => side === 'spec' && !done.has(registers[0]));
}

function clearsAllOf(pin: Pin, others: readonly Pin[]): boolean {
  return others.every((other) => furtherWords(other, []).length > 0 && furtherWords(other, [pin]).length === 0);
}

/** Tells whether the registers of spec read an input of a condition. */
function readBySpec(circuit: Circuit): (condition: Node) => boolean {
  const { miter, machines } = circuit;
  const nexts = machines.spec.registers.map(({ next }) => next.value);
  const image = miter.copy('spec', nexts, miter.inputs(), circuit.stateOf('spec'));
  const read = new Set(variablesOf(miter.graph, nexts.map(image)));
  return (condition) => variablesOf(miter.graph, [condition]).some((input) => read.has(input));
}

function resetsLoop({ words }: Pin): boolean {
  return [...words].some(({ isLoop }) => isLoop);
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
