// What the registers hold long after the start and after any reset. Matches are first guessed from it.
import type { Budget } from '../../../base/budget.js';
import { append, groupBy } from '../../../base/collections.js';
import type { Signal } from '../../../graph/design.js';
import { Op } from '../../../graph/operator.js';
import { wordName } from '../../ports/namesakes.js';
import { sliceOf } from '../../system/formula.js';
import { Gates, type Rails } from '../../system/gates.js';
import { ALL_LANES } from '../../system/lanes.js';
import { Simulator } from '../../system/simulator.js';
import { transitionOf, type Cell, type System } from '../../system/system.js';
import type { Hints } from '../start/hints.js';
import { Classes, CONSTANT } from './classes.js';

const SAMPLES = 48;
const MOST_SAMPLES = 128;
/** A run has this many cycles beyond twice the depth of its pipelines, for counters to come round. */
const EXTRA_CYCLES = 96;
const EARLY_CYCLES = 24;
const RESTLESS = 0x00ffffff;
/** In gates: what the samples may cost, and what may be spent on top of that to see a stage load that seldom does. */
const MOST_WORK = 1e9;
const WAITING_WORK = 3e7;
/** In cycles: for a stage to load, and for any other bit to change. */
const LONGEST_WAIT = 20_000;
const LONGEST_IDLE = 600;

/** Where a match of the classes puts a bit. */
interface Match {
  leader: number;
  phase: number;
}

export function sample(system: System, hints: Hints, budget: Budget): Samples {
  const gates = new Gates(transitionOf(system), budget);
  const simulator = new Simulator(gates, budget);
  const depth = system.cells.reduce((most, cell) => Math.max(most, cell.depth ?? 0), 0);
  const wanted = 2 * depth + EXTRA_CYCLES;
  const length = Math.max(2 * SAMPLES, Math.min(wanted, Math.floor(MOST_WORK / simulator.cost)));
  const longest = length + Math.min(LONGEST_WAIT, WAITING_WORK / simulator.cost);
  const { lanes } = simulator;
  let waiting = gates.cells
    .filter((cell) => cell.side === 'spec' && cell.depth !== undefined)
    .flatMap((cell) => gates.bitsOf(cell));
  let still = gates.owners.map((_, bit) => bit);
  const states: Rails[] = [];
  let hasFailed = false;
  // A later reset starts a loop again that took in what its stages began with.
  const calmFrom = Math.min(EARLY_CYCLES, length - SAMPLES - depth - 2);
  // All that has no start value begins at 0, so that registers which are never loaded still match.
  for (const cycle of simulator.run(longest, { blank: ALL_LANES, restless: RESTLESS, calmFrom })) {
    waiting = waiting.filter((bit) => (simulator.alive & ~lanes.read(gates.state.unknown[bit])) === 0);
    hasFailed ||= simulator.failing() !== 0;
    if (cycle < length - SAMPLES) continue;
    // Later states are kept only if some bit has changed in them for the first time.
    const isStill = (bit: number): boolean =>
      lanes.read(gates.state.value[bit]) === -((states[0]?.value[bit] ?? 0) & 1);
    const isNew = !still.every(isStill) && states.length < MOST_SAMPLES;
    if (cycle < length || isNew) states.push(simulator.read(gates.state, simulator.newRails()));
    still = still.filter(isStill);
    if (cycle >= length && waiting.length === 0 && (still.length === 0 || cycle > length + LONGEST_IDLE)) break;
  }
  const neverLoaded = new Set(waiting.map((bit) => gates.owners[bit]));
  return new Samples(gates, hints, states, neverLoaded, length >= wanted, hasFailed);
}

export class Samples {
  /** For each bit of spec, the bit of impl that it is hinted to match, or −1. */
  readonly hinted: Int32Array;
  readonly matches: Match[] = [];
  /** The leaders that some defined bit of spec follows. */
  private readonly followed = new Set<number>();
  private words?: Map<string, number[]>;

