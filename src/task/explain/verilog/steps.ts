// A′, B′, A″ and B″ as modules, so that each step of a proof can be checked in another tool.
import { groupBy } from '../../../base/collections.js';
import type { Side } from '../../../base/result/spec-impl.js';
import type { Miter } from '../../../claim/miter/miter.js';
import { support } from '../../../graph/cone.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { rebuild } from '../../../graph/rebuild.js';
import { cut } from '../../../prove/algebra/cut/cut.js';
import type { Discovery } from '../../../prove/algebra/cut/labels.js';
import { discoverLabels } from '../polynomial/labels.js';
import type { OutputFunction } from '../polynomial/output-functions.js';
import type { ModuleText } from './module.js';

const LETTERS = { spec: 'A', impl: 'B' };

/** The modules are in the miter's graph. Each subject must have a form for each side. */
export function stepModules(
  miter: Miter,
  functions: readonly OutputFunction[],
  sides: readonly Side[],
  assumptions: readonly string[],
): ModuleText[] {
  const { graph } = miter;
  const assumed = miter.assumed();
  const discoveries = functions.map((subject) => discoverLabels(graph, subject, assumed));
  const cuts = discoveries.map((discovery) => cut(graph, discovery).roots);
  const taken = new Set([...miter.ports.inputs, ...miter.ports.outputs].map(({ name }) => name));
  const narrowed = narrowInputs(graph, discoveries, taken);
  const image = rebuild(
    graph,
    [...cuts.flat(), ...functions.flatMap(({ forms }) => forms.map(({ unknown }) => unknown))],
    graph,
    narrowed,
  );
  const assuming = assumptions.map((text) => `Compare only where this holds: ${text}`);

  return sides.flatMap((side, i) => {
    const { top } = miter.designs[side];
    const widened = {
      name: `${side}_widened`,
      comments: [
        `${LETTERS[side]}': ${top} with unsigned inputs, and inner wires as wide as the output wherever they are shown to fit.`,
        `It equals ${top} on every input.`,
      ],
      inputs: miter.inputs().filter((_, port) => miter.ports.inputs[port][side].length > 0),
      outputs: functions.map(({ name, forms }, output) => ({
        name,
        value: discoveries[output].widened[i],
        unknown: forms[i].unknown,
      })),
    };
    const narrow = {
      name: `${side}_cut`,
      comments: [
        `${LETTERS[side]}'': ${widened.name} with each strictly polynomial input cut to lambda bits.`,
        ...(sides.length > 1 ? ['spec_cut equals impl_cut exactly when spec_widened equals impl_widened.'] : []),
        ...assuming,
      ],
      inputs: support(graph, [...narrowed.values()]),
      outputs: functions.map(({ name, forms }, output) => ({
        name,
        value: image(cuts[output][i]),
        unknown: image(forms[i].unknown),
      })),
    };
    return [widened, narrow];
  });
}

/** For each input, a word of zeros and of new inputs: one for each run of bits that some output keeps. */
function narrowInputs(graph: Graph, discoveries: readonly Discovery[], taken: Set<string>): Map<Node, Node> {
  const fields = discoveries.flatMap((discovery) => discovery.fields).sort((a, b) => a.input - b.input);
  return new Map(
    groupBy(fields, ({ input }) => input).map((own) => {
      const { input } = own[0];
      const isKept = new Array<number>(graph.width(input)).fill(0);
      for (const { low, kept } of own) isKept.fill(1, low, low + kept);
      const parts = [...isKept.join('').matchAll(/0+|1+/g)].map(({ 0: run, index: low }) => {
        if (run.startsWith('0')) return graph.zero(run.length);
        let name = graph.name(input);
        if (low > 0) for (name += `_${low}`; taken.has(name);) name += '_';
        taken.add(name);
        return graph.input(name, run.length);
      });
      return [input, graph.concat(parts)];
    }),
  );
}
