// What only some readers know about a port.
import type { Hazard, OutputPort, Port } from './design.js';
import type { Node } from './graph.js';

export interface IndexedPort extends Port {
  /** The select that names a bit, such as `[3]`. Positions count from the least significant bit. */
  selectOf?(position: number): string;
}

/** `value` is 0, and `unknown` too, in the bits that float. */
export interface TristatePort extends OutputPort {
  /** The bits that are z. */
  floating?: Node;
  /** It is no port of the design, but the mask `floating` of the one with this name. */
  floatOf?: string;
}

export interface FloatHazard extends Hazard {
  /** The fault is that an output floats, which is none if the other design can float one too. */
  isFloat?: boolean;
}

/** Whether it is declared as `[0:7]`, with its lowest index on top. */
export function isAscending(port: IndexedPort): boolean {
  const indexAt = (position: number): number => Number(/^\[(-?\d+)\]$/.exec(port.selectOf?.(position) ?? '')?.[1]);
  return port.width > 1 && indexAt(0) > indexAt(1);
}
