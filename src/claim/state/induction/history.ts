// Pipelines whose stages stall apart. No number of cycles fills them for certain, so time is not counted here: a full stage
// holds what it loaded at some earlier moment, and stages that stall alike loaded at the same one. All else about two
// moments is left free, which covers every real run.
import type { Side } from '../../../base/result/spec-impl.js';
import type { Register, Signal } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf } from '../../miter/miter.js';
import type { Circuit } from '../registers/circuit.js';
import type { Pair } from '../registers/pairs.js';

/** Past this, stages hold anything, and the proof fails. */
const MOST_MOMENTS = 256;

interface Moment {
  /** Its inputs are the miter's for this cycle, but neighbouring numbers mean nothing. */
  index: number;
  /** How many loads lie between it and the present. */
  age: number;
  /** By the condition under which a stage stalls: the last moment before this one at which it did not. */
  earlier: Map<Node, Moment>;
  held: Map<Register, Signal>;
}

export class History {
  /** What is true of the moments: each satisfies the assumptions, and a stage that loaded there did not stall. */
  readonly facts: Node[] = [];
  private count = 0;
  private readonly present: Moment;
  private readonly stalls = new Map<Register, Node>();

  /** The registers of `loops` agree at every moment, and no path has more than `depth` stages. */
  constructor(
    private readonly circuit: Circuit,
    private readonly loops: ReadonlyMap<Register, Pair>,
    private readonly depth: number,
  ) {
    this.present = this.newMoment(0);
  }

  /** Some signals of a design at present, as one. */
  read(side: Side, signals: readonly Signal[]): Signal {
    return this.circuit.miter.join(signals, this.image(this.present, side, nodesOf(signals)));
  }

  private newMoment(age: number): Moment {
    const { miter } = this.circuit;
    this.facts.push(miter.assumed(miter.inputs(this.count)));
    return { index: this.count++, age, earlier: new Map(), held: new Map() };
  }

  private image(moment: Moment, side: Side, roots: readonly Node[]): (node: Node) => Node {
    const { miter, machines } = this.circuit;
    const registers = [...machines[side].feeding(roots, { has: () => true })];
    return miter.copy(
      side,
      roots,
      miter.inputs(moment.index),
      new Map(registers.map((register) => [register, this.held(moment, side, register)])),
    );
  }

  private held(moment: Moment, side: Side, register: Register): Signal {
    const pair = this.loops.get(register);
    if (pair !== undefined) return this.circuit.anyValue('impl', pair.impl, moment.index);
    if (!moment.held.has(register)) {
      const anything = this.circuit.anyValue(side, register, moment.index);
      moment.held.set(register, anything);
      const isKnown =
        moment.age < this.depth && this.count < MOST_MOMENTS && !this.circuit.machines[side].loops.has(register);
      if (isKnown) moment.held.set(register, this.loaded(moment, side, register));
    }
    return moment.held.get(register)!;
  }

  private loaded(moment: Moment, side: Side, register: Register): Signal {
    const { miter, machines } = this.circuit;
    const { when } = machines[side].hold(register);
    // Conditions that are one node at a moment about which nothing is known are equal at every moment.
    if (!this.stalls.has(register)) this.stalls.set(register, this.image(this.present, side, [when])(when));
    const stall = this.stalls.get(register)!;
    if (!moment.earlier.has(stall)) moment.earlier.set(stall, this.newMoment(moment.age + 1));
    const image = this.image(moment.earlier.get(stall)!, side, [when, ...nodesOf([register.next])]);
    this.facts.push(miter.graph.not(image(when)));
    return miter.join([register.next], image);
  }
}
