// The proof that two clocked designs agree. Pipeline stages without a partner start with anything, and are unrolled until
// they have filled. Paired registers are taken to agree in those cycles, and are shown to agree in the next.
import { bothSides, SIDES, type Sides } from '../../../base/result/spec-impl.js';
import type { Register } from '../../../graph/design.js';
import type { Node } from '../../../graph/graph.js';
import type { Obligation } from '../../miter/obligation.js';
import type { Probe } from '../../miter/witness.js';
import { resetObligation } from '../agreement.js';
import { range, type DepthOf } from '../registers/circuit.js';
import { nextOf, probeOf, registersOf, type Pair } from '../registers/pairs.js';
import { keeps, type ProductMachine } from '../registers/product-machine.js';
import { asserted, constrainedInputs } from '../registers/reset.js';
import { compareFromStart } from '../search.js';
import { History } from './history.js';
import { Window, type Hypothesis } from './hypothesis.js';

const LEAST_SPLIT_DEPTH = 3;

export interface Plan extends Hypothesis {
  /** The reset pins are free in every cycle, so that the run from the initial values includes every reset. */
  freeResets: boolean;
  /** The outputs are compared by the history of their stages, and not by counting cycles. */
  byHistory: boolean;
}

/** An obligation or a condition, with the pair that it is about. */
export type About<T> = T & { pair?: Pair };

/** If every obligation holds and every condition can hold, the designs agree once their pipelines have filled. */
export class Induction {
  /** Conditions that keep the argument from being about nothing. */
  readonly conditions: About<{ condition: Node; assume: Node }>[] = [];
  private readonly window: Window;
  private readonly paired: Map<Register, Pair>;
  private readonly depthOf: DepthOf;
  /** The pairs in which an error can stay. */
  private readonly lasting: Pair[];

  constructor(
    private readonly product: ProductMachine,
    private readonly plan: Plan,
  ) {
    const { circuit, start } = product;
    this.window = new Window(circuit, plan);
    this.paired = registersOf(plan.pairs);
    this.depthOf = circuit.depthsBehind(this.paired);
    this.lasting = plan.pairs.filter(
      (pair) => product.loops.length > 0 && SIDES.some((side) => start.registers.has(pair[side])),
    );
  }

  /** The next values of the pairs, and their resets. */
  step(): About<Obligation>[] {
    const { circuit } = this.product;
    const { pairs, lag } = this.plan;
    const others = pairs.filter((pair) => !this.lasting.includes(pair));
    // Pairs that wait for no stage make the same assumptions, and are copied into the miter at once.
    const waits = (pair: Pair): boolean => this.depthOf([nextOf(pair)]) > 0;
    const steps = [
      this.lasting,
      others.filter((pair) => !waits(pair)),
      ...others.filter(waits).map((pair) => [pair]),
    ].flatMap((group) => {
      const { obligations, cycle, assume } = this.whenFull(group.map(nextOf), lag);
      // A stage that has kept what it took from an unfilled one must be able to load again, in all its bits.
      for (const pair of group.filter((stage) => cycle > 0 && group !== this.lasting && keeps(circuit, stage))) {
        const loads = SIDES.flatMap((side) =>
          this.window.loads(side, pair[side], side === 'spec' ? cycle : cycle + lag),
        );
        for (const condition of new Set(loads)) this.conditions.push({ pair, condition, assume });
      }
      return obligations.map((obligation, i) => ({ ...obligation, pair: group[i % group.length] }));
    });
    return [...steps, ...this.resets(), ...this.idleLoads()];
  }

  outputs(): Obligation[] {
    const { circuit, latency } = this.product;
    const { miter } = circuit;
    if (!this.plan.byHistory)
      return miter.ports.outputs.flatMap((output) => this.whenFull([output], latency).obligations);
    return miter.ports.outputs.flatMap((output) => {
      const history = new History(circuit, this.paired, this.depthOf([output]));
      const signals = bothSides((side) => history.read(side, output[side]));
      const assume = miter.all(history.facts);
      this.conditions.push({ condition: assume, assume });
      return this.window.compare([output], 0, 0, assume).map((obligation) => ({ ...obligation, ...signals }));
    });
  }

