import type { Command, Expression } from '../../read/smtlib/s-expression.js';
import type { Answer } from './satisfy.js';

export type Status = Pick<Answer, 'status'> & { reason?: string };

/** What a session needs of the solver that holds its stack. A method throws `ScriptError` or `InputError` on bad input. */
export interface Solver {
  /** A declaration, a definition, an assertion, a `push` or a `pop`. */
  change(name: string, command: Command): void;
  check(command: Command, assumptions: Expression[], seconds: number): Promise<Status>;
  /** A question about the last check, such as `get-value`. */
  ask(name: string, command: Command): Promise<string> | string;
}
