import type { FileSystem } from '../input/file-system.js';
import type { Design } from '../ir/design.js';
import type { Graph, Node } from '../ir/graph.js';

export interface VerilogRequest {
  file: string;
  /** Files, folders and `.f` lists. */
  libs: string[];
  includes: string[];
  defines: Map<string, string>;
  /** Constant expressions. Those that the top lacks are ignored. */
  params: Map<string, string>;
  /** Without it, the one module of `file` that no other there instantiates. */
  top?: string;
  fileSystem: FileSystem;
}

export type VerilogDesign = Design & {
  /** An expression over the top's inputs and parameters, as one bit. An `x` counts as false. */
  condition(text: string): Node;
};

export interface ConditionInput {
  name: string;
  width: number;
  signed: boolean;
  node: Node;
}

/** Reads and flattens a design. Throws `InputError`. */
export function readVerilog(request: VerilogRequest): VerilogDesign {
  throw new Error(`cannot read ${request.file} yet`);
}

/** An expression over the given inputs, as one bit of their graph. An `x` counts as false. */
export function compileCondition(text: string, inputs: readonly ConditionInput[], graph: Graph): Node {
  throw new Error(`cannot read ${text} over ${inputs.length} inputs of ${graph.size} nodes yet`);
}
