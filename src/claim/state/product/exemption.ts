// The cycles after a start in which an output may differ because retimed stages are filling.
import type { Budget } from '../../../base/budget.js';
import { bothSides, type Sides } from '../../../base/result/spec-impl.js';
import type { Node } from '../../../graph/graph.js';
import { variablesOf } from '../../system/formula.js';
import { Solver } from '../../system/solver.js';
import type { Cell } from '../../system/system.js';
import { sample } from '../invariant/samples.js';
import { range } from '../registers/circuit.js';
import { holdOf } from '../registers/hold.js';
import { productOf } from './product.js';
import { startsOf, type Question } from './question.js';
import { isLoop, withHints } from './starts.js';

/** A stage may match one that is up to so many cycles earlier. With a longer latency there is no exemption. */
const LONGEST_LAG = 16;

export function exemptionsOf(question: Question, budget: Budget): Map<string, Sides<number>> {
  const { circuit, hints, latency, resets } = question;
  const { miter } = circuit;
  const { graph } = miter;
  const [start] = startsOf(question);
  const outputs = miter.ports.outputs.filter(
    (port) => port.width > 1 && !miter.parts.ports.has(port) && circuit.depth([port]) > 0,
  );
  if (outputs.length === 0 || latency > LONGEST_LAG || (start === 'reset' && !resets.main!.isRuledOut))
    return new Map();

  // A stage is retimed only if a simulation has seen it differ from each register of the other side, long after the start.
  const products = range(0, latency).map((lag) => withHints(circuit, productOf(question, start, lag), hints, isLoop));
  const samples = products.map((product) => sample(product, hints, budget));
  if (samples.some(({ isFilled }) => !isFilled)) return new Map();
  const { cells } = products[0];
  const solver = new Solver(graph, budget);
  const weightOf = (cell: Cell): number => {
    const isRetimed = samples.every((each) => !each.hasCounterpart(each.gates.cells[cells.indexOf(cell)]));
    const alwaysLoads = (): boolean =>
      holdOf(graph, cell)
        .stretches()
        .every(({ when }) => solver.canHold([miter.assumed(), when]) === false);
    return Number(isRetimed && alwaysLoads());
  };

  const stages = new Map(
    cells.filter((cell) => cell.register !== undefined && !isLoop(cell)).map((cell) => [cell.state.value, cell]),
  );
  const lengths = new Map<string, number>();
  /** The most retimed stages on a path to a node that has at most `depth` stages in all. */
  const longestPath = (node: Node, depth: number): number =>
    variablesOf(graph, [node]).reduce((most, variable) => {
      const stage = stages.get(variable);
      const left = Math.min(depth, stage?.depth ?? 0);
      const key = `${variable} ${left}`;
      if (stage !== undefined && left > 0 && !lengths.has(key))
        lengths.set(key, weightOf(stage) + longestPath(holdOf(graph, stage).update, left - 1));
      return Math.max(most, lengths.get(key) ?? 0);
    }, 0);
  const entries = outputs.map((output) => {
    const lengthOn = bothSides((side) => {
      const roots = output[side].map(({ value }) => value);
      return longestPath(
        graph.concat(roots.map(miter.copy(side, roots, miter.inputs(), circuit.stateOf(side)))),
        Infinity,
      );
    });
    return [output.name, lengthOn] as const;
  });
  return new Map(entries.filter(([, { spec, impl }]) => spec + impl > 0));
}
