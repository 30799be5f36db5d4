// A small incremental CDCL solver. The gate stage asks thousands of questions that take microseconds each,
// which is less than a call into Z3 costs, and should not have to wait half a second for Z3 to start.
import type { Budget } from '../../base/budget.js';
import { withRoom } from '../../base/collections.js';
import { Heap } from '../../base/heap.js';

export type SatResult = 'sat' | 'unsat' | 'unknown';

const NO_CLAUSE = -1;
/** A clause is its length, its glue (0 for a given clause, −1 once deleted), then its literals. */
const HEADER = 2;
const DECAY = 0.92;
const FIRST_REDUCTION = 2000;
const RESTART_INTERVAL = 50;

/** Variables count from 0; a literal is twice its variable, plus 1 if negated. */
export class Sat {
  private arena = new Int32Array(1 << 12);
  private arenaEnd = 0;
  private learnt: number[] = [];
  /** For each literal, pairs of a clause that watches it and another literal of that clause. */
  private readonly watches: number[][] = [];
  /** For each literal: 1 true, −1 false, 0 open. */
  private values = new Int32Array(256);
  private levels = new Int32Array(128);
  private reasons = new Int32Array(128);
  private phases = new Int32Array(128);
  private seen = new Int32Array(128);
  private trail = new Int32Array(128);
  private trailEnd = 0;
  private propagated = 0;
  private readonly levelStarts: number[] = [];
  private readonly order = new Heap();
  private bump = 1;
  private variables = 0;
  private consistent = true;
  private mostLearnt = FIRST_REDUCTION;

  newVariable(): number {
    const variable = this.variables++;
    this.values = withRoom(this.values, 2 * this.variables);
    if (variable === this.levels.length) {
      for (const name of ['levels', 'reasons', 'phases', 'seen', 'trail'] as const)
        this[name] = withRoom(this[name], this.variables);
    }
    this.watches.push([], []);
    this.phases[variable] = 1;
    this.order.score(variable, 0);
    this.order.push(variable);
    return variable;
  }

  addClause(literals: readonly number[]): void {
    this.backtrack(0);
    if (literals.some((literal) => this.values[literal] === 1 || literals.includes(literal ^ 1))) return;
    const open = literals.filter((literal, i) => this.values[literal] === 0 && literals.indexOf(literal) === i);
    if (open.length === 0) this.consistent = false;
    else if (open.length === 1) this.assign(open[0], NO_CLAUSE);
    else this.attach(open, 0);
  }

  /** Makes the solver decide on this variable early. */
  prefer(variable: number): void {
    this.order.score(variable, this.order.scores[variable] + this.bump);
  }

  /** After 'sat', until the next change. */
  value(literal: number): boolean {
    return this.values[literal] === 1;
  }

  solve(assumptions: readonly number[], conflictLimit: number, budget: Budget): SatResult {
    this.backtrack(0);
    let [conflicts, sinceRestart, recentGlue, usualGlue] = [0, 0, 0, 0];
    while (this.consistent) {
      const before = this.propagated;
      const conflict = this.propagate();
      budget.spend(1 + this.propagated - before);
      if (conflict !== NO_CLAUSE) {
        if (this.levelStarts.length === 0) break;
        const glue = this.learn(conflict);
        recentGlue += (glue - recentGlue) / 32;
        usualGlue += (glue - usualGlue) / Math.min(++conflicts, 4096);
        sinceRestart++;
        continue;
      }
      if (conflicts >= conflictLimit) return 'unknown';
      if (sinceRestart >= RESTART_INTERVAL && (recentGlue > 1.1 * usualGlue || this.learnt.length > this.mostLearnt)) {
        sinceRestart = 0;
        this.backtrack(0);
      }
      if (this.levelStarts.length === 0 && this.learnt.length > this.mostLearnt) this.reduce();
      const decision = assumptions[this.levelStarts.length] ?? this.nextDecision();
      if (decision === undefined) return 'sat';
      if (this.values[decision] === -1) return 'unsat';
      this.levelStarts.push(this.trailEnd);
      if (this.values[decision] === 0) this.assign(decision, NO_CLAUSE);
    }
    this.consistent = false;
    return 'unsat';
  }

  private nextDecision(): number | undefined {
    while (this.order.size > 0) {
      const variable = this.order.pop();
      if (this.values[2 * variable] === 0) return 2 * variable + this.phases[variable];
    }
    return undefined;
  }

