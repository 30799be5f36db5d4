import type { Budget } from '../base/budget.js';
import type { FileSystem } from '../base/files/file-system.js';
import type { Progress } from '../base/result/steps.js';

/** The working copy. If someone watches what is read from it, the files of a git revision must be watched too. */
export interface Workspace extends FileSystem {
  alsoWatch?(files: FileSystem, folder: string, revision: string): FileSystem;
}

/** What a task has of the outside while it runs in the worker. */
export interface TaskContext<Result> {
  budget: Budget;
  fileSystem: Workspace;
  progress(progress: Progress): void;
  /** The result to give if the worker is ended before the task returns. */
  sofar(result: Result): void;
}

/** A result before the caller's side of the worker adds the wall time. */
export type Untimed<Result> = Omit<Result, 'seconds'>;
