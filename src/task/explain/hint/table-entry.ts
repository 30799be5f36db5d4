// A wrong entry in a table that every row of a recurrence reads, such as the digit selection of an SRT divider.
//
// Redundant digits let a change to an earlier row steer round the entry too. But once a row has broken the bound of its
// remainder, no later digit can make up for it. So the last lookup at which another value mends the result is the fault.
import type { Budget } from '../../../base/budget.js';
import { groupBy } from '../../../base/collections.js';
import type { Diagnostic } from '../../../base/diagnostic.js';
import { evaluateNode } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { armOf } from './case-item.js';
import type { Experiment, Repair } from './experiment.js';
import type { Moment, Simulator } from './simulator.js';
import { Tables, type Table } from './tables.js';

/** Booth's table has an index of three bits, and a fault in it is a plain wrong constant. */
const LEAST_INDEX_BITS = 5;
const LEAST_LOOKUPS = 3;
/** A plain number in Verilog has this width, and a sign. */
const INTEGER_WIDTH = 32;
/** The steps by which a threshold is moved. */
const STEPS = [1n, 2n, 3n, 4n, 6n, 8n].flatMap((step) => [step, -step]);

/** One use of a table on the counterexample. `values` holds those of all nodes in its cycle. */
interface Lookup {
  table: Table;
  values: readonly bigint[];
}

export function* tableRepairs(experiment: Experiment, budget: Budget): Iterable<Repair> {
  const { benches, samples } = experiment;
  const simulator = benches.impl;
  const { graph, sources } = simulator;
  const tables = new Tables(graph, simulator.relevant);
  const located = tables.all.filter(({ node }) => sources.locate(node) !== undefined);
  const placeOf = ({ node, index }: Table): string =>
    [JSON.stringify(sources.locate(node)), ...[node, ...index].map((word) => graph.width(word))].join();
  const copies = new Map(groupBy(located, placeOf).flatMap((alike) => alike.map((table) => [table.node, alike])));
  const waveform = samples[0].waveforms.impl;
  const repeated = located.filter(
    ({ node, indexBits }) =>
      indexBits >= LEAST_INDEX_BITS && copies.get(node)!.length * waveform.length >= LEAST_LOOKUPS,
  );

  const repair = (lookup: Lookup, value: bigint, changed: readonly Table[]): Repair => {
    const key = lookup.table.index.map((word) => lookup.values[word]);
    const entryOf = ({ node, index }: Table, at: Moment): bigint =>
      index.every((word, i) => at.value(word) === key[i]) ? value : valueAt(graph, node, at);
    return {
      side: 'impl',
      weight: 1,
      patch: new Map(changed.map((copy) => [copy.node, (at) => entryOf(copy, at)])),
      explain: (outcome) => [describe(simulator, lookup, value, outcome)],
    };
  };
  for (let cycle = waveform.length - 1; cycle >= 0; cycle--) {
    const values = waveform[cycle];
    for (const table of repeated.toReversed()) {
      const { node } = table;
      const mends = (value: bigint): boolean => {
        const once = (at: Moment): bigint => (at.cycle === cycle ? value : valueAt(graph, node, at));
        return value !== values[node] && experiment.mends(new Map([[node, once]]), budget);
      };
      const better = tables.entriesOf(table).find(mends);
      if (better === undefined) continue;
      // The digit may come from comparisons with thresholds, which are the entries that the designer wrote.
      for (const threshold of located.filter((other) => other !== table && table.logic.includes(other.node))) {
        const moved = STEPS.map((step) => BigInt.asUintN(graph.width(threshold.node), values[threshold.node] + step));
        for (const value of moved.filter(
          (each) => entryWith(graph, { table, values }, threshold.node, each) === better,
        ))
          yield repair({ table: threshold, values }, value, [threshold]);
      }
      yield repair({ table, values }, better, copies.get(node)!);
    }
  }
}

function valueAt(graph: Graph, node: Node, at: Moment): bigint {
  return evaluateNode(graph, node, (operand) => at.value(operand));
}

/** What the lookup gives if a threshold has this value. */
function entryWith(graph: Graph, { table, values }: Lookup, threshold: Node, value: bigint): bigint {
  const changed = new Map([[threshold, value]]);
  for (const node of table.logic.filter((each) => each > threshold))
    changed.set(
      node,
      evaluateNode(graph, node, (operand) => changed.get(operand) ?? values[operand]),
    );
  return changed.get(table.node)!;
}

/** At the mux whose arm is the entry. */
function describe(
  { graph, sources }: Simulator,
  { table, values }: Lookup,
  better: bigint,
  outcome: string,
): Diagnostic {
  const armTaken = (mux: Node): Node => graph.operand(mux, values[graph.operand(mux, 0)] === 1n ? 1 : 2);
  let last = table.node;
  while (graph.op(last) === Op.Mux && graph.op(armTaken(last)) === Op.Mux) last = armTaken(last);
  const arm = graph.op(last) === Op.Mux ? armOf(sources, last, values) : undefined;
  const location = arm ?? sources.locate(table.node)!;
  const valueText = (node: Node, value: bigint): string => {
    const signed = BigInt.asIntN(graph.width(node), value);
    if (sources.signalOf(node)?.signed === true || graph.width(node) >= INTEGER_WIDTH) return String(signed);
    return signed < 0n && graph.width(node) > 1 ? `${value} (signed, ${signed})` : String(value);
  };
  const key = table.index.map((word) => {
    const name = sources.signalOf(word)?.name;
    const value = graph.width(word) < LEAST_INDEX_BITS ? values[word] : valueText(word, values[word]);
    return name === undefined ? `the ${graph.width(word)}-bit index ${value}` : `'${name}' = ${value}`;
  });
  const [old, wanted] = [values[table.node], better].map((value) => valueText(table.node, value));
  const message = `this table gives ${old} for ${key.join(' and ')}. With ${wanted} for that entry, ${outcome}.`;
  return sources.diagnostic('table-entry', message, location);
}
