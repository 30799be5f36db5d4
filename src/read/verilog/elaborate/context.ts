import type { Graph } from '../../../graph/graph.js';
import { bindExpression } from '../bind/expression/expression.js';
import type { Elaboration } from '../bind/scope.js';
import { Context } from '../context.js';
import { Netlist } from '../netlist/netlist.js';
import type { SourceDiagnostic } from '../source-error.js';
import type { Library } from '../syntax/library.js';
import type { Files } from '../syntax/preprocess/files.js';
import { declareClass } from './classes.js';
import { Packages } from './packages.js';

export class DesignContext extends Context implements Elaboration {
  readonly netlist: Netlist = new Netlist(this);
  readonly packages: Packages = new Packages(this);
  readonly blackBoxes = new Set<string>();
  readonly lastChecks: (() => void)[] = [];
  readonly classes = new Set<string>();
  readonly callables: Elaboration['callables'] = new Map();
  readonly declareClass = declareClass;
  readonly bindExpression = bindExpression;

  constructor(
    readonly files: Files,
    readonly library: Library,
    warn: (problem: SourceDiagnostic) => void,
    graph?: Graph,
  ) {
    super(library.tokens, warn, graph);
  }
}
