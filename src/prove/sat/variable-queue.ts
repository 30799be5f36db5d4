import { withRoom } from '../../base/collections.js';

/** Each conflict counts this much less than the next. */
const DECAY = 0.96;
/** Activities are scaled down here, long before they overflow. */
const LARGEST_ACTIVITY = 1e100;

/** The order of decisions: a heap of variables by their activity in recent conflicts (VSIDS). */
export class VariableQueue {
  activities = new Float64Array(64);
  private heap = new Int32Array(64);
  /** −1 for a variable that is not in the heap. */
  private places = new Int32Array(64);
  private size = 0;
  private increment = 1;

  /** The variables are added in their order. */
  add(variable: number): void {
    if (variable === this.activities.length) {
      const activities = new Float64Array(2 * variable);
      activities.set(this.activities);
      this.activities = activities;
      this.heap = withRoom(this.heap, 2 * variable);
      this.places = withRoom(this.places, 2 * variable);
    }
    this.rise(variable, this.size++);
  }

  bump(variable: number): void {
    this.activities[variable] += this.increment;
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  /** After each conflict. */
  decay(): void {
    this.increment /= DECAY;
    if (this.increment < LARGEST_ACTIVITY) return;
    this.activities = this.activities.map((activity) => activity / LARGEST_ACTIVITY);
    this.increment /= LARGEST_ACTIVITY;
  }

  /** After the variable has lost its value. */
  release(variable: number): void {
    if (this.places[variable] < 0) this.rise(variable, this.size++);
  }

  /** The most active variable without a value, or −1. */
  next(values: Int8Array): number {
    const { heap, places } = this;
    while (this.size > 0 && values[2 * heap[0]] !== 0) {
      places[heap[0]] = -1;
      if (--this.size > 0) this.sink(heap[this.size]);
    }
    return this.size > 0 ? heap[0] : -1;
  }

  private rise(variable: number, from: number): void {
    const { heap, places, activities } = this;
    const activity = activities[variable];
    let at = from;
    for (let parent = (at - 1) >> 1; at > 0 && activities[heap[parent]] < activity; parent = (at - 1) >> 1) {
      places[(heap[at] = heap[parent])] = at;
      at = parent;
    }
    places[(heap[at] = variable)] = at;
  }

  private sink(variable: number): void {
    const { heap, places, activities, size } = this;
    const activity = activities[variable];
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activity) break;
      places[(heap[at] = heap[child])] = at;
      at = child;
    }
    places[(heap[at] = variable)] = at;
  }
}
