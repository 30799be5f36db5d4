// The polynomial of a gate in the gates below it. Each of these holds by the gate's truth table over a small cut.
import type { Gate } from '../../netlist/netlist.js';
import { tablesOver, valueAt, type Cone, type Table } from '../../netlist/local/truth-table.js';
import type { Cover } from '../adder-recovery/cover.js';
import { ONE, type Polynomial, type Terms } from './polynomial.js';

/** A partial product of Booth radix 16 reads five bits of one operand, and eight multiples of the other. */
const MOST_LEAVES = 13;
/** It has about a hundred gates with its encoder, and 288 terms. */
const MOST_GATES = 200;
const MOST_TERMS = 400;
/** The bits that a Booth encoder of radix 16 reads. */
const ENCODER_INPUTS = 5;

/** For each term, the set of its variables and its coefficient. */
type Expansion = { set: number; factor: number }[];

/** The Möbius transform: from the values on each row to the coefficients of the polynomial that has them. */
function expand(variables: number, valueOn: (row: number) => number): Expansion {
  const values = new Int32Array(1 << variables);
  for (let row = 0; row < values.length; row++) values[row] = valueOn(row);
  for (let bit = 1; bit < values.length; bit *= 2) {
    for (let row = bit; row < values.length; row = (row + 1) | bit) values[row] -= values[row ^ bit];
  }
  const terms: Expansion = [];
  for (let set = 0; set < values.length; set++) if (values[set] !== 0) terms.push({ set, factor: values[set] });
  return terms;
}

export class Identities {
  private readonly ofCells: Expansion[] = [];
  private readonly ofAdders = new Map<number, { terms: Expansion; carry: number }>();
  private readonly ofTables = new Map<string, Expansion>();
  private operandBits?: Set<Gate>;

  constructor(
    private readonly cover: Cover,
    private readonly polynomial: Polynomial,
  ) {}

  /** In the cell's operands. */
  cell(gate: Gate): Terms {
    const table = this.cover.table(gate);
    const terms = (this.ofCells[table] ??= expand(3, (row) => (table >> row) & 1));
    return this.over(this.cover.operands(gate), terms);
  }

  /** sum = (sum ± 2·carry) ∓ 2·carry, where one of the two signs makes the bracket linear in the adder's inputs. */
  sum(gate: Gate): Terms {
    const { cover } = this;
    const [sum, carry] = [cover.table(gate), cover.table(cover.carryOf(gate))];
    let known = this.ofAdders.get(256 * sum + carry);
    if (known === undefined) {
      const withCarry = (factor: number): Expansion =>
        expand(3, (row) => ((sum >> row) & 1) + factor * ((carry >> row) & 1));
      const factor = withCarry(2).every(({ set }) => (set & (set - 1)) === 0) ? 2 : -2;
      this.ofAdders.set(256 * sum + carry, (known = { terms: withCarry(factor), carry: -factor }));
    }
    const terms = this.over(cover.operands(gate), known.terms);
    terms.push({ monomial: cover.variables[cover.carryOf(gate)], factor: known.carry });
    return terms;
  }

  /** In the bits of the operands, if the gate is a small function of few. That leaves out whatever selects among them. */
  partialProduct(gate: Gate): Terms | undefined {
    const cone = this.coneOver((this.operandBits ??= this.findOperandBits()), gate, MOST_LEAVES);
    if (cone === undefined) return undefined;
    const [table] = tablesOver(this.cover.netlist, cone, [2 * gate]);
    const terms = this.expansionOf(table, cone.leaves.length);
    return terms.length <= MOST_TERMS ? this.over(cone.leaves, terms) : undefined;
  }

  /** The gates with many users that are more than selects: the bits of a multiple, or of a sum before the multiplier. */
  private findOperandBits(): Set<Gate> {
    const found = new Set<Gate>();
    for (const gate of this.cover.cells) {
      if (this.cover.isShared(gate) && this.coneOver(found, gate, ENCODER_INPUTS) === undefined) found.add(gate);
    }
    return found;
  }

  private coneOver(operandBits: ReadonlySet<Gate>, root: Gate, mostLeaves: number): Cone | undefined {
    const { cover } = this;
    const { first, second } = cover.netlist;
    const leaves: Gate[] = [];
    const gates: Gate[] = [];
    let visits = 0;
    const visit = (gate: Gate): boolean => {
      if (leaves.includes(gate) || gates.includes(gate)) return true;
      if (cover.isLeaf(gate) || (gate !== root && operandBits.has(gate))) return leaves.push(gate) <= mostLeaves;
      if (++visits > MOST_GATES || cover.isFullAdder(gate) || !visit(first[gate] >> 1) || !visit(second[gate] >> 1))
        return false;
      gates.push(gate);
      return true;
    };
    const isLower = (leaf: Gate): boolean => cover.variables[leaf] > 0 && cover.variables[leaf] < cover.variables[root];
    return visit(root) && leaves.every(isLower) ? { leaves, gates } : undefined;
  }

  private expansionOf(table: Table, variables: number): Expansion {
    const key = `${variables},${table.join()}`;
    if (!this.ofTables.has(key))
      this.ofTables.set(
        key,
        expand(variables, (row) => valueAt(table, row)),
      );
    return this.ofTables.get(key)!;
  }

  private over(gates: readonly Gate[], terms: Expansion): Terms {
    const { polynomial, cover } = this;
    return terms.map(({ set, factor }) => {
      let monomial = ONE;
      for (let i = 0; set >> i !== 0; i++)
        if ((set >> i) & 1) monomial = polynomial.times(monomial, cover.variables[gates[i]]);
      return { monomial, factor };
    });
  }
}