  /** The cycles in which the pipelines before a loop fill, and in words the starts that they cover. */
  base(): { obligations: About<Obligation>[]; starts: string[] } {
    const { start, loops } = this.product;
    if (loops.length === 0) return { obligations: [], starts: [] };
    if (this.plan.lag === 0 && start.registers.size === 2 * loops.length) {
      return {
        obligations: start.held.length > 0 ? this.nextValues(this.window, 0, start.released(0, [start.held])) : [],
        starts: ['any common state'],
      };
    }
    const depth = this.depthOf(this.lasting.map(nextOf));
    const byInitialValues = !start.hasReset || start.initialised('every');
    const byReset = start.hasReset && !this.plan.freeResets && (!byInitialValues || start.isResetAssumed);
    return {
      obligations: [
        ...(byInitialValues ? this.fromInitialValues(depth) : this.fromSomeInitialValues()),
        ...(byReset ? this.fromReset(depth) : []),
      ],
      starts: [
        ...(byInitialValues ? [start.initialised('every') ? 'their initial values' : 'a common state'] : []),
        ...(start.hasReset ? [`a reset (${start.describeReset()})`] : []),
      ],
    };
  }

  private resets(): About<Obligation>[] {
    const { circuit, resets } = this.product;
    const { pairs, lag } = this.plan;
    const { window, depthOf } = this.withoutAssumptions();
    return resets
      .filter(({ pair }) => pairs.includes(pair))
      .map((check) => {
        const isAtOnce = check.direct && lag === 0;
        return {
          ...resetObligation(
            circuit,
            isAtOnce ? this.window : window,
            check,
            isAtOnce ? 0 : depthOf([nextOf(check.pair)]),
            lag,
          ),
          pair: check.pair,
        };
      });
  }

  /** Stages that never load under the assumptions can be taken to hold the same only if they load the same without them. */
  private idleLoads(): About<Obligation>[] {
    const idle = this.product.idle.filter(({ spec }) => this.paired.has(spec));
    if (idle.length === 0) return [];
    const { window, depthOf } = this.withoutAssumptions();
    const probes = idle.map(nextOf);
    return window
      .compare(probes, depthOf(probes), this.plan.lag, this.product.circuit.miter.graph.ones(1))
      .map((obligation, i) => ({ ...obligation, pair: idle[i] }));
  }

  /** Plain stages are shown to agree only under the assumptions, so a claim that makes none has to unroll them. */
  private withoutAssumptions(): { window: Window; depthOf: DepthOf } {
    const { circuit } = this.product;
    if (constrainedInputs(circuit).length === 0) return { window: this.window, depthOf: this.depthOf };
    const pairs = this.plan.pairs.filter((pair) => pair.loop || keeps(circuit, pair));
    return { window: new Window(circuit, { ...this.plan, pairs }), depthOf: circuit.depthsBehind(registersOf(pairs)) };
  }

  /** Initial values that only some registers have start nothing, but what they do decide must agree. */
  private fromSomeInitialValues(): Obligation[] {
    const { circuit, start, loops, latency } = this.product;
    if (latency > 0 || !start.initialised('some')) return [];
    const probes = loops.map(nextOf);
    return range(0, circuit.depth(probes)).flatMap((cycle) =>
      compareFromStart(this.product, { probes, compared: 'registers', resets: 0, cycle }),
    );
  }

  private fromInitialValues(depth: number): About<Obligation>[] {
    const { circuit, start } = this.product;
    const { lag } = this.plan;
    const state = bothSides((side) =>
      circuit.stateOf(side, (register) => {
        const pair = this.paired.get(register);
        return start.initialValue(
          side,
          register,
          pair ? circuit.anyValue('impl', pair.impl) : circuit.anyValue(side, register),
        );
      }),
    );
    // With a lag, impl must first come to the state in which spec starts.
    const held = this.lasting.map((pair) => probeOf(pair, (register) => register.state));
    const caughtUp = lag === 0 ? [] : new Window(circuit, this.plan, state, 1).compare(held, 0, lag, this.assumed(lag));
    const window = new Window(circuit, this.plan, state);
    // A reset of the stages alone starts no loop, but an assumption must not hide what it feeds into one.
    const fill =
      !start.hasReset && start.isResetAssumed
        ? range(0, depth).flatMap((cycle) => this.nextValues(window, cycle, start.released(cycle + lag)))
        : range(0, depth - 1).flatMap((cycle) => this.nextValues(window, cycle, this.assumed(cycle + lag)));
    return [...caughtUp, ...fill];
  }

  /** Cycle 0 is the last of the reset, so it may begin in any state. */
  private fromReset(depth: number): About<Obligation>[] {
    const { circuit, start } = this.product;
    const { lag } = this.plan;
    const window = new Window(circuit, this.plan, undefined, lag === 0 ? 0 : 1);
    this.conditions.push({ condition: start.afterReset(1, 0), assume: circuit.miter.graph.ones(1) });
    return range(0, depth).flatMap((cycle) => this.nextValues(window, cycle, start.afterReset(1, cycle + lag)));
  }

