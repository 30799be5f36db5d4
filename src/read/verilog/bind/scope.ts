import { didYouMean } from '../../../base/suggest.js';
import type { Routine, Usage } from '../code/code.js';
import type { Type } from '../code/types.js';
import { qualified, type Variable } from '../code/variable.js';
import type { Context } from '../context.js';
import type { Netlist } from '../netlist/netlist.js';
import { fail, type At } from '../source-error.js';
import type { Library } from '../syntax/library.js';
import type { Files } from '../syntax/preprocess/files.js';
import type { CompiledFile } from '../syntax/units.js';
import type { Value } from '../values/logic.js';
import type { Operand } from './expression/sizing.js';
import type * as ast from '../syntax/ast.js';

export type Meaning =
  | { kind: 'variable'; variable: Variable }
  | { kind: 'constant'; type: Type; value: Value }
  | { kind: 'type'; type: Type }
  | (Callable & { kind: 'routine'; routine: Routine; defaults: (ast.Expression | undefined)[]; bindBody(): void })
  | { kind: 'scope'; scope: Scope }
  | { kind: 'scopes'; scopes: Map<number, Scope> }
  /** `specialise` gives its members for some overrides, which are read in `site`. */
  | { kind: 'class'; specialise(overrides: ast.Argument[] | undefined, site: Scope): Scope }
  | { kind: 'let'; declaration: ast.Let; scope: Scope }
  /** An argument of a `let`. */
  | { kind: 'alias'; expression: ast.Expression; scope: Scope }
  | { kind: 'genvar' };

/** A routine or a `let`, with the scope that declares it. */
export interface Callable {
  declaration: ast.Routine | ast.Let;
  scope: Scope;
}

/** Where an expression stands, and the record of what it reads and writes. */
export interface Site {
  scope: Scope;
  usage: Usage;
}

/** What all scopes of one design share. */
export interface Elaboration extends Context {
  readonly files: Files;
  readonly library: Library;
  readonly netlist: Netlist;
  readonly packages: OuterScopes;
  /** The modules whose bodies are to be left out. */
  readonly blackBoxes: Set<string>;
  /** These run when all logic is bound. */
  readonly lastChecks: (() => void)[];
  /** The names of the classes that have been declared. */
  readonly classes: Set<string>;
  /** All that have been declared, each with the scope of one instance. */
  readonly callables: Map<Callable['declaration'], Scope>;
  declareClass(scope: Scope, declaration: ast.Class): void;
  /** The one way back up from the parts of expression.ts, which `bindOperand` takes. */
  bindExpression(site: Site, expression: ast.Expression): Operand;
}

/** The scopes that stand outside all modules. */
export interface OuterScopes {
  scopeOf(packageName: ast.Name): Scope;
  fileScope(file: CompiledFile): Scope;
  fileDeclaring(use: ast.Name): Scope | undefined;
}

interface Entry {
  at: At;
  /** A function until the meaning is first needed; undefined while that function runs. */
  meaning: Meaning | (() => Meaning) | undefined;
}

/** An instance, package, generate block, function or named block, with the names that it declares. */
export class Scope {
  private readonly entries = new Map<string, Entry>();
  private wildcardImports?: ast.Name[];
  private namedImports?: Set<string>;
  /** The packages whose names this one passes on. */
  exports?: Scope[];
  /** If this is an instance: its module, and the scope that holds it. The top has none. */
  instance?: { module: string; above?: Scope };

  /** `path` is the hierarchical name below the top. `parent` encloses this scope in the text. */
  constructor(
    readonly context: Elaboration,
    readonly path: string,
    readonly parent?: Scope,
  ) {}

  child(name: string | undefined): Scope {
    return new Scope(this.context, name === undefined ? this.path : this.qualify(name), this);
  }

  qualify(name: string): string {
    return qualified(this.path, name);
  }

