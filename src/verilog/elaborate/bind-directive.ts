import type { Elaboration } from '../bind/scope.js';
import { unsupported } from '../problem.js';
import type { Item } from '../syntax/ast.js';

/** `bind` adds checkers. It is left out if the bound module is known and has no port through which it could drive. */
export function checkBind({ library, tokens }: Elaboration, { module, at }: Item & { kind: 'bind' }): void {
  const unit = library.find(module.name);
  const mayDrive =
    unit === undefined || tokens.texts.slice(unit.from, unit.to).some((text) => ['output', 'inout', 'ref', 'force'].includes(text));
  if (mayDrive) unsupported("'bind' of a module that is unknown or may drive a signal", at);
}
