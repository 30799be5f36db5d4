// A state machine that synthesis has recoded. Facts can say how its codes go together, but the provers of products do not
// read facts. So where the facts allow, the bits of impl are defined by a table over spec's code instead.
import type { Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf } from '../../miter/miter.js';
import { allOf, anyOf, bitsOf, known, signalIn, substitute, variablesOf } from '../../system/formula.js';
import type { Solver } from '../../system/solver.js';
import { holding, type Cell } from '../../system/system.js';
import type { Invariant } from './invariant.js';

/** Every code of a register of up to so many bits is asked about. */
const WIDEST_TABLE = 5;

/** An invariant that says the same. `invariant` defines each of the cells. */
export function withTables(cells: readonly Cell[], invariant: Invariant, solver: Solver): Invariant {
  const { graph } = solver;
  const signalsOf = ({ definitions }: Invariant): Signal[] => cells.map((cell) => definitions.get(cell)!.signal);
  const factsOf = (each: Invariant): Node[] =>
    each.facts.map(substitute(graph, each.facts, holding(graph, cells, signalsOf(each))));
  const facts = allOf(graph, factsOf(invariant));
  const read = new Set(variablesOf(graph, [facts]));
  const control = cells.filter(({ side, state }) => side === 'impl' && read.has(state.value));
  const tables = new Map<Node, Node>();
  const codes = new Map<Cell, Node>();

  for (const cell of cells.filter(
    ({ side, width, fallback }) => side === 'spec' && fallback && width > 1 && width <= WIDEST_TABLE,
  )) {
    const { value } = invariant.definitions.get(cell)!.signal;
    const own = cell.state.value;
    if (!variablesOf(graph, [value]).includes(own) || !read.has(own)) continue;
    const all = Array.from({ length: 2 ** cell.width }, (_, code) => graph.constant(BigInt(code), cell.width));
    const legal = all.filter((code) => solver.canHold([facts, graph.eq(value, code)]) !== false);
    if (legal.length < 2) continue;
    const isCode = (word: Node, some: readonly Node[]): Node =>
      anyOf(
        graph,
        some.map((code) => graph.eq(word, code)),
      );
    const word = legal.length === all.length ? own : graph.mux(isCode(own, legal), own, legal[0]);
    const found = control
      .flatMap(({ state }) => bitsOf(graph, state.value))
      .flatMap((bit) => {
        const levels: boolean[] = [];
        for (const code of tables.has(bit) ? [] : legal) {
          const level = solver.implied(graph.and(facts, graph.eq(value, code)), bit);
          if (level === undefined) break;
          levels.push(level);
        }
        return levels.length === legal.length
          ? {
              bit,
              table: isCode(
                word,
                legal.filter((_, i) => levels[i]),
              ),
            }
          : [];
      });
    // Each bit of impl that the cell follows must get a table, or it would be free of the cell.
    const follows = bitsOf(graph, value).every(
      (bit, i) =>
        bit === graph.bit(own, i) ||
        graph.value(bit) !== undefined ||
        found.some((each) => [bit, graph.not(bit)].includes(each.bit)),
    );
    if (found.length === 0 || !follows) continue;
    for (const { bit, table } of found) tables.set(bit, table);
    codes.set(cell, word);
  }
  if (codes.size === 0) return invariant;

  const replacements = new Map(
    control.map(({ state }) => [
      state.value,
      graph.concat(bitsOf(graph, state.value).map((bit) => tables.get(bit) ?? bit)),
    ]),
  );
  for (const [{ state }, word] of codes) replacements.set(state.value, word);
  const image = substitute(graph, nodesOf(signalsOf(invariant)), replacements);
  const definitions = new Map(
    [...invariant.definitions].map(([cell, definition]) => {
      const signal = codes.has(cell) ? known(graph, codes.get(cell)!) : signalIn(image, definition.signal);
      return [cell, { ...definition, signal }];
    }),
  );
  const left = factsOf({ definitions, facts: invariant.facts });
  return { definitions, facts: invariant.facts.filter((_, i) => solver.canHold([graph.not(left[i])]) !== false) };
}
