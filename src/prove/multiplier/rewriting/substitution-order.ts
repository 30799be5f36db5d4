import { append } from '../../../base/collections.js';
import { Heap } from '../../../base/heap.js';
import type { Gate, Netlist } from '../../netlist/netlist.js';
import type { Cell, Cover } from '../adder-recovery/cells.js';
import type { BitPolynomial } from './bit-polynomial.js';
import type { Replacement, Substitution } from './substitution.js';

const MOST_NEIGHBOURS = 8;
/** A Booth encoder of radix 16 reads five bits, and stands in a term for each bit of its row. */
const ENCODER_INPUTS = 5;
const ENCODER_GATES = 96;
const ENCODER_TERMS = 12;

/**
 * The cells that are ready to be replaced but would make the polynomial grow, least growth first.
 * Encoders are kept apart. Their terms cancel only when a whole row is done, so they go row by row, by their last input.
 */
export class SubstitutionOrder {
  private readonly waiting = new Heap();
  private readonly encoders = new Heap();
  /** The terms in which each encoder stood when it came. */
  private readonly encoderTerms = new Map<number, number>();
  /** The waiting cells by their leaves. */
  private readonly neighbours = new Map<Gate, Cell[]>();
  /** Waiting cells whose growth may have changed. */
  private readonly stale = new Set<Cell>();
  private steps = 0;

  /** `delays` says for each cell how much longer it waits than its growth says. */
  constructor(
    private readonly netlist: Netlist,
    private readonly cover: Cover,
    private readonly polynomial: BitPolynomial,
    private readonly substitution: Substitution,
    private readonly delays: Float64Array,
  ) {}

  get size(): number {
    return this.waiting.size + this.encoders.size;
  }

  add(cell: Cell, step: Replacement): void {
    const lastInput = step.removed.length >= ENCODER_TERMS ? lastOfFewInputs(this.netlist, cell) : undefined;
    if (lastInput !== undefined) {
      this.encoderTerms.set(cell.index, step.removed.length);
      this.encoders.score(cell.index, lastInput);
      this.encoders.push(cell.index);
      return;
    }
    this.rank(cell, step);
    this.waiting.push(cell.index);
    for (const leaf of cell.leaves) append(this.neighbours, leaf, cell);
  }

  take(): { cell: Cell; isEncoder: boolean } {
    const { waiting, encoders } = this;
    for (const cell of this.stale) this.rank(cell, this.substitution.plan(cell));
    this.stale.clear();
    const isEncoder =
      waiting.size === 0 || (encoders.size > 0 && -waiting.scores[waiting.top] > this.encoderTerms.get(encoders.top)!);
    return { cell: this.cover.cells[(isEncoder ? encoders : waiting).pop()], isEncoder };
  }

  /** After any cell was replaced. */
  notice(cell: Cell, { added }: Replacement): void {
    const {
      waiting,
      polynomial,
      stale,
      cover: { cells, cellOf },
    } = this;
    this.steps++;
    if (waiting.size === 0) return;
    for (const monomial of added) {
      for (let at = polynomial.starts[monomial]; at < polynomial.starts[monomial + 1]; at++) {
        const driver = cellOf[polynomial.pool[at]];
        if (driver >= 0 && waiting.has(driver)) stale.add(cells[driver]);
      }
    }
    for (const leaf of cell.leaves) {
      const near = this.neighbours.get(leaf);
      if (near !== undefined && near.length <= MOST_NEIGHBOURS)
        for (const other of near) if (waiting.has(other.index)) stale.add(other);
    }
  }

  /** Among equals the latest goes first, which finishes one block before it opens the next. */
  private rank(cell: Cell, step: Replacement): void {
    this.waiting.score(
      cell.index,
      this.steps / (this.cover.cells.length + 1) - this.substitution.growth(step) - this.delays[cell.index],
    );
  }
}

/** The last input under a cell, if it is a small function of few. */
function lastOfFewInputs(netlist: Netlist, { leaves }: Cell): Gate | undefined {
  const seen = new Set(leaves);
  const inputs: Gate[] = [];
  for (const gate of seen) {
    if (netlist.isGate(gate)) seen.add(netlist.first[gate] >> 1).add(netlist.second[gate] >> 1);
    else inputs.push(gate);
    if (inputs.length > ENCODER_INPUTS || seen.size > ENCODER_GATES) return undefined;
  }
  return Math.max(...inputs);
}
