// Compares the front end with Icarus Verilog on a random design.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mask } from '../../../src/base/math/bits.js';
import { Random } from '../../../src/base/math/random.js';
import { declarationOf, RandomDesign } from './random-design.js';
import { outputsOf, read } from './read.js';

const VECTORS = 24;

export interface Comparison {
  expressions: number;
  /** By output, for a person. */
  disagreements: Map<string, string>;
}

export function compareWithIcarus(seed: number, outputs: number): Comparison {
  const random = new Random(seed);
  const generated = new RandomDesign(random, outputs);
  const corner = (width: number): bigint =>
    random.pick([0n, 1n, mask(width), mask(width - 1), 1n << BigInt(width - 1)]);
  const vectors = Array.from({ length: VECTORS }, () =>
    generated.inputs.map(({ width }) => (random.below(3) === 0 ? corner(width) : random.bits(width))),
  );
  const simulated = simulate(generated, vectors);
  const design = read(generated.text);
  const disagreements = new Map<string, string>();
  vectors.forEach((vector, v) => {
    const ours = outputsOf(design, Object.fromEntries(generated.inputs.map(({ name }, i) => [name, vector[i]])));
    generated.outputs.forEach((output, i) => {
      const theirs = simulated[v * outputs + i];
      if ([...ours[output.name]].every((digit, bit) => digit === theirs[bit] || (digit === 'x' && !output.isExact)))
        return;
      const used = generated.inputs.flatMap((input, k) =>
        new RegExp(`${input.name}\\b`).test(output.code) ? [`${declarationOf(input)} = ${vector[k]}`] : [],
      );
      disagreements.set(
        output.name,
        `seed ${seed}: ${declarationOf(output)}: ${output.code}\n  ${used.join(', ')}\n  ours   ${ours[output.name]}\n  Icarus ${theirs}`,
      );
    });
  });
  return { expressions: generated.expressions, disagreements };
}

/** Icarus 11 sizes the operands of `v op= e` wrongly, so it gets the `v = v op (e)` that the standard defines. */
function spelledOut(text: string): string {
  return text.replace(/(\w+) ([-+*&|^]|<<|>>>?)= (.*?);/g, '$1 = $1 $2 ($3);');
}

/** One line of binary digits for each vector and output. */
function simulate({ inputs, outputs, text }: RandomDesign, vectors: bigint[][]): string[] {
  const steps = vectors.map(
    (vector) => `#1 ${inputs.map(({ name, width }, i) => `${name} = ${width}'d${vector[i]};`).join(' ')} #1 show;`,
  );
  const bench = `module bench;
    ${inputs.map((input) => `reg ${declarationOf(input)};`).join(' ')}
    top dut(${inputs.map(({ name }) => `.${name}(${name})`).join(', ')});
    task show; begin ${outputs.map(({ name }) => `$display("%b", dut.${name});`).join('\n')} end endtask
    initial begin ${steps.join('\n')} end
  endmodule`;
  const folder = mkdtempSync(join(tmpdir(), 'polyeq-icarus-'));
  try {
    writeFileSync(join(folder, 'bench.sv'), `${spelledOut(text)}${bench}\n`);
    // Without the option, Icarus widens expressions that hold a number without a size.
    execFileSync('iverilog', ['-g2012', '-gstrict-expr-width', '-o', 'bench', 'bench.sv'], {
      cwd: folder,
      stdio: 'pipe',
    });
    return execFileSync('vvp', ['-n', 'bench'], { cwd: folder, encoding: 'utf8', timeout: 60_000 }).split('\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
}
