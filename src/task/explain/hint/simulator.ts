import type { Budget } from '../../../base/budget.js';
import type { Side, Sides } from '../../../base/result/spec-impl.js';
import { nodesOf, type Miter } from '../../../claim/miter/miter.js';
import { assignmentOf, readSignals, type Bits, type Probe, type Witness } from '../../../claim/miter/witness.js';
import { cone } from '../../../graph/cone.js';
import type { Design, Register, Signal } from '../../../graph/design.js';
import { evaluateNode } from '../../../graph/evaluate.js';
import type { Graph, Node } from '../../../graph/graph.js';
import { Op } from '../../../graph/operator.js';
import { SourceMap } from '../source-map.js';

/** The value of each node, in each cycle. */
export type Waveform = bigint[][];

/** Both designs on one input. */
export interface Sample {
  fails: boolean;
  witness: Witness;
  waveforms: Sides<Waveform>;
  observed: Sides<Bits>;
}

/** A point of a run at which a patched node is computed. The cycle's values are known up to that node. */
export interface Moment {
  sample: Sample;
  cycle: number;
  /** In this cycle, or so many cycles before. */
  value(node: Node, cyclesAgo?: number): bigint;
}

/** Nodes that are computed otherwise than the design says. */
export type Patch = ReadonlyMap<Node, (at: Moment) => bigint>;

/** One design, simulated with all its inner values kept, so that a change to it can be tried quickly. */
export class Simulator {
  readonly design: Design;
  readonly graph: Graph;
  readonly sources: SourceMap;
  readonly registers: Register[];
  readonly observed: readonly Signal[];
  /** The cycle in which `observed` is read. */
  readonly lastCycle: number;
  /** The nodes that can change what is observed, operands first. */
  readonly relevant: Node[];
  private readonly operands: (readonly Node[])[];
  /** With the named signals that the observed ones do not read: the fault may be that they do not. */
  private readonly all: Node[];

  constructor(
    private readonly miter: Miter,
    readonly side: Side,
    witness: Witness,
    probe: Probe,
  ) {
    this.design = miter.designs[side];
    this.graph = this.design.graph;
    this.sources = new SourceMap(this.design);
    this.registers = [...witness.start[side].keys()];
    this.observed = probe[side];
    this.lastCycle = witness.cycle[side];
    const roots = nodesOf([...this.observed, ...(this.lastCycle > 0 ? this.registers.map(({ next }) => next) : [])]);
    this.relevant = cone(this.graph, roots);
    this.operands = this.relevant.map((node) => this.graph.operands(node));
    this.all = cone(this.graph, [...roots, ...this.sources.signals.map(({ node }) => node)]);
  }

  /** The work of one run. */
  get size(): number {
    return this.all.length * (this.lastCycle + 1);
  }

  run(witness: Witness): Waveform {
    const waveform: Waveform = [];
    for (let cycle = 0; cycle <= this.lastCycle; cycle++) {
      const state = cycle === 0 ? witness.start[this.side] : this.stateAfter(waveform[cycle - 1]);
      const inputs = assignmentOf(this.miter, this.side, witness.trace[cycle], state);
      const values = new Array<bigint>(this.graph.size);
      const valueOf = (node: Node): bigint => values[node];
      for (const node of this.all) {
        values[node] =
          this.graph.op(node) === Op.Input ? (inputs.get(node) ?? 0n) : evaluateNode(this.graph, node, valueOf);
      }
      waveform.push(values);
    }
    return waveform;
  }

  /** Computes again only what the patch changes. */
  rerun(baseline: Waveform, patch: Patch, sample: Sample, budget: Budget): Waveform {
    const waveform: Waveform = [];
    for (const [cycle, before] of baseline.entries()) {
      const values = (waveform[cycle] = before.slice());
      if (cycle > 0) {
        for (const [{ state }, { value, unknown }] of this.stateAfter(waveform[cycle - 1])) {
          [values[state.value], values[state.unknown]] = [value, unknown];
        }
      }
      const valueOf = (node: Node): bigint => values[node];
      const hasChanged = (node: Node): boolean => values[node] !== before[node];
      const at = momentOf(waveform, sample, cycle);
      budget.spend(this.relevant.length);
      this.relevant.forEach((node, i) => {
        const compute = patch.get(node);
        if (compute !== undefined) values[node] = BigInt.asUintN(this.graph.width(node), compute(at));
        else if (this.operands[i].some(hasChanged)) values[node] = evaluateNode(this.graph, node, valueOf);
      });
    }
    return waveform;
  }

  dependsOn(node: Node, other: Node): boolean {
    return node >= other && cone(this.graph, [node], (leaf) => leaf <= other).includes(other);
  }

  observe(waveform: Waveform): Bits {
    return readSignals(this, this.observed, (node) => waveform[this.lastCycle][node]);
  }

  private stateAfter(values: bigint[]): Map<Register, Bits> {
    return new Map(
      this.registers.map((register) => [register, readSignals(this, [register.next], (node) => values[node])]),
    );
  }
}

export function momentOf(waveform: Waveform, sample: Sample, cycle: number): Moment {
  return { sample, cycle, value: (node, cyclesAgo = 0) => waveform[Math.max(0, cycle - cyclesAgo)][node] ?? 0n };
}
