// One circuit of a certificate: gates whose provers are logged, and the ways from words to bits and back.
import type { Budget } from '../../base/budget.js';
import { rootsOf, type Claim } from '../../graph/claim.js';
import type { Node } from '../../graph/graph.js';
import { FALSE, Netlist, TRUE, type Literal } from '../netlist/netlist.js';
import { PROOF_LOGS } from '../netlist/proof-log.js';
import { CertifyingBlaster, Uncertified } from './blaster.js';
import { Equalities } from './equalities.js';
import { GateLog } from './gate-log.js';
import type { Writer } from './writer.js';

/** The `free` nodes are read as if they were inputs. The work may end early at a limit, and keeps what it has concluded. */
export function withCircuit(
  writer: Writer,
  budget: Budget,
  free: Iterable<Node>,
  work: (circuit: LoggedCircuit) => void,
): void {
  writer.circuit(budget, () => {
    try {
      work(new LoggedCircuit(writer, budget, new Set(free)));
    } catch (error) {
      if (!(error instanceof Uncertified)) throw error;
    }
  });
}

export class LoggedCircuit {
  readonly netlist = new Netlist();
  readonly equalities: Equalities;
  readonly blaster: CertifyingBlaster;

  constructor(
    private readonly writer: Writer,
    budget: Budget,
    private readonly free: ReadonlySet<Node>,
  ) {
    this.equalities = new Equalities(writer, this.netlist, budget);
    this.blaster = new CertifyingBlaster(writer, this.equalities, free);
    PROOF_LOGS.set(this.netlist, new GateLog(writer, this.equalities, this.blaster));
  }

  /** Returns its literal, which is 1 from now on. */
  suppose(assume: Node): Literal {
    const [assumed] = this.blaster.word(assume);
    if (assumed !== TRUE) this.equalities.step('suppose', [this.writer.index(assume)]);
    return assumed;
  }

  /** Returns the pairs of literals that a proved claim makes equal. */
  know(claim: Claim): [Literal, Literal][] {
    const { netlist, equalities, blaster } = this;
    const [left, right, [assumed]] = rootsOf(claim).map((root) => blaster.agreed(root));
    const pairs = left.map((bit, i): [Literal, Literal] =>
      equalities.areKnownEqual(assumed, TRUE)
        ? [bit, right[i]]
        : [netlist.and(netlist.xor(bit, right[i]), assumed), FALSE],
    );
    if (!equalities.step('known', this.writer.claim(claim))) return [];
    // The readers of equal words then share their gates.
    if (this.free.has(claim.left) && equalities.areKnownEqual(assumed, TRUE)) blaster.set(claim.left, right);
    return pairs;
  }

  /** False unless its bits have been shown equal. */
  conclude(claim: Claim): boolean {
    rootsOf(claim).forEach((root) => this.blaster.agreed(root));
    this.blaster.flush();
    return this.equalities.step('gates', this.writer.claim(claim));
  }
}
