import type { Budget } from '../../../base/budget.js';
import { groupBy } from '../../../base/collections.js';
import type { Diagnostic } from '../../../base/diagnostic.js';
import { mask } from '../../../base/math/bits.js';
import { Random } from '../../../base/math/random.js';
import { bothSides, type Side, type Sides } from '../../../base/result/spec-impl.js';
import { witnessOf } from '../../../claim/miter/obligation.js';
import { differingBits, type Bits } from '../../../claim/miter/witness.js';
import type { Design } from '../../../graph/design.js';
import type { Assignment } from '../../../graph/evaluate.js';
import type { Node } from '../../../graph/graph.js';
import type { FailingObligation } from '../failing-obligation.js';
import { simpleValue } from '../shrink.js';
import { runnerOf } from './edited-design.js';
import { Simulator, type Patch, type Sample } from './simulator.js';

/** A guess at the fault, as a change to one design that can be tried. */
export interface Repair {
  side: Side;
  patch: Patch;
  /** How much it says if it works, from 0 to 1. */
  weight: number;
  /** The patch only shows what would have to change on the failing inputs, so the passing ones do not count against it. */
  onlyWhereFailing?: boolean;
  /** `outcome` is a clause such as "the designs agree on this input". */
  explain(outcome: string): Diagnostic[];
}

export interface Score {
  /** 1 if every failing sample is mended and no passing one is broken. */
  quality: number;
  outcome: string;
}

const MOST_OF_A_KIND = 32;
/** Node values that the samples may hold together. */
const MOST_VALUES = 1_500_000;
const TRIES_A_SAMPLE = 6;
const ON_THIS_INPUT = 'the designs agree on this input';

/** Both designs on the counterexample (sample 0), and on other inputs that fail and that pass. */
export class Experiment {
  /** Of the output or register that differs. */
  readonly name: string;
  readonly benches: Sides<Simulator>;
  readonly samples: Sample[] = [];

  constructor(
    private readonly failure: FailingObligation,
    private readonly counterexample: Assignment,
  ) {
    const { miter, obligation } = failure;
    const witness = witnessOf(miter, obligation.scenario, counterexample);
    const probe = witness.probes.find(({ name }) => name === obligation.name) ?? witness.probes[0];
    this.name = probe.name;
    this.benches = bothSides((side) => new Simulator(miter, side, witness, probe));
    this.samples.push(this.sampleOf(counterexample));
  }

  /** Half of the inputs tried are near a failing one, where a wrong guess is likeliest to show. */
  gatherSamples(budget: Budget): void {
    const { failure, benches } = this;
    const wanted = Math.min(MOST_OF_A_KIND, Math.floor(MOST_VALUES / 2 / (benches.spec.size + benches.impl.size)));
    const random = new Random();
    const found = { fails: [this.counterexample], passes: [] as Assignment[] };
    const keyOf = (inputs: Assignment): string =>
      failure.variables.map((node) => (inputs.get(node) ?? 0n).toString(32)).join();
    const seen = new Set([keyOf(this.counterexample)]);
    for (let round = 0; round < 2 * TRIES_A_SAMPLE * wanted && failure.variables.length > 0; round++) {
      const inputs = round % 2 === 0 ? this.neighbour(random, random.pick(found.fails)) : this.fresh(random);
      if (seen.size === seen.add(keyOf(inputs)).size) continue;
      const behaviour = failure.behaviour(inputs, budget);
      if (behaviour === 'excluded' || found[behaviour].length >= wanted) continue;
      const sample = this.sampleOf(inputs);
      // The obligation may leave out bits that the designs do differ in, as while a pipeline fills.
      if (sample.fails !== (behaviour === 'fails')) continue;
      found[behaviour].push(inputs);
      this.samples.push(sample);
    }
  }

  scoreRepair({ side, patch, onlyWhereFailing }: Repair, budget: Budget): Score | undefined {
    const simulator = this.benches[side];
    const samples = onlyWhereFailing ? this.samples.filter(({ fails }) => fails) : this.samples;
    const score = scoreOf(samples, side, (sample) =>
      simulator.observe(simulator.rerun(sample.waveforms[side], patch, sample, budget)),
    );
    return score && onlyWhereFailing ? { ...score, outcome: ON_THIS_INPUT } : score;
  }

  /** Whether impl with this patch is right on the counterexample. */
  mends(patch: Patch, budget: Budget): boolean {
    const { impl } = this.benches;
    const [sample] = this.samples;
    const observed = impl.observe(impl.rerun(sample.waveforms.impl, patch, sample, budget));
    return differingBits(sample.observed.spec, observed) === 0n;
  }

  /** For an edited version of impl. */
  scoreDesign(edited: Design, budget: Budget): Score | undefined {
    const run = runnerOf(this.failure.miter, edited, this.benches.impl.observed);
    return (
      run &&
      scoreOf(this.samples, 'impl', ({ witness }) => {
        budget.spend(this.benches.impl.size);
        return run(witness);
      })
    );
  }

  private sampleOf(inputs: Assignment): Sample {
    const witness = witnessOf(this.failure.miter, this.failure.obligation.scenario, inputs);
    const waveforms = bothSides((side) => this.benches[side].run(witness));
    const observed = bothSides((side) => this.benches[side].observe(waveforms[side]));
    return { fails: differingBits(observed.spec, observed.impl) !== 0n, witness, waveforms, observed };
  }

  private neighbour(random: Random, inputs: Assignment): Assignment {
    const node = random.pick(this.failure.variables);
    const width = this.width(node);
    const change = random.pick([
      1n << BigInt(random.below(width)),
      random.bits(width),
      random.bits(1 + random.below(width)),
    ]);
    return new Map(inputs).set(node, (inputs.get(node) ?? 0n) ^ change);
  }

  /** Control inputs mostly stay as they are, since assumptions and pipelines tend to need them so. */
  private fresh(random: Random): Assignment {
    const keepsControls = random.below(2) === 0;
    return new Map(
      this.failure.variables.map((node) => {
        const width = this.width(node);
        if (width === 1 && keepsControls) return [node, this.counterexample.get(node) ?? 0n];
        const short = random.bits(1 + random.below(width));
        return [
          node,
          random.pick([random.bits(width), random.bits(width), short, short ^ mask(width), simpleValue(random, width)]),
        ];
      }),
    );
  }

  private width(node: Node): number {
    return this.failure.miter.graph.width(node);
  }
}

/** Undefined unless the counterexample is mended. */
function scoreOf(samples: readonly Sample[], side: Side, repaired: (sample: Sample) => Bits): Score | undefined {
  const agrees = (sample: Sample): boolean => {
    const values = { ...sample.observed };
    values[side] = repaired(sample);
    return differingBits(values.spec, values.impl) === 0n;
  };
  if (!agrees(samples[0])) return undefined;
  const kinds = groupBy(samples, ({ fails }) => Number(fails)).map((alike) => ({
    right: alike.filter(agrees).length,
    all: alike.length,
  }));
  const quality = kinds.reduce((product, { right, all }) => (product * right) / all, 1);
  const right = kinds.reduce((sum, kind) => sum + kind.right, 0);
  if (samples.length === 1) return { quality, outcome: ON_THIS_INPUT };
  return {
    quality,
    outcome: `the designs agree on ${right === samples.length ? 'all' : `${right} of`} ${samples.length} inputs tried`,
  };
}
