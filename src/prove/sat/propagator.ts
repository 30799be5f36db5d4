// Clauses, the trail, and unit propagation with two watched literals.
import { withRoom } from '../../base/collections.js';

export const NO_CLAUSE = -1;
/** A clause is these fields and then its literals, of which the first two are watched. */
export const SIZE = 0;
/** 0 for a given clause, −1 once deleted. */
export const GLUE = 1;
/** How many reductions it survives without being used again. */
export const USED = 2;
export const HEADER = 3;
export const DELETED = -1;

/** Variables count from 0; a literal is twice its variable, plus 1 if negated. */
export class Propagator {
  variables = 0;
  /** Literals propagated so far, as a measure of work. */
  propagations = 0;
  protected arena = new Int32Array(1 << 10);
  protected arenaEnd = 0;
  /** For each literal: 1 true, −1 false, 0 open. */
  protected values = new Int8Array(128);
  protected levels = new Int32Array(64);
  protected reasons = new Int32Array(64);
  protected trail = new Int32Array(64);
  protected trailEnd = 0;
  protected propagated = 0;
  protected level = 0;
  /** Pairs of another literal of a clause and the clause, which is inverted if it has just those two. */
  private watches = new Int32Array(1 << 10);
  private watchesEnd = 0;
  /** For each literal: where its pairs start, where they end, and where their room ends. */
  private lists = new Int32Array(3 * 128);

  /** After 'sat', until the next change. */
  value(literal: number): boolean {
    return this.values[literal] === 1;
  }

  /** Makes room for this many variables. */
  protected grow(capacity: number): void {
    const values = new Int8Array(2 * capacity);
    values.set(this.values);
    this.values = values;
    this.levels = withRoom(this.levels, capacity);
    this.reasons = withRoom(this.reasons, capacity);
    this.trail = withRoom(this.trail, capacity);
    this.lists = withRoom(this.lists, 6 * capacity);
  }

