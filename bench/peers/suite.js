// The cases. Those of one `series` differ only in their width.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { casesIn } from '../../test/support/cases.js';
import { multiplier } from '../../test/support/multipliers.js';

const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));
const WIDTHS = [4, 8, 16, 32, 64, 128, 256, 512];

const combinational = (folder) =>
  casesIn(folder).filter(({ isClocked, expected }) => !isClocked && expected !== 'error');

/** A bare AIGER file stands for an n × n multiplier. */
function multiplierCase(file, signed, folder) {
  const n = Number(readFileSync(file, 'latin1').split(' ', 3)[2]) / 2;
  const spec = join(folder, `spec${n}.sv`);
  writeFileSync(
    spec,
    `module spec(input ${signed ? 'signed ' : ''}[${n - 1}:0] a, b, output [${2 * n - 1}:0] y); assign y = a * b; endmodule\n`,
  );
  return {
    name: basename(file, '.aig'),
    spec,
    impl: file,
    byPosition: true,
    expected: 'equivalent',
    multiplier: signed ? 'signed' : 'unsigned',
  };
}

export function* ownCases(folder) {
  yield* combinational(EXAMPLES);
  for (const width of WIDTHS) {
    const series = 'complex-three-multipliers';
    yield {
      name: `${series} ${width}`,
      series,
      width,
      spec: join(EXAMPLES, `multipliers/${series}.sv`),
      params: { W: width },
      expected: 'equivalent',
    };
  }
  for (const width of WIDTHS) {
    const series = 'wallace-brent-kung';
    const { graph, outputs } = multiplier({ n: width, adder: 'brent-kung' });
    const file = join(folder, 'multiplier.aig');
    writeFileSync(file, graph.toAiger(outputs));
    yield { ...multiplierCase(file, false, folder), name: `${series} ${width}`, series, width };
  }
}

/** Each path is a folder of pairs, or an AIGER file. */
export function givenCases(paths, signed, folder) {
  return paths
    .map((path) => resolve(path))
    .flatMap((path) => (statSync(path).isDirectory() ? combinational(path) : [multiplierCase(path, signed, folder)]));
}
