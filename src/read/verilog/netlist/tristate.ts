// Nets with drivers that can let go of them, and outputs that can float.
import { support } from '../../../graph/cone.js';
import { anyBit } from '../../../graph/derived.js';
import type { Port, Signal } from '../../../graph/design.js';
import type { FloatHazard } from '../../../graph/port-details.js';
import type { Node } from '../../../graph/graph.js';
import type { Context } from '../context.js';
import type { Logic, Value } from '../values/logic.js';
import { HIGH_IMPEDANCE } from '../values/wildcard.js';

/** Each bit has the value of the driver that is not z. Where both drive it, it is the fault `conflict`. */
export function joinDrivers(logic: Logic, a: Value, b: Value, conflict: Signal): Value {
  const { graph } = logic;
  const width = graph.width(conflict.value);
  const [first, second] = [logic.signal(a, width), logic.signal(b, width)];
  if (first.floating === undefined && second.floating === undefined) return conflict;
  const [firstFloats, secondFloats] = [a, b].map((value) => logic.maskOf(value, 'floating', width));
  const whereFirstDrives = logic.replaced(
    graph.or(conflict.unknown, graph.or(first.unknown, second.unknown)),
    secondFloats,
    first.unknown,
  );
  const floating = graph.and(firstFloats, secondFloats);
  return {
    value: logic.replaced(first.value, firstFloats, second.value),
    unknown: logic.replaced(whereFirstDrives, firstFloats, second.unknown),
    floating: graph.isZero(floating) ? undefined : floating,
  };
}

/** The fault of an output that floats. `unknown` is its mask with the markers of its z's still in it. */
export function floatHazard({ graph, logic, tokens }: Context, port: Port, floating: Node, unknown: Node): FloatHazard {
  const sources = support(graph, [unknown]).flatMap((marker) => logic.faults.get(marker) ?? []);
  const [first] = sources.filter(({ code }) => code === HIGH_IMPEDANCE).sort((a, b) => a.at - b.at);
  const message = `'${port.name}' can be z, which can be compared only if the other design can float an output too`;
  const place = first === undefined ? port.location : tokens.diagnostic(first);
  const diagnostic = { ...place, code: HIGH_IMPEDANCE, message };
  return { condition: anyBit(graph, floating), outputs: [port.name], diagnostic, isFloat: true };
}
