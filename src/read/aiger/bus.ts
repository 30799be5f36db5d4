import { groupBuses, type Bus } from '../bus.js';
import type { Terminal } from './parse.js';
import { errorOnLine } from './scanner.js';

/** A terminal without a symbol is named by `prefix` and its position, as in the symbol table: `i0`, `o3`. */
export function busesOf<T extends Terminal>(file: string, terminals: readonly T[], prefix: string): Bus<T>[] {
  const buses = groupBuses(terminals, ({ symbol }, position) => symbol ?? `${prefix}${position}`);
  const seen = new Set<string>();
  for (const { name, bits } of buses) {
    if (seen.has(name)) throw errorOnLine(file, bits[0].line, `two signals are named "${name}"`, 'duplicate-name');
    seen.add(name);
  }
  return buses;
}
