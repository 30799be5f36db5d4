// An incremental CDCL solver, after the focused mode of CaDiCaL (Biere). The gate stage asks thousands of questions that
// take microseconds each, which is less than a call into Z3 costs.
import type { Budget } from '../../base/budget.js';
import { hash } from '../../base/math/hash.js';
import { Learner, MIDDLE_GLUE } from './learner.js';
import { DELETED, GLUE, HEADER, NO_CLAUSE, SIZE, USED } from './propagator.js';

export type SatResult = 'sat' | 'unsat' | 'unknown';

/** It restarts when the glue of recent clauses is this much above the usual. */
const RESTART_MARGIN = 1.1;
/** The spans of the two moving averages of the glue. */
const RECENT_CONFLICTS = 32;
const USUAL_CONFLICTS = 16_384;
/** In conflicts. A restart repeats decisions and propagations, so it must not come at each. */
const RESTART_INTERVAL = 10;
/** The nth reduction comes this many conflicts times √n after the last. */
const REDUCTION_INTERVAL = 500;
/** Of the clauses that were not used lately. */
const REDUCED_SHARE = 0.75;
/** Of the propagations of the search. */
const VIVIFY_SHARE = 0.15;

export class Sat extends Learner {
  conflicts = 0;
  private isConsistent = true;
  private recentGlue = 0;
  private usualGlue = 0;
  private lastRestart = 0;
  private reductions = 0;
  private nextReduction = 2 * REDUCTION_INTERVAL;
  private lastVivified = 0;
  private readonly vivified = new Set<number>();

  addClause(literals: readonly number[]): void {
    this.backtrack(0);
    const open: number[] = [];
    for (const literal of literals) {
      if (this.values[literal] === 1 || open.includes(literal ^ 1)) return;
      if (this.values[literal] === 0 && !open.includes(literal)) open.push(literal);
    }
    if (open.length === 0) this.isConsistent = false;
    else if (open.length === 1) this.assign(open[0], NO_CLAUSE);
    else this.attach(open, open.length, 0);
  }

  solve(assumptions: readonly number[], conflictLimit: number, budget: Budget): SatResult {
    this.backtrack(0);
    const lastConflict = this.conflicts + conflictLimit;
    let spent = this.propagations;
    while (this.isConsistent) {
      const conflict = this.propagate();
      if (conflict !== NO_CLAUSE) {
        if (this.level === 0) break;
        const glue = this.learn(conflict);
        this.conflicts++;
        this.recentGlue += (glue - this.recentGlue) / Math.min(this.conflicts, RECENT_CONFLICTS);
        this.usualGlue += (glue - this.usualGlue) / Math.min(this.conflicts, USUAL_CONFLICTS);
        continue;
      }
      budget.spend(1 + this.propagations - spent);
      spent = this.propagations;
      if (this.conflicts >= lastConflict) return 'unknown';
      if (this.conflicts >= this.nextReduction) {
        this.reduce();
        continue;
      }
      if (this.conflicts >= this.lastRestart + RESTART_INTERVAL && this.recentGlue > RESTART_MARGIN * this.usualGlue) {
        this.restart(assumptions.length);
      }
      if (this.level < assumptions.length) {
        if (this.values[assumptions[this.level]] === -1) return 'unsat';
        this.decide(assumptions[this.level]);
        continue;
      }
      const variable = this.queue.next(this.values);
      if (variable < 0) return 'sat';
      this.decide(2 * variable + this.phases[variable]);
    }
    this.isConsistent = false;
    return 'unsat';
  }

  /** Keeps the levels whose decisions would be made again. */
  private restart(assumed: number): void {
    const { activities } = this.queue;
    const next = this.queue.next(this.values);
    let level = assumed;
    while (next >= 0 && level < this.level && activities[this.trail[this.levelStarts[level]] >> 1] > activities[next])
      level++;
    this.backtrack(level);
    this.lastRestart = this.conflicts;
  }