  protected assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.trail[this.trailEnd++] = literal;
  }

  /** Stores and watches a clause of the first `size` literals. */
  protected attach(literals: ArrayLike<number>, size: number, glue: number): number {
    const clause = this.arenaEnd;
    this.arenaEnd += HEADER + size;
    const arena = (this.arena = withRoom(this.arena, this.arenaEnd));
    arena[clause + SIZE] = size;
    arena[clause + GLUE] = glue;
    arena[clause + USED] = 1;
    for (let i = 0; i < size; i++) arena[clause + HEADER + i] = literals[i];
    this.watchClause(clause);
    return clause;
  }

  /** Returns a clause whose literals are all false, if one arises. */
  protected propagate(): number {
    const { arena, values, lists, trail, levels, reasons, level } = this;
    let { watches, propagated, trailEnd } = this;
    let conflict = NO_CLAUSE;
    while (propagated < trailEnd && conflict === NO_CLAUSE) {
      const falsified = trail[propagated++] ^ 1;
      const end = lists[3 * falsified + 1];
      let at = lists[3 * falsified];
      let kept = at;
      while (at < end) {
        let other = (watches[kept] = watches[at]);
        let clause = (watches[kept + 1] = watches[at + 1]);
        at += 2;
        kept += 2;
        if (values[other] === 1) continue;
        if (clause < 0) {
          clause = ~clause;
        } else {
          const start = clause + HEADER;
          other = watches[kept - 2] = arena[start] ^ arena[start + 1] ^ falsified;
          if (values[other] === 1) continue;
          const last = start + arena[clause + SIZE];
          let k = start + 2;
          while (k < last && values[arena[k]] === -1) k++;
          if (k < last) {
            const replacement = arena[k];
            if (values[replacement] === 1) {
              watches[kept - 2] = replacement;
              continue;
            }
            arena[start] = other;
            arena[start + 1] = replacement;
            arena[k] = falsified;
            kept -= 2;
            this.watch(replacement, other, clause);
            watches = this.watches;
            continue;
          }
        }
        if (values[other] === -1) {
          conflict = clause;
          break;
        }
        values[other] = 1;
        values[other ^ 1] = -1;
        levels[other >> 1] = level;
        reasons[other >> 1] = clause;
        trail[trailEnd++] = other;
      }
      if (kept === at) continue;
      while (at < end) watches[kept++] = watches[at++];
      lists[3 * falsified + 1] = kept;
    }
    this.propagations += propagated - this.propagated;
    this.propagated = propagated;
    this.trailEnd = trailEnd;
    return conflict;
  }

  /** At level 0 after propagation, where no reason is read again: drops deleted and true clauses and false literals. */
  protected collectGarbage(): void {
    const { arena, values, arenaEnd } = this;
    let end = 0;
    for (let clause = 0; clause < arenaEnd;) {
      const next = clause + HEADER + arena[clause + SIZE];
      let isKept = arena[clause + GLUE] !== DELETED;
      let size = 0;
      arena[end + GLUE] = arena[clause + GLUE];
      arena[end + USED] = arena[clause + USED];
      for (let k = clause + HEADER; k < next && isKept; k++) {
        if (values[arena[k]] === 1) isKept = false;
        else if (values[arena[k]] === 0) arena[end + HEADER + size++] = arena[k];
      }
      arena[end + SIZE] = size;
      if (isKept) this.onMove?.(clause, end);
      if (isKept) end += HEADER + size;
      clause = next;
    }
    this.arenaEnd = end;
    this.watchAll();
  }

  /** Hears where each clause that is kept goes. */
  protected onMove?(from: number, to: number): void;

  /** Lays the lists out in the order of their literals, each with its binary clauses first. */
  private watchAll(): void {
    const { arena, lists, arenaEnd } = this;
    lists.fill(0);
    for (let clause = 0; clause < arenaEnd; clause += HEADER + arena[clause + SIZE]) {
      lists[3 * arena[clause + HEADER] + 2] += 3;
      lists[3 * arena[clause + HEADER + 1] + 2] += 3;
    }
    let end = 0;
    for (let at = 0; at < 6 * this.variables; at += 3) {
      lists[at] = lists[at + 1] = end;
      lists[at + 2] = end += (lists[at + 2] + 4) & ~1;
    }
    this.watchesEnd = end;
    this.watches = withRoom(this.watches, end);
    for (const isBinary of [true, false]) {
      for (let clause = 0; clause < arenaEnd; clause += HEADER + arena[clause + SIZE]) {
        if ((arena[clause + SIZE] === 2) === isBinary) this.watchClause(clause);
      }
    }
  }

  private watchClause(clause: number): void {
    const first = this.arena[clause + HEADER];
    const second = this.arena[clause + HEADER + 1];
    const tagged = this.arena[clause + SIZE] === 2 ? ~clause : clause;
    this.watch(first, second, tagged);
    this.watch(second, first, tagged);
  }

  private watch(literal: number, other: number, clause: number): void {
    const { lists } = this;
    if (lists[3 * literal + 1] === lists[3 * literal + 2]) this.moveList(3 * literal);
    const end = lists[3 * literal + 1];
    this.watches[end] = other;
    this.watches[end + 1] = clause;
    lists[3 * literal + 1] = end + 2;
  }

  /** To the end of the pool, with twice the room. */
  private moveList(at: number): void {
    const { lists, watchesEnd } = this;
    const length = lists[at + 1] - lists[at];
    this.watchesEnd += 2 * length + 8;
    const watches = (this.watches = withRoom(this.watches, this.watchesEnd));
    for (let i = 0; i < length; i++) watches[watchesEnd + i] = watches[lists[at] + i];
    lists[at] = watchesEnd;
    lists[at + 1] = watchesEnd + length;
    lists[at + 2] = this.watchesEnd;
  }
}
