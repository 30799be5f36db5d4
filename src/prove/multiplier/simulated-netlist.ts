import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/math/random.js';
import { support } from '../../graph/cone.js';
import type { Assignment } from '../../graph/evaluate.js';
import type { Graph, Node } from '../../graph/graph.js';
import type { Blaster } from '../netlist/bit-blaster.js';
import type { Gate, Literal, Netlist } from '../netlist/netlist.js';
import { biasedWord, Signatures, type Signature } from '../netlist/signatures.js';
import { substitute } from '../netlist/substitute.js';
import { Batch, LANES, transpose } from '../simulation/batch.js';
import type { Unmapping } from './effort.js';
import { COMMON_WORDS, commonPatterns, RARE_WORDS, rarePatterns } from './patterns.js';
import { Region } from './region.js';
import { counterOutputs } from './unmapping/counters.js';
import { UnmappingPass } from './unmapping/unmap.js';

/** The first words, which are random, may give way to patterns that were learnt. */
const LEARNT_WORDS = 5;
/** The share of the gates that plain counters must save. Where it is less, they were two full adders that synthesis joined. */
const LEAST_IN_COUNTERS = 0.05;

/** One side of a miter as gates, with what the searches in it share. */
export class SimulatedNetlist {
  readonly graph: Graph;
  readonly netlist: Netlist;
  readonly signatures: Signatures;
  readonly random = new Random();
  /** The side that is searched. */
  region: Region;
  private readonly inputs: Literal[];
  private learnt = 0;
  private hasPlainCounters = false;
  private passes = 0;
  private pass?: UnmappingPass;

  constructor(
    readonly blaster: Blaster,
    private readonly searched: readonly Node[],
    others: readonly Node[],
    readonly unmapping?: Unmapping,
  ) {
    const { graph, netlist, budget } = blaster;
    [this.graph, this.netlist] = [graph, netlist];
    blaster.blast([...searched, ...support(graph, others)]);
    this.inputs = [...blaster.inputs.values()].flat();
    this.signatures = new Signatures(netlist, COMMON_WORDS + (unmapping ? RARE_WORDS : 0));
    this.region = new Region(this, [...this.outputs(), ...this.inputs]);
    const common = commonPatterns(blaster, others, this.random);
    const rare = unmapping ? rarePatterns(netlist, this.region.gates, this.random, budget) : [];
    [...common, ...rare].forEach((pattern, k) => this.signatures.setWord(k, pattern));
  }

  get budget(): Budget {
    return this.blaster.budget;
  }

  /** Does what is left of the passes. The adders that were made anew belong to the region, though nothing may read them. */
  unmap(): void {
    while (this.unmapping !== undefined && !this.hasPlainCounters) this.hasPlainCounters = !this.replaceCounters();
    for (const { unmapping } = this; unmapping !== undefined && this.passes < unmapping.passes; this.passes++) {
      this.pass ??= new UnmappingPass(this, this.outputs(), unmapping.leaves);
      const { imageOf, adderOutputs } = this.pass.finish();
      this.blaster.replaceAll(imageOf);
      this.region = new Region(this, [...this.outputs(), ...this.inputs, ...adderOutputs]);
      this.pass = undefined;
    }
  }

  /** The signature of each bit of a node that need not have gates. */
  simulate(node: Node): Signature[] {
    const { words } = this.signatures;
    const batch = new Batch(this.graph, [node]);
    const result = Array.from({ length: this.graph.width(node) }, () => new Int32Array(words));
    for (let k = 0; k < words; k++) {
      const assignments = this.patterns(k);
      batch.run(assignments);
      const values = assignments.map((_, lane) => batch.value(node, lane));
      transpose(values, result.length).forEach((plane, bit) => (result[bit][k] = plane));
    }
    return result;
  }

  /** Adds an input and its neighbours to the patterns, if there is room. */
  learnPattern(valueOf: (input: Gate) => boolean): boolean {
    if (this.learnt === LEARNT_WORDS) return false;
    const word = (input: Gate): number => -Number(valueOf(input)) ^ (biasedWord(this.random, -3) & ~1);
    this.signatures.setWord(
      this.learnt++,
      this.inputs.map((bit) => [bit >> 1, word(bit >> 1)]),
    );
    this.region.forgetSignatures();
    return true;
  }

  /** A counter may show only once those under it are plain, so this is asked again until it says no. */
  private replaceCounters(): boolean {
    const { netlist } = this;
    const imageOf = substitute(netlist, counterOutputs(netlist, this.outputs(), this.budget), () => false);
    const region = new Region(this, [...this.outputs().map(imageOf), ...this.inputs]);
    if (region.gates.length > (1 - LEAST_IN_COUNTERS) * this.region.gates.length) return false;
    this.blaster.replaceAll(imageOf);
    this.region = region;
    return true;
  }

  private outputs(): Literal[] {
    return this.searched.flatMap((node) => this.blaster.word(node));
  }

  private patterns(index: number): Assignment[] {
    const table = this.signatures.table();
    const { words } = this.signatures;
    const inputs = [...this.blaster.inputs].map(([input, bits]) => ({
      input,
      planes: bits.map((bit) => table[(bit >> 1) * words + index]),
    }));
    return Array.from(
      { length: LANES },
      (_, lane) => new Map(inputs.map(({ input, planes }) => [input, valueIn(planes, lane)])),
    );
  }
}

/** The number whose i-th bit is that of the lane in the i-th word. */
function valueIn(planes: readonly number[], lane: number): bigint {
  let value = 0n;
  for (let low = (planes.length - 1) & ~31; low >= 0; low -= 32) {
    let part = 0;
    for (let i = Math.min(planes.length, low + 32) - 1; i >= low; i--) part = (part << 1) | ((planes[i] >>> lane) & 1);
    value = (value << 32n) | BigInt(part >>> 0);
  }
  return value;
}
