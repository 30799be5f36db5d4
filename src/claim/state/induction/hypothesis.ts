import { bothSides, SIDES, type Side, type Sides } from '../../../base/result/spec-impl.js';
import type { Register } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import { nodesOf, type State } from '../../miter/miter.js';
import { observe, type Obligation } from '../../miter/obligation.js';
import { Run } from '../../miter/unrolling.js';
import type { Probe } from '../../miter/witness.js';
import { range, type Circuit } from '../registers/circuit.js';
import { registersOf, type Pair } from '../registers/pairs.js';

/** What an induction takes to hold: spec's register of each pair has the value that impl's has `lag` cycles later. */
export interface Hypothesis {
  pairs: readonly Pair[];
  lag: number;
  /** The pairs take an arbitrary common value in every cycle, in place of the one that impl computes. */
  jumps: boolean;
}

/**
 * Some cycles of both designs under a hypothesis. impl runs as it is, and spec reads its paired registers from impl.
 * Where spec's own would hold `x`, it then reads a defined value, which can only leave it fewer don't-cares.
 */
export class Window {
  readonly runs: Sides<Run>;
  private readonly paired: Map<Register, Pair>;

  /** The hypothesis holds from the cycle `from` of spec. */
  constructor(
    private readonly circuit: Circuit,
    { pairs, lag, jumps }: Hypothesis,
    start = bothSides((side) => circuit.stateOf(side)),
    from = 0,
  ) {
    this.paired = registersOf(pairs);
    const jump = (cycle: number, registers: readonly Register[]): State =>
      new Map(
        registers
          .filter((register) => this.paired.has(register))
          .map((register) => [register, circuit.anyValue('impl', register, cycle)]),
      );
    const impl = new Run(circuit.miter, 'impl', { start: start.impl, override: jumps ? jump : undefined });
    const common = (cycle: number, registers: readonly Register[]): State =>
      this.fromImpl(cycle + lag, cycle < from ? [] : registers);
    this.runs = { spec: new Run(circuit.miter, 'spec', { start: start.spec, override: common }), impl };
  }

  /** For those of some registers, of either side, that are paired: what impl's register of the pair holds in a cycle. */
  fromImpl(cycle: number, registers: readonly Register[]): State {
    const paired = registers.filter((register) => this.paired.has(register));
    const partners = paired.map((register) => this.paired.get(register)!.impl);
    const state = this.runs.impl.state(cycle, partners);
    return new Map(paired.map((register, i) => [register, state.get(partners[i])!]));
  }

  /** spec's probes in a cycle against impl's `delay` cycles later. */
  compare(probes: readonly Probe[], cycle: number, delay: number, assume: Node): Obligation[] {
    return observe(
      this.circuit.miter,
      this.runs,
      { probes, cycle: { spec: cycle, impl: cycle + delay }, compared: 'outputs', notes: [] },
      assume,
    );
  }

  /** The registers that the probes read, as far back as the pairs, and with `through` also behind them. */
  feeding(probes: readonly Probe[], through: boolean): Sides<Register[]> {
    return bothSides((side) => [
      ...this.circuit.machines[side].feeding(
        nodesOf(probes.flatMap((probe) => probe[side])),
        through ? undefined : this.paired,
      ),
    ]);
  }

  /** One bit: in none of the first `count` cycles do all of these registers keep their values. */
  advances(registers: Sides<readonly Register[]>, count: number): Node {
    const { miter, machines } = this.circuit;
    const neverKeeps = (side: Side, register: Register): boolean =>
      machines[side].design.graph.isZero(machines[side].hold(register).when);
    if (SIDES.some((side) => registers[side].some((register) => neverKeeps(side, register))))
      return miter.graph.ones(1);
    return miter.all(
      range(0, count - 1).map((cycle) =>
        miter.graph.not(miter.all(SIDES.map((side) => this.keep(side, registers[side], cycle)))),
      ),
    );
  }

  /** For each stretch of a register's bits that is written as one, whether it loads at the end of a cycle. */
  loads(side: Side, register: Register, cycle: number): Node[] {
    const stalls = this.circuit.machines[side].hold(register).stretches();
    return stalls.map(this.runs[side].at(cycle, stalls)).map((stall) => this.circuit.miter.graph.not(stall));
  }

  /** One bit that is 1 only if these registers keep their values, and their `x` bits, at the end of a cycle. */
  keep(side: Side, registers: readonly Register[], cycle: number): Node {
    const { miter, machines } = this.circuit;
    const parts = registers.map((register) => [
      machines[side].hold(register).when,
      register.state.unknown,
      register.next.unknown,
    ]);
    const image = this.runs[side].at(cycle, parts.flat());
    return miter.all(
      parts.map(([when, before, after]) => miter.graph.and(image(when), miter.graph.eq(image(before), image(after)))),
    );
  }
}
