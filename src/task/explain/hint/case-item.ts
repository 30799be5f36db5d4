// The muxes of a `case` all stand at its first line. The item that an input takes is found in the source text.
import type { Location } from '../../../base/diagnostic.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import type { SourceMap } from '../source-map.js';

const LITERAL = String.raw`(?:-?\s*(?:\d*\s*'s?[bodh]\s*[\da-fxz?_]+|\d+))`;
const LABELS = new RegExp(
  String.raw`(?<=^\s*|;\s*|\bend\s+)(?:default|${LITERAL}(?:\s*,\s*${LITERAL})*)(?=\s*:)`,
  'gi',
);
const DIGIT_BITS: Record<string, number> = { b: 1, o: 3, h: 4 };

/** Where the mux stands, or for a mux of a `case` with plain labels, the item that these values of the nodes take. */
export function armOf(sources: SourceMap, mux: Node, values: readonly bigint[]): Location | undefined {
  const { graph } = sources.design;
  const location = sources.design.origin(mux);
  const selector = selectorOf(graph, graph.operand(mux, 0));
  if (location === undefined || selector === undefined || !/\bcase[xz]?\b/.test(sources.line(location) ?? ''))
    return location;
  const isTaken = (label: string): boolean => matches(label, values[selector], graph.width(selector));
  for (let line = location.line + 1; ; line++) {
    const text = sources.line({ ...location, line });
    if (text === undefined || /\b(?:endcase|case[xz]?)\b/.test(text)) return location;
    const item = [...text.matchAll(LABELS)].find(([labels]) => labels.split(',').some(isTaken));
    if (item !== undefined) return { ...location, line, column: item.index + 1 };
  }
}

/** The word that a condition compares with a label. */
function selectorOf(graph: Graph, condition: Node): Node | undefined {
  const varying = (node: Node): Node => graph.operands(node).find((operand) => graph.op(operand) !== Op.Const)!;
  if (graph.op(condition) === Op.Or) return selectorOf(graph, graph.operand(condition, 0));
  if (graph.op(condition) !== Op.Eq) return undefined;
  const word = varying(condition);
  return graph.op(word) === Op.And ? varying(word) : word;
}

function matches(label: string, value: bigint, width: number): boolean {
  const plain = label.replace(/[\s_]/g, '').toLowerCase();
  if (plain === 'default') return true;
  const [, minus, base = 'd', digits] = /^(-?)(?:\d*'s?(.))?(.+)$/.exec(plain)!;
  const wanted = BigInt.asUintN(width, minus === '' ? value : -value);
  if (base === 'd') return /^\d+$/.test(digits) && BigInt(digits) === wanted;
  const written = wanted.toString(2 ** DIGIT_BITS[base]).padStart(digits.length, '0');
  return [...digits.padStart(written.length, '0')].every((digit, i) => digit === written[i] || 'xz?'.includes(digit));
}
