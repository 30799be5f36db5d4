// An order of the input bits under which the diagrams of a datapath stay small. The bits that meet in one column of an
// adder must stand together, and what steers the shifters must stand above what they shift. Both show when single bits of
// an input are flipped, whichever way the design is written.
import type { Budget } from '../../base/budget.js';
import { bitLength, isPowerOfTwo, pow2 } from '../../base/math/bits.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import { cone } from '../../graph/cone.js';
import { operandBits } from '../../graph/data-flow.js';
import type { Graph, Node } from '../../graph/graph.js';
import { Op } from '../../graph/operator.js';
import { unextended } from '../algebra/input-fields.js';
import { selectorsOf } from '../cases/selectors.js';
import type { Word } from '../netlist/arithmetic.js';
import type { Blaster } from '../netlist/bit-blaster.js';
import type { Gate, Literal } from '../netlist/netlist.js';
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
  const words = cone(graph, rootsOf(claim)).filter((node) => [Op.Add, Op.Sub, Op.Mux].includes(graph.op(node)));
  const watched = words.flatMap((node) => blaster.word(graph.op(node) === Op.Mux ? graph.operand(node, 0) : node));
  const simulator = new Simulator(blaster.netlist, [...roots, ...watched]);
  const { inputs } = simulator;
  if (inputs.length >= PATTERNS) return undefined;
  const control = controlBits(blaster, claim).filter((input) => simulator.placeOf(input) > 0);
  const seen = samples.map((sample) => {
    // Pattern 0 is the sample, and pattern i + 1 has the ith bit flipped.
    simulator.run((input, word, i) => -Number(sample(input)) ^ ((i + 1) >> 5 === word ? 1 << (i + 1) : 0), budget);
    const adders = addersAtWork(graph, claim, (select) => simulator.value(blaster.word(select)[0], 0));
    const { columns, influence } = effectsOfFlips(
      simulator,
      adders.map((adder) => blaster.word(adder)),
    );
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

/** The operands of the words that steer the datapath, or that the assumption has fixed, by their columns. */
function controlBits(blaster: Blaster, claim: Claim): Gate[] {
  const { graph } = blaster;
  const isComputed = (word: Node): boolean => [Op.Add, Op.Sub, Op.Mux].includes(graph.op(unextended(graph, word)));
  const isComparison = (node: Node): boolean =>
    [Op.Eq, Op.Less].includes(graph.op(node)) && graph.operands(node).some((operand) => graph.op(operand) === Op.Const);
  const fixed = cone(graph, [claim.assume])
    .filter(isComparison)
    .flatMap((node) => graph.operands(node).filter(isComputed));
  const steering = selectorsOf(graph, claim)
    .filter(({ word, isAmount }) => isAmount || isComputed(word))
    .map(({ word }) => word);
  const bits = [
    ...operandBits(graph, [...steering, ...fixed.filter((word) => graph.width(word) <= WIDEST_CONTROL)]),
  ].flatMap(([input, columns]) =>
    [...columns].map(([bit, column]) => ({ gate: blaster.word(input)[bit] >> 1, column })),
  );
  return bits.sort((a, b) => a.column - b.column).map(({ gate }) => gate);
}

/** Those whose sums get past the muxes to a side of the claim. */
function addersAtWork(graph: Graph, { left, right }: Claim, isSet: (select: Node) => boolean): Node[] {
  const reached = new Set([left, right]);
  for (const node of reached) {
    const operands =
      graph.op(node) === Op.Mux ? [graph.operand(node, isSet(graph.operand(node, 0)) ? 1 : 2)] : graph.operands(node);
    for (const operand of operands) reached.add(operand);
  }
  return [...reached].filter((node) => [Op.Add, Op.Sub].includes(graph.op(node)));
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
    return columnsOf(changes, sum.length);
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
