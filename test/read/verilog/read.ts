// Reads designs from text, and runs them with the graph's evaluator.
import { dirname } from 'node:path';
import { InputError, type Diagnostic } from '../../../src/base/diagnostic.js';
import type { FileSystem } from '../../../src/base/files/file-system.js';
import type { Design } from '../../../src/graph/design.js';
import { evaluate } from '../../../src/graph/evaluate.js';
import { readVerilog, type VerilogDesign, type VerilogRequest } from '../../../src/read/verilog/index.js';

export type Texts = Record<string, string | Uint8Array>;
export type Options = Partial<Omit<VerilogRequest, 'files'>> & { file?: string; files?: Texts };
export type Inputs = Record<string, bigint>;

function inMemory(files: Texts): FileSystem {
  const paths = Object.keys(files).sort();
  return {
    kind: (path) => (path in files ? 'file' : paths.some((each) => each.startsWith(`${path}/`)) ? 'folder' : undefined),
    read: (path) => Buffer.from(files[path]),
    list: (folder) => paths.filter((path) => dirname(path) === folder).map((path) => path.slice(folder.length + 1)),
  };
}

export function read(text: string | Uint8Array, { files, file = 'top.sv', ...options }: Options = {}): VerilogDesign {
  return readVerilog({
    files: [file],
    libs: [],
    includes: [],
    defines: new Map(),
    params: new Map(),
    fileSystem: inMemory({ ...files, [file]: text }),
    ...options,
  });
}

/** Each output in binary, with `x` digits. Throws the first hazard that these inputs meet. */
export function outputsOf({ graph, inputs, outputs, hazards }: Design, values: Inputs): Record<string, string> {
  const roots = [
    ...outputs.flatMap(({ value, unknown }) => [value, unknown]),
    ...hazards.map(({ condition }) => condition),
  ];
  const valueOf = evaluate(graph, roots, new Map(inputs.map(({ name, node }) => [node, values[name] ?? 0n])));
  const met = hazards.find(({ condition }) => valueOf(condition) === 1n);
  if (met !== undefined) throw new InputError(met.diagnostic);
  return Object.fromEntries(
    outputs.map(({ name, width, value, unknown }) => {
      const [digits, unknowns] = [value, unknown].map((node) => valueOf(node).toString(2).padStart(width, '0'));
      return [name, digits.replace(/./g, (digit, i: number) => (unknowns[i] === '1' ? 'x' : digit))];
    }),
  );
}

export function* everyInput({ inputs }: Design): Generator<Inputs> {
  const bits = inputs.reduce((sum, { width }) => sum + width, 0);
  for (let all = 0n; all < 2 ** bits; all++) {
    let low = 0;
    yield Object.fromEntries(
      inputs.map(({ name, width }) => [name, BigInt.asUintN(width, all >> BigInt((low += width) - width))]),
    );
  }
}

/** The error that reading gives, or that some input meets. */
export function errorOf(text: string | Uint8Array, options?: Options): Diagnostic | undefined {
  try {
    const design = read(text, options);
    for (const inputs of design.hazards.length > 0 ? everyInput(design) : []) outputsOf(design, inputs);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostic;
    throw error;
  }
}

/** Makes a text the body of a module `top`. What stands before a line of dashes stays in front of the module. */
export function inTop(text: string): string {
  const [body, before = ''] = text.split(/^ *---$/m).reverse();
  return `${before}module top(input [3:0] a, input [2:0] b, output logic [7:0] y); ${body}\nendmodule\n`;
}
