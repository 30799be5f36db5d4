import { numeralOf, type Command } from '../../read/smtlib/s-expression.js';

/** A text that polyeq adds has no place in the script. */
export type Statement = Pick<Command, 'text'> & Partial<Pick<Command, 'start'>>;

/** Every change to a script's stack, in case Z3 must take over. */
export class History {
  readonly statements: Statement[] = [];
  /** Those that outlive their level. Z3's library has no such mode, so they are made again after a `pop`. */
  private readonly globals: { statement: Statement; depth: bigint }[] = [];
  private depth = 0n;

  add(name: string, { list, text, start }: Command, isGlobal: boolean): void {
    this.statements.push({ text, start });
    if (!isGlobal || name === 'assert') return;
    if (name !== 'push' && name !== 'pop')
      return void this.globals.push({ statement: { text, start }, depth: this.depth });
    const levels = list.items.length === 1 ? 1n : numeralOf(list.items[1]);
    this.depth += name === 'push' ? levels : -levels;
    for (const lost of this.globals.slice(this.globals.findLastIndex(({ depth }) => depth <= this.depth) + 1)) {
      lost.depth = this.depth;
      this.statements.push(lost.statement);
    }
  }

  /** What `reset-assertions` leaves. */
  withoutAssertions(): History {
    const rest = new History();
    for (const { statement } of this.globals) {
      rest.statements.push(statement);
      rest.globals.push({ statement, depth: 0n });
    }
    return rest;
  }
}
