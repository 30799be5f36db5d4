// An order of the input bits under which the diagrams of a datapath stay small. The bits that meet in one column of an
// adder must stand together, and what steers the shifters must stand above what they shift. Both show when single bits of
// an input are flipped, whichever way the design is written.
import type { Budget } from '../../base/budget.js';
import { bitLength, isPowerOfTwo, pow2 } from '../../base/math/bits.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import { operandBits } from '../../graph/data-flow.js';
import type { Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { unextended } from '../algebra/input-fields.js';
import { afterShifts, selectorsOf } from '../cases/selectors.js';
import type { Word } from '../netlist/arithmetic.js';
import type { Blaster } from '../netlist/bit-blaster.js';
import { TRUE, type Gate, type Literal, type Netlist } from '../netlist/netlist.js';
import { PATTERNS, Simulator } from '../netlist/simulator.js';

/** An adder says something about the order if it takes in this many input bits as they are. */
const LEAST_OPERAND_BITS = 3;

/** Verilog computes an exponent or an amount in an integer at most. */
const WIDEST_CONTROL = 32;

interface Flips {
  /** For each adder, the column at which each input bit enters it. */
  columns: Map<Gate, number>[];
  /** How many gates each input bit changes. */
  influence: Map<Gate, number>;
}

/**
 * The inputs under the roots, from the bottom of the diagrams to the top. Of the samples, which are inputs that the claim
 * is about, the one that shows the most is followed.
 * Undefined if adders take in few of them, or there are too many to flip at once.
 */
export function orderByColumns(
  blaster: Blaster,
  claim: Claim,
  roots: readonly Literal[],
  samples: readonly ((input: Gate) => boolean)[],
  budget: Budget,
): Gate[] | undefined {
  const { graph } = blaster;
  const sums = cone(graph, rootsOf(claim))
    .filter((node) => [Op.Add, Op.Sub].includes(graph.op(node)))
    .map((adder) => blaster.word(adder));
  const simulator = new Simulator(blaster.netlist, [...roots, ...sums.flat()]);
  const { inputs } = simulator;
  if (inputs.length >= PATTERNS) return undefined;
  const control = controlBits(blaster, claim).filter((input) => simulator.placeOf(input) > 0);
  const seen = samples.map((sample) => {
    // Pattern 0 is the sample, and pattern i + 1 has the ith bit flipped.
    simulator.run((input, word, i) => -Number(sample(input)) ^ ((i + 1) >> 5 === word ? 1 << (i + 1) : 0), budget);
    const isAtWork = gatesAtWork(
      blaster.netlist,
      [claim.left, claim.right].flatMap((side) => blaster.word(side)),
      simulator,
    );
    const atWork = sums.filter(
      (sum) => 2 * sum.filter((bit) => bit <= TRUE || isAtWork[bit >> 1] === 1).length > sum.length,
    );
    const { columns, influence } = effectsOfFlips(simulator, atWork);
    for (const adder of columns) for (const input of control) adder.delete(input);
    return { columns, influence, fullest: Math.max(0, ...columns.map(({ size }) => size)) };
  });
  const { columns, influence } = seen.reduce((best, other) => (other.fullest > best.fullest ? other : best));

  const meanInfluence = (group: readonly Gate[]): number =>
    group.reduce((sum, input) => sum + influence.get(input)!, 0) / group.length;
  const data = alignedGroups(columns)
    .sort((a, b) => meanInfluence(a) - meanInfluence(b))
    .flat();
  const placed = new Set([...data, ...control]);
  if (data.length === 0 || 3 * placed.size < simulator.inputs.length) return undefined;
  // Of the others, a sign changes as much as an operand's bit does, and a bit that is only sticky next to nothing.
  const others = simulator.inputs.filter((input) => !placed.has(input));
  const isStrong = (input: Gate): boolean => influence.get(input)! > meanInfluence(data);
  return [...others.filter((input) => !isStrong(input)), ...data, ...others.filter(isStrong), ...control];
}

/** The operands of the words that steer the datapath, or that the assumption has fixed, with their fields interleaved. */
function controlBits(blaster: Blaster, claim: Claim): Gate[] {
  const { graph } = blaster;
  const isComputed = (word: Node): boolean => [Op.Add, Op.Sub, Op.Mux].includes(graph.op(unextended(graph, word)));
  const isComparison = (node: Node): boolean =>
    [Op.Eq, Op.Less].includes(graph.op(node)) && graph.op(graph.operand(node, 1)) === Op.Const;
  const fixed = cone(graph, [claim.assume])
    .filter(isComparison)
    .flatMap((node) => graph.operands(node).filter(isComputed));
  const isLate = afterShifts(graph, claim);
  const selectors = selectorsOf(graph, claim).filter(({ word, isAmount }) => isAmount || isComputed(word));
  const steering = selectors.map(({ word }) => word).filter((word) => !isLate(word));
  const bits: { gate: Gate; column: number }[] = [];
  for (const [input, positions] of operandBits(graph, [
    ...steering,
    ...fixed.filter((word) => graph.width(word) <= WIDEST_CONTROL),
  ])) {
    let column = 0;
    for (const position of [...positions].sort((a, b) => a - b)) {
      column = positions.has(position - 1) ? column + 1 : 0;
      bits.push({ gate: blaster.word(input)[position] >> 1, column });
    }
  }
  return bits.sort((a, b) => a.column - b.column).map(({ gate }) => gate);
}

function effectsOfFlips(simulator: Simulator, sums: readonly Word[]): Flips {
  const { inputs } = simulator;
  const forEachChange = (literal: Literal, visit: (position: number) => void): void => {
    const usual = -Number(simulator.value(literal, 0));
    for (let word = 0; 32 * word <= inputs.length; word++) {
      for (let changed = simulator.word(literal, word) ^ usual; changed !== 0; changed &= changed - 1) {
        visit(32 * word + 30 - Math.clz32(changed & -changed));
      }
    }
  };
  const counts = new Int32Array(inputs.length);
  for (const gate of simulator.gates) forEachChange(2 * gate, (position) => counts[position]++);
  const columns = sums.map((sum) => {
    const changes = new Map<Gate, bigint>();
    sum.forEach((bit, column) => {
      const change = simulator.value(bit, 0) ? -pow2(column) : pow2(column);
      forEachChange(bit, (position) => changes.set(inputs[position], (changes.get(inputs[position]) ?? 0n) + change));
    });
    return withoutStrays(columnsOf(changes, sum.length));
  });
  return { columns, influence: new Map(inputs.map((input, position) => [input, counts[position]])) };
}

/** A bit enters at column k if flipping it changes the sum by ±2^k. */
function columnsOf(changes: ReadonlyMap<Gate, bigint>, width: number): Map<Gate, number> {
  const columns = new Map<Gate, number>();
  for (const [input, change] of changes) {
    const size = [change, -change].map((signed) => BigInt.asUintN(width, signed)).find(isPowerOfTwo);
    if (size !== undefined) columns.set(input, bitLength(size) - 1);
  }
  return columns;
}

/** Each group is sorted by column. The fullest adder founds one, and an adder that shares most of its placed bits with it adds the rest. */
function alignedGroups(adders: readonly Map<Gate, number>[]): Gate[][] {
  const groups: Map<Gate, number>[] = [];
  const placed = new Set<Gate>();
  for (const columns of adders.toSorted((a, b) => b.size - a.size)) {
    const fresh = [...columns].filter(([input]) => !placed.has(input));
    if (fresh.length === 0 || columns.size < LEAST_OPERAND_BITS) continue;
    const sharedWith = (group: Map<Gate, number>): Gate[] => [...columns.keys()].filter((input) => group.has(input));
    const nearest = groups.toSorted((a, b) => sharedWith(b).length - sharedWith(a).length).at(0);
    const shared = nearest === undefined ? [] : sharedWith(nearest);
    const offsets = shared.map((input) => nearest!.get(input)! - columns.get(input)!).sort((a, b) => a - b);
    const group = shared.length >= LEAST_OPERAND_BITS ? nearest! : new Map<Gate, number>();
    if (group !== nearest) groups.push(group);
    for (const [input, column] of fresh) {
      group.set(input, column + (group === nearest ? offsets[offsets.length >> 1] : 0));
      placed.add(input);
    }
  }
  return groups.map((group) => [...group].sort(([, a], [, b]) => a - b).map(([input]) => input));
}

/** The bits of an operand follow each other. A sign or a mode may change a sum by a power of two by accident. */
function withoutStrays(columns: ReadonlyMap<Gate, number>): Map<Gate, number> {
  const hasNeighbour = ([input, column]: [Gate, number]): boolean =>
    columns.get(input - 1) === column - 1 || columns.get(input + 1) === column + 1;
  return new Map([...columns].filter(hasNeighbour));
}

/** 1 for each gate that the roots depend on in pattern 0. An and that its earlier operand turns off hides the later one. */
function gatesAtWork(netlist: Netlist, roots: readonly Literal[], simulator: Simulator): Uint8Array {
  const isAtWork = new Uint8Array(netlist.size);
  for (const root of roots) isAtWork[root >> 1] = 1;
  for (let gate = netlist.size - 1; gate > 0; gate--) {
    if (isAtWork[gate] === 0 || !netlist.isGate(gate)) continue;
    const [early, late] = operandsByLevel(netlist, gate);
    isAtWork[early >> 1] = 1;
    if (netlist.isXor(gate) || simulator.value(early, 0)) isAtWork[late >> 1] = 1;
  }
  return isAtWork;
}

export function operandsByLevel({ first, second, level }: Netlist, gate: Gate): [early: Literal, late: Literal] {
  return level[first[gate] >> 1] <= level[second[gate] >> 1]
    ? [first[gate], second[gate]]
    : [second[gate], first[gate]];
}