  /** `neverLoaded` are the stages of spec with a bit that was always x. With `isFilled`, every plain pipeline was full. */
  constructor(
    readonly gates: Gates,
    hints: Hints,
    readonly states: readonly Rails[],
    readonly neverLoaded: ReadonlySet<Cell>,
    readonly isFilled: boolean,
    /** Some goal has failed, which may be due to a wrong hint. */
    readonly hasFailed: boolean,
  ) {
    const hinted = hintedBits(gates, hints);
    this.hinted = Int32Array.from(hinted, (hint) => hint?.leader ?? -1);
    const isOfSpec = (bit: number): boolean => gates.owners[bit].side === 'spec';
    const all = gates.owners.map((_, bit) => bit);
    const leaders = [CONSTANT];
    const byKey = new Map([[this.keyOf(CONSTANT), [CONSTANT]]]);
    for (const bit of [...all.filter((each) => !isOfSpec(each)), ...all.filter(isOfSpec)]) {
      const fit = (leader: number, phases = [0, 1]): Match | undefined => {
        const phase = phases.find((each) => this.agree(bit, leader, each, isOfSpec(bit)));
        return phase === undefined ? undefined : { leader, phase };
      };
      const first = (candidates: readonly number[] = []): Match | undefined =>
        fit(candidates.find((leader) => fit(leader)) ?? bit);
      const isRecoded = !this.isEverDefined(bit) && this.namesakeOf(gates.owners[bit]).length > this.wordOf(bit).length;
      const hint = isRecoded ? undefined : hinted[bit] && this.matches[hinted[bit].leader];
      const isPartial = isOfSpec(bit) && this.isEverDefined(bit) && states.some(({ unknown }) => unknown[bit] !== 0);
      const alike = (byKey.get(this.keyOf(bit)) ?? []).map((leader) =>
        fit(leader, [this.firstValue(bit) ^ this.firstValue(leader)]),
      );
      const match =
        (hint && fit(hint.leader, [hint.phase ^ hinted[bit]!.phase])) ??
        alike.find(Boolean) ??
        (isPartial ? first(leaders) : undefined);
      this.matches[bit] = match ?? { leader: bit, phase: 0 };
      if (isOfSpec(bit) && this.isEverDefined(bit)) this.followed.add(this.matches[bit].leader);
      if (this.matches[bit].leader !== bit) continue;
      if (!isOfSpec(bit)) leaders.push(bit);
      append(byKey, this.keyOf(bit), bit);
    }
  }

  /** Whether a bit holds the same as one of the other side, or as a constant. */
  isMatched(bit: number): boolean {
    const { leader } = this.matches[bit];
    if (leader === CONSTANT) return true;
    return this.gates.owners[bit].side === 'spec'
      ? this.gates.owners[leader].side === 'impl'
      : this.followed.has(leader);
  }

  /** The bits of the word that a bit belongs to, which a netlist has as several cells. */
  wordOf(bit: number): number[] {
    const { owners } = this.gates;
    const keyOf = (each: number): string =>
      `${owners[each].side} ${owners[each].side ? wordName(owners[each]) : owners[each].state.value}`;
    this.words ??= new Map(groupBy(owners.keys(), keyOf).map((bits) => [keyOf(bits[0]), bits]));
    return this.words.get(keyOf(bit))!;
  }

  /** The bits of the word of impl that a cell is hinted to match. */
  namesakeOf(cell: Cell): number[] {
    const partner = this.gates
      .bitsOf(cell)
      .map((bit) => this.hinted[bit])
      .find((bit) => bit >= 0);
    return partner === undefined ? [] : this.wordOf(partner);
  }

  hasCounterpart(cell: Cell): boolean {
    return this.gates.bitsOf(cell).every((bit) => this.isMatched(bit) || !this.isEverDefined(bit));
  }

