// Unsigned integers of a fixed width, as bigints.

const CACHED_WIDTHS = 2048;
const masks: bigint[] = [];

/** 2^width − 1. */
export function mask(width: number): bigint {
  if (width > CACHED_WIDTHS) return (1n << BigInt(width)) - 1n;
  return (masks[width] ??= (1n << BigInt(width)) - 1n);
}

export function pow2(exponent: number): bigint {
  return 1n << BigInt(exponent);
}

/** The number of bits that a non-negative value needs; 0 for 0. */
export function bitLength(value: bigint): number {
  if (value === 0n) return 0;
  const hex = value.toString(16);
  return 4 * (hex.length - 1) + 32 - Math.clz32(parseInt(hex[0], 16));
}

/** The exponent of the largest power of two that divides a non-zero value. */
export function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}

export function isPowerOfTwo(value: bigint): boolean {
  return value > 0n && (value & (value - 1n)) === 0n;
}

export function bitField(value: bigint, low: number, width: number): bigint {
  return (value >> BigInt(low)) & mask(width);
}

export function hex(value: bigint): string {
  return `0x${value.toString(16)}`;
}
