/** For tables with open addressing, keyed by up to three integers. */
export function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/**
 * The slot to try after `tries` full ones, in a table of nodes whose size is a power of two. A node starts at a slot
 * given by its newest operand. Most operands have one or two such users, so a netlist of millions is built with few cache misses.
 */
export function nextSlot(slot: number, tries: number, hashed: number): number {
  return slot + (tries === 1 ? 1 : (hashed & 0x3fffffff) | 1);
}
