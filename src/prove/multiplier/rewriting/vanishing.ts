import type { Budget } from '../../../base/budget.js';
import type { Gate, Literal, Netlist } from '../../netlist/netlist.js';
import type { Signatures } from '../../netlist/signatures.js';
import { NetlistSolver } from '../../sat/netlist-solver.js';
import type { Cell, Cover } from '../adder-recovery/cells.js';
import { areExclusiveByWeight } from './weight-bound.js';

const CONFLICTS = 300;
/** Products of more gates than this are rarely true in simulation, so its silence says nothing. */
const HIGHEST_DEGREE = 4;
const FIRST_CREDIT = 40;
const BOTH_VALUES: [number, number][] = [
  [1, 1],
  [1, 0],
  [0, 1],
  [0, 0],
];

/** Two leaves of a cell, by their places, that never have these values together. */
export interface Exclusion {
  places: [number, number];
  values: [number, number];
}

/**
 * Recognises products that are 0 on every input. Simulation suggests them; weights or SAT prove them.
 * Its callers' literals are the cover's, in which a flipped gate stands for its inverse.
 */
export class Vanishing {
  private readonly answers = new Map<string, boolean>();
  private readonly relations = new Map<number, Gate | 'zero' | undefined>();
  private prover?: NetlistSolver;
  /** Each question that proves nothing costs one, and each proof earns some back. */
  private credit = FIRST_CREDIT;

  constructor(
    private readonly netlist: Netlist,
    private readonly signatures: Signatures,
    private readonly cover: Cover,
    private readonly budget: Budget,
  ) {}

  /** For two selects: which of them is needless in their product, or 'zero' if they are never true together. */
  relation(a: Gate, b: Gate): Gate | 'zero' | undefined {
    const key = a * this.cover.cellOf.length + b;
    if (!this.relations.has(key)) {
      const [x, y] = [2 * a, 2 * b];
      this.relations.set(
        key,
        this.isZero([x, y]) ? 'zero' : this.isZero([x, y ^ 1]) ? b : this.isZero([x ^ 1, y]) ? a : undefined,
      );
    }
    return this.relations.get(key);
  }

  isZero(literals: readonly Literal[]): boolean {
    if (literals.length > HIGHEST_DEGREE || this.credit <= 0 || this.isTrueInSimulation(literals)) return false;
    if (this.selectsExclude(literals)) return true;
    const key = literals.join();
    if (!this.answers.has(key)) {
      const vanishes =
        this.areTooLight(literals) || this.solver().solve(this.translated(literals), CONFLICTS) === 'unsat';
      this.credit += vanishes ? 2 : -1;
      this.answers.set(key, vanishes);
    }
    return this.answers.get(key)!;
  }

  /** A dropped carry, or an or that stands for a sum, shows as such a pair. */
  exclusions({ leaves }: Cell): Exclusion[] {
    const pairs: [number, number][] =
      leaves.length === 2
        ? [[0, 1]]
        : [
            [0, 1],
            [0, 2],
            [1, 2],
          ];
    return pairs.flatMap((places) => {
      const values = BOTH_VALUES.find((pair) => this.isZero(places.map((place, i) => 2 * leaves[place] + 1 - pair[i])));
      return values === undefined ? [] : [{ places, values }];
    });
  }

  /** From the cover's literals to the netlist's, and back. */
  private translated(literals: readonly Literal[]): Literal[] {
    return literals.map((literal) => literal ^ this.cover.flips[literal >> 1]);
  }

  private solver(): NetlistSolver {
    return (this.prover ??= new NetlistSolver(this.netlist, this.budget));
  }

  private areTooLight(literals: readonly Literal[]): boolean {
    const { cover } = this;
    const isAdderOutput = (literal: Literal): boolean =>
      (cover.cells[cover.cellOf[literal >> 1]]?.outputs.length ?? 0) > 1;
    if (literals.length !== 2 || !literals.some(isAdderOutput)) return false;
    return areExclusiveByWeight(cover, literals[0], literals[1], (cell) => this.rowsSeen(cell), this.budget);
  }

  /** The terms of an and-or multiplexer exclude each other because their selects do. */
  private selectsExclude(literals: readonly Literal[]): boolean {
    const {
      netlist,
      cover: { isSelect },
    } = this;
    const factors = (literal: Literal, depth: number): Literal[] => {
      if (isSelect[literal >> 1] === 1 || depth === 0 || literal & 1 || !netlist.isAnd(literal >> 1)) return [literal];
      return [...factors(netlist.first[literal >> 1], depth - 1), ...factors(netlist.second[literal >> 1], depth - 1)];
    };
    if (literals.length === 2 && literals.every((literal) => isSelect[literal >> 1] === 1)) return false;
    const selects = this.translated(this.translated(literals).flatMap((literal) => factors(literal, 2))).filter(
      (literal) => isSelect[literal >> 1] === 1,
    );
    return selects.some((a, i) => selects.slice(0, i).some((b) => a !== b && this.isZero([a, b])));
  }

  private rowsSeen({ leaves }: Cell): number {
    let rows = 0;
    for (let row = 0; row < 8; row++)
      if (this.isTrueInSimulation(leaves.map((leaf, place) => 2 * leaf + 1 - ((row >> place) & 1)))) rows |= 1 << row;
    return rows;
  }

  private isTrueInSimulation(literals: readonly Literal[]): boolean {
    const table = this.signatures.table();
    const { words } = this.signatures;
    const { flips } = this.cover;
    for (let k = 0; k < words; k++) {
      let all = -1;
      for (const literal of literals) all &= table[(literal >> 1) * words + k] ^ -((literal & 1) ^ flips[literal >> 1]);
      if (all !== 0) return true;
    }
    return false;
  }
}
