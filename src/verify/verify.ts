// The way in to the checker.
import type { Budget } from '../base/budget.js';
import { Checker, type Statement } from './checker.js';
import { demand, Rejected } from './step.js';

export const LAST_LINE = 'end';

export interface Checked {
  checker: Checker;
  /** How many were taken, the one that is rejected among them. */
  steps: number;
  rejection?: { message: string; isOfStep: boolean };
}

/** Takes the lines after the head. */
export function verify(statement: Statement, lines: Iterable<string>, budget: Budget): Checked {
  const checker = new Checker(statement, budget);
  let [steps, hasEnded, isOfStep] = [0, false, true];
  try {
    for (const line of lines) {
      steps++;
      demand(!hasEnded, 'it stands after the end');
      if (line === LAST_LINE) hasEnded = true;
      else checker.take(line);
    }
    isOfStep = false;
    demand(hasEnded, 'the certificate is cut short');
    checker.finish();
    return { checker, steps };
  } catch (error) {
    if (!(error instanceof Rejected)) throw error;
    return { checker, steps, rejection: { message: error.message, isOfStep } };
  }
}
