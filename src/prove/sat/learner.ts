// Decisions, backtracking, and the clause that is learnt from a conflict.
import { withRoom } from '../../base/collections.js';
import { GLUE, HEADER, NO_CLAUSE, Propagator, SIZE, USED } from './propagator.js';
import { VariableQueue } from './variable-queue.js';

/** Marks of variables during an analysis. */
const SEEN = 1;
const IMPLIED = 2;
const NOT_IMPLIED = 4;
const IN_CLAUSE = 8;
/** Minimisation recurses this deep. Deeper chains seldom end inside the clause. */
const DEEPEST = 100;
/** A clause of up to this glue is kept for two reductions after each use (the middle tier of Oh, 2015). */
export const MIDDLE_GLUE = 6;

export class Learner extends Propagator {
  protected readonly queue = new VariableQueue();
  /** The sign that each variable last had. */
  protected phases = new Int32Array(64);
  /** Where the trail stood when each level was left for the next. */
  protected levelStarts = new Int32Array(64);
  private marks = new Int32Array(64);
  /** For each level: the last analysis that had a literal of it. */
  private levelStamps = new Int32Array(64);
  private stamp = 0;
  private learnt = new Int32Array(64);
  /** The variables that have marks. */
  private marked = new Int32Array(64);
  private markedCount = 0;

  newVariable(): number {
    const variable = this.variables++;
    if (variable === this.levels.length) this.grow(2 * variable);
    this.phases[variable] = 1;
    this.queue.add(variable);
    return variable;
  }

  /** Makes the solver decide on this variable early, and if it says so, try this literal first. */
  prefer(variable: number, literal?: number): void {
    this.queue.bump(variable);
    if (literal !== undefined) this.phases[variable] = literal & 1;
  }

  protected override grow(capacity: number): void {
    super.grow(capacity);
    for (const name of ['phases', 'marks', 'learnt', 'marked'] as const) this[name] = withRoom(this[name], capacity);
  }

  /** Opens a level, with a decision unless the literal is true already. */
  protected decide(literal: number): void {
    if (this.level + 2 > this.levelStarts.length) {
      this.levelStarts = withRoom(this.levelStarts, this.level + 2);
      this.levelStamps = withRoom(this.levelStamps, this.level + 2);
    }
    this.levelStarts[this.level++] = this.trailEnd;
    if (this.values[literal] === 0) this.assign(literal, NO_CLAUSE);
  }

  protected backtrack(level: number, savesPhases = true): void {
    if (this.level <= level) return;
    const { trail, values, phases, queue } = this;
    const start = this.levelStarts[level];
    for (let at = start; at < this.trailEnd; at++) {
      const literal = trail[at];
      values[literal] = values[literal ^ 1] = 0;
      if (savesPhases) phases[literal >> 1] = literal & 1;
      queue.release(literal >> 1);
    }
    this.level = level;
    this.propagated = this.trailEnd = start;
  }

  /** Learns the clause of the first unique implication point, jumps back, and returns the clause's glue. */
  protected learn(conflict: number): number {
    const { learnt, levels, marks, marked } = this;
    const size = this.minimise(this.analyse(conflict));
    const glue = this.glueOf(learnt, 0, size);
    this.queue.decay();
    while (this.markedCount > 0) marks[marked[--this.markedCount]] = 0;

    let highest = 1;
    for (let i = 2; i < size; i++) if (levels[learnt[i] >> 1] > levels[learnt[highest] >> 1]) highest = i;
    const second = learnt[highest];
    learnt[highest] = learnt[1];
    learnt[1] = second;
    this.backtrack(size === 1 ? 0 : levels[second >> 1]);
    this.assign(learnt[0], size === 1 ? NO_CLAUSE : this.attach(learnt, size, glue));
    return glue;
  }

  /** Resolves until one literal of the last level is left, and puts that first. Returns the size of the clause. */
  private analyse(conflict: number): number {
    const { arena, levels, marks, trail, learnt, marked, level } = this;
    let size = 1;
    let count = 0;
    let pending = 0;
    let index = this.trailEnd;
    let clause = conflict;
    do {
      if (arena[clause + GLUE] > 0) this.noteUse(clause);
      for (let k = clause + HEADER, end = k + arena[clause + SIZE]; k < end; k++) {
        const variable = arena[k] >> 1;
        if (marks[variable] !== 0 || levels[variable] === 0) continue;
        marked[count++] = variable;
        this.queue.bump(variable);
        marks[variable] = levels[variable] === level ? SEEN : SEEN | IN_CLAUSE;
        if (levels[variable] === level) pending++;
        else learnt[size++] = arena[k];
      }
      do index--;
      while (marks[trail[index] >> 1] === 0);
      clause = this.reasons[trail[index] >> 1];
    } while (--pending > 0);
    learnt[0] = trail[index] ^ 1;
    this.markedCount = count;
    return size;
  }

  private noteUse(clause: number): void {
    const { arena } = this;
    if (arena[clause + GLUE] > 2) {
      const glue = this.glueOf(arena, clause + HEADER, arena[clause + SIZE]);
      if (glue < arena[clause + GLUE]) arena[clause + GLUE] = glue;
    }
    arena[clause + USED] = arena[clause + GLUE] <= MIDDLE_GLUE ? 2 : 1;
  }

  /** The number of levels among some literals, less one but at least 1. It stamps those levels. */
  private glueOf(literals: Int32Array, start: number, size: number): number {
    const { levels, levelStamps } = this;
    const stamp = ++this.stamp;
    let count = 0;
    for (let k = start; k < start + size; k++) {
      const level = levels[literals[k] >> 1];
      if (levelStamps[level] !== stamp) count++;
      levelStamps[level] = stamp;
    }
    return Math.max(1, count - 1);
  }

  /** Drops the literals that follow from the others. */
  private minimise(size: number): number {
    const { learnt } = this;
    this.glueOf(learnt, 0, size);
    let kept = 1;
    for (let i = 1; i < size; i++) if (!this.isImplied(learnt[i] >> 1, 0)) learnt[kept++] = learnt[i];
    return kept;
  }

  private isImplied(variable: number, depth: number): boolean {
    const { arena, marks, levels } = this;
    const clause = this.reasons[variable];
    if (clause === NO_CLAUSE || depth > DEEPEST || this.levelStamps[levels[variable]] !== this.stamp) return false;
    for (let k = clause + HEADER, end = k + arena[clause + SIZE]; k < end; k++) {
      const other = arena[k] >> 1;
      if (other === variable || levels[other] === 0 || (marks[other] & (IN_CLAUSE | IMPLIED)) !== 0) continue;
      if ((marks[other] & NOT_IMPLIED) !== 0) return false;
      const isImplied = this.isImplied(other, depth + 1);
      if (marks[other] === 0) this.marked[this.markedCount++] = other;
      marks[other] |= isImplied ? IMPLIED : NOT_IMPLIED;
      if (!isImplied) return false;
    }
    return true;
  }
}
