// Comparison with a constant that holds x or z, as in `casez`, `===` and `inside`.
import { mask } from '../../../base/math/bits.js';
import type { Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { Logic, Value } from './logic.js';
import { equal } from './operators.js';

/** Which digits of the constant match anything. Any other x or z matches no known bit. */
export type Wild = 'none' | 'z' | 'xz';

/** The values v with `v & care === bits`. */
export interface Cube {
  care: bigint;
  bits: bigint;
}

export const HIGH_IMPEDANCE = 'high-impedance';

/** The bits that are always x, and those that are always z. `isAll` is false if others can be x too. */
function fixedUnknowns(logic: Logic, unknown: Node): { x: bigint; z: bigint; isAll: boolean } {
  const { graph } = logic;
  const found = { x: 0n, z: 0n, isAll: true };
  let low = 0n;
  for (const part of graph.op(unknown) === Op.Concat ? graph.operands(unknown) : [unknown]) {
    if (graph.op(part) === Op.Const) found.x |= graph.value(part)! << low;
    else if (logic.faultOf(part)?.code === HIGH_IMPEDANCE) found.z |= mask(graph.width(part)) << low;
    else found.isAll = false;
    low += BigInt(graph.width(part));
  }
  return found;
}

/** Whether some bit of a value is always a wildcard. */
export function hasWildcard(logic: Logic, value: Value, wild: Wild): boolean {
  if (typeof value !== 'object' || wild === 'none') return false;
  const { x, z } = fixedUnknowns(logic, value.unknown);
  return z !== 0n || (wild === 'xz' && x !== 0n);
}

/** The known values that a constant matches: `never` if there are none, undefined if it is no plain constant. */
export function cubeOf(logic: Logic, constant: Value, width: number, wild: Wild): Cube | 'never' | undefined {
  if (typeof constant !== 'object')
    return typeof constant === 'bigint' ? { care: mask(width), bits: constant } : undefined;
  const bits = logic.graph.value(constant.value);
  const { x, z, isAll } = fixedUnknowns(logic, constant.unknown);
  if (bits === undefined || !isAll) return undefined;
  if (wild === 'none' || (wild === 'z' && x !== 0n)) return 'never';
  const care = mask(width) & ~(x | z);
  return { care, bits: bits & care };
}

/** One bit. Where `value` is x in a bit that counts, so is the result. */
export function matchesConstant(logic: Logic, value: Value, constant: Value, width: number, wild: Wild): Value {
  const cube = cubeOf(logic, constant, width, wild);
  if (cube === undefined) return matches(logic, value, constant, width, wild);
  if (cube === 'never') return logic.spoiled(0n, 1, value);
  return equal(logic, logic.and(value, cube.care, width), cube.bits, width);
}

/** For a pattern that is computed, such as `{a, 2'b??}`. An x in it that is not wild makes the result x. */
export function matches(logic: Logic, value: Value, pattern: Value, width: number, wild: Wild): Value {
  if (typeof pattern !== 'object' || wild === 'none') return equal(logic, value, pattern, width);
  const { x, z } = fixedUnknowns(logic, pattern.unknown);
  const care = mask(width) & ~(wild === 'z' ? z : x | z);
  return equal(logic, logic.and(value, care, width), logic.and(pattern, care, width), width);
}

/** True if every value is in some cube. It gives up, and says no, after a fixed amount of work. */
export function coverAll(cubes: readonly Cube[]): boolean {
  let work = 4_000_000;
  function cover(left: readonly Cube[]): boolean {
    work -= left.length;
    if (left.length === 0 || work < 0) return false;
    if (left.some((cube) => cube.care === 0n)) return true;
    const bit = left[0].care & -left[0].care;
    const half = (value: bigint): Cube[] =>
      left
        .filter((cube) => (cube.care & bit) === 0n || (cube.bits & bit) === value)
        .map((cube) => ({ care: cube.care & ~bit, bits: cube.bits }));
    return cover(half(0n)) && cover(half(bit));
  }
  return cover(cubes);
}
