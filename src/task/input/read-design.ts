import type { Budget } from '../../base/budget.js';
import { InputError } from '../../base/diagnostic.js';
import { readFile, type FileSystem, type Source } from '../../base/files/file-system.js';
import { didYouMean } from '../../base/suggest.js';
import type { Design } from '../../graph/design.js';
import { isAiger } from '../../read/formats.js';
import { readVerilog } from '../../read/verilog/index.js';
import { Overlay } from './overlay.js';

/** What a design is read from, with the options that both sides share already merged in. */
export interface DesignRequest {
  source: Source;
  /** The design's other files. */
  moreSources?: Source[];
  /** The name of a source text that has none. */
  name: string;
  top?: string;
  libs: Source[];
  includes: string[];
  params: Map<string, string>;
  defines: Map<string, string>;
  blackBoxes?: string[];
  /** The buses of a BLIF file that are to be read as `[0:7]`. */
  ascending?: string[];
  budget?: Budget;
}

export async function readDesign(
  { source, moreSources = [], name, libs, ...request }: DesignRequest,
  below: FileSystem,
): Promise<Design> {
  const fileSystem = new Overlay(below);
  const files = [source, ...moreSources].map((each, i) => fileSystem.add(each, i === 0 ? name : `${i + 1}-${name}`));
  const [file] = files;
  if (files.length === 1 && isAiger(file)) {
    const { readAiger } = await import('../../read/aiger/read.js');
    return readAiger(file, readFile(fileSystem, file));
  }
  return readVerilog({
    ...request,
    files,
    libs: libs.map((lib, i) => fileSystem.add(lib, `lib${i + 1}.sv`)),
    fileSystem,
  });
}

export function requireParameters(names: Iterable<string>, designs: readonly Design[]): void {
  const known = designs.flatMap(({ parameters }) => parameters);
  const name = [...names].find((candidate) => !known.includes(candidate));
  if (name === undefined) return;
  const subject = designs.length === 1 ? `'${designs[0].top}' has no` : 'neither top has a';
  throw new InputError({
    code: 'unknown-parameter',
    message: `${subject} parameter '${name}'${didYouMean(name, known)}`,
  });
}

export function requireBlackBoxes(modules: readonly string[], designs: readonly Design[]): void {
  const used = designs.flatMap(({ parts }) => parts?.blackBoxes ?? []);
  const module = modules.find((name) => !used.some((box) => box.module === name));
  if (module !== undefined)
    throw new InputError({
      code: 'unknown-module',
      message: `--black-box: neither design has an instance of '${module}'`,
    });
}
