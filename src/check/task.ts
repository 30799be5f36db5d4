import type { FileSystem } from '../input/file-system.js';
import type { Budget } from '../ir/budget.js';
import type { Progress } from '../miter/prover.js';

/** What a task has of the outside while it runs in the worker. */
export interface TaskContext<Result> {
  budget: Budget;
  fileSystem: FileSystem;
  progress(progress: Progress): void;
  /** The result to give if the worker is ended before the task returns. */
  sofar(result: Result): void;
}

/** A result before the caller's side of the worker adds the wall time. */
export type Untimed<Result> = Omit<Result, 'seconds'>;
