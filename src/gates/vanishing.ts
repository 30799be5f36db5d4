import type { Budget } from '../ir/budget.js';
import type { Gate, Netlist } from '../logic/netlist.js';
import { Prover } from '../logic/prover.js';
import type { Signatures } from '../logic/signatures.js';

const CONFLICTS = 300;
/** Products of more gates than this are rarely true in simulation, so its silence says nothing. */
const HIGHEST_DEGREE = 4;
const FIRST_CREDIT = 40;

/** Recognises products of gates that are 0 on every input: simulation suggests them, and SAT proves them. */
export class Vanishing {
  private readonly answers = new Map<string, boolean>();
  private prover?: Prover;
  /** Each question that proves nothing costs one, and each proof earns some back. */
  private credit = FIRST_CREDIT;

  constructor(private readonly netlist: Netlist, private readonly signatures: Signatures, private readonly budget: Budget) {}

  test(gates: readonly Gate[]): boolean {
    if (gates.length > HIGHEST_DEGREE || this.credit <= 0 || this.isTrueInSimulation(gates)) return false;
    const key = gates.join();
    if (!this.answers.has(key)) {
      this.prover ??= new Prover(this.netlist, this.budget);
      const vanishes = this.prover.solve(gates.map((gate) => 2 * gate), CONFLICTS) === 'unsat';
      this.credit += vanishes ? 2 : -1;
      this.answers.set(key, vanishes);
    }
    return this.answers.get(key)!;
  }

  private isTrueInSimulation(gates: readonly Gate[]): boolean {
    const table = this.signatures.table();
    const { words } = this.signatures;
    for (let k = 0; k < words; k++) {
      let all = -1;
      for (const gate of gates) all &= table[gate * words + k];
      if (all !== 0) return true;
    }
    return false;
  }
}