  /** The matches as classes, in a system whose cells have the same bits. */
  classesIn(gates: Gates): Classes {
    const classes = new Classes(gates, this.hinted);
    this.matches.forEach(({ leader, phase }, bit) => {
      classes.phases[bit] = phase;
      classes.join(leader, [bit]);
    });
    return classes;
  }

  /**
   * The matches that were seen, as hints. A bit without one keeps the hint that it was given if it belongs to a loop or was
   * always x, unless its namesake is wider and so has another code.
   */
  improved(given: Hints): Hints {
    const { gates } = this;
    const { graph } = gates.blaster;
    const signalOf = (bit: number, phase: number): Signal => {
      const owner = gates.owners[bit];
      const { value, unknown } = sliceOf(graph, owner.state, bit - gates.offsets.get(owner)!, 1);
      return { value: phase === 1 ? graph.not(value) : value, unknown };
    };
    const hintOf = (cell: Cell, bit: number, i: number): Signal | undefined => {
      const [{ leader, phase }, partner] = [this.matches[bit], this.hinted[bit]];
      const isConfirmed = this.matches[partner]?.leader === leader && (leader !== CONSTANT || this.isEverDefined(bit));
      if (isConfirmed) return signalOf(partner, phase ^ this.matches[partner].phase);
      if (gates.owners[leader]?.side === 'impl') return signalOf(leader, phase);
      const mayKeep = cell.depth === undefined || !this.isEverDefined(bit);
      return mayKeep && this.namesakeOf(cell).length <= this.wordOf(bit).length
        ? given.get(cell.register!)?.[i]
        : undefined;
    };
    const ofSpec = gates.cells.filter(({ side, register }) => side === 'spec' && register !== undefined);
    return new Map(ofSpec.map((cell) => [cell.register!, gates.bitsOf(cell).map((bit, i) => hintOf(cell, bit, i))]));
  }

  private isEverDefined(bit: number): boolean {
    return this.states.some(({ unknown }) => unknown[bit] !== ALL_LANES);
  }

  private firstValue(bit: number): number {
    return bit === CONSTANT || this.states.length === 0 ? 0 : this.states[0].value[bit] & 1;
  }

  /** Equal for a bit and its inverse. */
  private keyOf(bit: number): number {
    const phase = -this.firstValue(bit);
    return this.states.reduce(
      (key, { value }) => (Math.imul(key ^ (key >>> 15), 0x2c1b3c6d) + (bit === CONSTANT ? 0 : value[bit] ^ phase)) | 0,
      1,
    );
  }

  private agree(bit: number, leader: number, phase: number, onlyWhereDefined: boolean): boolean {
    return this.states.every(({ value, unknown }) => {
      const [led, ledUnknown] = leader === CONSTANT ? [0, 0] : [value[leader], unknown[leader]];
      const differing = ((value[bit] ^ led ^ -phase) | ledUnknown) & ~unknown[bit];
      return differing === 0 && (onlyWhereDefined || unknown[bit] === ledUnknown);
    });
  }
}

/** The hints that are single bits of impl. */
function hintedBits(gates: Gates, hints: Hints): (Match | undefined)[] {
  const { graph } = gates.blaster;
  const offsets = new Map(gates.cells.map((cell) => [cell.state.value, gates.offsets.get(cell)!]));
  return gates.cells.flatMap((cell) =>
    gates.bitsOf(cell).map((_, i) => {
      const literal = cell.side === 'spec' && cell.register ? hints.get(cell.register)?.[i]?.value : undefined;
      if (literal === undefined) return undefined;
      const phase = Number(graph.op(literal) === Op.Not);
      const bit = phase === 1 ? graph.operand(literal, 0) : literal;
      const [variable, index] = graph.op(bit) === Op.Slice ? [graph.operand(bit, 0), graph.low(bit)] : [bit, 0];
      return offsets.has(variable) ? { leader: offsets.get(variable)! + index, phase } : undefined;
    }),
  );
}