  declare({ name, at }: ast.Name, meaning: Meaning | (() => Meaning)): void {
    const earlier = this.entries.get(name);
    if (earlier !== undefined) {
      fail(
        'duplicate-declaration',
        `'${name}' is already declared on line ${this.context.tokens.locate(earlier.at).line}`,
        at,
      );
    }
    this.context.allocate(2, at);
    this.entries.set(name, { at, meaning });
  }

  importAll(from: ast.Name): void {
    (this.wildcardImports ??= []).push(from);
  }

  /** Notes the import of one name, and tells whether it was imported before, which is allowed. */
  imports(from: ast.Name, { name }: ast.Name): boolean {
    const imported = (this.namedImports ??= new Set());
    return imported.size === imported.add(`${from.name}::${name}`).size;
  }

  declares(name: string): boolean {
    return this.entries.has(name);
  }

  placeOf(name: string): At {
    return this.entries.get(name)!.at;
  }

  names(): Iterable<string> {
    return this.entries.keys();
  }

  /** A name of this very scope. */
  member(name: string): Meaning | undefined {
    const entry = this.entries.get(name);
    if (entry === undefined) return this.exports?.find((scope) => scope.declares(name))?.member(name);
    const { meaning } = entry;
    if (typeof meaning === 'object') return meaning;
    if (meaning === undefined) fail('circular-definition', `'${name}' is defined in terms of itself`, entry.at);
    entry.meaning = undefined;
    try {
      return (entry.meaning = meaning());
    } finally {
      entry.meaning ??= meaning;
    }
  }

  /**
   * The scope that gives a name its meaning here. A declaration that stands after the use counts only if no
   * enclosing scope has the name (§23.9), unless the name is called: functions may be declared later.
   */
  owner(use: ast.Name, isCalled = false): Scope | undefined {
    const entry = this.entries.get(use.name);
    if (entry !== undefined && (entry.at <= use.at || isCalled || isBlock(entry))) return this;
    const outer = this.importer(use) ?? (this.parent ? this.parent.owner(use, isCalled) : undefined);
    if (entry === undefined) return outer;
    if (outer === undefined) return this;
    const message = `'${use.name}' is declared again below; this use means the outer one, but some tools take the inner`;
    this.context.warn({ code: 'use-before-declaration', message, at: use.at });
    return outer;
  }

  knows(use: ast.Name): boolean {
    return (this.owner(use) ?? this.context.packages.fileDeclaring(use)) !== undefined;
  }

  lookup(use: ast.Name, isCalled = false): Meaning {
    return (
      (this.owner(use, isCalled) ?? this.context.packages.fileDeclaring(use))?.member(use.name) ??
      fail('unknown-name', `'${use.name}' is not declared${didYouMean(use.name, this.visibleNames())}`, use.at)
    );
  }

  /** The first name of a path may also be that of an enclosing module, or of a scope beside one (§23.8). */
  upward(use: ast.Name): Meaning | undefined {
    if (this.instance === undefined) return this.parent?.upward(use);
    const { module, above } = this.instance;
    if (module === use.name) return { kind: 'scope', scope: this };
    const beside = above?.owner(use, true)?.member(use.name);
    return beside?.kind === 'scope' || beside?.kind === 'scopes' ? beside : above?.upward(use);
  }

  private importer(use: ast.Name): Scope | undefined {
    if (this.wildcardImports === undefined) return undefined;
    const packages = this.wildcardImports
      .filter((from) => from.at < use.at)
      .map((from) => this.context.packages.scopeOf(from));
    const owners = new Set(
      packages.flatMap((scope) =>
        scope.declares(use.name) ? [scope] : (scope.exports?.filter((from) => from.declares(use.name)) ?? []),
      ),
    );
    if (owners.size > 1)
      fail(
        'ambiguous-name',
        `'${use.name}' is imported from ${[...owners].map((scope) => scope.path).join(' and ')}`,
        use.at,
      );
    return owners.values().next().value;
  }

  private visibleNames(): string[] {
    return [...this.names(), ...(this.parent?.visibleNames() ?? [])];
  }
}

function isBlock({ meaning }: Entry): boolean {
  return typeof meaning === 'object' && (meaning.kind === 'scope' || meaning.kind === 'scopes');
}
