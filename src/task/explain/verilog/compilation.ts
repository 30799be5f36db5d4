// Which designs a simulator can read, and the command that runs a testbench on them.
import type { Source } from '../../../base/files/file-system.js';
import { isReference, pathOnDisk, REFERENCES } from '../../../base/files/references.js';
import { SIDES, type Side, type Sides } from '../../../base/result/spec-impl.js';
import type { Miter } from '../../../claim/miter/miter.js';
import type { Design } from '../../../graph/design.js';
import { isFileList, isLiberty, isVerilog } from '../../../read/formats.js';
import { MARK } from '../../../report/generated-file.js';
import { shellWord } from '../../../report/text.js';

/** How one side was read. */
export interface Reading {
  source: Source;
  moreSources?: readonly Source[];
  libs: readonly Source[];
  includes: readonly string[];
  params: ReadonlyMap<string, string>;
  defines: ReadonlyMap<string, string>;
}

export const TOP = 'polyeq_testbench';

/** A port with a dot in its name belongs to an interface, which the testbench would have to declare. */
export function isSimulated({ location, sources, inputs, outputs }: Design): boolean {
  const hasInterface = [...inputs, ...outputs].some(({ name }) => name.includes('.'));
  return isVerilog(location.file) && !hasInterface && ![...sources.keys()].some(isLiberty);
}

/** The first lines of a testbench that will stand in `file`. */
export function header(
  { designs }: Miter,
  readings: Sides<Reading>,
  simulated: readonly Side[],
  sameName: boolean,
  file: string,
): string[] {
  const words = simulated.flatMap((side) => argumentsOf(designs[side], readings[side]));
  const ordered = [...new Set(words)].sort((a, b) => Number(b.startsWith('-')) - Number(a.startsWith('-')));
  const left = SIDES.find((side) => !simulated.includes(side));
  const why = sameName
    ? `Both tops are named ${designs.impl.top}, so compile only impl's files`
    : `${left} is in a form that a simulator cannot read here`;
  return [
    MARK,
    'It applies one counterexample, and ends with $fatal for as long as the designs differ on it. To run it:',
    `  iverilog -g2012 -s ${TOP} -o ${TOP}.vvp ${[...ordered, file].map(shellWord).join(' ')} && vvp ${TOP}.vvp`,
    left === undefined
      ? "If the two sides have inner modules of one name, compile only impl's files, with -DPOLYEQ_RECORDED_SPEC."
      : `${why}: the values of ${left} are recorded below.`,
  ];
}

function argumentsOf(design: Design, { source, moreSources = [], libs, includes, defines }: Reading): string[] {
  const read = [...design.sources.keys()];
  const libraries = libs.filter((lib) => typeof lib === 'string');
  const isSeveral = moreSources.length > 0 || (typeof source === 'string' && isFileList(source));
  const files = isSeveral
    ? read.filter(isVerilog)
    : [...libraries.filter((lib) => lib !== REFERENCES), design.location.file];
  return [
    ...[...defines].map(([name, value]) => `-D${name}=${value}`),
    ...includes.map((folder) => `-I${pathOnDisk(folder)}`),
    ...(read.some(isReference) ? [`-I${pathOnDisk(REFERENCES)}`] : []),
    ...(libraries.includes(REFERENCES) ? [`-y${pathOnDisk(REFERENCES)}`, '-Y.sv'] : []),
    ...files.map(pathOnDisk),
  ];
}
