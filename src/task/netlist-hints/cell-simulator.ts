// A netlist whose cells' outputs can be inverted, simulated in 32 lanes at once.
import type { Budget } from '../../base/budget.js';
import { assignmentOf, type Bits } from '../../claim/miter/witness.js';
import type { Signal } from '../../graph/design.js';
import type { Node } from '../../graph/graph.js';
import { Blaster } from '../../prove/netlist/bit-blaster.js';
import type { Gate, Literal, Netlist } from '../../prove/netlist/netlist.js';
import type { CellOutput, ProbedDesign } from '../../read/verilog/index.js';
import type { Sample, Samples } from './samples.js';

export const LANES = 32;

/** What is inverted in which lanes. */
export type Flips = ReadonlyMap<CellOutput, number>;

/** Gives the lanes in which impl agrees with spec. `onCycle` can look at the values of each cycle. */
export type Run = (flips: Flips, onCycle?: () => void) => number;

export class CellSimulator {
  /** Those that can reach what is observed. */
  readonly cells: CellOutput[];
  private readonly blaster: Blaster;
  private readonly netlist: Netlist;
  private readonly gates: Gate[];
  private readonly flipGates: ReadonlySet<Gate>;
  private readonly words: Int32Array;
  private readonly observed: Record<keyof Signal, Literal[]>;
  /** For each bit of the state, its own literal and that of its next value. */
  private readonly state: [Literal, Literal][];
  /** The node in the probed design of each input and register of the design itself. */
  private readonly leaves = new Map<Node, Node>();

  /** `observed` are signals of the probed design. */
  constructor(
    private readonly samples: Samples,
    { design, cellOutputs }: ProbedDesign,
    observed: readonly Signal[],
    private readonly budget: Budget,
  ) {
    const { impl } = samples.miter.designs;
    this.blaster = new Blaster(design.graph, budget);
    this.netlist = this.blaster.netlist;
    const bitsOf = (node: Node): readonly Literal[] => this.blaster.word(node);
    this.observed = {
      value: observed.flatMap(({ value }) => bitsOf(value)),
      unknown: observed.flatMap(({ unknown }) => bitsOf(unknown)),
    };
    this.state = design.registers.flatMap(({ state, next }) =>
      (['value', 'unknown'] as const).flatMap((rail) =>
        bitsOf(state[rail]).map((bit, i): [Literal, Literal] => [bit, bitsOf(next[rail])[i]]),
      ),
    );
    const registers = new Map(design.registers.map(({ name, state }) => [name, state]));
    const inputs = new Map(design.inputs.map(({ name, node }) => [name, node]));
    for (const { name, node } of impl.inputs) if (inputs.has(name)) this.leaves.set(node, inputs.get(name)!);
    for (const { name, state } of impl.registers) {
      const own = registers.get(name);
      if (own !== undefined) this.leaves.set(state.value, own.value).set(state.unknown, own.unknown);
    }
    for (const node of this.leaves.values()) bitsOf(node);
    this.cells = cellOutputs.filter(({ flip }) => this.blaster.has(flip));
    this.flipGates = new Set(this.cells.map(({ flip }) => bitsOf(flip)[0] >> 1));
    const roots = [...this.observed.value, ...this.observed.unknown, ...this.state.map(([, next]) => next)];
    const outputs = this.cells.map(({ output }) => bitsOf(output)[0]);
    this.gates = this.netlist.cone([...roots, ...outputs]).filter((gate) => this.netlist.isGate(gate));
    this.words = new Int32Array(this.netlist.size);
  }

  /** Makes ready a run with a sample in each lane. */
  prepare(lanes: readonly Sample[]): Run {
    const { miter } = this.samples;
    const { cycle } = lanes[0].witness;
    const loads = Array.from({ length: cycle.impl + 1 }, (_, at) =>
      this.transposed(lanes, ({ witness }) =>
        assignmentOf(miter, 'impl', witness.trace[at], at === 0 ? witness.start.impl : new Map()),
      ),
    );
    const wantedOf = (rail: keyof Bits): number[] =>
      this.observed.value.map((_, bit) => laneWord(lanes, ({ wanted }) => wanted[rail], bit));
    const [values, unknowns] = [wantedOf('value'), wantedOf('unknown')];
    return (flips, onCycle) => {
      this.words.fill(0);
      for (const [{ flip }, word] of flips) this.words[this.blaster.word(flip)[0] >> 1] = word;
      loads.forEach((load, at) => {
        this.step(load, at > 0);
        onCycle?.();
      });
      const differences = values.map(
        (value, i) =>
          ((this.read(this.observed.value[i]) ^ value) | this.read(this.observed.unknown[i])) & ~unknowns[i],
      );
      return ~differences.reduce((any, word) => any | word, 0);
    };
  }

  /** During a run, the values of what a cell reads: other cells, inputs and registers. */
  inputsOf({ output, flip }: CellOutput, most: number): (() => number[]) | undefined {
    const { netlist } = this;
    const isFlip = (literal: Literal): boolean => this.flipGates.has(literal >> 1);
    const isCell = (gate: Gate): boolean => isFlip(netlist.first[gate]) || isFlip(netlist.second[gate]);
    const [root, own] = [output, flip].map((node) => this.blaster.word(node)[0] >> 1);
    const leaves: Gate[] = [];
    const seen = new Set([root]);
    for (const gate of seen) {
      if (!netlist.isGate(gate) || (gate !== root && isCell(gate))) leaves.push(gate);
      else seen.add(netlist.first[gate] >> 1).add(netlist.second[gate] >> 1);
      if (leaves.length > most + 1) return undefined;
    }
    return () => leaves.filter((gate) => gate !== own).map((gate) => this.words[gate]);
  }

  private transposed(
    lanes: readonly Sample[],
    assign: (sample: Sample) => ReadonlyMap<Node, bigint>,
  ): [Gate, number][] {
    const assignments = new Map([...new Set(lanes)].map((sample) => [sample, assign(sample)]));
    return [...assignments.get(lanes[0])!.keys()].flatMap((node) => {
      const bits = this.leaves.has(node) ? this.blaster.word(this.leaves.get(node)!) : [];
      return bits.map((literal, bit): [Gate, number] => [
        literal >> 1,
        laneWord(lanes, (sample) => assignments.get(sample)!.get(node)!, bit),
      ]);
    });
  }

  private step(load: readonly [Gate, number][], isAfterEdge: boolean): void {
    const { netlist, words } = this;
    this.budget.spend(this.gates.length);
    const next = isAfterEdge ? this.state.map(([, literal]) => this.read(literal)) : [];
    next.forEach((word, i) => (words[this.state[i][0] >> 1] = word));
    for (const [gate, word] of load) words[gate] = word;
    for (const gate of this.gates) {
      const a = this.read(netlist.first[gate]);
      const b = this.read(netlist.second[gate]);
      words[gate] = netlist.isXor(gate) ? a ^ b : a & b;
    }
  }

  private read(literal: Literal): number {
    return this.words[literal >> 1] ^ -(literal & 1);
  }
}

function laneWord(lanes: readonly Sample[], valueOf: (sample: Sample) => bigint, bit: number): number {
  return lanes.reduce((word, sample, lane) => word | (Number((valueOf(sample) >> BigInt(bit)) & 1n) << lane), 0);
}
