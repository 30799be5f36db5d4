// Packages, and the declarations that files make outside their modules.
import { Scope, type Elaboration, type OuterScopes } from '../bind/scope.js';
import { fail, SourceError } from '../source-error.js';
import type { Item, Name } from '../syntax/ast.js';
import type { CompiledFile, Unit } from '../syntax/units.js';
import { declareItems } from './declare.js';
import { bindItem } from './items.js';

const ALLOWED = new Set(['data', 'parameters', 'typedef', 'import', 'let', 'routine', 'class', 'nothing', 'bind']);

export class Packages implements OuterScopes {
  private readonly packages = new Map<Unit, Scope>();
  private readonly files = new Map<CompiledFile, Scope>();
  /** Their variables still need their initial values. */
  private readonly bodies: { scope: Scope; items: Item[] }[] = [];

  constructor(private readonly context: Elaboration) {}

  scopeOf({ name, at }: Name): Scope {
    const { library } = this.context;
    const unit =
      library.find(name, true) ??
      fail('unknown-package', `there is no package '${name}'; name its file with --lib`, at);
    let scope = this.packages.get(unit);
    if (scope === undefined) {
      const { items, lifetime } = library.definition(unit);
      this.packages.set(unit, (scope = new Scope(this.context, name, this.fileScope(unit.file))));
      this.declare(scope, items, lifetime);
    }
    return scope;
  }

  fileScope(file: CompiledFile): Scope {
    let scope = this.files.get(file);
    if (scope === undefined) {
      const items = this.context.library.looseItems(file);
      this.files.set(file, (scope = new Scope(this.context, '$unit')));
      this.declare(scope, items);
    }
    return scope;
  }

  /** Files share one compilation unit, so a name that a file lacks may stand outside the modules of another. */
  fileDeclaring(use: Name): Scope | undefined {
    const { library, tokens } = this.context;
    const scopes = library.filesMentioning(use.name).flatMap((file) => this.readableScope(file));
    const owners = scopes.filter((scope) => scope.declares(use.name));
    if (new Set(owners.map((scope) => tokens.position(scope.placeOf(use.name)))).size > 1) {
      fail('ambiguous-name', `several files declare '${use.name}' outside their modules`, use.at);
    }
    return owners[0];
  }

  bindAll(): void {
    for (const file of this.context.library.filesMentioning('bind'))
      if (this.bindsIntoDesign(file)) this.fileScope(file);
    for (const { scope, items } of this.bodies) for (const item of items) bindItem(scope, item, false);
  }

  /** A `bind` counts even if nothing else of its file is used, unless it is aimed at a module that is not used either. */
  private bindsIntoDesign({ loose }: CompiledFile): boolean {
    const { library, tokens } = this.context;
    const targets = loose.flatMap(({ from, to }) =>
      tokens.texts.slice(from, to).filter((_, i, texts) => texts[i - 1] === 'bind'),
    );
    return targets.some((target) => target === '$root' || library.find(target)?.definition !== undefined);
  }

  private readableScope(file: CompiledFile): Scope[] {
    try {
      return [this.fileScope(file)];
    } catch (error) {
      if (error instanceof SourceError) return [];
      throw error;
    }
  }

  private declare(scope: Scope, items: Item[], lifetime?: string): void {
    for (const item of items) {
      if (!ALLOWED.has(item.kind)) fail('syntax', 'this can stand only inside a module', item.at);
    }
    declareItems(scope, items, { isAutomatic: lifetime === 'automatic' });
    this.bodies.push({ scope, items });
  }
}
