import type { Budget } from '../../base/budget.js';
import { Cuts } from '../netlist/cuts.js';
import type { Gate, Literal, Netlist } from '../netlist/netlist.js';
import { SignatureIndex, type Signatures } from '../netlist/signatures.js';

/** The cone of some literals, searchable by signature and by local function. Each index is built when first used. */
export class Region {
  readonly gates: Gate[];
  private cachedIndex?: SignatureIndex;
  private cachedCuts?: Cuts;

  constructor(
    readonly netlist: Netlist,
    readonly signatures: Signatures,
    roots: readonly Literal[],
    readonly budget: Budget,
  ) {
    this.gates = netlist.cone(roots);
  }

  get index(): SignatureIndex {
    return (this.cachedIndex ??= new SignatureIndex(this.signatures, this.gates));
  }

  /** After the patterns have changed. */
  forgetSignatures(): void {
    this.cachedIndex = undefined;
  }

  get cuts(): Cuts {
    return (this.cachedCuts ??= new Cuts(this.netlist).enumerate(this.gates, this.budget));
  }
}