  private nextValues(window: Window, cycle: number, assume: Node): About<Obligation>[] {
    return window
      .compare(this.lasting.map(nextOf), cycle, this.plan.lag, assume)
      .map((obligation, i) => ({ ...obligation, pair: this.lasting[i] }));
  }

  /** Compares probes in the first cycle in which the unpaired stages before them are full: all of them, case after case. */
  private whenFull(
    probes: readonly Probe[],
    delay: number,
  ): { obligations: Obligation[]; cycle: number; assume: Node } {
    const { graph } = this.product.circuit.miter;
    const cycle = this.depthOf(probes);
    const advances = this.advances(probes, cycle);
    const assume = graph.and(this.assumed(cycle + delay), advances);
    if (!graph.isOnes(advances)) this.conditions.push({ condition: advances, assume });
    const obligations = this.window.compare(probes, cycle, delay, assume);
    const cases = this.lastResets(probes, cycle).flatMap((when) =>
      obligations.map((obligation) => ({ ...obligation, assume: graph.and(assume, when) })),
    );
    return { obligations: cases, cycle, assume };
  }

  /**
   * Cases that together cover every run: by the last of `count` cycles in which a free pin resets all stages before the
   * probes, if there is such a pin. Each case has the pin as a constant, where the whole has a term for every pattern.
   */
  private lastResets(probes: readonly Probe[], count: number): Node[] {
    const { circuit } = this.product;
    const { graph } = circuit.miter;
    const stages =
      count < LEAST_SPLIT_DEPTH
        ? []
        : Object.values<Register[]>({ ...this.window.feeding(probes, false) })
            .flat()
            .filter((register) => !this.paired.has(register));
    const pin =
      stages.length === 0
        ? undefined
        : this.product.freePins().find(({ resets }) => stages.every((register) => resets.has(register)));
    if (pin === undefined) return [graph.ones(1)];
    const cases: Node[] = [];
    let noneSince = graph.ones(1);
    for (const cycle of range(0, count - 1).reverse()) {
      cases.push(graph.and(noneSince, asserted(circuit, pin, cycle)));
      noneSince = graph.and(noneSince, graph.not(asserted(circuit, pin, cycle)));
    }
    return [noneSince, ...cases];
  }

  /**
   * A cycle in which no register changes can be left out of a run, so each cycle of the filling may be taken to advance.
   * Where the pairs jump, they may change in such a cycle too.
   */
  private advances(probes: readonly Probe[], count: number): Node {
    const { circuit, latency } = this.product;
    const always = circuit.miter.graph.ones(1);
    if (count === 0 || latency > 0) return always;
    const near = this.window.feeding(probes, false);
    const readsPairs = SIDES.some((side) => near[side].some((register) => this.paired.has(register)));
    const registers =
      this.plan.jumps || !readsPairs
        ? bothSides((side) => near[side].filter((register) => !this.paired.has(register)))
        : this.window.feeding(
            [...probes, ...this.pairsBehind(probes).map((pair) => probeOf(pair, ({ state }) => state))],
            true,
          );
    if (this.plan.jumps) this.requireMoving(registers, circuit.depth(probes));
    return this.window.advances(registers, count);
  }

  /** A pair that jumps can enable a stage that no run does. */
  private requireMoving(registers: Sides<readonly Register[]>, cycle: number): void {
    const { circuit } = this.product;
    const window = new Window(circuit, { ...this.plan, jumps: false });
    const loads = SIDES.flatMap((side) => registers[side].flatMap((register) => window.loads(side, register, cycle)));
    const assume = this.assumed(cycle);
    for (const condition of new Set(loads)) this.conditions.push({ condition, assume });
  }

  /** The pairs that the probes read on either side, with those that either register of such a pair reads. */
  private pairsBehind(probes: readonly Probe[]): Pair[] {
    for (let pairs: Pair[] = []; ;) {
      const feeding = this.window.feeding(
        [...probes, ...pairs.map((pair) => probeOf(pair, ({ state }) => state))],
        true,
      );
      const found = new Set(
        SIDES.flatMap((side) => feeding[side].flatMap((register) => this.paired.get(register) ?? [])),
      );
      if (found.size === pairs.length) return pairs;
      pairs = [...found];
    }
  }

  private assumed(last: number): Node {
    return this.plan.freeResets ? this.product.start.released(last) : this.product.circuit.assumed(last);
  }
}
