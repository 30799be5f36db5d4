// A system over several cycles from its start, as words.
import type { Signal } from '../../graph/design.js';
import { evaluate, type Assignment } from '../../graph/evaluate.js';
import type { Node } from '../../graph/graph.js';
import { nodesOf, type Inputs } from '../miter/miter.js';
import { Formula, signalIn, variablesOf, type Image } from './formula.js';
import { goalIn, holding, rootsOfGoal, type Goal, type System } from './system.js';

/** A concrete run: the variables of the start, and the value of each input in each cycle, the opening ones too. */
export interface Trace {
  start: Assignment;
  cycles: bigint[][];
}

export class Unrolling {
  /** The inputs and the ports in each cycle so far. */
  readonly inputs: Inputs[] = [];
  readonly ports: Inputs[] = [];
  readonly start: Signal[];
  /** The run has kept to the constraints, in the last cycle too. */
  assume: Node;
  /** The images of the system's nodes in the last cycle. */
  image: Image = (node) => node;
  private state: Signal[];
  private readonly logic: Formula;

  /** `fixed` gives values to variables of the start. `watched` are further nodes that `image` knows. */
  constructor(
    readonly system: System,
    fixed: Assignment = new Map(),
    watched: readonly Node[] = [],
  ) {
    const { miter, cells, goals, ports, constraint, opening, startConstraint } = system;
    const { graph } = miter;
    const constants = new Map([...fixed].map(([node, value]) => [node, graph.constant(value, graph.width(node))]));
    const image = new Formula(graph, rootsOfStart(system)).over(constants);
    this.state = this.start = cells.map(({ start }) => signalIn(image, start));
    this.assume = image(startConstraint);
    const nexts = nodesOf(cells.flatMap((cell) => [cell.next, cell.opening ?? cell.next]));
    const roots = [...nexts, ...goals.flatMap(rootsOfGoal), ...ports, constraint, opening.constraint, ...watched];
    this.logic = new Formula(graph, roots);
  }

  /** In nodes. */
  get sizeOfCycle(): number {
    return this.logic.nodes.length;
  }

  /** Adds a cycle, with these values or else with variables for its inputs, and gives its goals. */
  advance(values?: readonly bigint[]): Goal[] {
    const { system } = this;
    const { miter, cells, opening } = system;
    const { graph } = miter;
    const cycle = this.inputs.length;
    const inputs =
      values?.map((value, i) => graph.constant(value, graph.width(system.inputs[i]))) ?? inputsOfCycle(system, cycle);
    const replacements = holding(graph, cells, this.state);
    system.inputs.forEach((node, i) => replacements.set(node, inputs[i]));
    const image = (this.image = this.logic.over(replacements));
    this.inputs.push(inputs);
    this.ports.push(system.ports.map(image));
    const isOpening = cycle < opening.cycles;
    this.state = cells.map((cell) => signalIn(image, (isOpening && cell.opening) || cell.next));
    this.assume = graph.and(this.assume, image(isOpening ? opening.constraint : system.constraint));
    if (isOpening) return [];
    return system.goals.map((goal) => ({ ...goalIn(image, goal), assume: graph.and(this.assume, image(goal.assume)) }));
  }

  variables(): Node[] {
    return [...startVariables(this.system), ...this.inputs.flat()];
  }

  /** The run so far, at some values of its variables. */
  traceOf(values: Assignment): Trace {
    const valueOf = evaluate(this.system.miter.graph, this.inputs.flat(), values);
    return {
      start: new Map(startVariables(this.system).map((node) => [node, values.get(node) ?? 0n])),
      cycles: this.inputs.map((inputs) => inputs.map(valueOf)),
    };
  }
}

function rootsOfStart({ cells, startConstraint }: System): Node[] {
  return [...nodesOf(cells.map(({ start }) => start)), startConstraint];
}

export function startVariables(system: System): Node[] {
  return variablesOf(system.miter.graph, rootsOfStart(system));
}

/** The miter's inputs of a cycle, and new variables for the other inputs of the system. */
function inputsOfCycle({ miter, inputs }: System, cycle: number): Inputs {
  const { graph } = miter;
  return inputs.map(
    (node, i) => miter.inputs(cycle)[i] ?? graph.input(`${graph.name(node)}@${cycle}`, graph.width(node)),
  );
}
