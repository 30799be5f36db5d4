import { NOTHING, type Expr, type Label, type Routine, type Statement } from '../../code/code.js';
import type { SourceDiagnostic } from '../../source-error.js';
import { truth } from '../expression/build.js';
import { bindLeniently } from '../expression/conversion.js';
import { bindExpression } from '../expression/expression.js';
import type { Site } from '../scope.js';
import type * as ast from '../../syntax/ast.js';

/** Where a statement stands. */
export interface Flow extends Site {
  /** Variables declared here are automatic unless they say otherwise. */
  isAutomatic: boolean;
  routine?: { routine: Routine; exit: Label };
  loop?: { exit: Label; next: Label };
  /** The enclosing named blocks, which `disable` can leave. */
  blocks: ReadonlyMap<string, Label>;
  /** Binds a statement inside a block or a loop. */
  bindNested(flow: Flow, statement: ast.Statement): Statement;
}

export function spoil({ usage }: Site, problem: SourceDiagnostic): Statement {
  usage.fault ??= problem;
  return NOTHING;
}

export function bindCondition(site: Site, condition: ast.Expression): Expr {
  return bindLeniently(site, condition, 1, () => truth(site, bindExpression(site, condition)));
}
