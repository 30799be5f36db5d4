// What a reset does can be too roundabout to recognise. Its name then keeps an assumption from hiding it.
import type { Circuit } from './circuit.js';
import type { Setting } from './levels.js';

const RESET_WORD = /^(?:[ahns]|sys|p(?=resetn))?(?:rst|reset)(?:n|ni|b)?$/i;

export function isNamedAsReset(name: string): boolean {
  return name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/).some((word) => RESET_WORD.test(word));
}

/** The levels at which the assumptions hold the inputs that are named as resets. */
export function heldResets({ miter }: Circuit): Setting {
  const { graph, ports } = miter;
  return ports.inputs.flatMap(({ name, width }, index) => {
    if (!isNamedAsReset(name)) return [];
    const isRuledOut = (high: boolean): boolean =>
      graph.isZero(miter.assumed(miter.inputs().with(index, high ? graph.ones(width) : graph.zero(width))));
    const high = [false, true].find((level) => isRuledOut(!level));
    return high === undefined ? [] : Array.from({ length: width }, (_, bit) => ({ index, bit, high }));
  });
}