  private assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.reasons[literal >> 1] = reason;
    this.trail[this.trailEnd++] = literal;
  }

  private backtrack(level: number): void {
    if (this.levelStarts.length <= level) return;
    const start = this.levelStarts[level];
    while (this.trailEnd > start) {
      const literal = this.trail[--this.trailEnd];
      this.values[literal] = this.values[literal ^ 1] = 0;
      this.phases[literal >> 1] = literal & 1;
      this.order.push(literal >> 1);
    }
    this.levelStarts.length = level;
    this.propagated = start;
  }

  private attach(literals: ArrayLike<number>, glue: number): number {
    const clause = this.arenaEnd;
    this.arena = withRoom(this.arena, (this.arenaEnd += HEADER + literals.length));
    this.arena[clause] = literals.length;
    this.arena[clause + 1] = glue;
    this.arena.set(literals, clause + HEADER);
    this.watches[literals[0]].push(clause, literals[1]);
    this.watches[literals[1]].push(clause, literals[0]);
    if (glue > 0) this.learnt.push(clause);
    return clause;
  }

  /** Returns a clause whose literals are all false, if one arises. A clause's first literal is the one it implies. */
  private propagate(): number {
    const { arena, values, watches } = this;
    while (this.propagated < this.trailEnd) {
      const falsified = this.trail[this.propagated++] ^ 1;
      const list = watches[falsified];
      let conflict = NO_CLAUSE;
      let kept = 0;
      for (let i = 0; i < list.length; i += 2) {
        const clause = list[i];
        let other = list[i + 1];
        if (values[other] !== 1 && conflict === NO_CLAUSE) {
          const start = clause + HEADER;
          other = arena[start] ^ arena[start + 1] ^ falsified;
          if (values[other] !== 1) {
            const end = start + arena[clause];
            let k = start + 2;
            while (k < end && values[arena[k]] === -1) k++;
            arena[start] = other;
            if (k < end) {
              watches[(arena[start + 1] = arena[k])].push(clause, other);
              arena[k] = falsified;
              continue;
            }
            arena[start + 1] = falsified;
            if (values[other] === -1) conflict = clause;
            else this.assign(other, clause);
          }
        }
        list[kept++] = clause;
        list[kept++] = other;
      }
      while (list.length > kept) list.pop();
      if (conflict !== NO_CLAUSE) return conflict;
    }
    return NO_CLAUSE;
  }

  /** Learns the clause of the first unique implication point, jumps back, and returns the clause's glue. */
  private learn(conflict: number): number {
    const { arena, levels, seen, trail } = this;
    const lower: number[] = [];
    let [clause, pending, index, pivot] = [conflict, 0, this.trailEnd, -1];
    do {
      for (let k = clause + HEADER + (pivot < 0 ? 0 : 1); k < clause + HEADER + arena[clause]; k++) {
        const variable = arena[k] >> 1;
        if (seen[variable] !== 0 || levels[variable] === 0) continue;
        seen[variable] = 1;
        this.prefer(variable);
        if (levels[variable] === this.levelStarts.length) pending++;
        else lower.push(arena[k]);
      }
      do pivot = trail[--index];
      while (seen[pivot >> 1] === 0);
      seen[pivot >> 1] = 0;
      clause = this.reasons[pivot >> 1];
    } while (--pending > 0);

    const marked = lower.map((literal) => literal >> 1);
    const rest = lower
      .filter((literal) => !this.isImplied(literal >> 1, marked, 0))
      .sort((a, b) => levels[b >> 1] - levels[a >> 1]);
    for (const variable of marked) seen[variable] = 0;
    let glue = 1;
    for (let i = 0; i < rest.length; i++) if (i === 0 || levels[rest[i] >> 1] !== levels[rest[i - 1] >> 1]) glue++;
    this.backtrack(rest.length === 0 ? 0 : levels[rest[0] >> 1]);
    this.assign(pivot ^ 1, rest.length === 0 ? NO_CLAUSE : this.attach([pivot ^ 1, ...rest], glue));
    if ((this.bump /= DECAY) > 1e100) {
      this.order.scores.forEach((score, variable) => (this.order.scores[variable] = score * 1e-100));
      this.bump *= 1e-100;
    }
    return glue;
  }

  /** Whether the variable's value follows from the other literals of the new clause. `seen` is 1 for yes, 2 for no. */
  private isImplied(variable: number, marked: number[], depth: number): boolean {
    const { arena, seen } = this;
    const clause = this.reasons[variable];
    if (clause === NO_CLAUSE || depth > 24) return false;
    for (let k = clause + HEADER + 1; k < clause + HEADER + arena[clause]; k++) {
      const other = arena[k] >> 1;
      if (this.levels[other] === 0) continue;
      if (seen[other] === 0) {
        seen[other] = this.isImplied(other, marked, depth + 1) ? 1 : 2;
        marked.push(other);
      }
      if (seen[other] === 2) return false;
    }
    return true;
  }

  /** At level 0, where no reason is read again: drops the worse half of the learnt clauses and packs the rest. */
  private reduce(): void {
    const { arena, arenaEnd } = this;
    const ranked = this.learnt.sort((a, b) => arena[a + 1] - arena[b + 1] || b - a);
    for (const clause of ranked.slice(ranked.length >> 1)) if (arena[clause + 1] > 2) arena[clause + 1] = -1;
    this.arena = new Int32Array(arena.length);
    this.arenaEnd = 0;
    this.learnt = [];
    for (const list of this.watches) list.length = 0;
    for (let clause = 0; clause < arenaEnd; clause += HEADER + arena[clause]) {
      if (arena[clause + 1] >= 0)
        this.attach(arena.subarray(clause + HEADER, clause + HEADER + arena[clause]), arena[clause + 1]);
    }
    this.mostLearnt = Math.max(this.mostLearnt + 300, this.learnt.length + 1000);
  }
}
