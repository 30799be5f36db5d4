import type { Budget } from '../../base/budget.js';
import { Cuts } from '../netlist/local/cuts.js';
import type { Gate, Literal, Netlist } from '../netlist/netlist.js';
import { SignatureIndex, type Signatures } from '../netlist/signatures.js';

/** The budget is that of the present turn. */
export interface Simulated {
  readonly netlist: Netlist;
  readonly signatures: Signatures;
  readonly budget: Budget;
}

/** The cone of some literals, searchable by signature and by local function. Each index is built when first used. */
export class Region implements Simulated {
  readonly netlist: Netlist;
  readonly signatures: Signatures;
  readonly gates: Gate[];
  private cachedIndex?: SignatureIndex;
  private readonly someCuts: Cuts;
  private hasCuts = false;

  constructor(
    private readonly simulated: Simulated,
    roots: readonly Literal[],
  ) {
    this.netlist = simulated.netlist;
    this.signatures = simulated.signatures;
    this.gates = this.netlist.cone(roots);
    this.someCuts = new Cuts(this.netlist);
  }

  get budget(): Budget {
    return this.simulated.budget;
  }

  get index(): SignatureIndex {
    return (this.cachedIndex ??= new SignatureIndex(this.signatures, this.gates));
  }

  /** After the patterns have changed. */
  forgetSignatures(): void {
    this.cachedIndex = undefined;
  }

  get cuts(): Cuts {
    if (!this.hasCuts) this.someCuts.enumerate(this.gates, this.budget);
    this.hasCuts = true;
    return this.someCuts;
  }
}
