// A function that builds a table and then picks from it, as generators of CRCs do, need build it only once.
import { isVariable, NOTHING, sequence, type Expr, type Label, type Place, type Statement } from './code.js';
import type { Variable } from './variable.js';

/**
 * Cuts a routine's body into the statements at its start that no argument can change, and the rest.
 * Undefined unless the first part has a loop.
 */
export function splitPrelude(body: Statement, formals: ReadonlySet<Variable>): [Statement, Statement] | undefined {
  const walk = new Independence(formals);
  const prelude: Statement[] = [];
  let hasLoop = false;
  function restOf(statement: Statement): Statement | undefined {
    if (statement.kind === 'labelled') return { ...statement, body: restOf(statement.body) ?? NOTHING };
    if (statement.kind !== 'sequence') {
      walk.sawLoop = false;
      if (!walk.statement(statement)) return statement;
      hasLoop ||= walk.sawLoop;
      return void prelude.push(statement);
    }
    for (const [i, inner] of statement.body.entries()) {
      const rest = restOf(inner);
      if (rest !== undefined) return { ...statement, body: [rest, ...statement.body.slice(i + 1)] };
    }
    return statement.locals.length === 0 ? undefined : { ...statement, body: [] };
  }
  const rest = restOf(body) ?? NOTHING;
  return hasLoop ? [sequence(prelude), rest] : undefined;
}

/** Whether code uses only the routine's own variables, no formal among them, and jumps only within itself. */
class Independence {
  sawLoop = false;
  private readonly labels = new Set<Label>();

  constructor(private readonly formals: ReadonlySet<Variable>) {}

  statement(statement: Statement | undefined): boolean {
    switch (statement?.kind) {
      case undefined:
        return true;
      case 'evaluate':
        return this.expr(statement.expr);
      case 'declare':
        return this.isOwn(statement.variable) && this.expr(statement.value);
      case 'sequence':
        return statement.body.every((inner) => this.statement(inner));
      case 'if':
        return this.expr(statement.condition) && this.statement(statement.ifTrue) && this.statement(statement.ifFalse);
      case 'case':
        return (
          this.expr(statement.selector) &&
          statement.arms
            .flatMap(({ labels }) => labels)
            .every((label) =>
              'value' in label ? this.expr(label.value) : this.expr(label.low) && this.expr(label.high),
            ) &&
          [...statement.arms.map((arm) => arm.body), statement.otherwise].every((inner) => this.statement(inner))
        );
      case 'loop':
        this.sawLoop = true;
        this.labels.add(statement.exit);
        return (
          this.expr(statement.condition) &&
          this.expr(statement.count) &&
          this.statement(statement.body) &&
          this.statement(statement.step)
        );
      case 'labelled':
        this.labels.add(statement.label);
        return this.statement(statement.body);
      case 'jump':
        return this.labels.has(statement.label);
    }
  }

  private expr(expr: Expr | undefined): boolean {
    switch (expr?.kind) {
      case undefined:
      case 'constant':
        return true;
      case 'read':
        return this.place(expr.place);
      case 'assign':
        return !expr.nonblocking && this.expr(expr.value) && expr.target.places.every((place) => this.place(place));
      case 'resize':
        return this.expr(expr.operand);
      case 'binary':
      case 'shortCircuit':
        return this.expr(expr.left) && this.expr(expr.right);
      case 'apply':
        return expr.operands.every((operand) => this.expr(operand));
      case 'conditional':
        return [expr.condition, expr.ifTrue, expr.ifFalse].every((part) => this.expr(part));
      case 'call': {
        const { body, usage } = expr.routine;
        const effects = usage.reads.length + usage.writes.length + expr.outputs.length + expr.references.length;
        return body !== undefined && effects === 0 && expr.inputs.every((input) => this.expr(input));
      }
    }
  }

  private place({ base, steps }: Place): boolean {
    return (isVariable(base) ? this.isOwn(base) : this.expr(base)) && steps.every(({ index }) => this.expr(index));
  }

  private isOwn(variable: Variable): boolean {
    return variable.isLocal && !this.formals.has(variable);
  }
}