  /** Drops the worse of the learnt clauses that were not used lately, and shortens the better. */
  private reduce(): void {
    const { arena } = this;
    this.backtrack(0);
    const unused: number[] = [];
    const good: number[] = [];
    for (let clause = 0; clause < this.arenaEnd; clause += HEADER + arena[clause + SIZE]) {
      const glue = arena[clause + GLUE];
      if (glue === 0 || arena[clause + SIZE] === 2) continue;
      if (glue <= MIDDLE_GLUE && arena[clause + USED] > 0) good.push(clause);
      if (arena[clause + USED] > 0) arena[clause + USED]--;
      else if (glue > 2) unused.push(clause);
    }
    const byWorth = (a: number, b: number): number =>
      arena[a + GLUE] - arena[b + GLUE] || arena[a + SIZE] - arena[b + SIZE];
    for (const clause of unused.sort(byWorth).slice(unused.length * (1 - REDUCED_SHARE)))
      arena[clause + GLUE] = DELETED;
    this.vivifyAll(good.sort(byWorth));
    if (this.isConsistent) this.collectGarbage();
    this.nextReduction = this.conflicts + REDUCTION_INTERVAL * Math.sqrt(++this.reductions);
  }

  private vivifyAll(clauses: readonly number[]): void {
    const last = this.propagations + VIVIFY_SHARE * (this.propagations - this.lastVivified);
    for (const clause of clauses) {
      if (this.propagations > last || !this.isConsistent) break;
      const literals = [...this.arena.subarray(clause + HEADER, clause + HEADER + this.arena[clause + SIZE])];
      const key = literals.reduce((sum, literal) => (sum + hash(literal, 0, 0)) | 0, 0);
      if (this.vivified.has(key)) continue;
      this.vivified.add(key);
      this.vivify(clause, literals);
    }
    this.lastVivified = this.propagations;
  }

  /** Takes the literals to be false one by one. Those that a conflict then needs are a clause too. */
  private vivify(clause: number, literals: number[]): void {
    const { activities } = this.queue;
    let reason = NO_CLAUSE;
    let implied = -1;
    for (const literal of literals.sort((a, b) => activities[b >> 1] - activities[a >> 1])) {
      if (this.values[literal] === -1) continue;
      if (this.values[literal] === 1) {
        implied = literal;
        reason = this.levels[literal >> 1] === 0 ? NO_CLAUSE : this.reasons[literal >> 1];
        break;
      }
      this.decide(literal ^ 1);
      reason = this.propagate();
      if (reason !== NO_CLAUSE) break;
    }
    const shorter = reason === NO_CLAUSE ? literals : this.decisionsBehind(reason, implied);
    this.backtrack(0, false);
    if (shorter.length >= literals.length) return;
    const glue = Math.min(this.arena[clause + GLUE], shorter.length - 1);
    this.arena[clause + GLUE] = DELETED;
    if (shorter.length > 1) return void this.attach(shorter, shorter.length, glue);
    this.assign(shorter[0], NO_CLAUSE);
    this.isConsistent = this.propagate() === NO_CLAUSE;
  }

  /** The clause with each false literal resolved down to the decisions that made it so. `implied` is its true one, or −1. */
  protected decisionsBehind(reason: number, implied: number): number[] {
    const { arena, levels, reasons } = this;
    const literals = implied < 0 ? [] : [implied];
    const seen = new Set([implied >> 1]);
    for (const stack = [reason]; stack.length > 0;) {
      const clause = stack.pop()!;
      for (let k = clause + HEADER; k < clause + HEADER + arena[clause + SIZE]; k++) {
        const variable = arena[k] >> 1;
        if (levels[variable] === 0 || seen.has(variable)) continue;
        seen.add(variable);
        if (reasons[variable] === NO_CLAUSE) literals.push(arena[k]);
        else stack.push(reasons[variable]);
      }
    }
    return literals;
  }
}
